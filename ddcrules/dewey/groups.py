"""Read a stored group: which digits of its number come from which of its components."""

from dataclasses import replace

from ..notation import Notation, Number
from ..record import Group
from .explanation import Explanation
from .path import Path, start
from .reading import on_any_base, on_stored_base
from .strip import Segment
from .table import Table
from .verdict import explanation

MOST_DIGITS = 64
MOST_COMPONENTS = 24


def size(group: Group) -> tuple[int, int]:
    """How many digits its number has, and how many components there are."""
    return len(group.number.digits) if group.number else 0, len(group.bases + group.schedule + group.tables)


def is_within_limits(group: Group) -> bool:
    digits, count = size(group)
    return digits <= MOST_DIGITS and count <= MOST_COMPONENTS


def is_explainable(group: Group) -> bool:
    """It has a well-formed full number and a base, and is within the limits."""
    return bool(group.number and group.number.well_formed and group.bases and is_within_limits(group))


def components(group: Group) -> tuple[Notation, ...]:
    """In an order of their own, so that the record's never matters."""
    return *sorted(group.schedule, key=str), *sorted(group.tables, key=str)


def _bases(group: Group) -> list[Number]:
    return sorted({base for base in group.bases if base.well_formed}, key=str)


def placeable(group: Group) -> tuple[Notation, ...]:
    """The components that a reading may use."""
    return tuple([each for each in components(group) if each.well_formed])


def best_path(group: Group, table: Table) -> Path | None:
    """None if the number cannot be built on a stored base. Raises `BudgetError`."""
    assert group.number is not None
    digits = group.number.digits
    if group.is_bare:
        return start(group.number, digits, len(digits), table)
    return on_stored_base(digits, _bases(group), placeable(group), table)


def explained(group: Group, path: Path) -> Explanation:
    """A path in words. If its base is not stored, that is shown as the one that the number implies."""
    bases, malformed = _bases(group), tuple(each for each in components(group) if not each.well_formed)
    if path.base in bases:
        return explanation(path, bases, malformed)
    found = explanation(path, [], malformed)
    segments = [Segment(s.digits, "unknown", implied=s.component) if s.role == "base" else s for s in found.segments]
    wrong = min(group.bases, default=None)
    return Explanation(found.number, "conflict", tuple(segments), found.unappended, wrong, found.misfits)


def unexplained(number: Number, base: Number | None) -> Explanation:
    """The number cannot be built on this base, and nothing is said of its digits."""
    return Explanation(number, "conflict", (Segment(number.digits, "unknown"),), wrong_base=base)


def without_base(group: Group, table: Table) -> Explanation:
    """No stored base fits. Show what the other components explain, and a base only if it completes the reading."""
    number, base = group.number, min(group.bases, default=None)
    assert number is not None
    length = len(base.digits) if base else 3
    if not (path := on_any_base(number.digits, length, placeable(group), table)):
        return unexplained(number, base)
    found = replace(explained(group, path), misfits=())
    if explanation(path, []).verdict == "exact" and (path.base != number or len(number.digits) <= length):
        return found
    segments = [s._replace(implied=None) if not s.pattern else s for s in found.segments]
    return replace(found, segments=tuple(segments))


def read(group: Group, table: Table) -> Explanation:
    """The best-supported reading of a group with a well-formed full number. Raises `BudgetError`."""
    return explained(group, path) if (path := best_path(group, table)) else without_base(group, table)
