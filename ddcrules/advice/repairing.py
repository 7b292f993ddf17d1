"""The search for repairs: a path may also pay to change a component, the base, or a digit of the number."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from ..dewey.assumptions import is_twin
from ..dewey.doubts import is_above, swallowed
from ..dewey.explanation import Subdivision
from ..dewey.groups import components
from ..dewey.moves import Move
from ..dewey.path import Path, Step, possible_bases, starts, whole, without
from ..dewey.reading import known_steps, left_over, steps_again
from ..dewey.search import BudgetError, Later, Pricing, search
from ..guideline.no03_bridges import HISTORY
from ..notation import Notation, Number, as_meant, begins, significant
from ..record import Group
from . import slips
from .guessing import Guessing
from .knowledge import Knowledge

UNUSUAL_ZEROS = 2
"""Zeros that no firm row speaks against."""
LEFT_OVER = 4.6
"""A component that gives no digits. Together with any slip that is dearer than the dearest single slip."""
MARGIN = 2.6
"""Paths that are this much dearer than the cheapest are still ranked."""


class Repairing(Pricing):
    """It prices slips only. How likely the group is that results is weighed afterwards."""

    beam, budget = 40, 300
    """The budget is small, since likely slips come first and every faulty group pays for the rest."""

    def __init__(self, digits: str, known: Knowledge, limit: float, left: tuple[Notation, ...]) -> None:
        self.typed, self.table, self.limit, self.left = digits, known.table, limit, left
        plain = [each for each in left if each.well_formed and not any(is_twin(each, other) for other in left)]
        self.appendable = set(plain) - {HISTORY}
        self.guessing = Guessing(known.likelihood, known.built)

    def onward(self, path: Path) -> Iterator[Path | Later]:
        moves = path.open_moves()
        may_repeat = path.before and path.digits == self.typed
        for step in (*known_steps(path, moves), *(steps_again(path, moves) if may_repeat else ())):
            yield from self._taken(path, step, 0)
        least = slips.NEXT_MISSING if path.steps[-1].kind == "guessed" and path.rest[0] != "0" else slips.LEAST
        if path.cost + least <= self.limit:
            yield Later(path.cost + least, self._slipped(path, moves))

    def resumed(self, path: Path) -> Iterator[Path | Later]:
        retyped = self._retyped(path, path.resume) if path.cost + slips.LEAST <= self.limit else ()
        for each in (path, *retyped):
            for onward in each.resumed():
                yield from self._ending(onward)

    def closing(self, path: Path) -> float:
        return LEFT_OVER * len(left_over(path))

    def _taken(self, path: Path, step: Step, cost: float) -> Iterable[Path | Later]:
        if path.cost + cost > self.limit or swallowed(path, step) or is_above(path, step):
            return ()
        if path.counts_zeros(step):
            zeros = Subdivision(path.base, path.at, step.zeros, path.usual_zeros(), path.before is None)
            if zeros.is_wrong:
                return ()
            cost += UNUSUAL_ZEROS * zeros.is_odd
        return self._ending(path.then(step, cost))

    def _ending(self, path: Path) -> Iterator[Path | Later]:
        """At the end of the number, what is left over may have been meant to be appended."""
        yield path
        if path.left and not path.rest and not path.resume:
            yield Later(path.cost, self._appended(path))

    def _slipped(self, path: Path, moves: list[tuple[Move, int, str]]) -> Iterator[Path | Later]:
        for move, zeros, rest in moves:
            for component, digits in move.reads(rest):
                step = Step("guessed", digits, component, move.row, move.lead, zeros)
                if component in path.left or not (
                    self.guessing.can_go_on(path, step) and self.guessing.may_take(path, step)
                ):
                    continue
                follows = path.steps[-1].kind == "guessed" and not component.table and not path.left[1:]
                yield from self._taken(path, step, slips.NEXT_MISSING if follows else slips.MISSING.cost)
                if path.left:
                    cost, at = min((slips.in_notation(each, component).cost, at) for at, each in enumerate(path.left))
                    yield from self._taken(path._replace(left=without(path.left, path.left[at])), step, cost)
        yield from self._appended(path)
        if path.at >= max(path.covers, 3) and path.area is None:
            yield from self._mistyped_rest(path)

    def _appended(self, path: Path) -> Iterator[Path | Later]:
        """The number with the digits that a stored component would give here."""
        left = [each for each in path.left if each in self.appendable]
        for move in path.moves() if left else ():
            for component in left:
                if (digits := move.writes(component)) and digits.startswith(path.area or ""):
                    usual = path.usual_zeros() if move.row.pattern.zeros else None
                    for zeros in usual.counts if usual else (0,):
                        step = Step("stored", digits, component, move.row, move.lead, zeros)
                        for retyped in self._retyped(path, step.written):
                            yield from self._taken(retyped, step, 0)

    def _retyped(self, path: Path, written: str) -> Iterator[Path]:
        """The path in each number that goes on with these digits, and is one slip away from its own."""
        for digits, cost in self._mended(path.digits, path.digits[: path.at] + written, max(path.at, path.covers)):
            yield path._replace(digits=digits, cost=path.cost + cost)

    def _mended(self, digits: str, start: str, fixed: int) -> Iterator[tuple[str, float]]:
        if digits.startswith(start) or digits[:fixed] != start[:fixed]:
            return
        at = next((at for at, (a, b) in enumerate(zip(digits, start, strict=False)) if a != b), len(digits))
        head, rest = digits[:at], digits[at:]
        tried = [head + start[at] + rest[1:], head + rest[1:], head + rest[1::-1] + rest[2:], start + rest]
        tried += [head + start[at : at + size] + rest for size in (1, 2, 3)] + [start] * (len(rest) == 1)
        for meant in dict.fromkeys(each for each in tried if each.startswith(start)):
            if digits != self.typed and digits.startswith(self.typed) and not rest:
                yield meant, 0  # who forgets to append one component forgets the next
            elif kind := slips.in_digits(digits, meant):
                yield meant, kind.cost + slips.IN_NUMBER

    def _mistyped_rest(self, path: Path) -> Iterator[Path | Later]:
        """Digits that no stored component gives: the last is one too many, or two of an add table's are swapped."""
        head, rest = path.digits[: path.at], path.rest
        if len(rest) == 1:
            yield path._replace(digits=head, cost=path.cost + slips.TOO_LONG.cost + slips.IN_NUMBER)
        for move in (each for each in path.moves() if each.row.entries):
            for at in (each for each in range(min(len(rest) - 1, 4)) if rest[each] != rest[each + 1]):
                if not move.entries(swapped := rest[:at] + rest[at + 1] + rest[at] + rest[at + 2 :]):
                    continue
                other = path._replace(digits=head + swapped, cost=path.cost + slips.SWAPPED.cost + slips.IN_NUMBER)
                for step in (each for each in other.entries(move) if len(each.digits) > at):
                    yield from self._taken(other, step, 0)

    def first(self, group: Group) -> Iterator[Path | Later]:
        for base in (each for each in group.bases if each.well_formed):
            for path in self._starts(base, self.typed, self.left, 0):
                yield from self._ending(path)
        yield Later(slips.LEAST, self._other_beginnings(group))

    def after(self, reading: Path) -> Iterator[Path | Later]:
        """For a reading that only leaves components over: each place in it where one could be appended."""
        later = [path for path in (*(before for before, __ in reading.trail()), reading) if path.before]
        for path in (*self._starts(reading.base, self.typed, self.left, 0), *later):
            if not path.resume or path.area is not None:
                yield from self._appended(path._replace(cost=0))

    def _other_beginnings(self, group: Group) -> Iterator[Later]:
        left, typed = self.left, self.typed
        for base in (each for each in group.bases if each.well_formed):
            heads = [significant(base), base.digits] + [
                head + area for head, area, end in self.table.openings(base) if end
            ]
            for meant, cost in dict(each for head in heads for each in self._mended(typed, head, 0)).items():
                yield Later(cost, self._starts(base, meant, left, cost))
            if base.digits.startswith(typed.rstrip("0")) and base.digits != typed:
                cost = slips.FIELDS_SWAPPED.cost
                yield Later(cost, self._starts(Number.from_digits(typed), base.digits, left, cost))
        for base in (
            each for each in possible_bases(typed, self.table) if each not in group.bases and self._leads_on(each)
        ):
            cost = min((slips.in_notation(each, base).cost for each in group.bases), default=slips.MISSING.cost)
            rest = without(left, base) if base in left else left  # it may stand in 54X2
            yield Later(cost, self._starts(base, typed, rest, cost))
            for subject in (each for each in group.bases if _is_appended(each, typed, base)):
                cost = slips.WRONG_FIELD.cost + slips.LEAST / 2  # what the book is about was taken for the base
                yield Later(cost, self._starts(base, typed, (subject, *rest), cost))

    def _leads_on(self, base: Number) -> bool:
        """Whether anything could follow it in the number."""
        at = len(base.digits)
        return (
            at == 3
            or self.typed[at : at + 1] in "0"
            or bool(self.table.at(("", base.digits)) or self.table.openings(base))
            or "0" in base.text[3:]
        )

    def _starts(self, base: Number, digits: str, left: tuple[Notation, ...], cost: float) -> Iterator[Path]:
        """An addition may overlap a long base only at a 0, a 1 or a place inside it; see `swallowed`."""
        is_simple = len(significant(base)) > 3 and not self.table.openings(base) and not {"0", "1"} & {*base.digits[1:]}
        yield from (whole if is_simple else starts)(base, digits, self.table, left, cost)


def _is_appended(subject: Number, digits: str, base: Number) -> bool:
    """Whether the number has the end of the subject after the base, and not the subject at its beginning."""
    end = significant(subject)[-2:]
    return subject.well_formed and not begins(digits, subject) and end in digits[len(significant(base)) :]


def repaired_paths(
    group: Group, known: Knowledge, least: float, limit: float, reading: Path | None = None
) -> list[Path]:
    """The paths up to a little beyond the first whose slips cost at `least` so much, as far as the budget reaches.

    With a `reading`, the only slip is that what it leaves over was not appended.
    """
    number = group.number and (group.number if group.number.well_formed else as_meant(group.number, group.bases))
    found: list[Path] = []
    if number:
        pricing = Repairing(number.digits[:3] + number.digits[3:].rstrip("0"), known, limit, components(group))
        with suppress(BudgetError):
            for path in search(pricing.after(reading) if reading else pricing.first(group), pricing):
                found.append(path)
                if path.cost >= least:
                    pricing.limit = min(pricing.limit, path.cost + pricing.closing(path) + MARGIN)
    return found
