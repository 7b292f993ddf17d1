"""Why an answer is wrong: one reason, about a field that she typed or that is missing, which gives no value away.

The course adds only what needs the task to be known. Slips of typing and faults of form are the checker's to name.
"""

import re
from os.path import commonprefix
from typing import NamedTuple

from ..advice import slips
from ..checking import check
from ..checking.fixing import applied
from ..fields import Role
from ..formats.typed import read_typed
from ..notation import Notation, significant
from ..text import Text, _
from .answers import Item, Miss, items
from .expected import Entry, Expected

_NOTATION = re.compile(r"T[1-6][ABC]?--[0-9]+|[0-9]+(?:\.[0-9]+)?")
_VAGUE = (slips.OTHER.words, slips.PUNCTUATION.words, slips.BRIDGE_LOST.words)
"""The first two say too little, and the third guesses at what the lost digits were for."""


class Wrong(NamedTuple):
    """A field of the answer that the solution does not have."""

    item: Item
    entry: Entry | None
    """Its notation in the mock-up."""
    meant: list[Notation]
    """What is missing in fields with its tag."""
    given: list[Item]
    wanted: list[Item]


def _misplaced(wrong: Wrong) -> Miss | None:
    """A notation in a field that is not for it."""
    item, role, named = wrong.item, wrong.item.role, wrong.item._asdict()
    homes = [each for each in wrong.wanted if each.notation == item.notation and Role.NUMBER not in (role, each.role)]
    if role is Role.ADD_TABLE:
        return Miss(_("DNB leaves {tag} empty.", **named), "54X4.unused")
    if homes and homes[0] in wrong.given:
        return Miss(_("{notation} belongs in {home} only, not in {tag}.", home=homes[0].tag, **named))
    if homes and role is Role.BASE and homes[0].role is Role.SCHEDULE and wrong.meant:
        return Miss(_("{notation} is appended here. The base is another entry.", **named), "54X1.first")
    if homes:
        return Miss(_("{notation} belongs in {home}, not in {tag}.", home=homes[0].tag, **named))
    if all(each.tag[:3] != item.tag[:3] for each in wrong.wanted):
        return Miss(_("{tag} is for a further subject. This title does not need it.", **named), "groups.three")
    if item.notation.table and role is not Role.TABLE:
        return Miss(_("{notation} is a table number, and {tag} takes none.", **named))
    if role is Role.TABLE and not item.notation.table:
        return Miss(_("“{notation}” in {tag} names no table, as -T6--41 does.", **named), "54X3.form")
    if role is Role.NUMBER and sum(each.tag == item.tag for each in wrong.given) > 1:
        return Miss(_("{tag} takes one number only.", **named))
    return None


def _misread(wrong: Wrong) -> Miss | None:
    """A component that is built, or too broad."""
    (tag, notation), named = wrong.item, wrong.item._asdict()
    number = next(each.notation for each in wrong.wanted if each.tag == f"{tag[:3]}0")
    if wrong.item.role is Role.NUMBER or not notation.well_formed:
        return None
    if wrong.entry and wrong.entry.marked:
        return Miss(
            _("{notation} carries the symbol for built numbers. Take it apart.", **named), "einzelablage-4.unbuilt"
        )
    if notation == number:
        return Miss(_("{notation} is the full number. {tag} takes a part from which it is built.", **named))
    below = [
        significant(x) for x in wrong.meant if x.table == notation.table and x.digits.startswith(significant(notation))
    ]
    if below and wrong.entry and wrong.item.role is Role.BASE and not number.digits.startswith(below[0]):
        message = _(
            "{notation} only has the instruction. The base is the entry into which the place is inserted.", **named
        )
        return Miss(message, "54X1.first")
    return Miss(_("{notation} is too broad: a more exact entry fits.", **named)) if below else None


def _mistyped(wrong: Wrong) -> Miss | None:
    """The slip that lies between it and the solution, as a repair would name it."""
    (tag, typed), chosen = wrong.item, wrong.entry and wrong.item.role is not Role.NUMBER
    if not typed.span and (stray := re.search("[^0-9.,]", typed.text)):
        return Miss(_("“{notation}” has a “{sign}” where only digits belong.", notation=typed, sign=stray[0]))
    meant = [each for each in wrong.meant if each.table == typed.table or each.digits == typed.digits]
    if chosen or not meant or typed.span or re.search(r"[.-][0-9]*0$", str(typed)):
        return None
    kind = min(slips.in_notation(typed, each) for each in meant)
    if kind.words in _VAGUE or (wrong.item.role is Role.NUMBER and kind.words is slips.WRONG_DIGIT.words):
        return None
    fault = Text(*(each.format(tag=tag) for each in kind.words))
    return Miss(_("“{notation}” is not right: {fault}.", notation=typed, fault=fault))


def _found(wrong: Wrong) -> Miss | None:
    """The checker's finding on this field, if it is about its form, or if its repair leads towards the solution."""
    item, given, wanted = wrong.item, set(wrong.given), set(wrong.wanted)
    if item.role is Role.BASE and wrong.entry and not wrong.meant and not item.notation.span:
        return None  # it would speak of two bases, which is a later lesson
    secret = {str(each.notation) for each in wanted - given} - {str(item.notation)}
    typed = "\n".join(f"{each.tag} {'[DDC23ger]' * (each.role is Role.NUMBER)}{each.content}" for each in wrong.given)
    for record in read_typed(typed)[0]:
        for finding in check(record):
            said = Text(*(re.split("[.;] ", each)[0] for each in finding.message))  # the fact, without doubts or advice
            if items(str(finding.field)) != [item] or secret & set(_NOTATION.findall(said.en)):
                continue
            repaired = set(items(str(applied(record, finding))))
            leads = item not in repaired and repaired ^ given <= wanted ^ given
            if leads or (finding.level == "error" and (item.role is Role.NUMBER or not item.notation.well_formed)):
                return Miss(Text(*(f"{each[0].upper()}{each[1:]}." for each in said)), finding.clause)
    return None


def _unwanted(wrong: Wrong, has_mock_up: bool) -> Text:
    notation, role = wrong.item.notation, wrong.item.role
    if role is Role.NUMBER:
        at = len(commonprefix([notation.digits, wrong.meant[0].digits])) + 1
        return _("Digit no. {place} of {notation} is wrong. Build the number once more.", place=at, notation=notation)
    if has_mock_up and not wrong.entry:
        return _("The mock-up has no entry “{notation}”. Only what it lists is stored.", notation=notation)
    name = _("{notation} ({label})", notation=notation, label=wrong.entry.label) if wrong.entry else notation
    if wrong.meant and role is Role.BASE:
        return _("{name} is not the base here. The base is another entry.", name=name)
    if any(each.table == notation.table for each in wrong.meant):
        return _("{name} is not the right entry here. Read the title once more.", name=name)
    return _("{name} is not stored for this title.", name=name)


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
    missing, surplus = [each for each in wanted if each not in given], [each for each in given if each not in wanted]
    if not surplus:
        return _missing(missing[0], given)
    item = min(surplus, key=lambda each: (each.role is Role.NUMBER, each.tag))
    entry = next((each for each in exercise.entries if each.notation == item.notation), None)
    wrong = Wrong(item, entry, [each.notation for each in missing if each.tag == item.tag], given, wanted)
    found = _misplaced(wrong) or _misread(wrong) or _mistyped(wrong) or _found(wrong)
    return found or Miss(_unwanted(wrong, bool(exercise.entries)))
