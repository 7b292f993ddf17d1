"""A number as far as it is built or read, how it can begin, and the moves that are allowed from there."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..notation import Notation, Number, TableNumber, significant
from .costs import Cost
from .moves import MOST_ZEROS, Context, Move
from .rows import Row, Zeros
from .table import Table


class Step(NamedTuple):
    """One addition. With neither row nor component, its digits are not accounted for."""

    kind: str
    """`base`, `stored` or `entry`; with an assumption `guessed`, `finer`, `loose`, `unlisted`, `unknown`."""
    digits: str
    component: Notation | None = None
    row: Row | None = None
    lead: str = ""
    zeros: int = 0
    inner: Notation | None = None
    """A place that stands inside the component, as T2--43 in the 914 of 016.9143."""

    @property
    def written(self) -> str:
        return "0" * self.zeros + self.lead + self.digits

    @property
    def is_subdivision(self) -> bool:
        """It is a standard subdivision, or a bridge with what that leads to."""
        return self.row is not None and self.row.pattern.zeros


class Path(NamedTuple):
    """The first `at` digits of a number, step by step."""

    table: Table
    digits: str
    """The whole number. One that is being built or repaired differs from path to path."""
    cost: float
    at: int
    base: Number
    steps: tuple[Step, ...]
    contexts: tuple[Context, ...]
    left: tuple[Notation, ...] = ()
    """Stored components that are not yet placed."""
    covers: int = 0
    """How far the base reaches into the number. An addition that starts before that overlaps the base."""
    resume: str = ""
    """The end of the base, which is still to come after an inserted place."""
    area: str | None = None
    """Set where only a place inside the base can follow: the digits that it must begin with."""
    before: "Path | None" = None
    """The path without its last step."""

    @property
    def rest(self) -> str:
        return self.digits[self.at :]

    def moves(self) -> tuple[Move, ...]:
        """All that the table allows here. `build`, `explain`, `suggest`, splitting and repairs choose among these."""
        found: tuple[Move, ...] = ()
        for context in self.contexts:
            found += self.table.at(context)
        if self.area is not None:
            return tuple(move for move in found if move.row.pattern.inside)
        if self.at > 1 and self.steps[-1].digits.endswith("0"):
            return found  # the zeros before a standard subdivision are counted from the last digit that is none
        return found + self.table.anywhere

    def open_moves(self) -> list[tuple[Move, int, str]]:
        """The moves with which the next digits begin, each with its extra zeros and the digits after its lead."""
        return open_among(self.moves(), self.digits[self.at :])

    def entries(self, move: Move) -> list[Step]:
        """The entries of an internal add table that stand here. None comes twice running, in the base or after T3C."""
        if self.at < self.covers or self.steps[-1].row is move.row or self.contexts[-1][0] == "T3C":
            return []
        return [Step("entry", digits, None, move.row) for digits in move.entries(self.rest)]

    def then(self, step: Step, cost: float = 0) -> "Path":
        left = self.left
        for placed in (step.component, step.inner) if left and step.kind != "guessed" else ():
            if placed and placed in left:
                left = without(left, placed)
        at, steps, contexts = self.at + len(step.written), (*self.steps, step), self.contexts_after(step)
        cost += self.cost
        return Path(
            self.table, self.digits, cost, at, self.base, steps, contexts, left, self.covers, self.resume, None, self
        )

    def contexts_after(self, step: Step) -> tuple[Context, ...]:
        """An addition extends the open notations and opens its own. A standard subdivision closes all others."""
        component, written = step.component, step.written
        if step.is_subdivision:
            table, digits = self.contexts[-1]
            contexts = [(table, digits + written)] * (written.startswith("09") and self._goes_on_after_09())
            contexts += [("T1", step.lead + step.digits)] * bool(step.lead)
        else:
            contexts = [(table, digits + written) for table, digits in self.contexts[-3:]]
        if step.inner and isinstance(component, Number):
            component = with_place(component, step.inner, self.table)
        return (*contexts, (component.table, significant(component))) if component else tuple(contexts)

    def _goes_on_after_09(self) -> bool:
        """Whether the class has an instruction of its own for what follows 09 and a place, as 382 has."""
        table, digits = self.contexts[-1]
        rows = [move.row for move in self.table.at(("", f"{digits}095")) if move.row.source] if not table else []
        return any(at.first.startswith(f"{digits}09") for row in rows for at in row.at)

    def resumed(self) -> Iterator["Path"]:
        """After a place inside the base, the base goes on. An addition may overlap that end of it too."""
        for zeros in (each for each in (0, 1) if self.digits.startswith("0" * each + self.resume, self.at)):
            covers = self.at + zeros + len(self.resume)
            for short in range(len(self.resume) - 1):
                step = Step("base", self.resume[: len(self.resume) - short], self.base, zeros=zeros)
                path = self.then(step, Cost.ZERO_INSIDE * zeros + Cost.OVERLAP * short)
                own = "", self.base.digits[: len(self.base.digits) - short]
                yield path._replace(resume="", covers=covers, contexts=(*path.contexts[:-1], own))

    def trail(self) -> list[tuple["Path", Step]]:
        """Each addition, with the path to which it was made."""
        return [*self.before.trail(), (self.before, self.steps[-1])] if self.before else []

    def usual_zeros(self) -> Zeros | None:
        return self.table.zeros_after(self.contexts, self.base)

    def is_closed(self) -> bool:
        return self.table.is_closed(self.contexts)

    def counts_zeros(self, step: Step) -> bool:
        """Whether the step is a standard subdivision whose zeros stand after the base, not in it."""
        return step.is_subdivision and self.at + step.zeros >= self.covers


def open_among(moves: Iterable[Move], rest: str) -> list[tuple[Move, int, str]]:
    zeros, found = len(rest) - len(rest.lstrip("0")) - 1, []
    for move in moves:
        extra = zeros if move.row.pattern.zeros else 0
        if 0 <= extra <= MOST_ZEROS and rest.startswith(move.lead, extra):
            found.append((move, extra, rest[extra + len(move.lead) :]))
    return found


def without(notations: tuple[Notation, ...], one: Notation) -> tuple[Notation, ...]:
    at = notations.index(one)
    return notations[:at] + notations[at + 1 :]


def start(base: Number, digits: str, at: int, table: Table, left: tuple[Notation, ...] = (), cost: float = 0) -> Path:
    """A number whose first `at` digits are those of the base."""
    head = digits[:at]
    return Path(table, digits, cost, at, base, (Step("base", head, base),), (("", head),), left, len(significant(base)))


def whole(base: Number, digits: str, table: Table, left: tuple[Notation, ...] = (), cost: float = 0) -> list[Path]:
    """The commonest beginning: the base without its filling zeros."""
    head = significant(base)
    return [start(base, digits, len(head), table, left, cost)] if digits.startswith(head) else []


def starts(base: Number, digits: str, table: Table, left: tuple[Notation, ...] = (), cost: float = 0) -> list[Path]:
    """All ways in which a number can begin with a base."""
    return [*whole(base, digits, table, left, cost), *other_starts(base, digits, table, left, cost)]


def other_starts(base: Number, digits: str, table: Table, left: tuple[Notation, ...], cost: float) -> Iterator[Path]:
    """The base with its filling zeros, overlapped by an addition, or opened for a place."""
    own, covers = base.digits if digits.startswith(base.digits) else significant(base), len(significant(base))
    for at in range(len(own), 0, -1) if digits.startswith(own) else ():
        if at > covers:
            yield start(base, digits, at, table, left, cost + Cost.FILLING_ZERO * (at - covers))
        elif at < covers and (own[at] == "0" or table.at(("", own[:at]))):
            yield start(base, digits, at, table, left, cost + Cost.OVERLAP * (covers - at))
    for head, area, end in table.openings(base):
        if end and digits.startswith(head + area):
            yield start(base, digits, len(head), table, left, cost)._replace(covers=0, resume=end, area=area)


def possible_bases(digits: str, table: Table) -> list[Number]:
    """Every base that a number could have been built on. None has more than 13 digits, unless it is the number."""
    found = [digits[:end] for end in (*range(1, min(len(digits), 14)), len(digits))]
    for head, __, __ in table.openings(Number.from_digits(digits)):
        zero = digits.find("0", len(head) + 1)
        if zero > 0 and digits[len(head)] != "0":
            ends = [digits[zero:end] for end in range(zero + 2, min(len(digits), zero + 7) + 1)]
            areas = [""] if len(head) == 3 else [digits[len(head) : end] for end in range(3, min(zero, 6) + 1)]
            found += [head + area + end for area in areas for end in ends]
    return list(dict.fromkeys(map(Number.from_digits, found)))


def opened_for(number: Number, place: Notation, table: Table) -> tuple[str, Step, str] | None:
    """The head of a number, the place that goes inside it, and the end that follows: 346|43|02."""
    for head, area, end in table.openings(number):
        # 943.087 has the periods of a country, which go on after a part of it; 940.53 has a continent's.
        opens = len(head) == 3 or len(area) > (head == "9" and bool(end))
        for move in table.at(("", head)) if opens else ():
            if move.row.pattern.inside and (digits := move.writes(place)) and digits.startswith(area):
                return head, Step("stored", digits, place, move.row), end
    return None


def with_place(number: Number, place: Notation, table: Table) -> Number | None:
    """What an appended number becomes with a place inside it, as if it were the base: 914.3, 346.4302."""
    found = opened_for(number, place, table)
    return Number.from_digits(found[0] + found[1].digits + found[2]) if found else None


def takes_place_inside(base: Number, table: Table) -> bool:
    """As in law, where the place goes between the branch and the topic, and so never after the base."""
    return any(len(head) == 3 and end and not area for head, area, end in table.openings(base))


def area_of(base: Number, table: Table) -> str:
    """The place that a base is, where it is nothing but that, as 914 is T2--4 and 943 is T2--43."""
    areas = [area for __, area, end in table.openings(base) if 0 < len(area) < 3 and not end]
    return next((area for area in areas if opened_for(base, TableNumber("T2", area), table)), "")
