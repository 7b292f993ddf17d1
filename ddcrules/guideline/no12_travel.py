"""No. 12: in 913-919, a current guide gets no period after 04 or 06; a reprint or a later report does."""

from itertools import pairwise

from ..dewey.explanation import Explanation
from ..dewey.periods import STILL_RUNNING, last_year
from ..notation import Span
from ..registry import NO_YEAR, Fault, Faults, Undecided, Year, rule
from ..text import Error, _
from .no10_periods import PERIODS
from .no13_history import HISTORY_PERIODS
from .worksheet import Addition, Worksheet

GEOGRAPHY = Span.of("913-919")
TRAVEL = "04", "06"
"""The entries of its add table that the section concerns."""
YEARS_UNKNOWN = Undecided(_("the years of the period are not known"))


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
    last = sheet.draft.last
    after_entry = last is not None and last.kind == "entry" and last.digits.startswith(TRAVEL)
    if step.component in HISTORY_PERIODS or (step.component in PERIODS and after_entry):
        if sheet.reprint or sheet.earlier_period:
            step.cite("einzelablage-12.period")
        else:
            step.leave_out("einzelablage-12.current")


@rule(
    "question",
    "einzelablage-12.current",
    "einzelablage-12.period",
    only=lambda group: group.number and group.number in GEOGRAPHY,
)
def travel_period_current(reading: Explanation, year: Year | None) -> Faults:
    """Period for a current guide

    After 04 and 06 in 913-919, a period is not appended if the year of publication lies in it.
    """
    for entry, segment in pairwise(each for each in reading.segments if each.role != "facet"):
        period = segment.component
        if entry.digits.startswith(TRAVEL) and period and (period in HISTORY_PERIODS or period in PERIODS):
            end = last_year(period)
            if end is None or year is None:
                yield YEARS_UNKNOWN if end is None else NO_YEAR
            if end is not None and end >= (year or STILL_RUNNING):
                message = _(
                    "Is the work a reprint, or a later report of a journey? A current guide does not get {period}",
                    period=period,
                )
                yield Fault(period, message, ground="recall")
