"""What the checker hands to a rule, and how it turns a rule's fault into fields."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from ..building.explain import explain, is_explainable
from ..building.suggest import Search
from ..dewey.evidence import Guess
from ..dewey.explanation import Explanation
from ..dewey.lexicon import Lexicon
from ..fields import Role
from ..guideline.no08_spans import class_above
from ..notation import Notation, Number
from ..record import Field, Group, OtherScheme, Record, Stored
from ..registry import (
    COMPONENTS,
    ILL_FORMED,
    NO_LEXICON,
    NO_SCHEME,
    NO_TYPE,
    NO_YEAR,
    OTHER_EDITION,
    Fault,
    Guesser,
    Reader,
    RecordType,
    Undecided,
    Work,
    Year,
)
from ..scheme import Scheme

Subject = Group | OtherScheme | Record


class Context(NamedTuple):
    """All that is known beyond the fields that are judged."""

    scheme: Scheme | None = None
    lexicon: Lexicon | None = None
    type: str | None = None
    work: Work = Work()
    year: int | None = None


@lru_cache(maxsize=16384)
def _guesses(number: Number, scheme: Scheme | None, quick: bool) -> Sequence[Guess]:
    return Search(None, scheme, quick).guesses(number)[:6]


class Supply:
    """Each thing is worked out when the first rule asks for it. `Undecided` says why it cannot be had."""

    def __init__(self, subject: Subject, context: Context) -> None:
        self.subject, self.type, self.work = subject, context.type or NO_TYPE, context.work
        self.year, self.lexicon = context.year or NO_YEAR, context.lexicon or NO_LEXICON
        self.knows_more = bool(context.scheme or context.lexicon)
        self.scheme: Scheme | Undecided = context.scheme or NO_SCHEME
        if isinstance(subject, Group) and context.scheme and not context.scheme.covers(subject.edition):
            self.scheme = OTHER_EDITION

    @property
    def lacking(self) -> tuple[tuple[type, Undecided], ...]:
        """What the user has not given, and why it cannot be had."""
        return tuple(
            [(kind, why) for kind, why in ((Scheme, self.scheme), (Lexicon, self.lexicon)) if type(why) is Undecided]
        )

    def read(self, group: Group) -> Explanation | None:
        """None while the number or the base is unusable, or no. 8 is broken."""
        if not is_explainable(group) or not all(base.well_formed for base in group.bases):
            return None
        if any(class_above(notation) != notation for __, notation in group.stored(*COMPONENTS)):
            return None
        return explain(group, scheme=self.scheme if isinstance(self.scheme, Scheme) else None)

    def guess(self, number: Number) -> Sequence[Guess]:
        whole = isinstance(self.subject, Group) and number == self.subject.number and not self.subject.is_bare
        return _guesses(number, self.scheme if isinstance(self.scheme, Scheme) else None, not whole)

    @cached_property
    def reading(self) -> Explanation | Undecided:
        return (isinstance(self.subject, Group) and self.read(self.subject)) or ILL_FORMED


SUPPLIED: dict[Any, str] = {
    Group: "subject",
    OtherScheme: "subject",
    Record: "subject",
    Explanation: "reading",
    Reader: "read",
    Scheme: "scheme",
    RecordType: "type",
    Work: "work",
    Year: "year",
    Lexicon: "lexicon",
    Guesser: "guess",
}
"""What a rule may ask for, and the attribute of `Supply` that has it."""


def located(fault: Fault, subject: Subject) -> tuple[Field | None, tuple[Field, ...] | None]:
    """The field at fault, and the fields that should take its place."""
    at, instead = fault.at, fault.instead
    if isinstance(at, Field | None) or not isinstance(subject, Group):
        assert isinstance(at, Field | None)
        return at, None if instead is None else tuple(each for each in instead if isinstance(each, Field))
    if isinstance(at, Role):
        field, fields = Field.of(subject.position, at), [_field(subject, each, at) for each in instead or ()]
    else:
        stored = at if isinstance(at, Stored) else next(each for each in subject.stored(*COMPONENTS) if each[1] == at)
        field, fields = stored.field, _exchanged(subject, stored, list(instead or ()))
    return field, None if instead is None else tuple(fields)


def _exchanged(group: Group, stored: Stored, instead: list[Notation | Field]) -> list[Field]:
    kept = [each if isinstance(each, Field) else _put(group, stored, each) for each in instead[:1]]
    if not any(each.occurrence == stored.field.occurrence for each in kept):  # other notations of the field stay
        rest = zip(stored.field.subfields, stored.field.notations, strict=False)
        subfields = tuple(subfield for subfield, notation in rest if notation != stored.notation)
        kept += [replace(stored.field, subfields=subfields, typed="")] * (
            bool(subfields) and stored.field.spec.role is Role.TABLE
        )
    added = [_field(group, each) for each in dict.fromkeys(instead[1:]) if each not in group.schedule + group.tables]
    return sorted(kept + added, key=lambda field: field.occurrence)


def _put(group: Group, stored: Stored, notation: Notation) -> Field:
    """A notation in the place of another, or in a field of its own kind."""
    same_kind = bool(notation.table) == bool(stored.notation.table)
    return stored.field.replacing(stored.notation, notation) if same_kind else _field(group, notation)


def _field(group: Group, part: Notation | Field, role: Role | None = None) -> Field:
    if isinstance(part, Field):
        return part
    return Field.of(group.position, Role.TABLE if part.table else role or Role.SCHEDULE, part)
