"""No. 4: there is always a base, and every component is a whole notation that WebDewey lists as not built."""

from ..dewey.draft import QuestionError
from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Notation, as_meant
from ..record import Group
from ..registry import COMPONENTS, NOT_COVERED, Fault, Faults, IsBuilt, clause, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import note_bridge, stored_parts, without_bridges
from .no08_spans import class_above, class_for
from .worksheet import APPEND, Addition, Treatment, Worksheet


@clause("einzelablage-4.whole")
def component_is_stored_whole(step: Addition, sheet: Worksheet) -> Treatment:
    """However little of a component is appended, all of it is stored."""
    return APPEND


@clause("einzelablage-4.unbuilt")
def store_unbuilt(notation: Notation, why: str, sheet: Worksheet, role: Role | None = None) -> None:
    """For a notation that WebDewey shows to be built, its parts are stored."""
    found = sheet.built(notation)
    parts = found.parts if found.answer and found.listed else (notation,)
    if not parts:
        raise QuestionError(
            _(
                "{notation} is built, and the scheme does not say from what (no field 765). Give its parts",
                notation=notation,
            )
        )
    for part in parts:
        if part not in without_bridges(parts):
            note_bridge(part, sheet)
        else:
            above, its_clause = class_for(part, sheet.scheme)
            sheet.store(above, its_clause or why, role)
        why, role = "einzelablage-4.whole", None


@rule("error", "einzelablage-4.base", "54X1.required")
def base_missing(group: Group) -> Faults:
    """Base missing

    Every full number has a base, even if both are the same.
    """
    if (number := group.number) and not group.bases:
        yield Fault(Role.BASE, _("{number} has no base", number=number))


@rule("error", "einzelablage-4.form", "54X1.point", "54X2.point", "54X3.form", universal=True)
def component_malformed(group: Group) -> Faults:
    """Component is no notation

    A component is a well-formed notation: a point after three digits, or a table's mark and digits.
    """
    for stored in group.stored(*COMPONENTS):
        if not stored.notation.well_formed and not stored.notation.span:
            meant = as_meant(stored.notation)
            yield Fault(stored, stored.notation.complaint, [meant] if meant else None)
    for field in group.fields:
        for value in field.values("a") if field.spec.role is Role.TABLE else ():
            yield Fault(field, _("“{value}” names no table; write it like -T2--43", value=value))


@rule("warning", "einzelablage-4.unbuilt", "54X1.unbuilt", "54X3.unbuilt")
def component_built(group: Group, scheme: Scheme, built: IsBuilt) -> Faults:
    """Component is itself built

    No component is a notation that WebDewey marks as built.
    """
    for stored in group.stored(*COMPONENTS):
        notation, found = stored.notation, built(stored.notation)
        if group.is_bare or notation.table == "T5" or (found.answer and not found.listed):
            continue  # nos. 1 and 2 report these
        if notation not in scheme.entries and not scheme.complete:
            yield NOT_COVERED
        elif found.listed == "marked":
            message = _("WebDewey marks {notation} as built, so its parts are stored instead", notation=notation)
            yield Fault(stored, message, stored_parts(found.parts) or None)


@rule("warning", "einzelablage-4.listed")
def component_unknown(group: Group, scheme: Scheme, built: IsBuilt) -> Faults:
    """Component is not in WebDewey

    Every component is a notation that WebDewey lists.
    """
    for stored in group.stored(*COMPONENTS):
        if not group.is_bare and is_single(stored.notation, built) and stored.notation not in scheme.entries:
            message = _("{notation} is not in WebDewey", notation=stored.notation)
            yield Fault(stored, message) if scheme.complete else NOT_COVERED


def is_single(notation: Notation, built: IsBuilt) -> bool:
    """What is malformed, ends in a zero or is known to be built has a finding already."""
    return (
        notation.well_formed and class_above(notation) == notation and not (built(notation).answer and notation.table)
    )


@rule("warning", "einzelablage-4.whole", "einzelablage-4.order", "54X2.whole", "54X3.whole", universal=True)
def component_mismatch(reading: Explanation) -> Faults:
    """Component does not fit

    A component is stored whole, and as the full number has it.
    """
    for stored, implied in reading.misfits:
        if stored and stored == implied:
            message = _("{stored} is appended in {number}, so it is no base", stored=stored, number=reading.number)
            yield Fault(stored, message, explanation=reading, ground=reading.ground)
        elif stored and stored.well_formed:
            hint = _(", which has {implied}", implied=implied) if implied else ""
            message = _("{stored} does not fit {number}{hint}", stored=stored, number=reading.number, hint=hint)
            yield Fault(stored, message, explanation=reading, ground=reading.ground)
