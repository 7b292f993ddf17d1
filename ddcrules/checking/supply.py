"""What the checker hands to a rule, and how it turns a rule's fault into fields."""

from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from ..advice.knowledge import Knowledge
from ..advice.lexicon import Lexicon
from ..dewey.explanation import Explanation
from ..dewey.groups import best_path, explained, is_explainable, unexplained
from ..dewey.search import BudgetError
from ..fields import Role
from ..guideline.no08_spans import class_above
from ..notation import Notation
from ..record import Field, Group, OtherScheme, Record, Stored
from ..registry import (
    COMPONENTS,
    ILL_FORMED,
    NO_LEXICON,
    NO_SCHEME,
    NO_TYPE,
    NO_YEAR,
    OTHER_EDITION,
    TOO_HARD,
    Fault,
    IsBuilt,
    RecordType,
    Undecided,
    Work,
    Year,
)
from ..scheme import Scheme

Subject = Group | OtherScheme | Record


class Context(NamedTuple):
    """All that is known beyond the fields that are judged."""

    known: Knowledge
    has_scheme: bool
    """Even if it is of another edition, and so is no part of what is known."""
    type: str | None = None
    work: Work = Work()
    entered: date | None = None
    """The latest day before its entry on which a rule came into force."""
    year: int | None = None


class Supply:
    """What a rule may ask for. `Undecided` says why something cannot be had."""

    def __init__(self, subject: Subject, context: Context, reading: Explanation | None = None) -> None:
        known = context.known
        self.subject, self.context, self.known, self.built, self.work = (
            subject,
            context,
            known,
            known.built,
            context.work,
        )
        self.type, self.year = context.type or NO_TYPE, context.year or NO_YEAR
        self.lexicon = known.lexicon or NO_LEXICON
        self.scheme = known.table.scheme or (OTHER_EDITION if context.has_scheme else NO_SCHEME)
        self._reading: Explanation | Undecided | None = reading
        self.path = None
        if not isinstance(subject, Group) or not _can_be_read(subject):
            self._reading = ILL_FORMED
        elif reading is None:
            try:
                self.path = best_path(subject, known.table)
            except BudgetError:
                self._reading = TOO_HARD

    @property
    def reading(self) -> Explanation | Undecided:
        """It is put into words only if a rule asks."""
        group = self.subject
        if self._reading is None and isinstance(group, Group) and group.number:
            self._reading = explained(group, self.path) if self.path else unexplained(group.number, min(group.bases))
        return self._reading or ILL_FORMED

    @property
    def lacking(self) -> tuple[tuple[type, Undecided], ...]:
        """What the user has not given, and why it cannot be had."""
        asked = (Scheme, self.scheme), (Lexicon, self.lexicon)
        return tuple([(kind, why) for kind, why in asked if type(why) is Undecided])


def _can_be_read(group: Group) -> bool:
    """There is no reading while the number or the base is unusable, or no. 8 is broken."""
    if not (group.number and is_explainable(group) and all(base.well_formed for base in group.bases)):
        return False
    notations: tuple[Notation, ...] = group.number, *group.bases, *group.schedule, *group.tables
    return all(class_above(each) == each for each in notations if each.text[-1:] == "0" or "-" in each.text)


SUPPLIED: dict[Any, str] = {
    Group: "subject",
    OtherScheme: "subject",
    Record: "subject",
    Explanation: "reading",
    IsBuilt: "built",
    Scheme: "scheme",
    RecordType: "type",
    Work: "work",
    Year: "year",
    Lexicon: "lexicon",
    Knowledge: "known",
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
