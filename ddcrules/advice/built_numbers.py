"""Stored numbers that look built, where no WebDewey export says whether they are (nos. 1 and 4)."""

from collections.abc import Iterator

from ..dewey.explanation import Explanation
from ..dewey.rows import patterns
from ..dewey.table import SCHEME_NOTE
from ..guideline.no03_bridges import stored_parts
from ..guideline.no06_two_bases import has_plain_beside
from ..notation import Number
from ..record import Group, Stored
from ..registry import COMPONENTS, Built, Fault, Faults, joined, rule
from ..text import _
from .knowledge import POSSIBLY, PROBABLY, Knowledge


@rule("warning", "einzelablage-1.absent", "einzelablage-1.unmarked", "einzelablage-4.unbuilt")
def probably_built(group: Group, reading: Explanation, known: Knowledge) -> Faults:
    """Built number not taken apart

    A number in 5401 or 5402 that its own digits show to be built is stored with its components.
    """
    for stored, found, share in _built_numbers(group, reading, known):
        if share >= PROBABLY:
            parts = stored_parts(found.parts)
            message = _(
                "{number} looks built; if it is, its components are stored instead: {parts}",
                number=stored.notation,
                parts=joined(parts),
            )
            yield Fault(stored, message, parts or None, ground=found.ground, rows=found.rows)


@rule("question", "einzelablage-1.absent", "einzelablage-4.unbuilt")
def possibly_built(group: Group, reading: Explanation, known: Knowledge) -> Faults:
    """Is the number built?

    A stored number that may be built is looked up in WebDewey.
    """
    for stored, found, share in _built_numbers(group, reading, known):
        if POSSIBLY <= share < PROBABLY:
            parts = stored_parts(found.parts)
            message = _(
                "Does WebDewey list {number} as not built? If not, store {parts}",
                number=stored.notation,
                parts=joined(parts),
            )
            yield Fault(stored, message, parts, ground=found.ground, rows=found.rows)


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
    if number not in group.bases or reading.wrong_base:
        return known.estimate(number)
    if overlap := next((each for each in reading.doubts if each.kind == "overlap"), None):
        assert overlap.component and overlap.row
        share = known.estimate(number)[1] if overlap.digits[1:] and overlap.component.table != "T1" else 0
        return Built(None, "estimate", (overlap.after, overlap.component), rows=(overlap.row,)), max(share, POSSIBLY)
    own = "".join(each.digits for each in reading.segments if each.component == number)
    added = next((each for each in reading.segments if each.pattern), None)
    has_instruction = (
        added and added.component and not (kind := patterns().get(added.pattern, SCHEME_NOTE)).zeros and not kind.inside
    )
    if own and (has_instruction or own not in (number.digits, number.digits.rstrip("0"))):
        return Built(), 0  # a stored component gives its last digits, or follows by an instruction of its own
    return known.estimate(number)
