"""The slips that people make, and how seldom: what lies between a group as it was meant and as it was typed.

A cost is the logarithm of how much rarer a slip is than none. These are our estimates, and were not fitted.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..fields import Role
from ..notation import Notation, Number, begins, parse_notation, significant
from ..text import Text, _


class Kind(NamedTuple):
    cost: float
    words: Text
    """What the field {tag} has wrong."""


ZERO_LOST = Kind(5, _("{tag} has lost a zero"))  # zeros are hard to count
ZERO_MORE = Kind(5, _("{tag} has a zero too many"))
BRIDGE_LOST = Kind(5, _("{tag} lacks the digits that lead to what follows"))  # they are stored nowhere
CUT_SHORT = Kind(5, _("{tag} is cut short"))  # or the line above was taken from WebDewey
TOO_LONG = Kind(5.5, _("{tag} goes too far"))
ONLY_END = Kind(5.5, _("{tag} has only the end of the notation"))  # as it is appended
WRONG_TABLE = Kind(5.5, _("{tag} names the wrong table"))
WRONG_FIELD = Kind(5.5, _("{typed} does not belong in {tag}"))
SWAPPED = Kind(5.5, _("{tag} has two digits swapped"))
FIELDS_SWAPPED = Kind(5, _("the full number and the base are swapped"))
MISSING = Kind(5.5, _("{meant} is missing in {tag}"))
SECOND_BASE = Kind(5.5, _("{typed} is no second base"))
NOT_APART = Kind(5, _("{typed} is stored as its parts"))
NOT_APPENDED = Kind(6, _("{tag} lacks what is appended"))  # the field begins as a copy of the base
DIGIT_LOST = Kind(6, _("{tag} has lost a digit"))
DIGIT_TWICE = Kind(6, _("{tag} has a digit twice"))
PUNCTUATION = Kind(5, _("{tag} is not typed as a notation"))
WRONG_DIGIT = Kind(7, _("{tag} has a wrong digit"))  # it is the commonest slip, but one of many
MISBUILT = Kind(5, _("{tag} does not join its components as the instruction says"))  # whole, with 09, or at the end
DIGIT_MORE = Kind(7.5, _("{tag} has a digit too many"))
SPAN = Kind(5, _("{tag} holds a span"))
SPARE = Kind(9, _("{typed} does not belong to this number"))
OTHER = Kind(9.4, _("{tag} has another notation"))

LEAST = 5
IN_NUMBER = 0.8
"""More for a slip in the full number: it is looked at most, and is the last thing to change."""
NEXT_MISSING = 2
"""Instead of its own cost, for each further component that is missing: who forgets one forgets the next."""
REORDERED = 1.5
"""More for a number whose parts are not only joined wrongly, but in another order."""
STRAY_DIGIT = 1
"""More for each digit that was typed and comes from nowhere."""
FURTHER_DIGIT = 0.5
"""More for each further digit by which a notation is too short or too long."""


class Slip(NamedTuple):
    kind: Kind
    role: Role
    typed: Notation | None
    meant: Notation | None
    stray: int = 0
    """How many of the typed digits come from nowhere."""

    @property
    def cost(self) -> float:
        return self.kind.cost + IN_NUMBER * (self.role is Role.NUMBER) + STRAY_DIGIT * self.stray


def in_digits(typed: str, meant: str) -> Kind | None:
    """The one slip that makes these digits of those, if there is one."""
    at, size = 0, min(len(typed), len(meant))
    while at < size and typed[at] == meant[at]:
        at += 1
    got, wanted = typed[at:], meant[at:]
    if len(got) == len(wanted):
        if got[1:] == wanted[1:]:
            return WRONG_DIGIT
        return SWAPPED if got[2:] == wanted[2:] and got[:2] == wanted[1::-1] else None
    further = FURTHER_DIGIT * (abs(len(got) - len(wanted)) - 1)
    if not got or not wanted:
        kind = TOO_LONG if got else CUT_SHORT
        return kind._replace(cost=kind.cost + min(further, 2))
    if got[1:] == wanted:
        return ZERO_MORE if got[0] == "0" else DIGIT_TWICE if got[0] == typed[at - 1 : at] else DIGIT_MORE
    if wanted.endswith(got):
        lost = wanted[: -len(got)]
        if lost.strip("0") in ("9", "89") and "0" in meant[at - 1 : at + len(lost)]:
            return BRIDGE_LOST
        if not lost.strip("0"):
            return ZERO_LOST
        return ONLY_END if meant.endswith(typed) else NOT_APPENDED if lost[1:] else DIGIT_LOST
    return None


def _digits(typed: Notation) -> str:
    return typed.digits if typed.digits.isdigit() else "".join(filter(str.isdigit, typed.text))


def in_notation(typed: Notation, meant: Notation) -> Kind:
    digits = _digits(typed)
    if typed.table != meant.table:
        if not typed.well_formed and parse_notation(typed.text) == meant:
            return WRONG_FIELD
        is_alike = digits.strip("0") in (meant.digits.strip("0"), f"9{meant.digits}")  # or a history for its place
        return WRONG_TABLE if digits == meant.digits else WRONG_TABLE._replace(cost=7) if is_alike else OTHER
    if "-" in typed.text and (span := typed.span):
        return SPAN if meant in span or meant == span.parent else OTHER
    if digits == meant.digits:
        return PUNCTUATION
    found = [in_digits(digits, meant.digits)]
    if isinstance(meant, Number) and "0" in (digits[-1:], meant.digits[-1]) and typed.well_formed:
        found.append(in_digits(significant(typed), significant(meant)))
    kind = min(filter(None, found), default=OTHER)
    return OTHER if kind.words is NOT_APPENDED.words else kind


class Meaning(NamedTuple):
    """What a group says, however its fields are arranged."""

    number: Number
    bases: frozenset[Notation]
    components: frozenset[Notation]


def between(typed: Meaning, meant: Meaning) -> list[Slip]:
    if typed.number != meant.number and typed.bases == {meant.number} and meant.bases == {typed.number}:
        number = [Slip(FIELDS_SWAPPED, Role.BASE, None, None)]
        typed = typed._replace(bases=meant.bases)
    elif typed.number != meant.number:
        digits = _digits(typed.number)
        kind = PUNCTUATION if digits == meant.number.digits else in_digits(digits, meant.number.digits) or OTHER
        if kind.cost > WRONG_DIGIT.cost and is_misbuilt(digits, meant):
            kept = iter(digits)
            is_in_order = all(each in kept for each in meant.number.digits if each not in "09")
            kind = MISBUILT if is_in_order else MISBUILT._replace(cost=MISBUILT.cost + REORDERED)
        number = [_with_stray(Slip(kind, Role.NUMBER, typed.number, meant.number), meant)]
    else:
        number = []
    gone, new = _only_in(typed, meant), _only_in(meant, typed)
    if len(gone) == 1 and new[1:] and _holds(gone[0][1], new, typed.number):
        return [*number, Slip(NOT_APART, gone[0][0], gone[0][1], None)]
    return [*number, *(_with_stray(each, meant) for each in _paired(gone, new))]


def is_misbuilt(typed: str, meant: Meaning) -> bool:
    """Whether the digits are those of the number, or of its whole components, but for their order, zeros and 09."""
    whole = "".join(each.digits for each in (*meant.bases, *meant.components))
    return _skeleton(typed) in (_skeleton(meant.number.digits), _skeleton(whole))


def _skeleton(digits: str) -> list[str]:
    return sorted(digits.replace("0", "").replace("9", ""))


def _with_stray(slip: Slip, meant: Meaning) -> Slip:
    """A base that goes too far has its digits from the number. Any others had to be thought of."""
    kind, role, typed, instead, __ = slip
    if typed and kind in (SPARE, OTHER):
        return slip._replace(stray=len(typed.digits) + (instead is not None and instead.table != typed.table))
    if (
        typed
        and instead
        and kind.words is TOO_LONG.words
        and not (role is Role.BASE and begins(meant.number.digits, typed))
    ):
        return slip._replace(stray=len(significant(typed)) - len(significant(instead)) + 1)
    return slip


def _only_in(one: Meaning, other: Meaning) -> list[tuple[Role, Notation]]:
    found = [(Role.BASE, each) for each in sorted(one.bases - other.bases, key=str)]
    components = sorted(one.components - other.components, key=str)
    return found + [(Role.TABLE if each.table else Role.SCHEDULE, each) for each in components]


def _holds(built: Notation, parts: Sequence[tuple[Role, Notation]], number: Number) -> bool:
    """Whether a stored notation is the whole number, or is one of the parts with the digits of another after it."""
    for head in (part for __, part in parts if part.table == built.table and part != built and built.well_formed):
        tail = built.digits[len(significant(head)) :] if begins(built.digits, head) else ""
        if any(significant(part)[-1] in tail for __, part in parts if part != head):
            return True
    return built == number


def _paired(gone: list[tuple[Role, Notation]], new: list[tuple[Role, Notation]]) -> Iterator[Slip]:
    pairs = [
        Slip(WRONG_FIELD if typed == each else in_notation(typed, each), role, typed, each)
        for role, typed in gone
        for other, each in new
        if typed == each or (role is Role.BASE) == (other is Role.BASE)
    ]
    for slip in sorted(pairs, key=lambda slip: slip.kind.cost):
        if (slip.role, slip.typed) in gone and (pair := next((each for each in new if each[1] == slip.meant), None)):
            gone, new = (
                [each for each in gone if each != (slip.role, slip.typed)],
                [each for each in new if each != pair],
            )
            yield slip
    yield from (Slip(SECOND_BASE if role is Role.BASE else SPARE, role, each, None) for role, each in gone)
    for at, (role, each) in enumerate(new):
        yield Slip(MISSING._replace(cost=NEXT_MISSING) if at and role is Role.SCHEDULE else MISSING, role, None, each)
