"""All that is known beyond a record, and the one answer to “is this notation built?”."""

from contextlib import suppress
from functools import lru_cache
from itertools import accumulate

from ..dewey.house import House, require_house
from ..dewey.rows import looks_like
from ..dewey.search import BudgetError
from ..dewey.splitting import split
from ..dewey.table import REMEMBERED, is_printed, table_for
from ..guideline.no02_built_table_numbers import PEOPLES, goes_on_in_schedules, parts_of_peoples_in_general
from ..guideline.no06_two_bases import UNMARKED
from ..notation import Notation, Number, TableNumber, parse_notation
from ..registry import Built
from ..scheme import Entry, Scheme, require_scheme
from .guessing import Guess, Guessing
from .lexicon import Lexicon, require_lexicon
from .likelihood import Likelihood

PROBABLY, POSSIBLY = 0.96, 0.65
"""From these shares of the odds on, a stored number that looks built draws a warning, or a question."""
HINTED = 0.35
"""From this one on it draws a question too, if something else points the same way."""
FAINT = 0.1
"""From this one on it does, if it ends in a standard subdivision of more than two digits, as 780.92 does."""
UNKNOWN = Built()


class Knowledge:
    def __init__(self, scheme: Scheme | None, lexicon: Lexicon | None, house: House | None) -> None:
        self.table, self.lexicon = table_for(scheme, house), lexicon
        self.likelihood = Likelihood(self.table, lexicon)
        self.built = lru_cache(REMEMBERED)(self._built)
        self._by_digits = Guessing(Likelihood(self.table), self.built, beam=3)
        self.estimate = lru_cache(REMEMBERED)(self._estimate)

    def _built(self, notation: Notation) -> Built:
        """By the house, the export, the guideline's examples and the table, in that order. `estimate` goes further."""
        scheme, listed = self.table.scheme, UNKNOWN
        if entry := self.table.house.entries.get(notation):
            listed = _as_listed(entry, "house")
        elif scheme and (entry := scheme.entries.get(notation)):
            listed = _as_listed(entry, "scheme")
        elif parts := UNMARKED.get(str(notation)):
            listed = _as_listed(Entry("unmarked", tuple(map(parse_notation, parts.split()))), "guideline")
        if not notation.table or listed.answer is False:
            return listed
        found = self._taken_apart(notation)
        if found.answer and listed.answer and found.ground == "recall":
            return found._replace(ground=listed.ground) if listed.parts in ((), found.parts) else listed
        return found if found.answer or not listed.answer else listed

    def _taken_apart(self, number: Notation) -> Built:
        found = split(number, self.table)
        if not found:
            parts = parts_of_peoples_in_general(number)
            return Built(True, "guideline", parts) if parts else _place_with_zero(number)
        first, added, *__ = found.parts
        if not added.table:
            is_sure = goes_on_in_schedules(first, added)
        elif first == PEOPLES and added.table == "T1":
            is_sure = bool(parts_of_peoples_in_general(number))
        else:  # WebDewey lists many such numbers without the symbol, so a recalled instruction does not settle it
            often_listed = first.table == "T5" or (first.table != "T1" and added.table == "T1")
            is_sure = not (often_listed and found.ground == "recall")
        return Built(is_sure or None, found.ground, found.parts, "", found.certain and is_sure, found.rows)

    def guesses(self, number: Number) -> list[Guess]:
        """Raises `BudgetError`."""
        return Guessing(self.likelihood, self.built).guesses(number)

    def _estimate(self, number: Number) -> tuple[Built, float]:
        """Where `built` does not know: by the digits, and by what the catalogue does elsewhere. With its odds."""
        best, share, lexicon = None, 0.0, self.lexicon
        with suppress(BudgetError):
            best, share = self._by_digits.odds_of_building(number)
        if (best or lexicon) and is_printed(number.digits):
            return UNKNOWN, 0
        if lexicon and (apart := [(count, way) for way, count in lexicon.ways_of(number).items() if way[1:]]):
            count, way = max(apart)
            is_usual = count >= max(2, lexicon.bases[number.text])
            found = Built(None, "catalogue", tuple(map(parse_notation, way)))
            return found, max(share, PROBABLY if is_usual else POSSIBLY)
        if not best or share < FAINT:
            return UNKNOWN, 0
        (base, *__), components = self._by_digits.parts(best)
        found = Built(None, "estimate", (base, *components), rows=tuple(step.row for step in best.steps if step.row))
        if not components:
            return found, min(share, POSSIBLY)  # WebDewey may list an add table's entry without the symbol (no. 6)
        ends_in_table_1 = any(part.table == "T1" and len(part.digits) > 2 for part in components)
        if ends_in_table_1 and len(best.steps[0].digits) > 1:
            share = max(share, POSSIBLY)  # such numbers are often stored whole, but no. 6 has the plain one beside them
        if lexicon and HINTED <= share < POSSIBLY and any(lexicon.built[each] for each in accumulate(number.text)):
            return found._replace(ground="catalogue"), POSSIBLY
        return found, share


def _place_with_zero(number: Notation) -> Built:
    """Hardly a place has a zero, so what follows one was probably appended to it."""
    place, zero, rest = number.digits.partition("0")
    if number.table != "T2" or not (place and rest.strip("0") and number.well_formed):
        return UNKNOWN
    added = [TableNumber("T1", zero + rest.lstrip("0"))] * looks_like("T1", zero + rest.lstrip("0"))
    return Built(None, "recall", (TableNumber("T2", place), *added))


def _as_listed(entry: Entry, ground: str) -> Built:
    return Built(entry.built != "no", ground, entry.parts, entry.built)


_remembered = lru_cache(maxsize=8)(Knowledge)


def knowledge(scheme: Scheme | None, lexicon: Lexicon | None, house: House | None) -> Knowledge:
    require_scheme(scheme)
    require_lexicon(lexicon)
    require_house(house)
    return _remembered(scheme, lexicon, house)
