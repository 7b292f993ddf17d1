"""No. 6: a built number that WebDewey lists without the symbol is stored beside the plain one."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from ..dewey.explanation import Explanation
from ..dewey.patterns import looks_like
from ..fields import Role
from ..notation import Notation, Number, significant
from ..record import Field, Group
from ..registry import NOT_COVERED, Fault, Faults, rule
from ..scheme import Entry, Scheme
from ..text import _
from .no03_bridges import stored_parts
from .worksheet import Worksheet

IN_FORCE = date(2015, 3, 1)


def store_double(number: Notation, role: Role, sheet: Worksheet, listed: bool = False) -> None:
    """`build`: the built number is stored too, if the cataloguer or the export says that it is listed unmarked."""
    if listed or (sheet.scheme and not number.table and sheet.scheme.entries.get(number, Entry()).built == "unmarked"):
        sheet.store(number, "einzelablage-6.double", role)


@rule("warning", "einzelablage-6.double", "einzelablage-6.add-table", "54X1.double", only=lambda group: group.bases[1:])
def bases_unrelated(group: Group, reading: Explanation | None) -> Faults:
    """Two unrelated bases

    Of two bases, one is the other with something appended. Their order is free.
    """
    for first, second in pairwise(sorted({base for base in group.bases if base.well_formed})):
        # In law and history the built one has a place inside the plain one: 346.02 and 346.4302.
        both_fit = reading and not reading.wrong_base and not {first, second} & set(reading.unappended)
        if not significant(second).startswith(significant(first)) and not both_fit:
            yield Fault(
                second, _("neither of the bases {first} and {second} is built on the other", first=first, second=second)
            )


@rule(
    "warning", "einzelablage-6.double", "einzelablage-6.schedule", "einzelablage-6.legacy", "einzelablage-1.unmarked",
    "54X1.double", since=IN_FORCE,
)  # fmt: skip
def double_missing(group: Group, scheme: Scheme, reading: Explanation) -> Faults:
    """Second entry missing

    A number built with Table 1 that WebDewey lists without the symbol is stored, and so is the plain number.
    """
    for stored in group.stored(Role.BASE, Role.SCHEDULE):
        field, number = stored
        beside = [other for __, other in group.stored(field.spec.role) if other != number]
        entry = scheme.entries.get(number)
        if entry and _is_unmarked(number, entry) and not any(number.digits.startswith(significant(b)) for b in beside):
            message = _("{number} is built, though not marked: store the plain number beside it", number=number)
            parts = stored_parts(entry)
            yield Fault(stored, message, [field, field.replacing(number, parts[0]), *parts[1:]] if parts else None)
        longer = {built: scheme.entries.get(built) for built in _built_on(number, reading)}
        for built, entry in longer.items():
            # 330.015195 has the digits of 330.0151, but was built with 519.5 rather than on it.
            used = entry and set(stored_parts(entry)[1:]) <= {*group.schedule, *group.tables}
            if entry and used and _is_unmarked(built, entry) and built not in beside:
                message = _(
                    "WebDewey lists {built} without the symbol: store it beside {number}", built=built, number=number
                )
                yield Fault(stored, message, [field, Field.of(group.position, field.spec.role, built)])
        if not scheme.complete and not any(longer.values() if longer else [scheme.entries.get(number)]):
            yield NOT_COVERED


def _is_unmarked(number: Notation, entry: Entry) -> bool:
    """Unmarked, and built with Table 1: for an internal add table the double is optional."""
    if entry.built != "unmarked":
        return False
    if entry.parts:
        return any(part.table == "T1" for part in entry.parts)
    return any(looks_like("T1", number.digits[at : at + 3]) for at in range(2, len(number.digits)))


def _built_on(number: Notation, reading: Explanation) -> Iterator[Number]:
    """The longer numbers that the full number passes through after this component."""
    places = [at for at, segment in enumerate(reading.segments) if segment.component == number]
    after = "".join(segment.digits for segment in reading.segments[places[0] + 1 :]) if places else ""
    start = reading.segments[0].digits if places and places[0] == 0 else significant(number)
    built = (Number.from_digits(start + after[:end]) for end in range(1, len(after) + 1))
    return (each for each in built if len(each.digits) > len(number.digits))
