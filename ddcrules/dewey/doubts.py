"""What a reading takes for granted, where the table does not bear it out."""

from typing import NamedTuple

from ..notation import Notation, Number
from ..text import Text, _
from .path import Path, Step, area_of, takes_place_inside
from .periods import country_of
from .rows import Row

_ASSUMPTIONS = {
    "finer": _("{component} is appended only as far as {digits}, as under standing room"),
    "loose": _("an add instruction that is not known here takes {digits} from {component}"),
    "unlisted": _("{digits} comes from an add table that is not known here"),
    "guessed": _("{digits} comes from an add table; otherwise {component} is missing"),
    "chained": _("an instruction allows a further standard subdivision after {after}"),
    "bypassed": _("{after} takes a place after 09 as well as by its own instruction"),
    "overlap": _("the base is a class of its own, although its last digits {digits} come from {component}"),
    "above": _("{after} is the base, although {component} leads to a class below it"),
    "double": _("{component} is built on {after} with an add table that is not known here"),
}


class Doubt(NamedTuple):
    """Digits that may be right, but only by something that the table of instructions does not have."""

    kind: str
    """A key of `_ASSUMPTIONS`."""
    after: Number
    """The number before them."""
    digits: str
    component: Notation | None = None
    ground: str = ""
    row: Row | None = None
    """The row that speaks against them."""

    @property
    def assumption(self) -> Text:
        return Text(*(each.format_map(self._asdict()) for each in _ASSUMPTIONS[self.kind]))


def swallowed(path: Path, step: Step) -> str:
    """The digits of the first addition that the base holds, where a class that is not built would not.

    Such a class may have three digits or end in a bridge (720.9 and T2--44), in the beginning of a standard subdivision
    (720.9 and T1--092), in the 1 for regions (641.591 and T2--1822), or in a place's country (943.6 and T2--43612).
    """
    skipped = step.zeros + len(step.lead) if step.is_subdivision else 0
    held = step.written[skipped : max(path.covers - path.at, 0)]
    if not held or path.before or len(path.base.digits) == 3 or not (step.component and step.row):
        return ""
    if step.is_subdivision and not step.lead:
        return held if held == step.digits else ""
    is_country = path.digits[: path.at] == "9" and country_of(step.digits).startswith(held)
    return (
        ""
        if is_country or (held == "1" and step.component.table in ("T2", "T3C") and step.component.digits[0] == "1")
        else held
    )


def is_above(path: Path, step: Step) -> bool:
    """Whether a place leads out of the base's own class, as T2--43 does from 900 or 940 to 943."""
    is_inside = step.row is not None and step.row.pattern.inside and not path.resume
    return is_inside and path.covers < 3 and path.at + len(step.digits) >= 3


def is_chained(path: Path, component: Notation) -> bool:
    """Whether it follows a standard subdivision that allows no further one, or is a second country after 09."""
    last = path.steps[-1].component
    is_second_place = last and last.table == component.table == "T2" and min(last.digits, component.digits) >= "3"
    return bool(is_second_place) or path.is_closed()


def doubt_of_step(path: Path, step: Step) -> Doubt | None:
    """What is doubtful about a step that was made to this path."""
    row, component = step.row, step.component
    if step.kind == "loose" and component:  # a row that takes the component here with other digits may be wrong
        taking = (move.row for move in path.moves() if not move.row.pattern.zeros and move.writes(component))
        return _doubt("loose", path, step, step.digits, "", next(taking, None))
    if step.kind in ("finer", "unlisted", "guessed"):
        return _doubt(
            step.kind, path, step, step.digits, row.ground if row else "", row if step.kind == "guessed" else None
        )
    if not (row and component):
        return None
    if path.at < path.covers and (held := swallowed(path, step)):
        return _doubt("overlap", path, step, held, row.ground, row)
    if is_above(path, step):
        return Doubt("above", path.base, step.digits, component, row.ground)
    if row.pattern.name == "stored-bridge" and not path.before and takes_place_inside(path.base, path.table):
        return _doubt("bypassed", path, step, step.written, "guideline")
    if not path.counts_zeros(step):
        return None
    if is_chained(path, component):
        return _doubt("chained", path, step, step.written, "recall")
    if component.table == "T2" and (own := _own_way_to(component, path)):
        return _doubt("bypassed", path, step, step.written, own.ground, own)
    is_first_place = component.table == "T2" and component.digits >= "3" and not path.before
    if is_first_place and (area_of(path.base, path.table) or takes_place_inside(path.base, path.table)):
        return _doubt("bypassed", path, step, step.written, "guideline")
    return None


def _doubt(kind: str, path: Path, step: Step, digits: str, ground: str, against: Row | None = None) -> Doubt:
    return Doubt(kind, Number.from_digits(path.digits[: path.at]), digits, step.component, ground, against)


def _own_way_to(place: Notation, path: Path) -> Row | None:
    """The class's own instruction for a place, or for a theme after 09."""
    for move in path.table.at(path.contexts[-1]):
        row = move.row
        if (row.pattern.inside or (row.root and not move.lead)) and move.writes(place):
            return row
        if row.source and row.source.table == "T3C" and move.lead == "09":
            return row
    return None


def doubt_of_bases(path: Path, bases: list[Number]) -> Doubt | None:
    """Of two bases, a standard subdivision, an add table's entry or a place inside leads from one to the other."""
    first = path.steps[1] if path.steps[1:] else path.steps[0]
    is_added = first.row and first.row.source and not (first.is_subdivision or first.row.pattern.inside)
    is_other = is_added and first.component and first.component.table != "T1"
    return Doubt("double", bases[0], "", bases[-1]) if bases[1:] and (path.base != bases[0] or is_other) else None
