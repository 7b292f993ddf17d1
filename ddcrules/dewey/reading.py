"""Read a number against its stored components: the steps that need no assumption, and the search's prices."""

from collections.abc import Iterable, Iterator

from ..notation import Notation, Number, begins, significant
from .assumptions import assumed_steps, for_zeros, is_twin
from .costs import Cost
from .moves import Move
from .path import Path, Step, other_starts, possible_bases, starts, whole, with_place
from .search import Later, Pricing, search
from .table import Table


class Reading(Pricing):
    def onward(self, path: Path) -> Iterator[Path | Later]:
        moves = path.open_moves()
        for step in known_steps(path, moves):
            yield path.then(step, Cost.ENTRY if step.kind == "entry" else for_zeros(path, step))
        yield Later(path.cost + Cost.AGAIN, self._dearer(path, moves))

    def _dearer(self, path: Path, moves: list[tuple[Move, int, str]]) -> Iterator[Path | Later]:
        for step in steps_again(path, moves):
            yield path.then(step, Cost.AGAIN + for_zeros(path, step))
        yield Later(path.cost + Cost.UNKNOWN_DIGIT, self._assumed(path, moves))

    def _assumed(self, path: Path, moves: list[tuple[Move, int, str]]) -> Iterator[Path | Later]:
        found = [(step, cost) for step, cost in assumed_steps(path, moves) if step.digits.startswith(path.area or "")]
        yield from (path.then(step, cost) for step, cost in found if cost < Cost.SLIP_ANYWHERE)
        yield Later(
            path.cost + Cost.SLIP_ANYWHERE, (path.then(*each) for each in found if each[1] >= Cost.SLIP_ANYWHERE)
        )

    def closing(self, path: Path) -> float:
        return Cost.UNAPPENDED * len(left_over(path)) if path.left else 0

    def state(self, path: Path) -> object:
        return path.at, path.contexts, path.left, path.covers, path.resume, path.steps[-1].kind


def known_steps(path: Path, moves: list[tuple[Move, int, str]]) -> Iterator[Step]:
    """Stored components and add-table entries, under a row of the table."""
    left = _without_twins(path.left)
    for move, zeros, rest in moves:
        if (source := move.row.source) is None:
            yield from path.entries(move)
            continue
        for component in left:
            if component.table != source.table or not (digits := move.writes(component)):
                continue
            if rest.startswith(digits) and digits.startswith(path.area or ""):
                yield Step("stored", digits, component, move.row, move.lead, zeros)
            for place in left if isinstance(component, Number) and path.table.openings(component) else ():
                built = with_place(Number(component.text), place, path.table)
                if built and (digits := move.writes(built)) and rest.startswith(digits):
                    yield Step("stored", digits, component, move.row, move.lead, zeros, place)


def steps_again(path: Path, moves: list[tuple[Move, int, str]]) -> list[Step]:
    """A component may serve twice, as a place does for an exhibition in that place."""
    placed = tuple(step.component for step in path.steps if step.kind == "stored" and step.component)
    return [step for step in known_steps(path._replace(left=placed), moves) if step.component] if placed else []


def _without_twins(left: tuple[Notation, ...]) -> tuple[Notation, ...]:
    """The digits of a twin are read from its parts. Schedule numbers come first, so one look tells if there are two."""
    if len(left) < 2 or left[1].table:
        return left
    return tuple(each for each in left if not any(is_twin(each, other) for other in left))


def left_over(path: Path) -> tuple[Notation, ...]:
    """What is left over, but for exact repeats and for a schedule number that only doubles one that was placed."""
    if not path.left:
        return ()
    placed = {step.component for step in path.steps if step.kind not in ("base", "guessed")}
    for before, step in path.trail():
        if isinstance(step.component, Number) and step.kind not in ("base", "guessed"):
            built = significant(step.component) + path.digits[before.at + len(step.written) :]
            longer = [each for each in path.left if not each.table and each.text > step.component.text]
            placed |= {each for each in longer if built.startswith(each.digits)}
    return tuple(component for component in path.left if component not in placed)


def _cheapest(first: Iterable[Path | Later]) -> Path | None:
    return next(search(first, Reading()), None)


def _ends_in_subdivision(base: Number, bases: list[Number]) -> bool:
    sizes = [size for other in bases if begins(base.digits, other) for size in range(len(other.text), len(base.text))]
    return any(is_twin(base, Number(base.text[:size].rstrip("."))) for size in sizes)


def on_stored_base(digits: str, bases: list[Number], left: tuple[Notation, ...], table: Table) -> Path | None:
    """The best reading that begins with one of the bases, which are in order.

    A second base that ends in a standard subdivision is no beginning, since that subdivision is stored.
    """
    first: list[Path | Later] = []
    for base in (each for each in bases if each is bases[0] or not _ends_in_subdivision(each, bases)):
        cost = Cost.SECOND_BASE * any(isinstance(each, Path) for each in first)
        first += [*whole(base, digits, table, left, cost), Later(cost, other_starts(base, digits, table, left, cost))]
    return _cheapest(first)


def on_any_base(digits: str, size: int, left: tuple[Notation, ...], table: Table) -> Path | None:
    """Of equal readings, the one whose base has about `size` digits. 910 counts as a digit off for 914.3."""
    first: list[Path] = []
    for base in possible_bases(digits, table):
        is_above = len(significant(base)) < 3 and base.digits != digits[:3] and bool(table.openings(base))
        first += starts(base, digits, table, left, Cost.OTHER_LENGTH * (abs(size - len(base.digits)) + is_above))
    return _cheapest(first)
