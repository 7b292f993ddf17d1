"""No. 13: in 940-990 a country's period is appended even if the place is in standing room. After it, only storing."""

from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Number, Span, significant
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _
from .worksheet import Addition, Worksheet

HISTORY = Span.of("940-990")


def append_period(step: Addition, sheet: Worksheet) -> None:
    """`build`: undo no. 9 for the place and for its period, which is a history number or an entry."""
    if sheet.base not in HISTORY or not step.clause.startswith("einzelablage-9"):
        return
    if sheet.draft.last and _has_period(sheet.draft.number):
        if step.stored:
            step.clause = "einzelablage-13.after"
    elif step.component is None:
        if not step.entry.startswith("00"):  # the add table's other entries have two zeros
            step.appended, step.clause = True, "einzelablage-7.other"
    elif step.notation in HISTORY or (not sheet.draft.last and step.notation in _country_of(sheet.base)):
        step.appended, step.clause = True, "einzelablage-13.period"


def _has_period(number: Number) -> bool:
    """A period begins with a 0 after the point."""
    return "0" in number.digits[3:]


def _country_of(base: Number) -> Span:
    """The places that may be inserted: T2--43 and all below it, for 943.085."""
    return Span.of(f"T2--{significant(base)[1:3]}")


@rule("warning", "einzelablage-13.period", only=lambda group: group.number in HISTORY)
def period_not_appended(group: Group, reading: Explanation) -> Faults:
    """Period not appended

    In 940-990 a country's period is always appended, even after a place in standing room.
    """
    digits = reading.number.digits
    for period in (each for each in reading.unappended if each in HISTORY and not _has_period(reading.number)):
        country, zero, rest = period.digits.partition("0")
        if rest and digits.startswith(country):
            message = _("the period {period} is always appended, even if the place is in standing room", period=period)
            yield Fault(
                group.stored(Role.NUMBER)[0], message, [Number.from_digits(digits + zero + rest)], explanation=reading
            )
