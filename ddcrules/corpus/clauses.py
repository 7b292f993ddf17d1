"""The documents, their sections and their clauses."""

from functools import cache
from typing import Any, NamedTuple

from .. import resources
from ..citation import section_of
from ..text import Text
from .files import load


class Section(NamedTuple):
    id: str
    title: Text
    documents: tuple[str, ...]
    notebook: str
    """Its path below `notebooks/`."""


class Clause(NamedTuple):
    id: str
    section: Section
    text: Text
    by: str = ""
    """Who carries it out, if neither a rule nor `build` does: `person`, `convert` or `find`."""
    reading: Text | None = None
    """What is our reading, where the clause says more than its source or settles what that leaves open."""
    repeats: str = ""
    """The clause of which it is another wording, mostly one of the guideline."""


@cache
def table() -> dict[str, Any]:
    return load(resources.folder("corpus") / "clauses.toml")


@cache
def sections() -> dict[str, Section]:
    """In the order of the documents."""
    return {
        name: Section(name, Text(entry["en"], entry["de"]), tuple(entry["documents"]), entry["notebook"])
        for name, entry in table()["sections"].items()
    }


@cache
def clauses() -> dict[str, Clause]:
    return {
        name: Clause(
            name,
            sections()[section_of(name)],
            Text(entry["en"], entry["de"]),
            entry.get("by", ""),
            Text(**entry["reading"]) if "reading" in entry else None,
            entry.get("repeats", ""),
        )
        for name, entry in table()["clauses"].items()
    }
