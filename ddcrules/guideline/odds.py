"""For no. 1, where WebDewey is not at hand: how likely a stored number is to be built. These figures are ours."""

from itertools import accumulate
from typing import NamedTuple

from ..dewey.explanation import Explanation
from ..dewey.lexicon import Lexicon
from ..notation import Notation, Number, parse_notation
from ..record import Group
from ..registry import Guesser
from .no03_bridges import BRIDGES

PROBABLY, POSSIBLY = 0.96, 0.65
"""From these shares of the odds on, a stored number that looks built draws a warning, or a question."""
HINTED = 0.35
"""From this one on it draws a question too, if the catalogue takes a class above it apart."""
DOUBTFUL = 0.2
"""A smaller share of the full number's readings does not count against its being built."""


class Odds(NamedTuple):
    """That a number is built from these parts."""

    parts: list[Notation]
    share: float
    ground: str


def estimate(
    number: Number, reading: Explanation, group: Group, guess: Guesser, lexicon: Lexicon | None
) -> Odds | None:
    """By the digits, and by what the catalogue does with this number elsewhere."""
    built = [each for each in guess(number) if each.is_built and number not in each.components]
    share = sum(each.share for each in built)
    if share >= HINTED and (against := _share_against(number, reading.number, group, guess)) > DOUBTFUL:
        share = min(share, 1 - against)
    if number in group.bases and (inside := reading.swallowed_by(number)) and inside.table == "T1":
        share = min(share, POSSIBLY)  # WebDewey may list it without the symbol, and then old records are right (no. 6)
    if lexicon and (apart := [(count, way) for way, count in lexicon.ways_of(number).items() if way[1:]]):
        count, way = max(apart)
        is_usual = count >= max(2, lexicon.bases[number.text])
        return Odds(list(map(parse_notation, way)), max(share, PROBABLY if is_usual else POSSIBLY), "catalogue")
    if not built:
        return None
    parts = [built[0].bases[0], *built[0].components]
    if lexicon and HINTED <= share < POSSIBLY and any(lexicon.built[each] for each in accumulate(number.text)):
        return Odds(parts, POSSIBLY, "catalogue")
    return Odds(parts, share, "estimate")


def _share_against(number: Number, full: Number, group: Group, guess: Guesser) -> float:
    """Readings of the full number that have the other components, and keep this one whole, speak against it."""
    others = {*group.schedule, *group.tables} - {number, *BRIDGES}
    fitting = [each for each in guess(full) if others <= set(each.components)]
    if not fitting:
        return 1 - POSSIBLY
    whole = sum(each.share for each in fitting if number in each.bases + each.components)
    return whole / sum(each.share for each in fitting)
