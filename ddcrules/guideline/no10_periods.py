"""No. 10: the present state of things gets no period; a reprint gets that of its content."""

from typing import TypeGuard

from ..notation import Notation, Span
from ..record import Group
from ..registry import Fault, Faults, clause, rule
from ..text import _
from .worksheet import APPEND, LEAVE_OUT, Addition, Treatment, Worksheet

PERIODS = Span.of("T1--0901-0905")
PRESENT = Span.of("T1--0905")
COUNTRIES_PERIODS = Span.of("930-990")
"""Where the DDC keeps the periods of single countries."""


def is_period(component: Notation | None) -> TypeGuard[Notation]:
    return component in PERIODS or component in COUNTRIES_PERIODS


@clause("einzelablage-10.present")
def present_gets_no_period(step: Addition, sheet: Worksheet) -> Treatment | None:
    """For the present state, the latest period is neither appended nor stored. A work that looks back may have it."""
    return LEAVE_OUT if step.notation in PRESENT and not sheet.earlier_period else None


@clause("einzelablage-10.reprint", overrides="einzelablage-10.present")
def reprint_gets_its_period(step: Addition, sheet: Worksheet) -> Treatment | None:
    """A reprint gets the period of its content."""
    return APPEND if sheet.reprint and step.component in PERIODS else None


def remind_of_period(sheet: Worksheet) -> None:
    """The cataloguer must give it."""
    if sheet.reprint and not any(is_period(each) for __, each in sheet.stored):
        sheet.notes.append(_("a reprint gets the period of its content: add it, such as T1--09034"))


@rule("question", "einzelablage-10.present", "einzelablage-10.reprint")
def present_period_stored(group: Group) -> Faults:
    """Period for the present

    T1--0905 and the periods below it are not used for the present state; a reprint or a look back may have them.
    """
    for period in (each for each in group.tables if each in PRESENT):
        message = _(
            "Is the work a reprint, or does it look back? The present state does not get {period}", period=period
        )
        yield Fault(period, message)
