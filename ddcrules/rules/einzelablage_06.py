"""No. 6: a built number that WebDewey does not mark is stored beside the plain one."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from ..building.storing import stored_parts
from ..dewey.explanation import Explanation
from ..dewey.patterns import looks_like
from ..fields import Role
from ..notation import Notation, Number, significant
from ..record import Field, Group
from ..registry import ILL_FORMED, NOT_COVERED, Context, Fault, Faults, rule
from ..scheme import Entry
from ..text import _
from .common import all_is_listed, field_of, listed, reading, taken_apart


@rule(
    "warning",
    "einzelablage-6.double",
    "einzelablage-6.add-table",
    "54X1.double",
    en="Of two bases, one is the other with something appended. Their order is free.",
    de="Von zwei Grundnotationen ist die eine aus der anderen gebildet. Die Reihenfolge ist frei.",
)
def bases_unrelated(group: Group, context: Context) -> Faults:
    for first, second in pairwise(sorted({base for base in group.bases if base.well_formed})):
        if not significant(second).startswith(significant(first)) and not _fills_in(first, second, group, context):
            yield Fault(
                field_of(group, second, Role.BASE),
                _("neither of the bases {first} and {second} is built on the other", first=first, second=second),
            )


def _fills_in(first: Number, second: Number, group: Group, context: Context) -> bool:
    """In law and history the built one has a place inside the plain one: 346.02 and 346.4302."""
    found = reading(group, context)
    return found is not None and found.wrong_base is None and not {first, second} & set(found.unappended)


@rule(
    "warning",
    "einzelablage-6.double",
    "einzelablage-6.schedule",
    "einzelablage-6.legacy",
    "einzelablage-1.unmarked",
    "54X1.double",
    en="A number built with Table 1 that WebDewey lists without the symbol is stored, and so is the plain number.",
    de="Eine mit Hilfstafel 1 gebildete Notation, die WebDewey ohne Symbol führt, "
    "wird neben der eigentlichen abgelegt.",
    since=date(2015, 3, 1),
    needs_scheme=True,
)
def double_missing(group: Group, context: Context) -> Faults:
    if not (found := reading(group, context)):
        yield ILL_FORMED
        return
    for stored in group.stored(Role.BASE, Role.SCHEDULE):
        field, number = stored
        beside = [other for __, other in group.stored(field.spec.role) if other != number]
        entry = listed(number, context)
        if entry and _is_unmarked(number, entry) and not any(number.digits.startswith(significant(b)) for b in beside):
            yield Fault(
                field,
                _("{number} is built, though not marked: store the plain number beside it", number=number),
                fix=(field, *taken_apart(group, stored, stored_parts(entry))) if entry.parts else None,
            )
        longer = {built: listed(built, context) for built in _built_on(number, found)}
        for built, entry in longer.items():
            # 330.015195 has the digits of 330.0151, but was built with 519.5 rather than on it.
            used = entry and set(stored_parts(entry)[1:]) <= {*group.schedule, *group.tables}
            if entry and used and _is_unmarked(built, entry) and built not in beside:
                yield Fault(
                    field,
                    _(
                        "WebDewey lists {built} without the symbol: store it beside {number}",
                        built=built,
                        number=number,
                    ),
                    fix=(field, Field.of(group.position, field.spec.role, built)),
                )
        if not all_is_listed(context) and not any(longer.values() if longer else [listed(number, context)]):
            yield NOT_COVERED


def _is_unmarked(number: Notation, entry: Entry) -> bool:
    """Unmarked, and built with Table 1: for an internal add table the double is optional."""
    if entry.built != "unmarked":
        return False
    if entry.parts:
        return any(part.table == "T1" for part in entry.parts)
    return any(looks_like("T1", number.digits[at : at + 3]) for at in range(2, len(number.digits)))


def _built_on(number: Notation, found: Explanation) -> Iterator[Number]:
    """The longer numbers that the full number passes through after this component."""
    places = [at for at, segment in enumerate(found.segments) if segment.component == number]
    after = "".join(segment.digits for segment in found.segments[places[0] + 1 :]) if places else ""
    start = found.segments[0].digits if places and places[0] == 0 else significant(number)
    built = (Number.from_digits(start + after[:end]) for end in range(1, len(after) + 1))
    return (each for each in built if len(each.digits) > len(number.digits))
