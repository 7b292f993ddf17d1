"""What a library knows and wants beyond our table and rules. It comes from its house file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..notation import Notation
from ..scheme import Entry
from ..text import Error, Text, _
from .rows import Row, Zeros


class HouseRule(NamedTuple):
    name: str
    """It begins with `house-`."""
    query: str
    """In the language of `find`. A record that matches draws the finding."""
    level: str
    message: Text


class Example(NamedTuple):
    title: Text
    fields: str
    """A record, as it is typed."""
    findings: tuple[str, ...] = ()
    """The names of all rules that it should break, at any level."""


@dataclass(frozen=True, eq=False)
class House:
    rows: tuple[Row | Zeros, ...] = ()
    """Added, replaced and confirmed rows. Each takes the place of ours with the same id."""
    withdrawn: frozenset[str] = frozenset()
    """The ids of our rows that do not hold."""
    entries: Mapping[Notation, Entry] = field(default_factory=dict)
    """Notations that are stated to be built, or not to be."""
    labels: Mapping[Notation, Text] = field(default_factory=dict)
    levels: Mapping[str, str] = field(default_factory=dict)
    """Another level for a rule, by its name."""
    rules: tuple[HouseRule, ...] = ()
    examples: tuple[Example, ...] = ()


def require_house(house: object) -> None:
    if not isinstance(house, House | None):
        raise Error(_("house takes what read_house(path) gives, not {value!r}", value=house))
