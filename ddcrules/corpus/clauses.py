"""The documents, their sections and their clauses."""

from functools import cache
from typing import Any, Literal, NamedTuple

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


class Breach(NamedTuple):
    """What follows for a record that does not keep to a clause, and when."""

    outcome: Literal["ruled-out", "tolerated", "person", "none"]
    name: Text
    when: Text

    @property
    def text(self) -> Text:
        return self.when.at(self.name)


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
    breach: tuple[Breach, ...] = ()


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


def _breach(entry: dict[str, Any]) -> tuple[Breach, ...]:
    stated = entry.get("breach") or table()["clauses"][entry["repeats"]]["breach"]
    return tuple(Breach(key, Text(**table()["outcomes"][key]), Text(**when)) for key, when in stated.items())


@cache
def clauses() -> dict[str, Clause]:
    """By id, in the order of the documents."""
    return {
        name: Clause(
            name,
            sections()[section_of(name)],
            Text(entry["en"], entry["de"]),
            entry.get("by", ""),
            Text(**entry["reading"]) if "reading" in entry else None,
            entry.get("repeats", ""),
            _breach(entry),
        )
        for name, entry in table()["clauses"].items()
    }
