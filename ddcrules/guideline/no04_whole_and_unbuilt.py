"""No. 4: there is always a base, and every component is a whole notation that WebDewey lists as not built."""

from ..dewey.draft import QuestionError
from ..dewey.explanation import Explanation
from ..dewey.splitting import split
from ..dewey.table import looks_like
from ..fields import Role
from ..notation import Notation, as_meant
from ..record import Group, Stored
from ..registry import COMPONENTS, NOT_COVERED, Fault, Faults, Reader, rule
from ..scheme import Entry, Scheme
from ..text import _
from .no02_built_table_numbers import parts_of
from .no03_bridges import BRIDGES, note_bridge, stored_parts, without_bridges
from .no06_two_bases import listed
from .no08_spans import class_above, class_for
from .worksheet import Worksheet


def store_unbuilt(notation: Notation, clause: str, sheet: Worksheet, role: Role | None = None) -> None:
    """`build`: a notation is stored whole. For one that WebDewey shows to be built, its parts are."""
    entry = listed(notation, sheet.scheme) or Entry()
    if entry.built != "no" and not entry.parts:
        raise QuestionError(
            _(
                "{notation} is built, and the scheme does not say from what (no field 765). Give its parts",
                notation=notation,
            )
        )
    parts = (notation,) if entry.built == "no" else entry.parts
    for part in parts:
        if part not in without_bridges(parts):
            note_bridge(part, sheet)
        else:
            above, its_clause = class_for(part, sheet.scheme)
            sheet.store(above, its_clause or clause, role)
        clause, role = "einzelablage-4.whole", None


@rule("error", "einzelablage-4.base", "54X1.required")
def base_missing(group: Group, scheme: Scheme | None) -> Faults:
    """Base missing

    Every full number has a base, even if both are the same.
    """
    if (number := group.number) and not group.bases:
        entry = scheme.entries.get(number) if scheme else None
        is_plain = (number.well_formed and len(number.text) == 3) or (entry and entry.built == "no")
        yield Fault(Role.BASE, _("{number} has no base", number=number), [number] if is_plain else None)


@rule("error", "einzelablage-4.form", "54X1.point", "54X2.point", "54X3.form", universal=True)
def component_malformed(group: Group, read: Reader) -> Faults:
    """Component is no notation

    A component is a well-formed notation: a point after three digits, or a table's mark and digits.
    """
    for stored in group.stored(*COMPONENTS):
        if not stored.notation.well_formed and not stored.notation.span:
            meant = _meant(stored, group, read)
            yield Fault(stored, stored.notation.complaint, [meant] if meant else None)
    for field in group.fields:
        for value in field.values("a") if field.spec.role is Role.TABLE else ():
            yield Fault(field, _("“{value}” names no table; write it like -T2--43", value=value))


def _meant(stored: Stored, group: Group, read: Reader) -> Notation | None:
    """What the full number has in its place; failing that, the notation with its punctuation mended."""
    field, typed = stored
    mended = as_meant(typed)
    for tried in filter(None, [mended, typed]):
        reading = read(Group(tuple(each.replacing(typed, tried) if each is field else each for each in group.fields)))
        if reading is None:
            continue
        if implied := dict(reading.misfits).get(tried):
            return implied
        if tried in (segment.component for segment in reading.segments):
            return tried
    return mended


@rule("warning", "einzelablage-4.unbuilt", "54X1.unbuilt", "54X3.unbuilt")
def component_built(group: Group, scheme: Scheme) -> Faults:
    """Component is itself built

    No component is a notation that WebDewey marks as built.
    """
    for stored in group.stored(*COMPONENTS):
        notation, entry = stored.notation, scheme.entries.get(stored.notation)
        if group.is_bare or notation.table == "T5" or parts_of(notation):
            continue  # nos. 1 and 2 report these
        if entry is None and not scheme.complete:
            yield NOT_COVERED
        elif entry and entry.built == "marked":
            message = _("WebDewey marks {notation} as built, so its parts are stored instead", notation=notation)
            yield Fault(stored, message, stored_parts(entry) or None)


@rule("warning", "einzelablage-4.listed")
def component_unknown(group: Group, scheme: Scheme) -> Faults:
    """Component is not in WebDewey

    Every component is a notation that WebDewey lists.
    """
    for stored in group.stored(*COMPONENTS):
        if not group.is_bare and _is_single(stored.notation) and stored.notation not in scheme.entries:
            message = _("{notation} is not in WebDewey", notation=stored.notation)
            yield Fault(stored, message) if scheme.complete else NOT_COVERED


@rule("question", "einzelablage-4.listed", only=lambda group: group.tables)
def subdivision_unknown(group: Group, scheme: Scheme | None) -> Faults:
    """Is this a standard subdivision?

    Table 1 is short, so a number that is not known to be in it is looked up.
    """
    for number in (each for each in group.tables if each.table == "T1" and each not in BRIDGES and _is_single(each)):
        is_known = looks_like("T1", number.digits) or split(number)  # no. 1 asks about one that may be built
        if not is_known and not (scheme and (scheme.complete or number in scheme.entries)):
            yield Fault(number, _("Does WebDewey list {number}?", number=number), ground="recall")


def _is_single(notation: Notation) -> bool:
    """What is malformed, ends in a zero or is known to be built has a finding already."""
    return notation.well_formed and class_above(notation) == notation and not parts_of(notation)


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
            yield Fault(stored, message, [implied] if implied else None, explanation=reading, ground=reading.ground)


@rule("question", "einzelablage-4.whole", "54X2.whole")
def instruction_unknown(reading: Explanation) -> Faults:
    """Is there such an add instruction?

    Where no add instruction is known, only WebDewey can tell whether a stored component is the right one.
    """
    for doubt in (each for each in reading.doubts if each.kind == "loose"):
        message = _(
            "Does an instruction at {after} add {digits} from {component}?",
            after=doubt.after,
            digits=doubt.digits,
            component=doubt.component,
        )
        yield Fault(doubt.component, message, explanation=reading)
