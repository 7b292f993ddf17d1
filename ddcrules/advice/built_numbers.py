"""Stored numbers that look built, where no WebDewey export says whether they are (nos. 1 and 4)."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from ..dewey.explanation import Explanation
from ..dewey.groups import best_path, explained
from ..dewey.search import BudgetError
from ..guideline.no03_bridges import stored_parts
from ..guideline.no06_two_bases import has_plain_beside
from ..notation import Number, significant
from ..record import Group, Stored
from ..registry import COMPONENTS, Built, Fault, Faults, rule
from ..text import _
from .knowledge import POSSIBLY, PROBABLY, Knowledge


@rule("warning", "einzelablage-1.absent", "einzelablage-1.unmarked", "einzelablage-4.unbuilt")
def probably_built(group: Group, reading: Explanation, known: Knowledge) -> Faults:
    """Built number not taken apart

    A number in 5401 or 5402 that its own digits show to be built is stored with its components.
    """
    for stored, found, share in _built_numbers(group, reading, known):
        if share >= PROBABLY:
            message = _("{number} looks built; if it is, its components are stored instead", number=stored.notation)
            if found.answer:
                message = _(
                    "your house file has {number} as built, so its components are stored instead",
                    number=stored.notation,
                )
            yield Fault(stored, message, stored_parts(found.parts) or None, ground=found.ground, rows=found.rows)


@rule("question", "einzelablage-1.absent", "einzelablage-4.unbuilt")
def possibly_built(group: Group, reading: Explanation, known: Knowledge) -> Faults:
    """Is the number built?

    A stored number that may be built is looked up in WebDewey.
    """
    for stored, found, share in _built_numbers(group, reading, known):
        if POSSIBLY <= share < PROBABLY:
            message = _(
                "Does WebDewey list {number} as not built? If not, its components are stored", number=stored.notation
            )
            yield Fault(stored, message, stored_parts(found.parts), ground=found.ground, rows=found.rows)


def _built_numbers(group: Group, reading: Explanation, known: Knowledge) -> Iterator[tuple[Stored, Built, float]]:
    """Each stored number that may be built, with the odds. Where the guideline's own rules can tell, they do."""
    scheme = known.table.scheme
    for stored in group.stored(*COMPONENTS):
        number, found = stored.notation, known.built(stored.notation)
        if found.ground == "house" and found.listed == "marked" and not scheme:
            yield stored, found, 1
        elif found.answer is not None or (scheme and scheme.complete):
            continue
        elif not isinstance(number, Number):
            yield stored, found, POSSIBLY * bool(found.parts)
        elif number.well_formed and not has_plain_beside(stored, group):
            yield stored, *_by_digits(number, group, reading, known)


def _by_digits(number: Number, group: Group, reading: Explanation, known: Knowledge) -> tuple[Built, float]:
    is_base = number in group.bases
    if is_base and (reading.wrong_base or number in reading.spare):
        return Built(), 0  # it is not the base at all
    if is_base and (overlap := next((each for each in reading.doubts if each.kind == "overlap"), None)):
        assert overlap.component and overlap.row
        share = known.estimate(number)[1] if overlap.digits[1:] and overlap.component.table != "T1" else 0
        return Built(None, "estimate", (overlap.after, overlap.component), rows=(overlap.row,)), max(share, POSSIBLY)
    if is_base and not group.is_bare and _is_continued(number, reading):
        return Built(), 0
    found, share = known.estimate(number)
    is_checked = share < POSSIBLY or group.is_bare or reading.verdict != "exact"
    return found, share if is_checked or _parts_fit(number, found, share, group, known) else 0


def _is_continued(base: Number, reading: Explanation) -> bool:
    """A stored component gives its last digits or goes on from them, as T2--44 does in 720.9."""
    first, *others = reading.segments
    added = others[0].pattern if others else ""
    is_shared = first.component == base and len(first.digits) < len(significant(base))
    return added == "stored-bridge" or (is_shared and all(each.role != "base" for each in others))


@lru_cache(maxsize=8)  # both rules ask
def _parts_fit(number: Number, found: Built, share: float, group: Group, known: Knowledge) -> bool:
    """Whether the full number would be explained by its parts as well; nearly so, if the odds are high."""
    first, *others = map(str, stored_parts(found.parts))
    kept = [str(each) for each in group.schedule + group.tables if each != number]
    bases = [first if each == number else each.text for each in group.bases]
    apart = Group.of(str(group.number), bases, *dict.fromkeys([*kept, *others, *[first] * (number in group.schedule)]))
    with suppress(BudgetError):
        if path := best_path(apart, known.table):
            reading = explained(apart, path)
            return reading.verdict == "exact" or (share >= PROBABLY and not reading.misfits and not reading.unappended)
    return False
