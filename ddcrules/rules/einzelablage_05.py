"""No. 5: fields repeat, one whole notation in each."""

from ..record import Group
from ..registry import Context, Fault, Faults, rule
from ..text import _
from .common import COMPONENTS


@rule(
    "info",
    "einzelablage-5.repeat",
    "54X2.repeat",
    en="Fields repeat for different components. The same component twice is harmless, but adds nothing to a search.",
    de="Felder werden für verschiedene Bestandteile wiederholt. Derselbe zweimal schadet nicht, "
    "nützt aber keiner Suche.",
)
def component_repeated(group: Group, context: Context) -> Faults:
    seen = set()
    for field, notation in group.stored(*COMPONENTS):
        if (field.occurrence, notation) in seen:
            yield Fault(field, _("{notation} is stored twice", notation=notation))
        seen.add((field.occurrence, notation))
