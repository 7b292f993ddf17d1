"""No. 9: under standing room, components are stored but not appended."""

from ..record import Group
from ..registry import ILL_FORMED, Context, Fault, Faults, rule
from ..text import _
from .common import field_of, reading


@rule(
    "info",
    "einzelablage-9.stored",
    "54X3.standing-room",
    en="A component that is stored but not appended is right under standing room, which only a person can judge.",
    de="Ein abgelegter, aber nicht angehängter Bestandteil ist bei Stehplatz richtig; "
    "das kann nur ein Mensch beurteilen.",
)
def not_appended(group: Group, context: Context) -> Faults:
    if not (found := reading(group, context)):
        yield ILL_FORMED
    elif found.verdict != "conflict":
        for component in found.unappended:
            if component.well_formed and component not in group.bases:
                yield Fault(
                    field_of(group, component),
                    _(
                        "{component} is stored but not appended; that is right if the topic is in standing room",
                        component=component,
                    ),
                )
