"""No. 3: the three bridges T1--089, T1--091 and T1--09."""

from itertools import pairwise

from ..building.storing import BRIDGES, is_bridge, split, without_bridges
from ..fields import Role
from ..record import Group
from ..registry import ILL_FORMED, Context, Fault, Faults, rule
from ..text import _
from .common import field_of, joined, reading, taken_apart


@rule(
    "info",
    "einzelablage-3.script",
    "einzelablage-3.bridge",
    "einzelablage-3.alone",
    "54X3.bridges",
    en="A bridge is left out by hand. One that the transfer script stored is tolerated, and never removed.",
    de="Eine Überleitung wird manuell nicht abgelegt. Hat das Skript sie eingefügt, "
    "wird sie toleriert und bleibt stehen.",
)
def bridge_stored(group: Group, context: Context) -> Faults:
    if not any(table in BRIDGES for table in group.tables):
        return
    if not (found := reading(group, context)):
        yield ILL_FORMED
        return
    in_order = pairwise(segment.component for segment in found.segments)
    bridges = [first for first, second in in_order if first and second and is_bridge(first, [second])]
    for bridge in bridges + [each for each in found.unappended if is_bridge(each, found.unappended)]:
        yield Fault(
            field_of(group, bridge),
            _("{bridge} only leads on to the next table; it is not stored by hand, but may stay", bridge=bridge),
        )


@rule(
    "error",
    "einzelablage-3.bridge",
    en="A place or a people is stored from its own table, not joined to the bridge.",
    de="Ort oder Gruppe werden aus ihrer eigenen Hilfstafel abgelegt, nicht zusammen mit der Überleitung.",
)
def bridge_unsplit(group: Group, context: Context) -> Faults:
    for stored in group.stored(Role.TABLE):
        found = split(stored.notation)
        if found and is_bridge(found.parts[0], found.parts[1:2]):
            parts = without_bridges(found.parts)
            yield Fault(
                stored.field,
                _(
                    "{notation} is the bridge {parts} joined to {other_parts}; store only the latter",
                    notation=stored.notation,
                    parts=found.parts[0],
                    other_parts=joined(parts),
                ),
                fix=taken_apart(group, stored, parts),
                certain=found.certain,
            )
