"""Questions where our table does not bear a group out, or where DNB's records differ from its documents."""

from ..dewey.explanation import Explanation
from ..dewey.rows import looks_like
from ..fields import Role
from ..guideline.no03_bridges import BRIDGES
from ..guideline.no04_whole_and_unbuilt import is_single
from ..guideline.no11_exhibitions import EXHIBITION
from ..notation import Span
from ..record import Group
from ..registry import Fault, Faults, IsBuilt, Work, joined, rule
from ..scheme import Scheme
from ..text import _
from .lexicon import Lexicon, way_of

PERSONS = Span.of("T1--092")
"""In DNB's records, a number for an artist or another person goes without T1--074. No. 11 is silent on that."""
ARTS = Span.of("700-799")
"""Here 092 is a person even where it is part of the base, as in 709.2."""


@rule("question", "einzelablage-1.absent", "einzelablage-7.other")
def digits_unexplained(group: Group, reading: Explanation) -> Faults:
    """Where do these digits come from?

    Digits that no stored component gives are right only if they come from an internal add table.
    """
    for doubt in (each for each in reading.doubts if each.kind in ("unlisted", "guessed")):
        message = _(
            "Does an add table at {after} give {digits}? If not, a component is missing, or the base is longer",
            after=doubt.after,
            digits=doubt.digits,
        )
        yield Fault(group.stored(Role.NUMBER)[0], message, explanation=reading)


@rule("question", "einzelablage-1.absent")
def stored_differently(group: Group, reading: Explanation, lexicon: Lexicon) -> Faults:
    """Stored in another way elsewhere

    A catalogue stores the same number in the same way.
    """
    ways, own = lexicon.ways_of(reading.number), way_of(group, reading)
    if not (others := [(count, way) for way, count in ways.items() if way != own]):
        return
    count, usual = max(others)
    is_taken_apart = group.is_bare and usual[1:]  # then the rules on built numbers speak
    if count >= ways[own] and reading.verdict != "conflict" and not is_taken_apart:
        message = _(
            "Which is right? Other groups ({count}) store {number} as {way}",
            count=count,
            number=reading.number,
            way=joined(usual),
        )
        yield Fault(group.stored(Role.NUMBER)[0], message, ground="catalogue")


@rule("question", "einzelablage-4.listed", only=lambda group: group.tables)
def subdivision_unknown(group: Group, built: IsBuilt, scheme: Scheme | None) -> Faults:
    """Is this a standard subdivision?

    Table 1 is short, so a number that is not known to be in it is looked up.
    """
    for number in (each for each in group.tables if each.table == "T1" and each not in BRIDGES):
        is_known = looks_like("T1", number.digits) or built(number).ground or (scheme and scheme.complete)
        if not is_known and is_single(number, built):
            yield Fault(number, _("Does WebDewey list {number}?", number=number), ground="recall")


@rule("question", "einzelablage-4.whole", "54X2.whole")
def instruction_unknown(reading: Explanation) -> Faults:
    """Is there such an add instruction?

    Where no add instruction is known, only WebDewey can tell whether a stored component is the right one.
    """
    for doubt in (each for each in reading.doubts if each.kind == "loose"):
        message = _(
            "Does an instruction at {after} add {digits} from {component}?",
            after=doubt.after,
            digits=doubt.digits,
            component=doubt.component,
        )
        yield Fault(doubt.component, message, explanation=reading)


@rule("question", "einzelablage-6.add-table", "einzelablage-4.base")
def base_unusual(reading: Explanation, built: IsBuilt) -> Faults:
    """Is this the base?

    The base is the class on which the number is built. A second one adds Table 1 or an add table's entry to it.
    """
    for kind, after, __, component, ground, _row in reading.doubts:
        if kind == "above":
            message = _("Is {after} the base? With {component}, a class below it is", after=after, component=component)
            yield Fault(after, message, explanation=reading, ground=ground)
        elif kind == "double" and component and built(component).listed != "unmarked":
            message = _(
                "Is {longer} built on {base} with an add table? If not, only one of them is the base",
                longer=component,
                base=after,
            )
            yield Fault(after, message, explanation=reading)


@rule("question", "einzelablage-11.form", only=lambda group: group.position == 1)
def exhibition_form_missing(group: Group, work: Work) -> Faults:
    """Exhibition catalogue without T1--074

    An exhibition catalogue gets T1--074, unless an add table has an entry of its own for that.
    """
    if not work.exhibition or not group.number or (group.number in ARTS and "092" in group.number.digits):
        return
    if not any(each == EXHIBITION or each in PERSONS for each in group.tables):
        message = _(
            "The record is an exhibition catalogue. Is T1--074 missing, or does an add table have its own entry for it?"
        )
        yield Fault(Role.TABLE, message)
