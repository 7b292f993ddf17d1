"""No. 13: in 940-990 a country's period is appended even if the place is in standing room. After it, only storing."""

from ..dewey.explanation import Explanation
from ..dewey.history import WITHOUT_ZERO, has_period, with_period
from ..fields import Role
from ..notation import Span, significant
from ..record import Field, Group
from ..registry import Fault, Faults, clause, rule
from ..text import _
from .worksheet import APPEND, ONLY_STORE, Addition, Treatment, Worksheet

HISTORY = Span.of("940-990")


@clause("einzelablage-13.period", overrides=("einzelablage-9.stored", "einzelablage-9.judgement"))
def period_is_appended(step: Addition, sheet: Worksheet) -> Treatment | None:
    """In 940-990 the place and its period are appended, even if the place is in standing room."""
    if not sheet.standing_room or sheet.base not in HISTORY or _has_place_and_period(sheet):
        return None
    is_place = not sheet.draft.last and step.notation in Span.of(f"T2--{significant(sheet.base)[1:3]}")
    is_entry = not step.component and not step.entry.startswith("00")  # the add table's other entries have two zeros
    return APPEND if is_place or is_entry or step.notation in HISTORY else None


@clause("einzelablage-13.after", overrides="einzelablage-9.stored")
def rest_is_only_stored(step: Addition, sheet: Worksheet) -> Treatment | None:
    """What comes after such a place and its period is only stored."""
    is_after = sheet.standing_room and sheet.base in HISTORY and _has_place_and_period(sheet)
    return ONLY_STORE if is_after and step.component else None


def _has_place_and_period(sheet: Worksheet) -> bool:
    return sheet.draft.last is not None and has_period(sheet.draft.number)


@rule("warning", "einzelablage-13.period", only=lambda group: group.number in HISTORY)
def period_not_appended(group: Group, reading: Explanation) -> Faults:
    """Period not appended

    In 940-990 a country's period is always appended, even after a place in standing room.
    """
    field, old = stored = group.stored(Role.NUMBER)[0]
    for period in (each for each in (*reading.unappended, reading.wrong_base) if each and each in HISTORY):
        if number := with_period(reading.number, period):
            message = _("the period {period} is always appended, even if the place is in standing room", period=period)
            if period in group.bases or period.digits[:3] in WITHOUT_ZERO:  # then the period's class is the base
                instead = [field.replacing(old, number), Field.of(group.position, Role.BASE, period)]
                yield Fault(period, message, instead, explanation=reading)
            else:
                yield Fault(stored, message, [number], explanation=reading)
