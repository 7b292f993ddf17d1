"""No. 12: in 913-919, a current guide gets no period after 04 or 06; a reprint or a later report does."""

from itertools import pairwise

from ..dewey.explanation import Explanation
from ..dewey.periods import STILL_RUNNING, last_year
from ..notation import Span
from ..registry import NO_YEAR, Fault, Faults, Undecided, Year, clause, rule
from ..text import Error, _
from .no03_bridges import PLACES
from .no10_periods import is_period
from .worksheet import APPEND, LEAVE_OUT, Addition, Treatment, Worksheet

GEOGRAPHY = Span.of("913-919")
TRAVEL = "04", "06"
"""The entries of its add table that the section concerns."""
YEARS_UNKNOWN = Undecided(_("the years of the period are not known"))


def add_travel(sheet: Worksheet) -> None:
    """A travel guide gets 04 after the place, unless the cataloguer gave one of the entries."""
    if sheet.base not in GEOGRAPHY:
        raise Error(_("a travel guide is built on 913-919, not on {base}", base=sheet.base))
    if not any(step.entry.startswith(TRAVEL) for step in sheet.additions):
        first = next(iter(sheet.additions), None)
        at = sheet.steps.index(first) if first else len(sheet.steps)
        sheet.steps.insert(at + 1 if first and first.component in PLACES else at, Addition(None, entry=TRAVEL[0]))


def _is_period_of_travel(step: Addition, sheet: Worksheet) -> bool:
    return sheet.base in GEOGRAPHY and sheet.last_step.entry.startswith(TRAVEL) and is_period(step.notation)


@clause("einzelablage-12.current")
def guide_gets_no_period(step: Addition, sheet: Worksheet) -> Treatment | None:
    """After 04 or 06, a current guide gets no period."""
    return LEAVE_OUT if _is_period_of_travel(step, sheet) else None


@clause("einzelablage-12.period", overrides="einzelablage-12.current")
def reprint_or_report_gets_period(step: Addition, sheet: Worksheet) -> Treatment | None:
    """A reprint gets the period of the original, and a later report that of the journey."""
    return APPEND if _is_period_of_travel(step, sheet) and (sheet.reprint or sheet.earlier_period) else None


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
