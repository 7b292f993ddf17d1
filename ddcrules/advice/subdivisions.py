"""Field 54X0 by the DDC's own rules: the zeros before a standard subdivision, and what it may follow."""

from collections.abc import Iterator

from ..dewey.explanation import Explanation, Subdivision
from ..dewey.rows import Zeros
from ..fields import Role
from ..notation import Number
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _
from .knowledge import Knowledge


def _odd_zeros(reading: Explanation, known: Knowledge) -> Iterator[tuple[Subdivision, Number]]:
    """Each with the number that has the usual zeros. For want of a firm row, the catalogue's practice counts."""
    digits = reading.number.digits
    for each in reading.subdivisions:
        beyond = range(each.at + each.zeros + 2, len(digits) + 1)
        if any(known.built(Number.from_digits(digits[:end])).listed for end in beyond if digits[end - 1] != "0"):
            continue  # the export or the house has the number with these very zeros
        lexicon = known.lexicon
        practice = lexicon.usual_zeros(each.after) if lexicon else None
        if practice is not None and (each.usual is None or each.usual.ground == "recall"):
            each = each._replace(usual=Zeros("", (), (practice,), ground="catalogue"))
        if each.is_odd:
            usual = each.usual.counts[0] if each.usual else 0
            yield each, Number.from_digits(digits[: each.at] + "0" * usual + digits[each.at + each.zeros :])


@rule("warning", "54X0.built", universal=True)
def zeros_wrong(group: Group, reading: Explanation, known: Knowledge) -> Faults:
    """Wrong number of zeros

    A standard subdivision is appended with as many zeros as its class takes.
    """
    for odd, number in _odd_zeros(reading, known):
        if odd.usual and odd.is_wrong:
            message = _(
                "after {after}, a standard subdivision begins with {usual}, not with {zeros}",
                after=odd.after,
                usual="0" * (odd.usual.counts[0] + 1),
                zeros="0" * (odd.zeros + 1),
            )
            if odd.at < 3:  # counting would take in the zero that fills the class to three digits
                message = _("with the zeros that {after} takes, the number is {number}", after=odd.after, number=number)
            yield Fault(group.stored(Role.NUMBER)[0], message, [number], explanation=reading, ground=odd.usual.ground)


@rule("question", "54X0.built", universal=True)
def zeros_unusual(group: Group, reading: Explanation, known: Knowledge) -> Faults:
    """Are the zeros right?

    Unusual zeros before a standard subdivision are looked up at the class.
    """
    for odd, number in _odd_zeros(reading, known):
        if not odd.is_wrong:
            message = (
                _("Does {after} take an extra zero?", after=odd.after)
                if max(odd.zeros, *(odd.usual.counts if odd.usual else (0,))) == 1
                else _(
                    "Does a standard subdivision after {after} begin with {zeros}?",
                    after=odd.after,
                    zeros="0" * (odd.zeros + 1),
                )
            )
            ground = odd.usual.ground if odd.usual else ""
            yield Fault(group.stored(Role.NUMBER)[0], message, [number], explanation=reading, ground=ground)


@rule("question", "54X0.built", universal=True)
def subdivision_unusual(reading: Explanation) -> Faults:
    """May this be appended here?

    One standard subdivision follows another only by instruction, and a class's own way to a place comes before 09.
    """
    for doubt in (each for each in reading.doubts if each.kind in ("chained", "bypassed")):
        message = (
            _(
                "Does an instruction allow {component} after {after}, which has a standard subdivision already?",
                component=doubt.component,
                after=doubt.after,
            )
            if doubt.kind == "chained"
            else _(
                "Does {after} take {component} after 09? It has an instruction of its own for places",
                component=doubt.component,
                after=doubt.after,
            )
        )
        yield Fault(doubt.component, message, explanation=reading, ground=doubt.ground)
