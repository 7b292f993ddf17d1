"""No. 5: fields repeat, with one whole notation in each and in any order."""

from ..record import Group
from ..registry import COMPONENTS, Fault, Faults, clause, rule
from ..text import _
from .worksheet import APPEND, Addition, Treatment, Worksheet


@clause("einzelablage-5.repeat")
def schedule_number_in_own_field(step: Addition, sheet: Worksheet) -> Treatment | None:
    """Each schedule number goes whole into a 5402 of its own, however little of it is appended."""
    return APPEND if step.component and not step.component.table else None


@rule("info", "einzelablage-5.repeat", "54X2.repeat")
def component_repeated(group: Group) -> Faults:
    """Component stored twice

    Fields repeat for different components. The same component twice is harmless, but adds nothing to a search.
    """
    seen = set()
    for field, notation in group.stored(*COMPONENTS):
        if (field.occurrence, notation) in seen:
            yield Fault(field, _("{notation} is stored twice", notation=notation))
        seen.add((field.occurrence, notation))
