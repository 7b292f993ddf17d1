"""A lesson and its exercises, each with the numbers filled in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..building.explain import explain
from ..corpus import Case
from ..dewey.strip import Segment
from ..formats import parse
from ..record import Record
from ..text import Lang, Text, verbatim
from .answers import Miss
from .expected import Entry, Expected
from .marking import Marking, judge


@dataclass(frozen=True, eq=False)
class Exercise(Expected):
    kind: Literal["store", "build", "mend"]
    """What is given: the full number, no full number, or fields that may be faulty."""
    case: Case
    """Its id is the exercise's."""
    start: str
    """What the answer box holds at first."""
    hints: tuple[Text, ...]
    title: Text | None = None
    about: Text | None = None
    """What the title does not tell."""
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

    def strips(self, lang: Lang) -> Iterator[tuple[list[Segment], list[Entry]]]:
        """Each solved number's digits, labelled as in the mock-up, and what standing room keeps out of it."""
        entries = {each.notation: each for each in self.entries}
        for reading in map(explain, self.record.groups):
            segments = [
                each._replace(caption=entries[each.component].label.to(lang)) if each.component in entries else each
                for each in reading.segments
            ]
            yield segments, [entries[each] for each in reading.unappended]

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
    worked: tuple[Exercise, ...] = ()
    """Cases that are shown as solved exercises, each with its mock-up."""
