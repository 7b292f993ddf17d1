"""No. 9: under standing room nothing is appended, and all that would have been is stored."""

from ..dewey.explanation import Explanation
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _
from .worksheet import Addition, Worksheet


def store_without_appending(step: Addition, sheet: Worksheet) -> None:
    """`build`: an add table's own entry is never stored, so nothing is left of it."""
    if sheet.standing_room and step.appended:
        step.only_store("einzelablage-9.stored" if step.stored else "einzelablage-9.judgement")


@rule("question", "einzelablage-9.stored", "54X3.standing-room")
def not_appended(group: Group, reading: Explanation) -> Faults:
    """Stored, but not appended

    A component that is stored but not appended is right under standing room, which only a person can judge.
    """
    if reading.verdict != "conflict":
        for component in (each for each in reading.unappended if each not in group.bases):
            message = _("{component} is stored but not appended. Is the topic in standing room?", component=component)
            yield Fault(component, message)
    for doubt in (each for each in reading.doubts if each.kind == "finer"):
        message = _(
            "{component} is appended only as far as {digits}. Is the rest in standing room?",
            component=doubt.component,
            digits=doubt.digits,
        )
        yield Fault(doubt.component, message)
