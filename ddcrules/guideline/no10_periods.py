"""No. 10: the present state of things gets no period; a reprint gets that of its content."""

from ..notation import Span, TableNumber
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _
from .no13_history import HISTORY_PERIODS
from .worksheet import Addition, Worksheet

PERIODS = Span.of("T1--0901-0905")
PRESENT = TableNumber("T1", "0905")


def leave_out_present(step: Addition, sheet: Worksheet) -> None:
    """`build`: the latest period is neither appended nor stored, unless the work is a reprint or looks back."""
    if step.component == PRESENT and not (step.entry or sheet.reprint or sheet.earlier_period):
        step.leave_out("einzelablage-10.present")
    elif step.component and step.component in PERIODS and sheet.reprint:
        step.cite("einzelablage-10.reprint")


def remind_of_period(sheet: Worksheet) -> None:
    if sheet.reprint and not any(each in PERIODS or each in HISTORY_PERIODS for __, each in sheet.stored):
        sheet.notes.append(_("a reprint gets the period of its content: add it, such as T1--09034"))


@rule("question", "einzelablage-10.present", "einzelablage-10.reprint")
def present_period_stored(group: Group) -> Faults:
    """Period for the present

    T1--0905 and the periods below it are not used for the present state; a reprint or a look back may have them.
    """
    for period in group.tables:
        if period.table == PRESENT.table and period.digits.startswith(PRESENT.digits):
            yield Fault(
                period,
                _(
                    "Is the work a reprint, or does it look back? The present state does not get {period}",
                    period=period,
                ),
            )
