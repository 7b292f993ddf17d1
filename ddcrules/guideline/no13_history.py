"""No. 13: in 940-990 a country's period is appended even if the place is in standing room. After it, only storing."""

from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Number, Span, significant
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _
from .worksheet import Addition, Worksheet

HISTORY = Span.of("940-990")
HISTORY_PERIODS = Span.of("930-990")
"""Where the DDC keeps the periods of countries."""


def append_period(step: Addition, sheet: Worksheet) -> None:
    """`build`: undo no. 9 for the place and for its period, which is a history number or an entry."""
    if not (sheet.standing_room and sheet.base in HISTORY and step.clause.startswith("einzelablage-9")):
        return
    component = step.component
    if sheet.draft.last and "0" in sheet.draft.digits[3:]:  # the period is there already
        step.clause = "einzelablage-13.after" if step.stored else step.clause
    elif component is None:
        if not step.entry.startswith("00"):  # the add table's other entries have two zeros
            step.appended, step.clause = True, "einzelablage-7.other"
    elif not step.entry and (
        component in HISTORY_PERIODS
        or (
            component.table == "T2"
            and not sheet.draft.last
            and component.digits.startswith(significant(sheet.base)[1:3])
        )
    ):
        step.appended, step.clause = True, "einzelablage-13.period"


@rule(
    "warning", "einzelablage-13.period", only=lambda group: group.schedule and group.number and group.number in HISTORY
)
def period_not_appended(group: Group, reading: Explanation) -> Faults:
    """Period not appended

    In 940-990 a country's period is always appended, even after a place in standing room.
    """
    digits = reading.number.digits
    for period in (each for each in reading.unappended if each in HISTORY_PERIODS and "0" not in digits[3:]):
        country, zero, rest = period.digits.partition("0")
        if rest and digits.startswith(country):
            message = _("the period {period} is always appended, even if the place is in standing room", period=period)
            yield Fault(
                group.stored(Role.NUMBER)[0], message, [Number.from_digits(digits + zero + rest)], explanation=reading
            )
