"""No. 6: a built number that WebDewey lists without the symbol is stored beside the plain one."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from ..dewey.explanation import Explanation
from ..dewey.table import looks_like
from ..fields import Role
from ..notation import Notation, Number, parse_notation, significant
from ..record import Field, Group
from ..registry import NO_SCHEME, NOT_COVERED, Fault, Faults, rule
from ..scheme import Entry, Scheme
from ..text import _
from .no03_bridges import stored_parts
from .worksheet import Worksheet

IN_FORCE = date(2015, 3, 1)
UNMARKED = {"253.092": "253 T1--092", "296.0711": "296 T1--0711", "330.0151": "330 T1--015 510"}
"""The numbers that nos. 1 and 6 name as built but not marked, with their parts. They hold with no export too."""


def listed(notation: Notation, scheme: Scheme | None) -> Entry | None:
    """What WebDewey has under a notation, as far as the export or the guideline tells."""
    if scheme and notation in scheme.entries:
        return scheme.entries[notation]
    parts = UNMARKED.get(str(notation))
    return Entry("unmarked", tuple(map(parse_notation, parts.split()))) if parts else None


def store_double(number: Notation, role: Role, sheet: Worksheet, said: bool = False) -> None:
    """`build`: the built number is stored too, if it is listed without the symbol, or the cataloguer has `said` so."""
    entry = listed(number, sheet.scheme)
    used = entry and set(stored_parts(entry)[1:]) <= {notation for __, notation in sheet.stored}
    if said or (entry and used and entry.built == "unmarked" and not number.table):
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
def double_missing(group: Group, reading: Explanation, scheme: Scheme | None) -> Faults:
    """Second entry missing

    A number built with Table 1 that WebDewey lists without the symbol is stored, and so is the plain number.
    """
    yield from _missing_doubles(group, reading, scheme, dated=True)
    if scheme is None:
        yield NO_SCHEME
    elif not scheme.complete:
        for __, number in group.stored(Role.BASE, Role.SCHEDULE):
            if not any(each in scheme.entries for each in list[Notation](_built_on(number, reading)) or [number]):
                yield NOT_COVERED


@rule("question", "einzelablage-6.legacy", "einzelablage-6.double", undated=True)
def double_undated(group: Group, reading: Explanation, scheme: Scheme | None) -> Faults:
    """Second entry missing, unless the record is old

    Where the second entry of no. 6 is missing, only a record from before March 2015 is right.
    """
    for fault in _missing_doubles(group, reading, scheme, dated=False):
        yield fault._replace(
            message=_("Was the record entered in March 2015 or later? {finding}", finding=fault.message)
        )


def _missing_doubles(group: Group, reading: Explanation, scheme: Scheme | None, dated: bool) -> Iterator[Fault]:
    if scheme is None and not any(number.replace(".", "")[-4:] in reading.number.digits for number in UNMARKED):
        return
    for stored in group.stored(Role.BASE, Role.SCHEDULE):
        field, number = stored
        beside = [other for __, other in group.stored(field.spec.role) if other != number]
        entry = listed(number, scheme)
        parts = stored_parts(entry) if entry else []
        has_parts = dated or set(parts[1:]) <= {*group.schedule, *group.tables}  # else no. 1 warns
        if (
            entry
            and has_parts
            and _is_unmarked(number, entry)
            and not any(number.digits.startswith(significant(b)) for b in beside)
        ):
            message = _("{number} is built, though not marked: store the plain number beside it", number=number)
            yield Fault(stored, message, [field, field.replacing(number, parts[0]), *parts[1:]] if parts else None)
        for built in _built_on(number, reading):
            # 330.015195 has the digits of 330.0151, but was built with 519.5 rather than on it.
            entry = listed(built, scheme)
            used = entry and set(stored_parts(entry)[1:]) <= {*group.schedule, *group.tables}
            if entry and used and _is_unmarked(built, entry) and built not in beside:
                message = _(
                    "WebDewey lists {built} without the symbol: store it beside {number}", built=built, number=number
                )
                yield Fault(stored, message, [field, Field.of(group.position, field.spec.role, built)])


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
