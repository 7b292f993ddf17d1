"""No. 9: under standing room nothing is appended, and all that would have been is stored."""

from ..dewey.explanation import Explanation
from ..record import Group
from ..registry import Fault, Faults, clause, rule
from ..text import _
from .worksheet import LEAVE_OUT, ONLY_STORE, Addition, Treatment, Worksheet


@clause("einzelablage-9.stored")
def stored_but_not_appended(step: Addition, sheet: Worksheet) -> Treatment | None:
    """Under standing room a component is not appended, but stored all the same."""
    return ONLY_STORE if sheet.standing_room and step.component else None


@clause("einzelablage-9.judgement")
def entry_is_left_out(step: Addition, sheet: Worksheet) -> Treatment | None:
    """An add table's own entry is not appended either. It is never stored, so nothing is left of it."""
    return LEAVE_OUT if sheet.standing_room and not step.component else None


@rule("question", "einzelablage-9.stored", "54X3.standing-room")
def not_appended(group: Group, reading: Explanation) -> Faults:
    """Stored, but not appended

    A component that is stored but not appended is right under standing room, which only a person can judge.
    """
    if reading.verdict != "conflict":
        for component in (each for each in reading.unappended if each in group.schedule + group.tables):
            message = _("{component} is stored but not appended. Is the topic in standing room?", component=component)
            yield Fault(component, message)
    for doubt in (each for each in reading.doubts if each.kind == "finer"):
        message = _(
            "{component} is appended only as far as {digits}. Is the rest in standing room?",
            component=doubt.component,
            digits=doubt.digits,
        )
        yield Fault(doubt.component, message)
