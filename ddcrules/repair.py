"""A repair: a whole group that the cataloguer may have meant."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .record import Changes, Field, Group
from .text import Lang, Text


class Repair(NamedTuple):
    group: Group
    """As it would stand."""
    why: Text
    """When this is the right one, in a cataloguer's words."""
    changes: tuple[tuple[Field, tuple[Field, ...]], ...]
    """Stored fields, each with those that take its place. One without subfields stands for a field that is missing."""

    def as_dict(self, lang: Lang = "en") -> dict[str, Any]:
        stored = self.group.as_dict()
        return {key: stored[key] for key in ("number", "base", "schedule", "tables")} | {"why": self.why.to(lang)}


def changed(fields: Sequence[Field], changes: Changes) -> list[Field]:
    """A field that is not there is a missing one: what takes its place is added to its group."""
    result = list(fields)
    for old, new in changes:
        if old in result:
            at = result.index(old)
            result[at : at + 1] = new
        else:
            result += [each for each in new if each not in result]
    return sorted(result, key=lambda each: (each.tag, each.occurrence))
