"""A lesson and its exercises, each with the numbers filled in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..corpus import Case
from ..formats import parse
from ..notation import Notation
from ..record import Record
from ..text import Text, _, verbatim
from .answers import Miss
from .marking import Marking, judge

SYMBOL = "✚"
"""Stands for WebDewey's symbols for built numbers."""
INCLUDING, ADD = _("Including"), _("Add instruction")


class Entry(NamedTuple):
    """One line of the mock-up of WebDewey."""

    notation: Notation
    label: Text
    marked: bool = False
    notes: tuple[tuple[Text, Text], ...] = ()
    """Each note's kind, and its words."""

    @property
    def text(self) -> Text:
        head = verbatim(" ").join([self.notation, *[SYMBOL] * self.marked, self.label])
        return verbatim("; ").join([head, *(note.at(kind) for kind, note in self.notes)])


class Slip(NamedTuple):
    """A mistake that is foreseen: the fields that it drops from the solution, and those that it adds."""

    dropped: tuple[str, ...]
    added: tuple[str, ...]
    miss: Miss
    deed: bool = False
    """Making this change is wrong, but a record that is found like this is not."""

    def made_in(self, solution: str) -> str:
        lines = [line for line in solution.splitlines() if line not in self.dropped]
        return "".join(f"{line}\n" for line in sorted([*lines, *self.added], key=lambda line: line[:4]))


@dataclass(frozen=True, eq=False)
class Exercise:
    kind: Literal["store", "build", "mend"]
    """What is given: the full number, no full number, or fields that may be faulty."""
    case: Case
    """Its id is the exercise's."""
    solution: str
    start: str
    """What the answer box holds at first."""
    clause: str
    """What the exercise is about."""
    hints: tuple[Text, ...]
    title: Text | None = None
    about: Text | None = None
    """What the title does not tell."""
    entries: tuple[Entry, ...] = ()
    slips: tuple[Slip, ...] = ()
    optional: tuple[str, ...] = ()
    """Fields that may be there or not."""
    strict: Literal["", "form", "bridge"] = ""
    """What is tolerated elsewhere, but is the point here."""
    _draw: Callable[[int], "Exercise"] | None = None

    @property
    def id(self) -> str:
        return self.case.id

    @property
    def task(self) -> Text:
        """All that the learner is shown, as plain text."""
        return verbatim("\n").join(filter(None, [self.title, self.about, *(each.text for each in self.entries)]))

    @cached_property
    def record(self) -> Record:
        return parse(self.solution)[0]

    def variation(self, number: int) -> "Exercise":
        """The same exercise with other numbers, if it has any."""
        return self._draw(number) if self._draw else self

    def judge(self, answer: str) -> Marking:
        return judge(self, answer)

    def mark(self, answer: str) -> list[Miss]:
        """What the answer misses, if anything."""
        return self.judge(answer).misses


class Lesson(NamedTuple):
    title: Text
    introduction: Text
    example: Case
    exercises: tuple[Exercise, ...]
