"""A user's copies of the notebooks: make those that are missing, and say which are edited and which are old."""

import json
from hashlib import sha256
from pathlib import Path

from ..formats.files import open_output
from ..text import Text, _, printable

STAMP = ".ddcrules.json"
"""In the user's folder: {"version": 1, "originals": {name: the fingerprint of what was copied}}."""
_UNSTAMPED = Path(__file__).with_name("notebooks-1.0.0.json")
"""The stamp that release 1.0.0 would have written."""
_MOST_NAMED = 5


def files(folder: Path) -> list[str]:
    """The files below a folder, relative to it, without checkpoints and caches."""
    paths = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    return [path.as_posix() for path in paths if not any(part.startswith((".", "__")) for part in path.parts)]


def fingerprint(path: Path) -> str:
    """Of a notebook, only what is written in its cells counts: to run and save it is no edit."""
    try:
        content = path.read_bytes()
    except OSError:
        return "unreadable"
    try:
        sources = ("".join(cell["source"]) for cell in json.loads(content)["cells"])
        content = json.dumps([source for source in sources if source]).encode()
    except (ValueError, KeyError, TypeError):
        pass
    return sha256(content).hexdigest()[:16]


def _originals(stamp: Path) -> dict[str, str] | None:
    """None if the stamp cannot be read."""
    try:
        content = json.loads(stamp.read_bytes())
        return {**content["originals"]} if content["version"] == 1 else None
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None


def _write(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with open_output(target) as stream:  # half a copy would later pass for an edit
        stream.write(content)


def _some(names: list[str]) -> str:
    return printable(", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else ""))


def copy(source: Path, folder: Path) -> list[Text]:
    """Copy what `folder` lacks, and give the lines to tell the user. No notebook is overwritten."""
    stamped, lines = _originals(folder / STAMP), []
    if stamped is None:
        stamped, aside = {}, (folder / STAMP).replace(folder / f"{STAMP}.bak")
        lines.append(
            _(
                "{file} is damaged or from a newer ddcrules, and is now {aside}. Without it, an old copy may pass for "
                "one that you edited.",
                file=folder / STAMP,
                aside=aside.name,
            )
        )
    originals = (_originals(_UNSTAMPED) or {}) | stamped
    stamp, copied, edited, old, both = dict(stamped), 0, 0, list[str](), list[str]()
    for name in files(source):
        target, current = folder / name, fingerprint(source / name)
        if not target.exists() and not target.is_symlink():
            _write(target, (source / name).read_bytes())
            copied += 1
        own, original = fingerprint(target), originals.get(name, current)
        if own == current:
            stamp[name] = current
        elif own == original:
            old.append(name)
        else:
            edited += 1
            both += [name] if original != current else []
    if stamp != stamped and (copied or lines or (folder / STAMP).exists()):
        _write(folder / STAMP, json.dumps({"version": 1, "originals": stamp}, indent=1).encode())

    lines.append(_("{folder}: {copied} copied", folder=folder, copied=copied))
    if edited:
        lines[-1] = _(
            "{folder}: {copied} copied, {differing} kept as changed (delete a file to get the original again)",
            folder=folder,
            copied=copied,
            differing=edited,
        )
    if old:
        lines.append(_("Older than this ddcrules, and not edited: {count} ({names})", count=len(old), names=_some(old)))
    if both:
        lines.append(
            _("Older than this ddcrules, and edited by you: {count} ({names})", count=len(both), names=", ".join(both))
        )
    if old or both:
        lines.append(
            _(
                "To get the new notebooks, name a new folder (ddcrules lab NEW-FOLDER), or delete or rename the old "
                "ones and start again. Nothing is overwritten."
            )
        )
    return lines
