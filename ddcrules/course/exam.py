"""The final test: records that are drawn afresh from the exercises, some right and some with one slip."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from random import Random
from typing import NamedTuple

from ..citation import section_of
from ..corpus import sections
from .answers import Miss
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
    solved: int
    asked: int


def slips_of(exercise: Exercise) -> list[Slip]:
    """Those that leave a wrong record, and offend the exercise's own section."""
    section = section_of(exercise.clause)
    return [each for each in exercise.slips if not each.deed and section_of(each.miss.clause) == section]


def questions(exercises: Iterable[Exercise], seed: int) -> list[Question]:
    """As many for each section of the guideline, in any order. The same seed gives the same test."""
    chance, exercises, drawn = Random(seed), list(exercises), list[Exercise]()
    for section in (each for each in sections() if each.startswith("einzelablage-")):
        fitting = [each for each in exercises if section_of(each.clause) == section and each.slips]
        chance.shuffle(fitting)
        first = chance.randrange(_VARIATIONS)
        drawn += [each.variation(first + at) for at, each in enumerate((fitting * EACH_SECTION)[:EACH_SECTION])]
    chance.shuffle(drawn)
    drawn.sort(key=lambda each: bool(slips_of(each)))  # what cannot be made wrong is among the right ones
    asked = []
    for at, exercise in enumerate(drawn):
        slip = chance.choice(slips_of(exercise) or [None]) if at >= len(drawn) * RIGHT_SHARE else None
        start = slip.made_in(exercise.solution) if slip else exercise.solution
        asked.append(Question(replace(exercise, kind="mend", start=start), slip))
    chance.shuffle(asked)
    return asked


def marked(asked: list[Question], answers: Mapping[int, str]) -> dict[int, list[Miss] | None]:
    """The misses of each question that is failed, by its place. None if it was not answered."""
    found = {at: each.exercise.mark(answers[at]) if at in answers else None for at, each in enumerate(asked)}
    return {at: misses for at, misses in found.items() if misses != []}


def scores(asked: list[Question], failed: Iterable[int]) -> dict[str, Score]:
    """By section, in the guideline's order."""
    all_, lost = [each.section for each in asked], [asked[at].section for at in failed]
    return {name: Score(all_.count(name) - lost.count(name), all_.count(name)) for name in sections() if name in all_}
