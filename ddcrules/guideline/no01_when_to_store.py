"""No. 1: components are stored unless WebDewey lists the whole number as one that is not built."""

from collections.abc import Iterator

from ..dewey.explanation import Explanation
from ..dewey.lexicon import Lexicon, way_of
from ..dewey.splitting import split
from ..dewey.table import is_printed
from ..fields import Role
from ..notation import Notation, Number
from ..record import Field, Group, Stored
from ..registry import COMPONENTS, NOT_COVERED, Fault, Faults, Guesser, Work, joined, rule
from ..scheme import Scheme
from ..text import _
from .no02_built_table_numbers import parts_of
from .no03_bridges import stored_parts, without_bridges
from .no06_two_bases import has_plain_beside, is_built_with_table_1, listed
from .odds import POSSIBLY, PROBABLY, Odds, estimate
from .worksheet import Worksheet

ONLY_STORED = "einzelablage-9.stored", "einzelablage-13.after"


def decide_on_components(sheet: Worksheet) -> str:
    """`build`: the clause by which the finished number has components. A plain one keeps only what is not appended."""
    number, scheme = sheet.draft.number, sheet.scheme
    entry = scheme.entries.get(number) if scheme else None
    if entry is None:
        return "einzelablage-1.absent" if scheme and scheme.complete else "54X0.number"
    if entry.built != "no":
        return f"einzelablage-1.{entry.built}"
    if number != sheet.base:
        kept = {key: clause for key, clause in sheet.stored.items() if clause in ONLY_STORED}
        sheet.omitted += [(str(key[1]), "einzelablage-1.plain") for key in sheet.stored if key not in kept]
        sheet.stored = {(Role.BASE, number): "einzelablage-4.base", **kept}
    return "54X0.number"


@rule("warning", "einzelablage-1.marked", "einzelablage-1.absent")
def components_not_stored(group: Group, scheme: Scheme) -> Faults:
    """Built number without components

    A number that WebDewey lacks, or marks as built, is stored with its components.
    """
    if not (group.is_bare and (number := group.bases[0]).well_formed):
        return
    entry = scheme.entries.get(number)
    if entry is None and not scheme.complete:
        yield NOT_COVERED
    elif entry is None:
        yield Fault(
            number, _("{number} is not in WebDewey, so it was built; but its components are not stored", number=number)
        )
    elif entry.built == "marked":
        message = _("WebDewey marks {number} as built, but its components are not stored", number=number)
        yield Fault(number, message, stored_parts(entry) or None)


@rule("warning", "einzelablage-1.absent", "einzelablage-1.unmarked", "einzelablage-4.unbuilt")
def probably_built(
    group: Group, work: Work, reading: Explanation, guess: Guesser, scheme: Scheme | None, lexicon: Lexicon | None
) -> Faults:
    """Built number not taken apart

    A number in 5401 or 5402 that the guideline or its own digits show to be built is stored with its components.
    """
    for stored, (parts, share, ground) in _built_numbers(group, reading, guess, scheme, lexicon):
        if share >= PROBABLY and not (work.dated and listed(stored.notation, scheme)):  # by its date, no. 6 judges that
            message = _(
                "{number} is built, so its components are stored instead: {parts}",
                number=stored.notation,
                parts=joined(parts),
            )
            yield Fault(stored, message, _stored_for(stored, parts), ground=ground)


@rule("question", "einzelablage-1.absent", "einzelablage-4.unbuilt")
def possibly_built(
    group: Group, reading: Explanation, guess: Guesser, scheme: Scheme | None, lexicon: Lexicon | None
) -> Faults:
    """Is the number built?

    A stored number that may be built is looked up in WebDewey.
    """
    for stored, (parts, share, ground) in _built_numbers(group, reading, guess, scheme, lexicon):
        if POSSIBLY <= share < PROBABLY:
            message = _(
                "Does WebDewey list {number} as not built? If not, store {parts}",
                number=stored.notation,
                parts=joined(parts),
            )
            yield Fault(stored, message, _stored_for(stored, parts), ground=ground)


def _built_numbers(
    group: Group, reading: Explanation, guess: Guesser, scheme: Scheme | None, lexicon: Lexicon | None
) -> Iterator[tuple[Stored, Odds]]:
    """Each stored number that may be built, unless WebDewey has said whether it is."""
    for stored in group.stored(*COMPONENTS):
        number = stored.notation
        exported = scheme.entries.get(number) if scheme else None
        if (scheme and scheme.complete) or (exported and exported.built != "unmarked"):
            continue
        if not isinstance(number, Number):
            if (found := split(number)) and not parts_of(number):  # what is surely built, no. 2 reports
                yield stored, Odds(list(found.parts), POSSIBLY, found.ground)
        elif number.well_formed and not has_plain_beside(stored, group):
            is_continued = _is_continued(number, group, reading)
            if (entry := listed(number, scheme)) and entry.parts:
                if is_built_with_table_1(number, entry) and not is_continued:
                    yield stored, Odds(stored_parts(entry), PROBABLY, "scheme" if exported else "guideline")
            elif is_printed(number.digits) or (is_continued and not reading.swallowed_by(number)):
                continue
            elif odds := estimate(number, reading, group, guess, lexicon):
                yield stored, odds


def _is_continued(number: Number, group: Group, reading: Explanation) -> bool:
    """It is the base, and a stored component gives its last digits or goes on from them, as T2--44 does in 720.9."""
    own = "".join(each.digits for each in reading.segments if each.component == number)
    leads_on = any(each.pattern == "stored-bridge" for each in reading.segments[1:2])
    return number in group.bases and (own != number.digits or leads_on)


def _stored_for(stored: Stored, parts: list[Notation]) -> list[Notation | Field]:
    """One that the guideline names as listed without the symbol stays beside its parts."""
    return [*parts, stored.field] if listed(stored.notation, None) else [*parts]


@rule("warning", "einzelablage-1.absent", "groups.all")
def component_missing(group: Group, reading: Explanation, guess: Guesser) -> Faults:
    """Component missing

    Whatever was appended from the schedules or the tables is stored.
    """
    number, gaps = reading.number, [implied for stored, implied in reading.misfits if stored is None]
    missing = [each for each in gaps if each]
    if missing and len(gaps) == len(reading.misfits):
        missing = _likeliest(group, reading, guess) or missing
    if missing:
        message = _("{number} has {implied}, which is not stored", number=number, implied=joined(missing))
        if missing[1:]:
            message = _("{number} has {implied}, which are not stored", number=number, implied=joined(missing))
        role = Role.TABLE if missing[0].table else Role.SCHEDULE
        yield Fault(role, message, missing, explanation=reading, ground=reading.ground)
    elif gaps:
        message = _("no stored component gives the marked digits of {number}", number=number)
        yield Fault(group.stored(Role.NUMBER)[0], message, explanation=reading)


def _likeliest(group: Group, reading: Explanation, guess: Guesser) -> list[Notation]:
    """The digits may be cut in several ways. This is what is missing by the likeliest that has all that is stored."""
    appended = [each.component for each in reading.segments if each.component and each.role != "base"]
    for each in guess(reading.number):
        if each.bases[0] in group.bases and set(without_bridges(appended)) < set(each.components):
            return [component for component in each.components if component not in group.schedule + group.tables]
    return []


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
    is_taken_apart = group.is_bare and usual[1:]  # then the rules above speak
    if count >= ways[own] and reading.verdict != "conflict" and not is_taken_apart:
        message = _(
            "Which is right? Other groups ({count}) store {number} as {way}",
            count=count,
            number=reading.number,
            way=joined(usual),
        )
        yield Fault(group.stored(Role.NUMBER)[0], message, ground="catalogue")
