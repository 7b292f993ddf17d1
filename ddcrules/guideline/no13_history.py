"""No. 13: in 940-990 a country's period is appended even if the place is in standing room. After it, only storing."""

from ..notation import Span, significant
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
