"""The one search through the digits of a number. A `Pricing` says which moves it takes, and at what cost."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from ..text import Error, _
from .costs import BEAM, BUDGET
from .path import Path


class BudgetError(Error):
    """The search was given up, so nothing is known."""


class Later(NamedTuple):
    """Paths that cost at least so much. They are only made once that may pay."""

    cost: float
    paths: "Iterable[Path | Later]"


class Pricing:
    beam = BEAM
    budget = BUDGET
    limit = inf
    """Dearer paths are of no interest."""
    digit_by_digit = False
    """Steps may cost less than nothing, so all paths to one digit are ranked before any goes on."""

    def onward(self, path: Path) -> Iterable[Path | Later]:
        """The paths that have one more step."""
        raise NotImplementedError

    def resumed(self, path: Path) -> Iterable[Path | Later]:
        return path.resumed()

    def closing(self, path: Path) -> float:
        """The price of what a path leaves over at the end of the number."""
        return 0

    def state(self, path: Path) -> object:
        """Of paths in the same state, only the cheapest goes on. With None, all do."""
        return None


def search(first: Iterable[Path | Later], pricing: Pricing) -> Iterator[Path]:
    """The paths that reach the end of their number, the cheapest first. Raises `BudgetError`."""
    waiting: list[tuple[float, float, int, Path | Later]] = []
    order, visits, seen, by_digit = count(), dict[int, int](), set[object](), pricing.digit_by_digit

    def wait(found: Iterable[Path | Later]) -> None:
        for each in found:
            if (turn := next(order)) > pricing.budget:
                raise BudgetError(_("the group allows too many readings, and the search was given up"))
            at, cost = (0, each.cost) if isinstance(each, Later) else (each.at, each.cost)
            if isinstance(each, Path) and at == len(each.digits) and not each.resume:
                cost += pricing.closing(each)
            if cost <= pricing.limit:
                heappush(waiting, (at, cost, turn, each) if by_digit else (cost, -at, turn, each))

    wait(first)
    while waiting:
        cost, __, __, path = heappop(waiting)
        if cost > pricing.limit:
            return
        if isinstance(path, Later):
            wait(path.paths)
        elif path.resume and path.area is None:
            wait(pricing.resumed(path))
        elif path.at == len(path.digits):
            yield from [path] * (not path.resume)
        elif visits.get(path.at, 0) < pricing.beam and ((state := pricing.state(path)) is None or state not in seen):
            visits[path.at] = visits.get(path.at, 0) + 1
            seen.add(state)
            wait(pricing.onward(path))
