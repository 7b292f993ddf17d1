"""The final test: records that are drawn afresh from the exercises, some right and some with one slip."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from random import Random
from typing import NamedTuple
from zlib import crc32

from ..citation import section_of
from ..corpus import sections
from .answers import Miss
from .content import lessons
from .exercise import Exercise
from .expected import Slip

EACH_SECTION = 2
RIGHT_SHARE = 1 / 3
_VARIATIONS = 420
"""A multiple of every pool's length up to 7, so that each row is as likely as any other."""


class Question(NamedTuple):
    exercise: Exercise
    """It starts with the record that is to be judged."""
    slip: Slip | None

    @property
    def section(self) -> str:
        return section_of(self.exercise.clause)


class Score(NamedTuple):
    section: str
    solved: int
    asked: int


def slips_of(exercise: Exercise) -> list[Slip]:
    """Those that leave a wrong record, and offend the exercise's own section."""
    section = section_of(exercise.clause)
    return [each for each in exercise.slips if not each.deed and section_of(each.miss.clause) == section]


def questions(exercises: Iterable[Exercise], seed: int) -> list[Question]:
    """As many for each section of the guideline, in any order. The same seed gives the same test."""
    chance, exercises, chosen = Random(seed), list(exercises), list[Exercise]()
    for section in (each for each in sections() if each.startswith("einzelablage-")):
        fitting = [each for each in exercises if section_of(each.clause) == section and each.slips]
        chance.shuffle(fitting)
        first = chance.randrange(_VARIATIONS)
        chosen += [each.variation(first + at) for at, each in enumerate((fitting * EACH_SECTION)[:EACH_SECTION])]
    chance.shuffle(chosen)
    chosen.sort(key=lambda each: bool(slips_of(each)))  # what cannot be made wrong is among the right ones
    asked = []
    for at, exercise in enumerate(chosen):
        slip = chance.choice(slips_of(exercise) or [None]) if at >= len(chosen) * RIGHT_SHARE else None
        start = slip.made_in(exercise.solution) if slip else exercise.solution
        asked.append(Question(replace(exercise, kind="mend", start=start), slip))
    chance.shuffle(asked)
    return asked


@lru_cache(maxsize=8)
def drawn(seed: int) -> tuple[list[Question], int]:
    """The test of the project's own course, and the checksum of its records."""
    asked = questions((each for lesson in lessons() for each in lesson.exercises), seed)
    return asked, crc32("".join(each.exercise.start for each in asked).encode())


def marked(asked: list[Question], answers: Mapping[int, str]) -> dict[int, list[Miss] | None]:
    """The misses of each question that is failed, by its place. None if it was not answered."""
    found = {at: each.exercise.mark(answers[at]) if at in answers else None for at, each in enumerate(asked)}
    return {at: misses for at, misses in found.items() if misses != []}


def scores(asked: list[Question], failed: Iterable[int]) -> tuple[Score, ...]:
    """By section, in the guideline's order."""
    all_, lost = [each.section for each in asked], [asked[at].section for at in failed]
    return tuple(Score(x, all_.count(x) - lost.count(x), all_.count(x)) for x in sections() if x in all_)
