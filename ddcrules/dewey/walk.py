"""A bounded search through the digits of a number, one addition at a time. `explain` and `suggest` set the prices."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..notation import Notation, Number, significant
from ..scheme import Scheme
from .patterns import MOST_ZEROS, Context, Row, rows_anywhere, rows_at


class Step(NamedTuple):
    """One addition. With neither row nor component, its digits are the base's, or not accounted for."""

    kind: str
    digits: str
    component: Notation | None = None
    row: Row | None = None
    zeros: int = 0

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

    def then(self, step: Step, cost: float) -> "Path":
        left = self.left
        if step.component in left and step.kind != "guessed":
            index = left.index(step.component)
            left = left[:index] + left[index + 1 :]
        return Path(
            self.cost + cost,
            self.at + len(step.written),
            self.base,
            (*self.steps, step),
            contexts_after(self.contexts, step),
            left,
            self.covers,
            self.resume,
        )


class Opening(NamedTuple):
    """A row whose zeros and lead stand at the current digit; `rest` is what follows them."""

    row: Row
    context: Context
    zeros: int
    rest: str


Offers = Callable[[Path, list[Opening]], Iterable[tuple[Step, float]]]


def contexts_after(contexts: tuple[Context, ...], step: Step) -> tuple[Context, ...]:
    """An addition extends the open notations and opens its own. A standard subdivision closes all others."""
    component, written = step.component, step.written
    if step.row and step.row.pattern.zeros:
        contexts = (("T1", step.row.lead + step.digits),) if step.row.lead else ()
    else:
        contexts = tuple((table, digits + written) for table, digits in contexts[-3:])
    return (*contexts, (component.table, significant(component))) if component else contexts


def splits(base: Number) -> Iterator[tuple[str, str, str]]:
    """How a base opens for a component inside it: head, the area that is refined, and the end. 9|43|087."""
    digits = base.digits if len(base.digits) > 3 else significant(base)
    for length in (1, 2, 3):
        if any(row.pattern.inside for row, _ in rows_at(("", digits[:length]))) and length <= len(digits):
            area, zero, end = digits[length:].partition("0")
            yield digits[:length], area, zero + end


def starts(
    base: Number, digits: str, scheme: Scheme | None, left: tuple[Notation, ...] = (), cost: float = 0
) -> Iterator[Path]:
    """The ways in which a number can begin with a base: whole, overlapped by an addition, or opened."""
    whole = base.digits if digits.startswith(base.digits) else significant(base)
    if digits.startswith(whole):
        covers = len(significant(base))
        for at in range(len(whole), 0, -1):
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


def walk(digits: str, first: Iterable[Path], offers: Offers, scheme: Scheme | None, beam: int) -> list[Path]:
    """The readings that reach the end of the number, the cheapest first.

    Only the `beam` cheapest are followed from each digit. This bounds the search, whatever the input.
    """
    waiting: list[list[Path]] = [[] for _ in range(len(digits) + 1)]
    for path in first:
        waiting[path.at].append(path)
    for at, paths in enumerate(waiting[:-1]):
        for path in sorted(paths, key=lambda path: path.cost)[:beam]:
            onward: list[Path] = []
            if path.resume and path.area is None:
                onward += _base_goes_on(path, digits)
            if not path.resume or path.area is not None:
                for step, cost in offers(path, openings(path, digits[at:], scheme)):
                    if step.digits.startswith(path.area or ""):
                        onward.append(path.then(step, cost))
            for each in onward:
                waiting[each.at].append(each)
    return sorted((path for path in waiting[-1] if not path.resume), key=lambda path: path.cost)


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
