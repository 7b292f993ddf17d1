"""A repair: a whole group that the cataloguer may have meant."""

from collections import Counter
from collections.abc import Sequence
from os.path import commonprefix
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


def changes_between(old: Group, new: Group, missing: Sequence[Field]) -> tuple[tuple[Field, tuple[Field, ...]], ...]:
    """A new field takes the place of the likest that goes. Any other joins the first, unless it is `missing`."""
    gone = sorted((Counter(old.fields) - Counter(new.fields)).elements(), key=str)
    added = sorted((Counter(new.fields) - Counter(old.fields)).elements(), key=str)
    taking: dict[int, list[Field]] = {}
    pairs = [(_unlikeness(field, each), at, each) for at, field in enumerate(gone) for each in added]
    for (other_kind, *__), at, each in sorted(pairs, key=lambda pair: pair[:2]):
        if at not in taking and each in added and not other_kind:
            taking[at] = [added.pop(added.index(each))]
    changes = [(field, taking.get(at, [])) for at, field in enumerate(gone)]
    for each in added:
        wanted = Field(each.tag, each.occurrence, ())
        hosts = [field for field in missing if field.occurrence > "01" and each.occurrence > "01"]
        host = next(iter([wanted] * (wanted in missing) + hosts + [f for f in gone if f.occurrence] + [wanted]))
        changes += [(host, [])] * all(field != host for field, __ in changes)
        next(fields for field, fields in changes if field == host).append(each)
    return tuple((field, tuple(sorted(fields, key=lambda each: each.occurrence))) for field, fields in changes)


def _unlikeness(old: Field, new: Field) -> tuple[bool, int]:
    return old.occurrence != new.occurrence, -len(commonprefix([old.content, new.content])) - len(
        commonprefix([old.content[::-1], new.content[::-1]])
    )
