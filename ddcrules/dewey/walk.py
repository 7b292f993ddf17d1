"""The search through the digits of a number, one addition at a time. Its callers say what each step costs."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ..notation import Notation, Number, TableNumber, significant
from ..scheme import Scheme
from .patterns import Row, rows_anywhere, rows_at
from .table import Context
from .zeros import MOST_ZEROS


class Step(NamedTuple):
    """One addition. With neither row nor component, its digits are the base's, or not accounted for."""

    kind: str
    digits: str
    component: Notation | None = None
    row: Row | None = None
    zeros: int = 0
    inner: Notation | None = None
    """A place that stands inside the component, as T2--43 in the 914 of 016.9143."""

    @property
    def written(self) -> str:
        return "0" * self.zeros + (self.row.lead if self.row else "") + self.digits


class Path(NamedTuple):
    """A reading of the first `at` digits."""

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
    """Set where only a component inside the base can follow: the digits that it must begin with."""
    before: "Path | None" = None
    """The reading without its last step."""

    def then(self, step: Step, cost: float) -> "Path":
        left = self.left
        for placed in (step.component, step.inner) if step.kind != "guessed" else ():
            if placed in left:
                index = left.index(placed)
                left = left[:index] + left[index + 1 :]
        at, contexts = self.at + len(step.written), contexts_after(self.contexts, step)
        return Path(
            self.cost + cost, at, self.base, (*self.steps, step), contexts, left, self.covers, self.resume, None, self
        )

    def trail(self) -> list[tuple["Path", Step]]:
        """Each addition, with the reading to which it was made."""
        return [*self.before.trail(), (self.before, self.steps[-1])] if self.before else []


class Opening(NamedTuple):
    """A row whose zeros and lead stand at the current digit; `rest` is what follows them."""

    row: Row
    context: Context
    zeros: int
    rest: str


Offers = Callable[[Path, list[Opening]], Iterable[tuple[Step, float]]]


def contexts_after(contexts: tuple[Context, ...], step: Step) -> tuple[Context, ...]:
    """An addition extends the open notations and opens its own. A standard subdivision closes all others."""
    component, written, row = step.component, step.written, step.row
    if row and row.pattern.zeros:
        table, digits = contexts[-1]
        stays = [(table, digits + written)] if written.startswith("09") and _goes_on_after_09(table, digits) else []
        contexts = (*stays, ("T1", row.lead + step.digits)) if row.lead else tuple(stays)
    else:
        contexts = tuple([(table, digits + written) for table, digits in contexts[-3:]])
    if step.inner and isinstance(component, Number):
        component = with_place(component, step.inner)
    return (*contexts, (component.table, significant(component))) if component else contexts


def _goes_on_after_09(table: str, digits: str) -> bool:
    """Whether the class has an instruction of its own for what follows 09 and a place, as 382 has."""
    found = rows_at((table, f"{digits}095")) if not table else ()
    return any(row.source and any(at.first.startswith(f"{digits}09") for at in row.at) for row, __ in found)


@lru_cache(maxsize=4096)
def splits(base: Number) -> tuple[tuple[str, str, str], ...]:
    """How a base opens for a component inside it: head, the area that is refined, and the end. 9|43|087."""
    digits, found = base.digits if len(base.digits) > 3 else significant(base), []
    for length in range(1, min(len(digits), 3) + 1):
        if any(row.pattern.inside for row, __ in rows_at(("", digits[:length]))):
            area, zero, end = digits[length:].partition("0")
            found.append((digits[:length], area, zero + end))
    return tuple(found)


def opened_for(number: Number, place: Notation) -> tuple[str, Step, str] | None:
    """The head of a number, the place that goes inside it, and the end that follows: 346|43|02."""
    for head, area, end in splits(number):
        # 943.087 has the periods of a country, which go on after a part of it; 940.53 has a continent's.
        opens = len(head) == 3 or len(area) > (head == "9" and bool(end))
        for row, context in rows_at(("", head)) if opens else ():
            if row.pattern.inside and (digits := row.appended(place, context)) and digits.startswith(area):
                return head, Step("stored", digits, place, row), end
    return None


def with_place(number: Number, place: Notation) -> Number | None:
    """What an appended number becomes with a place inside it, as if it were the base: 914.3, 346.4302."""
    found = opened_for(number, place)
    return Number.from_digits(found[0] + found[1].digits + found[2]) if found else None


def takes_place_inside(base: Number) -> bool:
    """As in law, where the place goes between the branch and the topic, and so never after the base."""
    return any(end and not area for __, area, end in splits(base))


def area_of(base: Number) -> str:
    """The place that a base is, where it is nothing but that, as 914 is T2--4 and 943 is T2--43."""
    for head, area, end in splits(base):
        place = TableNumber("T2", area)
        if (
            0 < len(area) < 3
            and not end
            and any(row.pattern.inside and row.appended(place, at) for row, at in rows_at(("", head)))
        ):
            return area
    return ""


def starts(
    base: Number,
    digits: str,
    scheme: Scheme | None,
    left: tuple[Notation, ...] = (),
    cost: float = 0,
    overlaps: bool = True,
) -> Iterator[Path]:
    """The ways in which a number can begin with a base: whole, overlapped by an addition, or opened."""
    whole = base.digits if digits.startswith(base.digits) else significant(base)
    if digits.startswith(whole):
        covers = len(significant(base))
        for at in range(len(whole), 0 if overlaps else covers - 1, -1):
            if at < covers and whole[at] != "0" and not rows_at(("", whole[:at]), scheme):
                continue  # nothing could be added here
            head = Step("base", whole[:at], base)
            yield Path(
                cost + 0.01 * max(covers - at, 0) + 0.03 * max(at - covers, 0),
                at,
                base,
                (head,),
                (("", whole[:at]),),
                left,
                covers,
            )
    for first, area, end in splits(base):
        if end and digits.startswith(first + area):
            yield Path(cost, len(first), base, (Step("base", first, base),), (("", first),), left, 0, end, area)


def openings(path: Path, rest: str, scheme: Scheme | None) -> list[Opening]:
    found = [
        Opening(row, context, 0, rest[len(row.lead) :])
        for each in path.contexts
        for row, context in rows_at(each, scheme)
        if rest.startswith(row.lead)
    ]
    if path.area is not None:
        return [opening for opening in found if opening.row.pattern.inside]
    if path.at > 1 and path.steps[-1].digits.endswith("0"):
        return found  # the zeros before a standard subdivision are counted from the last digit that is none
    for zeros in range(min(len(rest) - len(rest.lstrip("0")), MOST_ZEROS + 1)):
        found += [
            Opening(row, path.contexts[-1], zeros, rest[zeros + len(row.lead) :])
            for row in rows_anywhere()
            if rest.startswith(row.lead, zeros)
        ]
    return found


def entries(path: Path, opening: Opening) -> Iterator[Step]:
    """The entries of an internal add table that stand here. None comes twice running, in the base or after T3C."""
    row = opening.row
    if (
        row.source is None
        and path.at >= path.covers
        and path.steps[-1].row is not row
        and path.contexts[-1][0] != "T3C"
    ):
        before = opening.context[1]
        for end in range(1, min(len(opening.rest), 14) + 1):
            if opening.rest[end - 1] != "0" and row.shape.fullmatch(before + opening.rest[:end], len(before)):
                yield Step("entry", opening.rest[:end], None, row)


def _base_goes_on(path: Path, digits: str) -> Iterator[Path]:
    for zeros in range(2):
        if digits.startswith("0" * zeros + path.resume, path.at):
            covers = path.at + zeros + len(path.resume)
            for end in range(len(path.resume), 1, -1):  # an addition may overlap this end of the base too
                short = len(path.resume) - end
                resumed = path.then(Step("base", path.resume[:end], path.base, None, zeros), zeros + 0.01 * short)
                own = ("", path.base.digits[: len(path.base.digits) - short])
                yield resumed._replace(resume="", covers=covers, contexts=(*resumed.contexts[:-1], own))


def walk(
    digits: str,
    first: Iterable[Path],
    offers: Offers,
    scheme: Scheme | None,
    beam: int,
    dearer: tuple[float, Offers] | None = None,
    closing: Callable[[Path], float] | None = None,
) -> Iterator[Path]:
    """The readings that reach the end of the number. Only `beam` are followed from each digit, which bounds the search.

    With `closing`, the price of what a finished reading leaves over, no step costs less than nothing, and the cheapest
    reading comes first. The `dearer` offers, which cost at least so much, are then only made once that may pay.
    """
    waiting: list[tuple[float, float, int, Path, list[Opening] | None]] = []
    visits, order, size = [0] * (len(digits) + 1), count(), len(digits)

    seen: set[object] = set()

    def wait(path: Path, more: float = 0, opened: list[Opening] | None = None) -> None:
        if path.at < size or not path.resume:
            cost = path.cost + more + (closing(path) if closing and path.at == size else 0)
            rank, tie = (cost, -path.at) if closing else (path.at, cost)
            heappush(waiting, (rank, tie, next(order), path, opened))

    for path in first:
        wait(path)
    while waiting:
        *__, path, opened = heappop(waiting)
        if path.at == size:
            yield path
            continue
        state = path.at, path.contexts, path.left, path.covers, path.resume, path.steps[-1].kind
        if opened is not None and dearer:
            steps = dearer[1](path, opened)
        elif visits[path.at] >= beam or (closing and state in seen):
            continue
        elif path.resume and path.area is None:
            for onward in _base_goes_on(path, digits):
                wait(onward)
            continue
        else:
            visits[path.at] += 1
            seen.add(state)
            opened = openings(path, digits[path.at :], scheme)
            steps = offers(path, opened)
            if dearer:
                wait(path, dearer[0], opened)
        for step, cost in steps:
            if not path.area or step.digits.startswith(path.area):
                wait(path.then(step, cost))


def possible_bases(digits: str) -> Iterator[Number]:
    """Every base that a number could have been built on, for when none is stored."""
    found = [digits[:end] for end in (*range(1, min(len(digits), 14)), len(digits))]
    for head, _, _ in splits(Number.from_digits(digits)):
        zero = digits.find("0", len(head) + 1)
        if zero > 0 and digits[len(head)] != "0":
            ends = [digits[zero:end] for end in range(zero + 2, min(len(digits), zero + 7) + 1)]
            areas = [""] if len(head) == 3 else [digits[len(head) : end] for end in range(3, min(zero, 6) + 1)]
            found += [head + area + end for area in areas for end in ends]
    return iter(dict.fromkeys(map(Number.from_digits, found)))
