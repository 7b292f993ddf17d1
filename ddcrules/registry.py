"""What a rule is: one function that looks at a group, a 5450 field or a record, and yields what is wrong."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, NamedTuple, TypeVar

from .dewey.explanation import Explanation
from .record import Field
from .scheme import Scheme
from .text import Text, _

Level = Literal["error", "warning", "info"]
LEVELS: tuple[Level, ...] = ("error", "warning", "info")
"""`error` is certain from the record alone, `warning` very probably wrong, `info` tolerated or up to a person."""


class Context(NamedTuple):
    """All that a rule may know beyond the fields that it judges."""

    scheme: Scheme | None = None
    type: str | None = None
    exhibition: bool = False


class Fault(NamedTuple):
    """What a rule found. A field without subfields stands for one that is missing."""

    field: Field | None
    message: Text
    fix: tuple[Field, ...] | None = None
    """The fields that should take its place, where they are known."""
    certain: bool = False
    """The fix needs no judgement, so `ddcrules fix` applies it."""
    explanation: Explanation | None = None
    origin: str = ""
    """The field of the input, for a fault that lies in none of DNB's."""


class Undecided(NamedTuple):
    """A rule lacks what it needs. That is counted as not evaluated, never as passed."""

    reason: Text


NO_SCHEME = Undecided(_("no WebDewey export (--scheme)"))
OTHER_EDITION = Undecided(_("the export is of another edition"))
NOT_COVERED = Undecided(_("the partial export lacks the notation"))
NO_DATE = Undecided(_("the record has no date of entry"))
NO_TYPE = Undecided(_("the record has no PICA record type"))
FOREIGN = Undecided(_("the group was not made by DNB's rules"))
ILL_FORMED = Undecided(_("a notation is missing, ill-formed or too long"))

Faults = Iterator[Fault | Undecided]
Function = TypeVar("Function", bound=Callable[[Any, Context], Faults])


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    name: str
    level: Level
    clauses: tuple[str, ...]
    """Its findings cite the first."""
    summary: Text
    function: Callable[[Any, Context], Faults]
    since: date | None = None
    """It binds only records entered on or after this day."""
    needs_scheme: bool = False
    universal: bool = False
    """It follows from the DDC or the format, so it also judges groups that others than DNB made."""

    def __repr__(self) -> str:
        return f"{self.level}[{self.name}]: {self.summary}"

    @property
    def title(self) -> Text:
        return self.summary

    @property
    def question(self) -> bool:
        """It is an info that asks a person to look something up or to judge, not one on what is tolerated."""
        return self.name in ("not-appended", "present-period-stored", "collection-without-place")

    @property
    def subject(self) -> type:
        """`Group`, `OtherScheme` or `Record`: what the function's first parameter is annotated with."""
        kind: type = next(iter(self.function.__annotations__.values()))
        return kind


RULES: dict[str, Rule] = {}


def rule(
    level: Level,
    *clauses: str,
    en: str,
    de: str,
    since: date | None = None,
    needs_scheme: bool = False,
    universal: bool = False,
) -> Callable[[Function], Function]:
    """Register a function as the rule of its name, with hyphens for underscores."""

    def register(function: Function) -> Function:
        name = function.__name__.replace("_", "-")
        RULES[name] = Rule(name, level, clauses, Text(en, de), function, since, needs_scheme, universal)
        return function

    return register
