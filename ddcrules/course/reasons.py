"""Why an answer is wrong: one reason, about a field that she typed or that is missing, which gives no value away.

The course's own words for a foreseen slip come first, then the checker's. What is left needs the task to be known.
"""

import re

from ..checking import check
from ..checking.fixing import applied
from ..fields import Role
from ..formats import parse
from ..notation import significant
from ..text import Error, Text, _
from .answers import Item, Miss, items
from .expected import Expected

_NOTATION = re.compile(r"T[1-6][ABC]?--[0-9]+|[0-9]+(?:\.[0-9]+)?")


def _checkers(item: Item, given: list[Item], wanted: list[Item]) -> Miss | None:
    """A finding on this field, if it is about the notation's form or one of its repairs leads towards the solution."""
    lines = [f"{each.tag} {'[DDC23ger]' * (each.role is Role.NUMBER)}{each.content}" for each in given]
    secret = {str(each.notation) for each in wanted if each not in given} - {str(item.notation)}
    try:
        record = parse("\n".join(lines))[0]
    except (Error, IndexError):
        return None
    for finding in check(record):
        if items(str(finding.field)) != [item] or secret & set(_NOTATION.findall(finding.message.en)):
            continue
        repaired = (set(items(str(applied(record, finding, at)))) for at in range(len(finding.repairs)))
        leads = any(item not in each and each ^ set(given) <= set(wanted) ^ set(given) for each in repaired)
        if finding.level == "error" if item.role is Role.NUMBER or not item.notation.well_formed else leads:
            return Miss(Text(*(f"{each[0].upper()}{each[1:]}." for each in finding.message)), finding.clause)
    return None


def _misplaced(item: Item, given: list[Item], wanted: list[Item]) -> Miss | None:
    """A notation in a field that is not for it."""
    (tag, notation), role = item, item.role
    homes = [each for each in wanted if each.notation == notation and Role.NUMBER not in (role, each.role)]
    if role is Role.ADD_TABLE:
        return Miss(_("DNB leaves {tag} empty.", tag=tag), "54X4.unused")
    if homes and homes[0] in given:
        return Miss(
            _("{notation} belongs in {home} only, not in {tag}.", notation=notation, home=homes[0].tag, tag=tag)
        )
    if homes and role is Role.BASE and homes[0].role is Role.SCHEDULE and _replaced(item, given, wanted):
        return Miss(_("{notation} is appended here. The base is another entry.", notation=notation), "54X1.first")
    if homes:
        return Miss(_("{notation} belongs in {home}, not in {tag}.", notation=notation, home=homes[0].tag, tag=tag))
    if all(each.tag[:3] != tag[:3] for each in wanted):
        return Miss(_("{tag} is for a further subject. This title does not need it.", tag=tag), "groups.three")
    if notation.table and role is not Role.TABLE:
        return Miss(_("{notation} is a table number, and {tag} takes none.", notation=notation, tag=tag))
    if role is Role.TABLE and not notation.table:
        return Miss(
            _("“{notation}” in {tag} names no table, as -T6--41 does.", notation=notation, tag=tag), "54X3.form"
        )
    return None


def _replaced(item: Item, given: list[Item], wanted: list[Item]) -> list[Item]:
    """The missing fields for which this one may stand."""
    return [each for each in wanted if each.tag == item.tag and each not in given]


def _full_number(item: Item, given: list[Item], wanted: list[Item]) -> Text:
    if not (missing := _replaced(item, given, wanted)) or sum(each.tag == item.tag for each in given) > 1:
        return _("{tag} takes one number only.", tag=item.tag)
    typed, right = significant(item.notation), missing[0].notation.digits
    if not item.notation.well_formed:
        return item.notation.complaint
    if typed.replace("0", "") == right.replace("0", ""):
        return _("The zeros in {notation} are not right.", notation=item.notation)
    if right.startswith(typed):
        return _("{notation} ends too early: the full number has more digits.", notation=item.notation)
    if typed.startswith(right):
        return _("{notation} goes on too far: the full number has fewer digits.", notation=item.notation)
    at = next(at for at, (one, other) in enumerate(zip(typed, right, strict=False), 1) if one != other)
    return _("Digit no. {place} of {notation} is wrong. Build the number once more.", place=at, notation=item.notation)


def _seen_in_the_task(item: Item, given: list[Item], wanted: list[Item], exercise: Expected) -> Miss | None:
    """What the mock-up and the solution tell of a wrong component, more exactly than the checker can."""
    notation, typed = item.notation, significant(item.notation)
    entry = next((each for each in exercise.entries if each.notation == notation), None)
    number = next(each.notation for each in wanted if each.tag == f"{item.tag[:3]}0")
    if entry and entry.marked:
        message = _("{notation} carries the symbol for built numbers. Take it apart.", notation=notation)
        return Miss(message, "einzelablage-4.unbuilt")
    if notation == number and all(each.notation != number for each in wanted if each.role is Role.BASE):
        message = _("{notation} is the full number. {tag} takes a part from which it is built.", **item._asdict())
        return Miss(message, "einzelablage-1.absent")
    for __, other in _replaced(item, given, wanted):
        right, inserted = (
            significant(other),
            item.role is Role.BASE and not number.digits.startswith(significant(other)),
        )
        if other.table != notation.table and right == typed:
            return Miss(_("The digits of {notation} are right, but its table is not.", notation=notation))
        if other.table != notation.table or notation.span or not typed.isdigit():
            continue
        if inserted and entry and entry.notes and right.startswith(typed):
            message = _(
                "{notation} only has the instruction. Here the place is inserted, so the base is the entry into "
                "whose number it goes.",
                notation=notation,
            )
            return Miss(message, "54X1.first")
        if right.startswith(typed) and right != typed and notation.well_formed:
            return Miss(_("{notation} is too broad: a more exact entry fits.", notation=notation))
        if right.endswith(typed) and right != typed and not entry:
            message = _("{notation} is only a piece of a number. Store it as WebDewey lists it.", notation=notation)
            return Miss(message, "einzelablage-4.whole")
    return None


def _unwanted(item: Item, given: list[Item], wanted: list[Item], exercise: Expected) -> Miss:
    notation = item.notation
    entry = next((each for each in exercise.entries if each.notation == notation), None)
    if exercise.entries and not entry:
        return Miss(_("The mock-up has no entry “{notation}”. Only what it lists is stored.", notation=notation))
    name = _("{notation} ({label})", notation=notation, label=entry.label) if entry else notation
    missing = _replaced(item, given, wanted)
    if missing and item.role is Role.BASE:
        return Miss(_("{name} is not the base here. The base is another entry.", name=name))
    if any(each.notation.table == notation.table for each in missing):
        return Miss(_("{name} is not the right entry here. Read the title once more.", name=name))
    return Miss(_("{name} is not stored for this title.", name=name))


def _missing(item: Item, given: list[Item]) -> Miss:
    tag, table = item.tag, item.notation.table
    further = any(each.tag == tag and each.notation.table == table for each in given)
    if table and further:
        return Miss(_("A further number of Table {table} is missing in {tag}.", table=table[1:], tag=tag))
    if table:
        return Miss(_("A number of Table {table} is missing in {tag}.", table=table[1:], tag=tag))
    if further:
        return Miss(_("A further field {tag} is missing.", tag=tag))
    if item.role is Role.BASE:
        return Miss(_("The base is missing in {tag}.", tag=tag), "einzelablage-4.base")
    if item.role is Role.NUMBER:
        return Miss(_("The full number is missing in {tag}.", tag=tag))
    return Miss(_("A number of the schedules is appended here. It is missing in {tag}.", tag=tag))


def reason(exercise: Expected, given: list[Item], wanted: list[Item]) -> Miss:
    """A wrong component comes before a wrong full number, which mostly follows from it; what is missing comes last."""
    for slip in exercise.slips:  # its words are about the whole record, so nothing else may be amiss
        if set(items(slip.made_in(exercise.solution))) == set(given):
            return slip.miss
    surplus = [each for each in given if each not in wanted]
    if not surplus:
        return _missing(next(each for each in wanted if each not in given), given)
    item = min(surplus, key=lambda each: (each.role is Role.NUMBER, each.tag))
    if miss := _misplaced(item, given, wanted):
        return miss
    if item.role is Role.NUMBER:
        return _checkers(item, given, wanted) or Miss(_full_number(item, given, wanted))
    return (
        _seen_in_the_task(item, given, wanted, exercise)
        or _checkers(item, given, wanted)
        or _unwanted(item, given, wanted, exercise)
    )
