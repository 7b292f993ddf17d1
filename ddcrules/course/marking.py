"""Compare an answer with the exercise's own fields, and name each mistake. The checker has no say in it."""

from typing import NamedTuple

from ..dewey.labels import label
from ..fields import BY_PICA3, Role
from ..notation import TableNumber, as_meant, significant
from ..text import Text, _
from .answers import Item, Miss, items, read_answer
from .expected import Expected

GENERAL = ("groups.all", "54X0.number")
"""The clauses of a miss that no special rule is about."""
_HOMES = {
    Role.NUMBER: "54X0.number",
    Role.BASE: "einzelablage-4.base",
    Role.SCHEDULE: "54X2.whole",
    Role.TABLE: "54X3.whole",
}
_BRIDGES = {"T2": "09", "T5": "089"}


class Marking(NamedTuple):
    misses: list[Miss]
    remarks: list[Miss]
    """What is accepted, but should be done otherwise."""


def _bridges(wanted: list[Item]) -> set[Item]:
    """The bridges over which the first full number is built."""
    number, base = (next(each.notation for each in wanted if each.tag == tag) for tag in ("5400", "5401"))
    appended, found = number.digits.removeprefix(significant(base)), set()
    for __, notation in wanted:
        if (lead := _BRIDGES.get(notation.table)) and lead + notation.digits in appended:
            region = notation.table == "T2" and notation.digits.startswith("1")
            found.add(Item("5403", TableNumber("T1", "091" if region else lead)))
    return found


def _full_number(typed: str, right: str) -> Text:
    if typed.rstrip("0") == right.rstrip("0") and len(typed) > len(right):
        return _("The full number never ends in 0 after the point.")
    if right.startswith(typed):
        return _("The full number ends too early: something more is appended.")
    if typed.startswith(right):
        return _("The full number goes on too far: its last digits are not appended.")
    if typed.replace("0", "") == right.replace("0", ""):
        return _("The full number has a 0 too many or too few.")
    at = next(at for at, (one, other) in enumerate(zip(typed, right, strict=False), 1) if one != other)
    return _("The full number goes wrong at its digit no. {place}. Look at the entries again.", place=at)


def _misplaced(item: Item, wanted: list[Item]) -> Miss | None:
    """A notation in a field that is not for it."""
    (tag, notation), role = item, item.role
    homes = [each for each in wanted if each.notation == notation]
    if role is Role.ADD_TABLE:
        return Miss(_("DNB leaves {tag} empty.", tag=tag), "54X4.unused")
    if notation.table and role is not Role.TABLE:
        homes = homes or [Item(f"{tag[:3]}3", notation)]
    if homes and homes[-1].role is Role.NUMBER and role is not Role.NUMBER:
        message = _(
            "{notation} is the full number. {tag} takes a part from which it is built.", notation=notation, tag=tag
        )
        return Miss(message, "einzelablage-1.absent")
    if homes and not (role is Role.NUMBER and homes[-1].tag[:3] == tag[:3]):
        message = _("{notation} belongs in {home}, not in {tag}.", notation=notation, home=homes[-1].tag, tag=tag)
        return Miss(message, "groups.all")
    if role is Role.TABLE and not notation.table:
        return Miss(
            _("“{notation}” in {tag} names no table, as -T6--41 does.", notation=notation, tag=tag), "54X3.form"
        )
    if not any(each.tag[:3] == tag[:3] for each in wanted):
        return Miss(_("{tag} is for a further subject, and this title has none.", tag=tag), "groups.three")
    return None


def _piece(item: Item) -> Miss:
    message = _("{notation} is only a piece of a number. Store it as WebDewey lists it.", notation=item.notation)
    return Miss(message, "einzelablage-4.whole")


def _unlisted(item: Item, wanted: list[Item], exercise: Expected) -> Miss | None:
    """A notation that WebDewey does not have as a plain class."""
    notation = item.notation
    if notation.span:
        return Miss(_("{notation} is a span, not a class.", notation=notation), "einzelablage-8.span")
    if not notation.well_formed:
        if not notation.table and (item.tag, as_meant(notation)) in wanted:
            message = _(
                "“{notation}”: a point follows the third digit if there are more, and stands nowhere else.",
                notation=notation,
            )
            return Miss(message, "54X0.point")
        wholes = [each.notation.digits for each in wanted if each.tag == item.tag and item.role is not Role.NUMBER]
        if notation.text.isdigit() and not notation.table and any(notation.text in each for each in wholes):
            return _piece(item)
        return Miss(notation.complaint, "einzelablage-4.form")
    if item.role is not Role.NUMBER and any(each.marked and each.notation == notation for each in exercise.entries):
        message = _("{notation} carries the symbol for built numbers. Take it apart.", notation=notation)
        return Miss(message, "einzelablage-4.unbuilt")
    return None


def _near(item: Item, other: Item, known: bool) -> Miss | None:
    """A component that is nearly a wanted one of its field. `known`: it is an entry in its own right."""
    notation, typed, right = item.notation, significant(item.notation), significant(other.notation)
    if notation.table != other.notation.table:
        message = _("The digits of {notation} are right, but they come from another table.", notation=notation)
        return Miss(message, "54X3.tables") if typed == right else None
    if notation.digits.rstrip("0") == right:
        return Miss(_("{notation} ends in a 0 that no class has.", notation=notation), "einzelablage-8.zero")
    if right.startswith(typed):
        return Miss(_("{notation} is too broad: a more exact entry fits.", notation=notation), "groups.all")
    if not known and right.endswith(typed):
        return _piece(item)
    if not known and typed.startswith(right):
        message = _("{notation} has more digits than the entry that fits.", notation=notation)
        return Miss(message, "einzelablage-4.listed")
    return None


def _surplus(item: Item, meant: Item | None, wanted: list[Item], exercise: Expected) -> Miss:
    """Why a field is not wanted. `meant` is the missing one that it seems to stand for."""
    tag, notation = item
    if miss := _misplaced(item, wanted) or _unlisted(item, wanted, exercise):
        return miss
    if item.role is Role.NUMBER and meant:
        return Miss(_full_number(notation.digits, meant.notation.digits), "54X0.number")
    if item.role is Role.NUMBER:
        return Miss(_("{tag} takes one number only.", tag=tag), "54X0.once")
    shown = next((each.label for each in exercise.entries if each.notation == notation), None)
    for other in [meant] if meant else wanted:
        if other.tag == tag and (miss := _near(item, other, bool(shown))):
            return miss
    name = _("{notation} ({label})", notation=notation, label=said) if (said := shown or label(notation)) else notation
    if meant and meant.notation.table == notation.table:
        return Miss(_("{name} is not the entry that this title calls for in {tag}.", name=name, tag=tag), "groups.all")
    return Miss(_("{name} is no component of this title's number.", name=name), "groups.all")


def _meant(item: Item, missing: list[Item]) -> Item | None:
    """A wrong value is one mistake, not one field too many and one too few."""
    tag, notation = item

    def likeness(other: Item) -> tuple[bool, ...]:
        ours, theirs = significant(notation), significant(other.notation)
        same_kind = other.notation.table == notation.table and (other.tag == tag or bool(notation.table))
        same_digits = ours == theirs and Role.NUMBER not in (item.role, other.role)
        return same_digits, same_kind and (ours in theirs or theirs in ours), same_kind

    return max((each for each in missing if any(likeness(each))), key=likeness, default=None)


def _missing(item: Item, given: list[Item], exercise: Expected) -> Miss:
    tag, table = item.tag, item.notation.table
    if table:
        return Miss(_("A number of Table {table} is missing in {tag}.", table=table[1:], tag=tag), "groups.all")
    name = BY_PICA3[tag].label
    name = name._replace(en=name.en.lower())
    if any(each.tag == tag for each in given):
        return Miss(_("{tag} ({label}) is needed once more.", tag=tag, label=name), exercise.clause)
    return Miss(_("{tag} ({label}) is missing.", tag=tag, label=name), _HOMES[item.role])


def judge(exercise: Expected, typed: str) -> Marking:
    given, unreadable, oddities = read_answer(typed)
    if unreadable:
        return Marking(list(dict.fromkeys(unreadable)), [])
    wanted, misses, remarks = items(exercise.solution), list[Miss](), list[Miss]()
    (misses if exercise.strict == "form" else remarks).extend(oddities)
    surplus = [each for each in given if each not in wanted]
    missing = [each for each in wanted if each not in given]

    def settle(miss: Miss | None, settled: list[Item]) -> None:
        misses.extend([miss] if miss else [])
        surplus[:], missing[:] = ([each for each in left if each not in settled] for left in (surplus, missing))

    for item in [each for each in surplus if each in {*_bridges(wanted), *items("\n".join(exercise.optional))}]:
        message = _("{notation} only leads over to what follows. By hand it is not stored.", notation=item.notation)
        (misses if exercise.strict == "bridge" else remarks).append(Miss(message, "einzelablage-3.bridge"))
        settle(None, [item])
    slips = [(each.miss, items("\n".join(each.added)), items("\n".join(each.dropped))) for each in exercise.slips]
    for miss, added, dropped in sorted(slips, key=lambda slip: -len(set(slip[1]) & set(surplus))):
        if set(added) & set(surplus):
            settle(miss, added + dropped)
    for item in list(surplus):
        meant = _meant(item, missing)
        settle(_surplus(item, meant, wanted, exercise), [item, meant or item])
    for miss, added, dropped in slips:
        if not added and dropped == missing:  # where more is missing, the slip's words would be guesswork
            settle(miss, dropped)
    misses += [_missing(item, given, exercise) for item in missing]
    return Marking(list(dict.fromkeys(misses)), list(dict.fromkeys(remarks)))
