"""The page, and the one function that answers it. static/page.js is the other end."""

import json
from base64 import b64decode
from importlib import import_module
from pathlib import Path
from typing import Literal

from ..links import LONGEST
from ..render import STATIC, html
from ..text import Error, Lang, _, locale_lang
from .visit import File, Setup, Visit

VIEWS = {"check": "checking", "build": "building", "examples": "examples", "course": "course"}
"""Each with the module whose `draw` it is. That is imported when it is first needed, which shortens the start."""
WORK = "check", "build"
"""The views whose state is a person's work, not a place. They take typing before Python is there."""
MOST_BYTES = 50_000_000
"""Of a file that is opened."""


def draw(view: str, visit: Visit) -> str:
    drawn: str = import_module(f"{__package__}.{VIEWS[view]}").draw(visit)
    return drawn


def answer(request: str, setup: Setup) -> str:
    """The reply to a request of the page; both are JSON. If the view fails, the page keeps its controls and state."""
    lang: Lang = "en"
    try:
        asked = json.loads(request)
        lang = "de" if asked["lang"] == "de" else "en"
        file = (sent := asked.get("file")) and File(sent["name"], b64decode(sent["content"]), sent["size"])
        given = {name: asked[name] for name in ("state", "action", "progress", "storage") if name in asked}
        visit = Visit(lang, file=file or None, setup=setup, **given)
        drawn = draw(asked["view"], visit)
    except Exception as error:
        cause = error.text if isinstance(error, Error) else _("internal error: {error!r}", error=error)
        return json.dumps({"error": cause.to(lang)})
    told = ("state", "progress", "focus", "top", "again", "undo", "download")
    return json.dumps({"html": drawn} | {name: getattr(visit, name) for name in told})


def static(*patterns: str) -> str:
    """The text of the shared style sheet or script, and of the workbench's own."""
    folders = STATIC, Path(__file__).with_name("static")
    paths = (path for pattern in patterns for folder in folders for path in folder.glob(pattern))
    return "\n".join(path.read_text("utf-8") for path in paths)


def page(
    python: Literal["server", "worker", "notebook"],
    *,
    view: str = "check",
    lang: Lang | None = None,
    theme: str | None = None,
    rulebook: str = "",
    worker: str = "",
) -> str:
    """All that the browser needs, in one file. `rulebook` is the address of the notebooks as pages, with `{}`."""
    languages: tuple[Lang, ...] = "de", "en"
    parts = {f"{name}-{each}": draw(name, Visit(each)) for name in WORK for each in languages}
    for each in languages:
        start = rulebook.replace("{}", "de/00_start" if each == "de" else "00_start")
        parts[f"frame-{each}"] = html("workbench/page.html", "frame", each, start, python)
    config = {"python": python, "worker": worker, "view": view, "lang": lang, "locale": locale_lang(), "theme": theme}
    limits = {"views": list(VIEWS), "work": WORK, "longest": LONGEST, "mostBytes": MOST_BYTES}
    return html("workbench/page.html", "page", lang or "de", config | limits, parts, static)
