"""No. 12: in 913-919, a current guide gets no period after 04 or 06; a reprint or a later report does."""

from ..notation import Span
from ..text import Error, _
from .no10_periods import PERIODS
from .no13_history import HISTORY_PERIODS
from .worksheet import Addition, Worksheet

GEOGRAPHY = Span.of("913-919")
TRAVEL = "04", "06"
"""The entries of its add table that the section concerns."""


def add_travel(sheet: Worksheet) -> None:
    """`build`: a travel guide gets 04 after the place, unless the cataloguer gave one of the entries."""
    if sheet.base not in GEOGRAPHY:
        raise Error(_("a travel guide is built on 913-919, not on {base}", base=sheet.base))
    if not any(isinstance(step, Addition) and step.entry.startswith(TRAVEL) for step in sheet.steps):
        after_place = sheet.following is not None and sheet.following.table == "T2"
        sheet.steps.insert(int(after_place), Addition(None, entry=TRAVEL[0]))


def leave_out_period(step: Addition, sheet: Worksheet) -> None:
    """`build`: the period is appended only for a reprint, or a report that appears later than the journey."""
    if sheet.base not in GEOGRAPHY or step.component is None or step.entry or not step.stored:
        return
    after_entry = sheet.draft.last is not None and sheet.draft.last.kind == "entry"
    if step.component in HISTORY_PERIODS or (step.component in PERIODS and after_entry):
        if sheet.reprint or sheet.earlier_period:
            step.cite("einzelablage-12.period")
        else:
            step.leave_out("einzelablage-12.current")
