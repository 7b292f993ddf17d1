"""Backwards: which digits of a number come from which of its stored components."""

from ..dewey.explanation import Explanation
from ..dewey.offers import best_reading, is_twin
from ..dewey.strip import Segment
from ..dewey.verdict import explanation
from ..dewey.walk import possible_bases, starts
from ..notation import Notation, Number, TableNumber, significant
from ..record import Group
from ..scheme import Scheme, require_scheme
from ..text import Error, _

MOST_DIGITS = 64
MOST_COMPONENTS = 24


def _without_base(
    number: Number, base: Number | None, left: tuple[Notation, ...], scheme: Scheme | None
) -> Explanation:
    """No stored base fits. Show what the other components explain, and the base that this leaves."""
    digits = number.digits
    length = len(base.text) if base else 3  # of equal readings, take the base that is about as long as the stored one
    first = [
        p
        for each in possible_bases(digits)
        for p in starts(each, digits, scheme, left, 0.02 * abs(length - len(each.text)))
    ]
    path = best_reading(digits, first, scheme)
    found = (
        explanation(number, path, scheme) if path else Explanation(number, "conflict", (Segment(digits, "unknown"),))
    )
    # Only propose a base that completes the reading, and is not just the whole number.
    sure = found.verdict == "exact" and path is not None and (path.base != number or len(number.text) <= length)
    segments = [
        Segment(s.digits, "unknown", implied=s.component if sure else None) if s.role == "base" else s
        for s in found.segments
    ]
    return Explanation(number, "conflict", tuple(segments), found.unappended, wrong_base=base)


def _size(group: Group) -> tuple[int, int]:
    digits = len(group.number.text) - ("." in group.number.text) if group.number else 0
    return digits, len(group.bases) + len(group.schedule) + len(group.tables)


def is_within_limits(group: Group) -> bool:
    digits, count = _size(group)
    return digits <= MOST_DIGITS and count <= MOST_COMPONENTS


def is_explainable(group: Group) -> bool:
    """It has a well-formed full number and a base, and is within the limits."""
    return bool(group.number and group.number.well_formed and group.bases and is_within_limits(group))


def explain(group: Group, *, scheme: Scheme | None = None) -> Explanation:
    """Find the best-supported reading of a group. The order of its components never matters.

    Raises `Error` if it has no well-formed full number, or more than 64 digits or 24 components.
    """
    if not isinstance(group, Group):
        raise Error(
            _('explain takes a group, as in Group.of("636.700943", "636.7", "T2--43"); for a bare number, use suggest')
        )
    require_scheme(scheme)
    number = group.number
    if number is None:
        raise Error(_("there is no full number to explain"))
    if not number.well_formed:
        raise Error(number.complaint)
    digits, (__, count) = number.digits, _size(group)
    if not is_within_limits(group):
        raise Error(
            _(
                "{count} digits and {other_count} components: the limits are {most_digits} and {most_components}",
                count=len(digits),
                other_count=count,
                most_digits=MOST_DIGITS,
                most_components=MOST_COMPONENTS,
            )
        )
    stored: list[Number | TableNumber] = [*sorted(group.schedule), *sorted(group.tables)]
    left = tuple(component for component in stored if component.well_formed)
    bases = sorted({base for base in group.bases if base.well_formed})
    if group.is_bare:
        entry = scheme.entries.get(number) if scheme else None
        return Explanation(number, "exact", (Segment(digits, "base", number, caption=entry.caption if entry else ""),))
    plain = [base for base in bases if not any(is_twin(base, other) for other in bases)]  # what lies between is stored
    path = best_reading(digits, [path for base in plain for path in starts(base, digits, scheme, left)], scheme)
    if path is None:
        return _without_base(number, min(group.bases, default=None), left, scheme)
    spare = [base for base in bases if base != path.base and not digits.startswith(significant(base))]
    return explanation(number, path, scheme, (*spare, *(each for each in stored if not each.well_formed)))
