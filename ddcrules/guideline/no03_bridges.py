"""No. 3: T1--089, T1--091 and T1--09 are not stored where they only lead on to another table."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest

from ..dewey.explanation import Explanation
from ..notation import Notation, Span, TableNumber
from ..record import Group
from ..registry import Fault, Faults, IsBuilt, clause, joined, rule
from ..text import _
from .no08_spans import class_above
from .worksheet import APPEND, ONLY_APPEND, Addition, Treatment, Worksheet

HISTORY, REGIONS = TableNumber("T1", "09"), TableNumber("T1", "091")
PLACES = Span.of("T2--3-9")
BRIDGES: dict[Notation, Span] = {
    TableNumber("T1", "089"): Span.of("T5--05-99"),
    REGIONS: Span.of("T2--11-19"),
    HISTORY: PLACES,
}
"""Each bridge, and where it leads."""


def is_bridge(component: Notation | None, others: Iterable[Notation | None]) -> bool:
    """Whether this is one of the three, and what it leads to is among the others."""
    return component in BRIDGES and any(other in BRIDGES[component] for other in others)


def begins_with_bridge(parts: Sequence[Notation]) -> bool:
    return is_bridge(parts[0], [parts[1]])


def without_bridges(parts: Iterable[Notation]) -> list[Notation]:
    """Components in the order of building, as they are stored by hand."""
    chain = list(parts)
    return [part for part, following in zip_longest(chain, chain[1:]) if not is_bridge(part, [following])]


def stored_parts(parts: Iterable[Notation]) -> list[Notation]:
    """What is stored by hand for a notation that WebDewey takes apart."""
    return [class_above(part) or part for part in without_bridges(parts)]


@clause("einzelablage-3.bridge")
def bridge_is_not_stored(step: Addition, sheet: Worksheet) -> Treatment | None:
    """A bridge is appended, but only what it leads to is stored."""
    return ONLY_APPEND if is_bridge(step.notation, [sheet.following]) else None


@clause("einzelablage-3.script", overrides="einzelablage-3.bridge")
def script_stores_bridge(step: Addition, sheet: Worksheet) -> Treatment | None:
    """The transfer script stores the bridge too, and it is left in."""
    return APPEND if sheet.script and is_bridge(step.notation, [sheet.following]) else None


@clause("einzelablage-3.alone")
def history_alone_is_stored(step: Addition, sheet: Worksheet) -> Treatment | None:
    """T1--09 with no place after it is no bridge."""
    return APPEND if step.component == HISTORY and not is_bridge(HISTORY, [sheet.following]) else None


def note_bridge(bridge: Notation, sheet: Worksheet) -> None:
    """The same for a bridge that the cataloguer did not give as a step."""
    if sheet.script:
        sheet.store(bridge, "einzelablage-3.script")
    else:
        sheet.omitted.append((str(bridge), "einzelablage-3.bridge"))


@rule(
    "info", "einzelablage-3.script", "einzelablage-3.bridge", "einzelablage-3.alone", "54X3.bridges",
    only=lambda group: BRIDGES.keys() & group.tables,
)  # fmt: skip
def bridge_stored(reading: Explanation) -> Faults:
    """Bridge stored

    A bridge is left out by hand. One that the transfer script stored is tolerated, and never removed.
    """
    in_order = pairwise(segment.component for segment in reading.segments)
    appended = [first for first, second in in_order if is_bridge(first, [second])]
    for bridge in appended + [each for each in reading.unappended if is_bridge(each, reading.unappended)]:
        yield Fault(
            bridge, _("{bridge} only leads on to the next table; it is not stored by hand, but may stay", bridge=bridge)
        )


@rule("error", "einzelablage-3.bridge")
def bridge_unsplit(group: Group, built: IsBuilt) -> Faults:
    """Place or people joined to its bridge

    A place or a people is stored from its own table, not joined to the bridge.
    """
    for number in group.tables:
        if (found := built(number)).answer and not found.listed and begins_with_bridge(found.parts):
            parts = without_bridges(found.parts)
            message = _(
                "{notation} is the bridge {parts} joined to {other_parts}; store only the latter",
                notation=number,
                parts=found.parts[0],
                other_parts=joined(parts),
            )
            yield Fault(number, message, parts, found.certain, rows=found.rows)


@rule("warning", "einzelablage-3.bridge", only=lambda group: REGIONS in group.tables)
def bridge_alone(group: Group, reading: Explanation) -> Faults:
    """T1--091 without a region

    T1--091 never stands alone: a region from T2--11-19 always follows it.
    """
    if not is_bridge(REGIONS, [*group.tables, *(segment.implied for segment in reading.segments)]):
        yield Fault(
            REGIONS,
            _("a region from T2--11-19 always follows T1--091; append it, and store it instead"),
            explanation=reading,
        )
