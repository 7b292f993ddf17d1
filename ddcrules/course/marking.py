"""Compare an answer with the exercise's own fields. That alone decides; reasons.py then says why it is wrong."""

from typing import NamedTuple

from ..notation import TableNumber, significant
from ..text import _
from .answers import Item, Miss, items, read_answer
from .expected import Expected
from .reasons import reason

_BRIDGES = {"T2": "09", "T5": "089"}


class Marking(NamedTuple):
    misses: list[Miss]
    """One reason, unless it is the typing that fails: then each line is named."""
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


def judge(exercise: Expected, typed: str) -> Marking:
    given, unreadable, oddities, unmarked = read_answer(typed)
    if unreadable:
        return Marking(list(dict.fromkeys(unreadable)), [])
    wanted = items(exercise.solution)
    tolerated = {*_bridges(wanted), *items("\n".join(exercise.optional))} - set(wanted)
    said = {"form": list(dict.fromkeys(oddities)), "bridge": list[Miss]()}
    for __, notation in (each for each in given if each in tolerated):
        bridge = _("{notation} only leads over to what follows. By hand it is not stored.", notation=notation)
        said["bridge"].append(Miss(bridge, "einzelablage-3.bridge"))
    misses, given = said.pop(exercise.strict, []), [each for each in given if each not in tolerated]
    if set(given) != set(wanted):
        return Marking([reason(exercise, given, wanted)], [])
    unasked = [line for line in unmarked if line not in exercise.solution.splitlines()]
    remarks = [Miss(_("“{line}” is not marked: it holds no notation of the Einzelablage.", line=x)) for x in unasked]
    return Marking(misses, [*(each for kind in said.values() for each in kind), *remarks])
