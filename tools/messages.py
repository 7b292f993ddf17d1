"""Bring the German catalogue in step with the code: new messages are added untranslated, unused ones are dropped."""

import ast
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parents[1] / "ddcrules"
CATALOGUE = PACKAGE / "locale" / "de.po"
HEAD = """# The German of ddcrules. Mend it with any PO editor, and keep each {placeholder} as it is.
# `make messages` adds what is new in the code."""


def _in_python(file: IO[bytes], *_: object, **__: object) -> Iterator[tuple[int, str, str, list[str]]]:
    """Babel's own reader sees neither a call inside an f-string nor a rule's docstring: its title and its summary."""
    for node in ast.walk(ast.parse(file.read())):
        if (
            isinstance(node, ast.Call)
            and getattr(node.func, "id", "") == "_"
            and isinstance(node.args[0], ast.Constant)
        ):
            yield node.lineno, "_", node.args[0].value, []
        elif any(ast.unparse(each).startswith("rule(") for each in getattr(node, "decorator_list", ())):
            for paragraph in filter(None, (ast.get_docstring(node) or "").split("\n\n")):
                yield node.lineno, "_", " ".join(paragraph.split()), []


def messages() -> list[tuple[str, str]]:
    """Each message of the package, after the file in which it stands."""
    found = extract_from_dir(
        PACKAGE, [("**.py", _in_python), ("**.html", "jinja2"), ("**/report.txt", "jinja2")], keywords={"_": None}
    )
    return [(file, message) for file, _, message, _, _ in sorted(found, key=lambda each: each[:2])]


def translations() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return read_po(file)


def update(known: Catalog) -> None:
    day = datetime(2026, 12, 21, tzinfo=UTC)  # fixed, so that a run without news changes nothing
    fresh = Catalog("de", None, HEAD, "ddcrules", "1", creation_date=day, revision_date=day, fuzzy=False)
    fresh.msgid_bugs_address = fresh.last_translator = fresh.language_team = "ddcrules"
    for file, message in messages():
        old = known.get(message)
        entry = fresh.add(message, old.string if old else "", [(file, None)], ["fuzzy"] * bool(old and old.fuzzy))
        entry.flags.discard("python-format")
        entry.user_comments = old.user_comments if old else []
    with CATALOGUE.open("wb") as file:
        write_po(file, fresh, width=120, include_lineno=False)


if __name__ == "__main__":
    update(translations())
