"""No. 10: the present state of things gets no period."""

from ..building.guideline import PRESENT
from ..record import Group
from ..registry import Context, Fault, Faults, rule
from ..text import _
from .common import field_of


@rule(
    "info",
    "einzelablage-10.present",
    "einzelablage-10.reprint",
    en="T1--0905 is not used for the present state; a reprint or a look back may have it.",
    de="T1--0905 wird nicht für den aktuellen Stand vergeben; ein Reprint oder ein Rückblick darf es haben.",
)
def present_period_stored(group: Group, context: Context) -> Faults:
    if PRESENT in group.tables:
        yield Fault(
            field_of(group, PRESENT),
            _(
                "{present} is right only if the work is a reprint or looks back, not for the present state",
                present=PRESENT,
            ),
        )
