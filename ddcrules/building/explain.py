"""Backwards: which digits of a number come from which of its stored components."""

from ..advice.knowledge import knowledge
from ..dewey.explanation import Explanation
from ..dewey.groups import MOST_COMPONENTS, MOST_DIGITS, is_within_limits, read, size
from ..dewey.house import House
from ..record import Group
from ..scheme import Scheme
from ..text import Error, _


def explain(group: Group, *, scheme: Scheme | None = None, house: House | None = None) -> Explanation:
    """Find the best-supported reading of a group. The order of its components never matters.

    Raises `Error` if it has no well-formed full number, more than 64 digits or 24 components, or too many readings.
    """
    if not isinstance(group, Group):
        raise Error(
            _('explain takes a group, as in Group.of("636.700943", "636.7", "T2--43"); for a bare number, use suggest')
        )
    table = knowledge(scheme, None, house).table
    if group.number is None:
        raise Error(_("there is no full number to explain"))
    if not group.number.well_formed:
        raise Error(group.number.complaint)
    if not is_within_limits(group):
        digits, count = size(group)
        raise Error(
            _(
                "{count} digits and {other_count} components: the limits are {most_digits} and {most_components}",
                count=digits,
                other_count=count,
                most_digits=MOST_DIGITS,
                most_components=MOST_COMPONENTS,
            )
        )
    return read(group, table)
