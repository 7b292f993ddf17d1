"""No. 12: in 913-919, a current guide gets no period after 04 or 06; a reprint or a later report does."""

from itertools import pairwise

from ..dewey.explanation import Explanation
from ..dewey.periods import STILL_RUNNING, last_year
from ..notation import Span
from ..registry import NO_YEAR, Fault, Faults, Undecided, Year, rule
from ..text import Error, _
from .no03_bridges import PLACES
from .no10_periods import is_period
from .worksheet import Addition, Worksheet

GEOGRAPHY = Span.of("913-919")
TRAVEL = "04", "06"
"""The entries of its add table that the section concerns."""
YEARS_UNKNOWN = Undecided(_("the years of the period are not known"))


def add_travel(sheet: Worksheet) -> None:
    """`build`: a travel guide gets 04 after the place, unless the cataloguer gave one of the entries."""
    if sheet.base not in GEOGRAPHY:
        raise Error(_("a travel guide is built on 913-919, not on {base}", base=sheet.base))
    if not any(step.entry.startswith(TRAVEL) for step in sheet.additions):
        first = sheet.next_addition
        at = sheet.steps.index(first) if first else len(sheet.steps)
        sheet.steps.insert(at + 1 if first and first.component in PLACES else at, Addition(None, entry=TRAVEL[0]))


def leave_out_period(step: Addition, sheet: Worksheet) -> None:
    """`build`: after 04 or 06, a period is appended only for a reprint, or a report that is later than the journey."""
    period = sheet.next_addition
    if sheet.base in GEOGRAPHY and step.entry.startswith(TRAVEL) and period and is_period(period.notation):
        if sheet.reprint or sheet.earlier_period:
            period.cite("einzelablage-12.period")
        else:
            period.leave_out("einzelablage-12.current")


@rule("question", "einzelablage-12.current", "einzelablage-12.period", only=lambda group: group.number in GEOGRAPHY)
def travel_period_current(reading: Explanation, year: Year | None) -> Faults:
    """Period for a current guide

    After 04 and 06 in 913-919, a period is not appended if the year of publication lies in it.
    """
    for entry, segment in pairwise(each for each in reading.segments if each.role != "facet"):
        period = segment.component
        if entry.digits.startswith(TRAVEL) and is_period(period):
            if (end := last_year(period)) is None:
                yield YEARS_UNKNOWN
                continue
            if year is None:
                yield NO_YEAR
            if end >= (year or STILL_RUNNING):
                message = _(
                    "Is the work a reprint, or a later report of a journey? A current guide does not get {period}",
                    period=period,
                )
                yield Fault(period, message, ground="recall")
