"""No. 4: there is always a base, and every component is a whole, unbuilt notation."""

from ..building.storing import split, stored_parts
from ..fields import Role
from ..notation import Notation, Number, as_meant
from ..record import Field, Group
from ..registry import NOT_COVERED, Context, Fault, Faults, rule
from ..text import _
from .common import COMPONENTS, all_is_listed, listed, reading, taken_apart


@rule(
    "error",
    "einzelablage-4.base",
    "54X1.required",
    en="Every full number has a base, even if both are the same.",
    de="Zu jeder vollständigen Notation gehört eine Grundnotation, auch wenn beide gleich sind.",
)
def base_missing(group: Group, context: Context) -> Faults:
    if group.number and not group.bases:
        entry = listed(group.number, context)
        known = len(group.number.text) == 3 or (entry is not None and entry.built == "no")
        yield Fault(
            Field.of(group.position, Role.BASE),
            _("{number} has no base", number=group.number),
            fix=(Field.of(group.position, Role.BASE, group.number),) if known and group.number.well_formed else None,
        )


@rule(
    "error",
    "einzelablage-4.form",
    "54X1.point",
    "54X2.point",
    "54X3.form",
    en="A component is a well-formed notation: a point after three digits, or a table's mark and digits.",
    de="Ein Bestandteil ist eine wohlgeformte Notation: Punkt nach drei Ziffern oder Hilfstafelangabe mit Ziffern.",
    universal=True,
)
def component_malformed(group: Group, context: Context) -> Faults:
    for field, notation in group.stored(*COMPONENTS):
        if not notation.well_formed and not notation.span:
            meant = _meant(notation, field, group, context)
            yield Fault(field, notation.complaint, (field.replacing(notation, meant),) if meant else None)
    for field in group.fields:
        for value in field.values("a") if field.spec.role is Role.TABLE else ():
            yield Fault(
                field,
                _("“{value}” names no table; write it like -T2--43", value=value),
            )


def _meant(typed: Notation, field: Field, group: Group, context: Context) -> Notation | None:
    """What the full number has in its place; failing that, the notation with its punctuation mended."""
    mended = as_meant(typed) or typed
    fields = tuple(each.replacing(typed, mended) if each is field else each for each in group.fields)
    found = reading(Group(fields, group.position), context)
    return dict(found.misfits if found else ()).get(mended) or as_meant(typed)


@rule(
    "warning",
    "einzelablage-4.unbuilt",
    "54X1.unbuilt",
    "54X3.unbuilt",
    en="No component is a notation that WebDewey marks as built.",
    de="Kein Bestandteil ist eine Notation, die WebDewey als synthetisch kennzeichnet.",
    needs_scheme=True,
)
def component_built(group: Group, context: Context) -> Faults:
    for stored in group.stored(*COMPONENTS):
        entry = listed(stored.notation, context)
        if group.is_bare or stored.notation.table == "T5" or split(stored.notation):
            continue  # nos. 1 and 2 report these
        if entry is None and not all_is_listed(context):
            yield NOT_COVERED
        elif entry and entry.built == "marked":
            yield Fault(
                stored.field,
                _("WebDewey marks {notation} as built, so its parts are stored instead", notation=stored.notation),
                fix=taken_apart(group, stored, stored_parts(entry)) if entry.parts else None,
            )


@rule(
    "warning",
    "einzelablage-4.listed",
    en="Every component is a notation that WebDewey lists.",
    de="Jeder Bestandteil ist eine Notation, die in WebDewey steht.",
    needs_scheme=True,
)
def component_unknown(group: Group, context: Context) -> Faults:
    for field, notation in group.stored(*COMPONENTS):
        if group.is_bare or not _is_single(notation) or listed(notation, context):
            continue
        if all_is_listed(context):
            yield Fault(field, _("{notation} is not in WebDewey", notation=notation))
        else:
            yield NOT_COVERED


def _is_single(notation: Notation) -> bool:
    """What is malformed, ends in a zero or is known to be built has a finding already."""
    plain = isinstance(notation, Number) and len(notation.text) == 3
    return notation.well_formed and (plain or not notation.text.endswith("0")) and not split(notation)
