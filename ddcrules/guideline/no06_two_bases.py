"""No. 6: a built number that WebDewey lists without the symbol is stored beside the plain one."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import accumulate, pairwise

from ..dewey.explanation import Explanation
from ..dewey.rows import looks_like
from ..fields import Role
from ..notation import Notation, Number, begins, significant
from ..record import Field, Group, Stored
from ..registry import NO_SCHEME, NOT_COVERED, Built, Fault, Faults, IsBuilt, clause, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import stored_parts
from .worksheet import Worksheet

IN_FORCE = date(2015, 3, 1)
UNMARKED = {"253.092": "253 T1--092", "296.0711": "296 T1--0711", "330.0151": "330 T1--015 510"}
"""The numbers that nos. 1 and 6 name as built but not marked, with their parts. They hold with no export too."""


def is_doubled(number: Notation, found: Built) -> bool:
    """It is unmarked and built with Table 1. If the export names no parts, the digits must tell."""
    if found.listed != "unmarked":
        return False
    if found.parts:
        return any(part.table == "T1" for part in found.parts)
    return any(looks_like("T1", number.digits[at : at + 3]) for at in range(2, len(number.digits)))


def has_plain_beside(stored: Stored, group: Group) -> bool:
    field, number = stored
    return any(other != number and begins(number.digits, other) for __, other in group.stored(field.spec.role))


def _is_passed_through(found: Built, components: Sequence[Notation]) -> bool:
    """It is unmarked, and its parts are stored: 330.015195 has the digits of 330.0151, but 519.5 and not 510."""
    return found.listed == "unmarked" and set(stored_parts(found.parts)[1:]) <= set(components)


@clause("einzelablage-6.double")
def store_double(number: Notation, role: Role, sheet: Worksheet, said: bool = False) -> None:
    """The built number is stored too, if it is listed without the symbol, or the cataloguer has `said` so."""
    components = [notation for __, notation in sheet.stored]
    if said or (not number.table and _is_passed_through(sheet.built(number), components)):
        sheet.store(number, "einzelablage-6.double", role)


@rule("warning", "einzelablage-6.double", "einzelablage-6.add-table", "54X1.double", only=lambda group: group.bases[1:])
def bases_unrelated(group: Group, reading: Explanation | None) -> Faults:
    """Two unrelated bases

    Of two bases, one is the other with something appended, and the number is built on both. Their order is free.
    """
    bases = sorted({base for base in group.bases if base.well_formed})
    is_read = reading is not None and not reading.wrong_base
    astray = {base for base in bases if reading and base in reading.spare}
    for first, second in pairwise(bases):
        # In law and history the built one has a place inside the plain one: 346.02 and 346.4302.
        if not begins(second.digits, first) and (astray or not is_read):
            message = _("neither of the bases {first} and {second} is built on the other", first=first, second=second)
            yield Fault(second, message)
        elif second in astray and reading:
            yield Fault(
                second, _("{number} does not begin with its second base {base}", number=reading.number, base=second)
            )
        elif first != bases[0]:
            yield Fault(second, _("{base} is a third base, but 54X1 is at most doubled", base=second))


@rule(
    "warning", "einzelablage-6.double", "einzelablage-6.schedule", "einzelablage-6.legacy", "einzelablage-1.unmarked",
    "54X1.double", since=IN_FORCE,
)  # fmt: skip
def double_missing(group: Group, reading: Explanation, built: IsBuilt, scheme: Scheme | None) -> Faults:
    """Second entry missing

    A number built with Table 1 that WebDewey lists without the symbol is stored, and so is the plain number.
    """
    yield from _missing_doubles(group, reading, built)
    if scheme is None:
        yield NO_SCHEME
    elif not scheme.complete:
        for __, number in group.stored(Role.BASE, Role.SCHEDULE):
            if not any(each in scheme.entries for each in _built_on(number, reading) or [number]):
                yield NOT_COVERED


@rule("question", "einzelablage-6.legacy", "einzelablage-6.double", undated=True)
def double_undated(group: Group, reading: Explanation, built: IsBuilt) -> Faults:
    """Second entry missing, unless the record is old

    Where the second entry of no. 6 is missing, only a record from before March 2015 is right.
    """
    for fault in _missing_doubles(group, reading, built):
        yield fault._replace(
            message=_("Was the record entered in March 2015 or later? {finding}", finding=fault.message)
        )


def _missing_doubles(group: Group, reading: Explanation, built: IsBuilt) -> Iterator[Fault]:
    for stored in group.stored(Role.BASE, Role.SCHEDULE):
        field, number = stored
        if is_doubled(number, found := built(number)) and not has_plain_beside(stored, group):
            message = _("{number} is built, though not marked: store the plain number beside it", number=number)
            parts = stored_parts(found.parts)
            yield Fault(stored, message, [field, field.replacing(number, parts[0]), *parts[1:]] if parts else None)
        beside = [other for __, other in group.stored(field.spec.role)]
        for longer in (each for each in _built_on(number, reading) if each not in beside):
            if is_doubled(longer, found := built(longer)) and _is_passed_through(found, group.schedule + group.tables):
                message = _(
                    "WebDewey lists {built} without the symbol: store it beside {number}", built=longer, number=number
                )
                yield Fault(stored, message, [field, Field.of(group.position, field.spec.role, longer)])


def _built_on(number: Notation, reading: Explanation) -> list[Notation]:
    """The longer numbers that the full number passes through after this component."""
    used = [segment.component for segment in reading.segments]
    if number not in used:
        return []
    at = used.index(number)
    start = reading.segments[0].digits if at == 0 else significant(number)
    after = "".join(segment.digits for segment in reading.segments[at + 1 :])
    longer = (Number.from_digits(start + digits) for digits in accumulate(after))
    return [each for each in longer if len(each.digits) > len(number.digits)]
