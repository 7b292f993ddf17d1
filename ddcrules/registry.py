"""What a clause and a rule are. A clause tells `build` what to do; a rule asks for facts, and yields what is wrong.

The checker fills a rule's parameters by their annotations; `checking/supply.py` lists what can be asked for. Where
something cannot be had, the rule is counted as not evaluated, unless its annotation allows `None`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from inspect import cleandoc
from typing import Any, Literal, NamedTuple, NewType, TypeVar, get_args

from .dewey.explanation import Explanation
from .dewey.rows import Row, Zeros
from .fields import Role
from .notation import Notation
from .record import Field, Group, OtherScheme, Record, Stored
from .scheme import Scheme
from .text import Text, _

Level = Literal["error", "warning", "info"]
LEVELS: tuple[Level, ...] = ("error", "warning", "info")
"""`error` is certain from the record alone, `warning` very probably wrong, `info` tolerated or a question."""

COMPONENTS = Role.BASE, Role.SCHEDULE, Role.TABLE
RecordType = NewType("RecordType", str)
"""The PICA record type (0500), such as `Aa`."""
Year = NewType("Year", int)
"""The year of publication."""


class Built(NamedTuple):
    """The answer to “is this notation built?”."""

    answer: bool | None = None
    """None if that is not known."""
    ground: str = ""
    """A key of `GROUNDS`."""
    parts: tuple[Notation, ...] = ()
    """What it is or may be built from, in the order of building, as far as that is known."""
    listed: Literal["", "no", "marked", "unmarked"] = ""
    """How WebDewey shows it, if that is known: as not built, or as built with or without the symbol."""
    certain: bool = False
    """Its digits allow no other parts."""
    rows: tuple[Row | Zeros, ...] = ()


IsBuilt = Callable[[Notation], Built]


class Work(NamedTuple):
    """What the record says beyond its numbers."""

    exhibition: bool = False


class Fault(NamedTuple):
    """What a rule found."""

    at: Notation | Stored | Field | Role | None
    """The component or the field at fault, or the role of a field that is missing."""
    message: Text
    instead: Sequence[Notation | Field] | None = None
    """What should be stored in its place, if that is known. The first stays in the field, and the others are added."""
    certain: bool = False
    """That needs no judgement. If it also gives an exact group, `ddcrules fix` applies it."""
    explanation: Explanation | None = None
    ground: str = ""
    """What the fact about the DDC rests on, if the fault depends on one: a key of `GROUNDS`."""
    origin: str = ""
    """The field of the input, for a fault that lies in none of DNB's."""
    rows: tuple[Row | Zeros, ...] = ()
    """The rows of the table that it rests on, where they are not those of its explanation."""
    typed: str = ""
    """What stands in the `origin`."""
    clause: str = ""
    """The one of its rule's clauses that it breaks, if not the first."""


class Undecided(NamedTuple):
    """A rule lacks what it needs. That is counted as not evaluated, never as passed."""

    reason: Text


NO_SCHEME = Undecided(_("no WebDewey export (--scheme)"))
OTHER_EDITION = Undecided(_("the export is of another edition"))
NOT_COVERED = Undecided(_("the partial export lacks the notation"))
NO_DATE = Undecided(_("the record has no date of entry"))
NO_TYPE = Undecided(_("the record has no PICA record type"))
NO_YEAR = Undecided(_("the record has no year of publication"))
NO_LEXICON = Undecided(_("no lexicon of the catalogue (--lexicon)"))
FOREIGN = Undecided(_("the group was not made by DNB's rules"))
TOO_HARD = Undecided(_("the group allows too many readings"))
ILL_FORMED = Undecided(_("a notation is missing, ill-formed or too long"))

Faults = Iterator[Fault | Undecided]
Function = TypeVar("Function", bound=Callable[..., Faults])


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    name: str
    level: Level
    clauses: tuple[str, ...]
    """Its findings cite the first."""
    title: Text
    summary: Text
    function: Callable[..., Faults]
    question: bool = False
    """It is an info that asks a person to look something up or to judge, not one on what is tolerated."""
    only: Callable[[Any], object] | None = None
    """The groups or fields that it concerns. Nothing is fetched for any other."""
    since: date | None = None
    """It binds only records entered on or after this day."""
    universal: bool = False
    """It follows from the DDC or the format, so it also judges groups that others than DNB made."""
    undated: bool = False
    """It binds only records that do not say when they were entered."""

    def __repr__(self) -> str:
        return f"{self.level}[{self.name}]: {self.summary}"

    @cached_property
    def needs(self) -> tuple[tuple[Any, bool], ...]:
        """For each parameter, what it asks for and whether it can do without."""
        asked = [kind for name, kind in self.function.__annotations__.items() if name != "return"]
        return tuple((get_args(kind)[0], True) if type(None) in get_args(kind) else (kind, False) for kind in asked)

    @property
    def subject(self) -> type:
        """It judges a record or a field 5450 if it asks for one, else a group."""
        return next((kind for kind in (Record, OtherScheme) if (kind, False) in self.needs), Group)

    @property
    def ours(self) -> bool:
        """It rests on our estimate, and not on DNB's documents alone."""
        return ".advice." in self.function.__module__

    @property
    def needs_scheme(self) -> bool:
        return (Scheme, False) in self.needs


class Clause(NamedTuple):
    id: str
    overrides: tuple[str, ...]


class _Rules(dict[str, Rule]):
    def __missing__(self, name: str) -> Rule:
        """A house rule is not registered, but whoever shows its findings can look it up."""
        if not name.startswith("house-"):
            raise KeyError(name)
        return Rule(
            name, "warning", ("house.rule",), _("House rule"), _("A rule of your house file."), lambda: iter(())
        )


RULES: dict[str, Rule] = _Rules()
CLAUSES: dict[str, list[Callable[..., Any]]] = {}
"""The functions that carry out each clause."""
CLAUSE_OF: dict[Callable[..., Any], Clause] = {}
Part = TypeVar("Part", bound=Callable[..., Any])


def clause(name: str, overrides: str | tuple[str, ...] = ()) -> Callable[[Part], Part]:
    """Register a function as what a clause makes `build` do. Where it holds, the clauses that it `overrides` do not."""

    def register(function: Part) -> Part:
        CLAUSE_OF[function] = Clause(name, (overrides,) if isinstance(overrides, str) else overrides)
        CLAUSES.setdefault(name, []).append(function)
        return function

    return register


def rule(
    level: Level | Literal["question"],
    *clauses: str,
    only: Callable[[Any], object] | None = None,
    since: date | None = None,
    universal: bool = False,
    undated: bool = False,
) -> Callable[[Function], Function]:
    """Register a function as the rule of its name, with hyphens for underscores.

    Its docstring has two paragraphs: the rule's title and its summary. A `question` has the level `info`.
    """

    def register(function: Function) -> Function:
        name = function.__name__.replace("_", "-")
        paragraphs = cleandoc(function.__doc__ or f"{name}\n\n{name}").split("\n\n")  # python -OO drops docstrings
        title, summary = (_(" ".join(paragraph.split())) for paragraph in paragraphs)
        shown: Level = "info" if level == "question" else level
        RULES[name] = Rule(
            name, shown, clauses, title, summary, function, level == "question", only, since, universal, undated
        )
        for each in clauses:
            CLAUSES.setdefault(each, []).append(function)
        return function

    return register


def joined(notations: Sequence[object]) -> str:
    return ", ".join(map(str, notations))
