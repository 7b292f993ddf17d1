"""No. 1: components are stored unless WebDewey lists the whole number as one that is not built."""

from collections.abc import Iterator

from ..dewey.explanation import Explanation
from ..dewey.lexicon import Lexicon, way_of
from ..dewey.splitting import split
from ..dewey.table import is_printed
from ..fields import Role
from ..notation import Notation, Number, parse_notation, significant
from ..record import Field, Group, Stored
from ..registry import NOT_COVERED, Fault, Faults, Guesser, Work, joined, rule
from ..scheme import Scheme
from ..text import _
from .no02_built_table_numbers import parts_of
from .no03_bridges import BRIDGES, stored_parts, without_bridges
from .no06_two_bases import listed
from .worksheet import Worksheet

ONLY_STORED = "einzelablage-9.stored", "einzelablage-13.after"
PROBABLY, POSSIBLY = 0.96, 0.65
"""From these shares of the odds on, a stored number that looks built draws a warning, or a question."""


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
    for stored, parts, odds, ground in _built_numbers(group, reading, guess, scheme, lexicon):
        if odds >= PROBABLY and not (work.dated and listed(stored.notation, scheme)):  # by its date, no. 6 judges that
            message = _(
                "{number} is built, and its components are not stored: {parts}",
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
    for stored, parts, odds, ground in _built_numbers(group, reading, guess, scheme, lexicon):
        if POSSIBLY <= odds < PROBABLY:
            message = _(
                "Does WebDewey list {number} as not built? If not, store {parts}",
                number=stored.notation,
                parts=joined(parts),
            )
            yield Fault(stored, message, _stored_for(stored, parts), ground=ground)


def _built_numbers(
    group: Group, reading: Explanation, guess: Guesser, scheme: Scheme | None, lexicon: Lexicon | None
) -> Iterator[tuple[Stored, list[Notation], float, str]]:
    """Each stored number that may be built, with its parts, the odds that it is, and their ground."""
    for stored in group.stored(Role.BASE, Role.SCHEDULE, Role.TABLE):
        number = stored.notation
        if scheme and (scheme.complete or (number in scheme.entries and scheme.entries[number].built != "unmarked")):
            continue  # WebDewey decides
        if not isinstance(number, Number):
            if (found := split(number)) and not parts_of(number):
                yield stored, list(found.parts), POSSIBLY, found.ground
        elif len(number.digits) > 3 and number.well_formed and not _has_its_parts(stored, group, reading):
            if (entry := listed(number, scheme)) and entry.parts:
                if any(part.table == "T1" for part in entry.parts):
                    yield (
                        stored,
                        stored_parts(entry),
                        1,
                        "scheme" if scheme and number in scheme.entries else "guideline",
                    )
            elif not is_printed(number.digits):
                yield from ((stored, *each) for each in _estimate(number, group, guess, lexicon))


def _has_its_parts(stored: Stored, group: Group, reading: Explanation) -> bool:
    """The plain number stands beside it (no. 6), or stored components give its last digits, as in 720.9 and T2--44."""
    number = stored.notation
    beside = [other for __, other in group.stored(stored.field.spec.role) if other != number]
    own = "".join(each.digits for each in reading.segments if each.component == number)
    overlapped = number in group.bases and own != number.digits
    leads_on = number in group.bases and any(each.pattern == "stored-bridge" for each in reading.segments[1:2])
    return overlapped or leads_on or any(number.digits.startswith(significant(other)) for other in beside)


def _estimate(
    number: Number, group: Group, guess: Guesser, lexicon: Lexicon | None
) -> Iterator[tuple[list[Notation], float, str]]:
    """By the digits, and by what the catalogue does with this number elsewhere."""
    built = [each for each in guess(number) if each.is_built and each.components and number not in each.components]
    odds = sum(each.share for each in built)
    if (
        odds >= (1 - POSSIBLY if lexicon else POSSIBLY) and group.number and not group.is_bare
    ):  # what follows it may speak against that
        others = {*group.schedule, *group.tables} - {number, *BRIDGES}
        fitting = [each for each in guess(group.number) if others <= set(each.components)]
        kept = sum(each.share for each in fitting if number in each.bases + each.components)
        against = kept / sum(each.share for each in fitting) if fitting else 1 - POSSIBLY
        odds = min(odds, 1 - against) if against > 0.2 else odds
    ways = lexicon.ways_of(number) if lexicon else None
    apart = [(count, way) for way, count in (ways or {}).items() if way[1:]]
    if lexicon and apart:
        count, way = max(apart)
        most = count >= max(2, lexicon.bases[number.text])
        yield list(map(parse_notation, way)), max(odds, PROBABLY if most else POSSIBLY), "catalogue"
    elif built:
        elsewhere = bool(lexicon) and any(
            lexicon.built[number.text[:end]] for end in range(5, len(number.text) + 1) if lexicon
        )
        raised = max(odds, POSSIBLY) if elsewhere and odds >= 1 - POSSIBLY else odds
        yield [built[0].bases[0], *built[0].components], raised, "catalogue" if raised > odds else "estimate"


def _stored_for(stored: Stored, parts: list[Notation]) -> list[Notation | Field]:
    """One that the guideline names as listed without the symbol stays beside its parts."""
    entry = listed(stored.notation, None)
    double = [stored.field] if entry and entry.built == "unmarked" else []
    return [*parts, *double]


@rule("warning", "einzelablage-1.absent", "groups.all")
def component_missing(group: Group, reading: Explanation, guess: Guesser) -> Faults:
    """Component missing

    Whatever was appended from the schedules or the tables is stored.
    """
    number, gaps = reading.number, [implied for stored, implied in reading.misfits if stored is None]
    missing = [each for each in gaps if each]
    if missing and len(gaps) == len(reading.misfits):  # the digits may be cut in several ways: take the likeliest
        stored = set(
            without_bridges(each.component for each in reading.segments[1:] if each.component and each.role != "base")
        )
        fitting = (
            each.components for each in guess(number) if each.bases[0] in group.bases and stored < set(each.components)
        )
        missing = [each for each in next(fitting, missing) if each not in group.schedule + group.tables] or missing
    if missing:
        message = _("{number} has {implied}, which is not stored", number=number, implied=joined(missing))
        if missing[1:]:
            message = _("{number} has {implied}, which are not stored", number=number, implied=joined(missing))
        role = Role.TABLE if missing[0].table else Role.SCHEDULE
        yield Fault(role, message, missing, explanation=reading, ground=reading.ground)
    elif gaps:
        message = _("no stored component gives the marked digits of {number}", number=number)
        yield Fault(group.stored(Role.NUMBER)[0], message, explanation=reading)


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
    count, usual = max(((count, way) for way, count in ways.items() if way != own), default=(0, own))
    if count >= max(ways[own], 1) and reading.verdict != "conflict" and not (group.is_bare and usual[1:]):
        message = _(
            "Which is right? Other groups ({count}) store {number} as {way}",
            count=count,
            number=reading.number,
            way=joined(usual),
        )
        yield Fault(group.stored(Role.NUMBER)[0], message, ground="catalogue")
