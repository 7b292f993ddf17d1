"""Backwards: which digits of a number come from which of its stored components."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import partial
from itertools import product

from ..notation import Notation, Number, TableNumber, significant
from ..record import Group
from ..scheme import Scheme
from ..text import Error, Text
from .patterns import looks_like
from .reading import Explanation, Segment, SegmentRole, Verdict
from .walk import Opening, Path, Step, entries, possible_bases, starts, walk

MOST_DIGITS = 64
MOST_COMPONENTS = 24

# What a step costs. A reading that needs no assumption always beats one that does, and that beats a conflict.
COST = {
    "stored": 0.1,
    "entry": 0.6,
    "cut": -1,  # with its left-over component, just less than an unknown instruction
    "again": 1,
    "finer": 3,
    "loose": 3.5,
    "unappended": 4,
    "unlisted": 5,
    "mistyped": 11,
    "guessed": 20,
    "unknown": 25,
}


def _known(path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """Stored components and add-table entries, under a named pattern."""
    for opening in openings:
        row, context, zeros, rest = opening
        if row.source is None:
            yield from ((step, COST["entry"]) for step in entries(path, opening))
            continue
        for component in path.left:
            digits = component.table == row.source.table and row.appended(component, context)
            if digits and rest.startswith(digits):
                yield Step("stored", digits, component, row, zeros), COST["stored"] + 0.02 * zeros


def _assumed(number: str, path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """All of `_known`, and what takes an assumption or is a conflict."""
    yield from _known(path, openings)
    placed = tuple(step.component for step in path.steps if step.kind == "stored" and step.component)
    again = _known(path._replace(left=placed), openings) if placed else ()  # stored once, a component may serve twice
    yield from ((step, cost + COST["again"]) for step, cost in again if step.component)
    yield from _guessed(path, openings)
    if path.at < path.covers or path.area is not None:
        return
    rest, last = number[path.at :], path.steps[-1]
    yield Step("unknown", rest[0]), 2.5 if last.kind == "unknown" else COST["unknown"]
    if last.kind == "base" and any(c.table == "T2" and rest.startswith(f"9{c.digits}") for c in path.left):
        yield Step("unlisted", "9"), COST["unlisted"]  # many classes keep their 9 for places
    if path.at < 3 or last.kind in ("unknown", "unlisted", "guessed"):
        return
    place_is_due = any(row.at and row.source and row.source.table == "T2" for row, *_ in openings)
    yield from _unknown_instruction(path, rest, place_is_due)
    by_chance = last.kind == "loose" and len(last.digits) == 1
    if not (place_is_due or by_chance or number[path.at - 1] == "0" or _tail_is_due(path, openings)):
        yield from _unknown_add_table(path, rest)


def _tail_is_due(path: Path, openings: list[Opening]) -> bool:
    """A known instruction fits these digits and takes a stored schedule number, so they are no add table's."""
    return any(
        row.root
        and any(not each.table and row.appended(each, context) for each in path.left)
        and any(row.guesses(rest, context))
        for row, context, _, rest in openings
    )


def _guessed(path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """Components that the digits imply but that are not stored, or are stored more finely."""
    for row, context, zeros, rest in openings:
        for component, digits in row.guesses(rest, context):
            step = Step("guessed", digits, component, row, zeros)
            if component.table in ("T1", "T2"):
                wanted, cost = path.at + len(step.written) > path.covers, COST["guessed"] - 1
            else:  # a zero in a tail would hide a standard subdivision
                wanted, cost = path.at >= path.covers and "0" not in digits, COST["guessed"]
            if wanted and any(_is_end_of(component, stored, digits) for stored in path.left):
                yield step, COST["cut"]
            elif wanted and any(_resembles(component, stored) for stored in path.left):
                yield step, COST["mistyped"] + 0.1 * zeros - 0.01 * len(digits)
            elif wanted:
                yield step, cost + 0.1 * zeros - 0.01 * len(digits)
            for stored in path.left:
                if _coarser(component, stored):
                    yield Step("finer", digits, stored, row, zeros), COST["finer"]


def _is_end_of(implied: Notation, stored: Notation, appended: str) -> bool:
    """Whether only the end of the implied component was stored: just what was appended, or what follows the base."""
    end = stored.digits.rstrip("0")
    cut_short = implied.table == stored.table and implied.digits[1:].endswith(end)
    return cut_short and end in (appended, appended[1:])


def _resembles(implied: Notation, stored: Notation) -> bool:
    """Whether the stored component is the implied one with a digit lost, added or changed."""
    short, long = sorted((implied.digits, stored.digits), key=len)
    if implied.table != stored.table or implied == stored:
        return False
    if len(short) == len(long):
        return len(short) > 1 and sum(a != b for a, b in zip(short, long, strict=True)) == 1
    return any(long[:at] + long[at + 1 :] == short for at in range(len(long) - 1))


def _coarser(appended: Notation, stored: Notation) -> bool:
    """A place or a period may be stored more finely than it is appended."""
    scalable = stored.table == "T2" or (stored.table == "T1" and appended.digits.startswith("090"))
    finer = stored != appended and stored.digits.startswith(appended.digits)
    return scalable and stored.table == appended.table and finer


def _unknown_instruction(path: Path, rest: str, place_is_due: bool) -> Iterator[tuple[Step, float]]:
    """A stored component, or its tail, under an instruction that the table does not have."""
    for component in path.left:
        whole = component.digits.rstrip("0")
        drops = {"T1": 0, "T2": 3 if path.steps[-1].kind == "base" and not place_is_due else 1}
        if path.steps[-1].digits.endswith("0"):  # after a filling zero the tail of a place would match by chance
            drops["T2"] = 1
        for drop in range(min(len(whole), drops.get(component.table, len(whole)))):
            for zeros in range(1 if component.table and drop and len(whole) - drop < 2 else 2):
                if rest.startswith("0" * zeros + whole[drop:]):
                    yield Step("loose", whole[drop:], component, None, zeros), COST["loose"] + 0.01 * (drop + zeros)


def _unknown_add_table(path: Path, rest: str) -> Iterator[tuple[Step, float]]:
    """A few digits that do not look like Table 1. After 09 and a place, an entry 02X may look like it."""
    run = rest[0] + rest[1:].partition("0")[0]
    if run in ("021", "028") and path.contexts[0][0] == "T1" and path.contexts[-1][0] == "T2":
        fits = True
    elif run[0] == "0":
        fits = run == "04" or (len(run) > 2 and run[1] != "9" and not looks_like("T1", run[:3]))
    else:
        places = [component.digits for component in path.left if component.table == "T2"]
        fits = path.contexts[-1][0] not in ("T1", "T2") and not any(_nearly(rest, place) for place in places)
    if fits:
        for end in range(min(len(run), 3) if run[0] == "0" else 1, min(len(run), 5) + 1):
            yield Step("unlisted", run[:end]), COST["unlisted"] + 0.1 * end


def _nearly(rest: str, place: str) -> bool:
    """Whether the digits are this place with one slip of the finger: then no add table is assumed."""
    wrong = sum(a != b for a, b in zip(rest, place, strict=False))
    return (len(place) > 1 and len(rest) >= len(place) and wrong == 1) or rest.startswith(place, 1)


def _unappended(path: Path, number: str) -> tuple[Notation, ...]:
    """What is left over, but for exact repeats and for the built twin of a schedule number (guideline no. 6)."""
    if not path.left:
        return ()
    placed, at = set(), 0
    for step in path.steps:
        at += len(step.written)
        if step.component and step.kind != "guessed":
            placed.add(step.component)
        if isinstance(step.component, Number) and step.kind != "base":
            built = significant(step.component) + number[at:]
            placed |= {
                c for c in path.left if isinstance(c, Number) and c > step.component and built.startswith(c.digits)
            }
    return tuple(component for component in path.left if component not in placed)


def _best(number: str, first: list[Path], scheme: Scheme | None) -> Path | None:
    def price(path: Path) -> float:
        return path.cost + COST["unappended"] * len(_unappended(path, number))

    beam = 24 if len(number) <= 30 else 8
    known = min(walk(number, first, _known, scheme, beam), key=price, default=None)
    if known and not _unappended(known, number):
        return known
    return min(walk(number, first, partial(_assumed, number), scheme, beam), key=price, default=known)


def _conflicts(step: Step, path: Path, unappended: tuple[Notation, ...]) -> bool:
    """A component that is not stored is a conflict where its pattern is certain, or another stands in its place."""
    if step.kind != "guessed" or step.component is None or step.row is None:
        return step.kind == "unknown" or (step.kind == "unlisted" and any(c.table == "T1" for c in unappended))
    base = path.base.digits  # 943.6 may be followed by digits that WebDewey lists, rather than by a place
    overlaps = step is path.steps[1] and len(base) > 3 and (path.steps[0].digits + step.written).startswith(base)
    overlaps &= path.steps[0].digits != base
    certain = step.row.pattern.zeros or (step.component.table == "T2" and not overlaps)
    return certain or any(other.table == step.component.table for other in unappended)


def _assumption(step: Step) -> Text | None:
    digits, component = step.digits, step.component
    return {
        "finer": Text(
            f"{component} is appended only as far as {digits}, as under standing room",
            f"{component} ist nur bis {digits} angehängt, wie bei einem Stehplatz",
        ),
        "loose": Text(
            f"an add instruction that is not known here takes {digits} from {component}",
            f"eine hier nicht bekannte Anweisung übernimmt {digits} aus {component}",
        ),
        "unlisted": Text(
            f"{digits} comes from an add table that is not known here",
            f"{digits} stammt aus einer hier nicht bekannten Anhängetafel",
        ),
        "guessed": Text(
            f"{digits} comes from an add table; otherwise {component} is missing",
            f"{digits} stammt aus einer Anhängetafel; andernfalls fehlt {component}",
        ),
    }.get(step.kind)


def _segments(step: Step, scheme: Scheme | None) -> Iterator[Segment]:
    pattern, lead = (step.row.pattern.name, step.row.lead) if step.row else ("", "")
    if step.zeros:
        yield Segment("0" * step.zeros, "facet", pattern=pattern)
    if step.row and lead:
        yield Segment(
            lead, "bridge" if step.row.pattern.zeros else "add-table" if lead.strip("0") else "facet", None, pattern
        )
    if step.kind == "guessed":
        yield Segment(step.digits, "unknown", None, pattern, implied=step.component)
    elif step.component is None:
        yield Segment(step.digits, "add-table" if step.kind == "entry" else "unknown", None, pattern)
    else:
        role: SegmentRole = "base" if step.kind == "base" else "table" if step.component.table else "schedule"
        entry = scheme.entries.get(step.component) if scheme else None
        yield Segment(step.digits, role, step.component, pattern, caption=entry.caption if entry else "")


def _merged(steps: tuple[Step, ...]) -> Iterator[Step]:
    """Unknown digits are searched one by one, and shown as a run."""
    run = ""
    for step in steps:
        if step.kind == "unknown":
            run += step.digits
            continue
        if run:
            yield Step("unknown", run)
        run = ""
        yield step
    if run:
        yield Step("unknown", run)


def _misfits(
    wrong: list[Step], unappended: tuple[Notation, ...]
) -> tuple[tuple[Notation | None, Notation | None], ...]:
    """Pair the digits that nothing gives with the left-over components that resemble them most."""

    def likeness(pair: tuple[int, Notation]) -> float:
        step, stored = wrong[pair[0]], pair[1]
        implied = step.component.digits if step.component else step.digits
        same_table = step.component is not None and step.component.table == stored.table
        ratio = SequenceMatcher(None, implied, stored.digits).ratio()
        return ratio + same_table if same_table or step.component is None or ratio == 1 else -1

    stored_for: dict[int, Notation] = {}
    for at, stored in sorted(product(range(len(wrong)), unappended), key=likeness, reverse=True):
        if at not in stored_for and stored not in stored_for.values() and likeness((at, stored)) >= 0:
            stored_for[at] = stored
    return tuple(dict.fromkeys((stored_for.get(at), step.component) for at, step in enumerate(wrong)))


def explanation(number: Number, path: Path, scheme: Scheme | None, spare: tuple[Notation, ...] = ()) -> Explanation:
    """Put a reading into words."""
    unappended = spare + _unappended(path, number.digits)
    segments = tuple(segment for step in _merged(path.steps) for segment in _segments(step, scheme))
    if wrong := [step for step in _merged(path.steps) if _conflicts(step, path, unappended)]:
        return Explanation(number, "conflict", segments, unappended, misfits=_misfits(wrong, unappended))
    assumptions = [text for step in path.steps if step.kind not in ("base", "stored") and (text := _assumption(step))]
    assumptions += [
        Text(
            f"{each} is stored but not appended, as under standing room",
            f"{each} ist abgelegt, aber nicht angehängt, wie bei einem Stehplatz",
        )
        for each in unappended
        if each not in spare
    ]
    assumptions += [
        Text(f"{each} has no part in the number", f"{each} hat an der Notation keinen Anteil") for each in spare
    ]
    verdict: Verdict = "plausible" if assumptions else "exact"
    return Explanation(number, verdict, segments, unappended, tuple(assumptions))


def _without_base(
    number: Number, base: Number | None, left: tuple[Notation, ...], scheme: Scheme | None
) -> Explanation:
    """No stored base fits. Show what the other components explain, and the base that this leaves."""
    digits = number.digits
    length = len(base.text) if base else 3  # of equal readings, take the base that is about as long as the stored one
    first = [
        p
        for each in possible_bases(digits)
        for p in starts(each, digits, scheme, left, 0.02 * abs(length - len(each.text)))
    ]
    path = _best(digits, first, scheme)
    found = (
        explanation(number, path, scheme) if path else Explanation(number, "conflict", (Segment(digits, "unknown"),))
    )
    # Only propose a base that completes the reading, and is not just the whole number.
    sure = found.verdict == "exact" and path is not None and (path.base != number or len(number.text) <= length)
    segments = [
        Segment(s.digits, "unknown", implied=s.component if sure else None) if s.role == "base" else s
        for s in found.segments
    ]
    return Explanation(number, "conflict", tuple(segments), found.unappended, wrong_base=base)


def _size(group: Group) -> tuple[int, int]:
    return len(group.number.digits) if group.number else 0, len(group.bases + group.schedule) + len(group.tables)


def within_limits(group: Group) -> bool:
    digits, count = _size(group)
    return digits <= MOST_DIGITS and count <= MOST_COMPONENTS


def explain(group: Group, scheme: Scheme | None = None) -> Explanation:
    """Find the best-supported reading of a group. The order of its components never matters.

    Raises `Error` if it has no well-formed full number, or more than 64 digits or 24 components.
    """
    number = group.number
    if number is None:
        raise Error(Text("there is no full number to explain", "es gibt keine vollständige Notation zu erklären"))
    if not number.well_formed:
        raise Error(number.complaint)
    digits, (_, count) = number.digits, _size(group)
    if not within_limits(group):
        raise Error(
            Text(
                f"{len(digits)} digits and {count} components: the limits are {MOST_DIGITS} and {MOST_COMPONENTS}",
                f"{len(digits)} Ziffern und {count} Bestandteile: die Grenzen sind {MOST_DIGITS} und {MOST_COMPONENTS}",
            )
        )
    stored: list[Number | TableNumber] = [*sorted(group.schedule), *sorted(group.tables)]
    left = tuple(component for component in stored if component.well_formed)
    bases = sorted({base for base in group.bases if base.well_formed})
    if group.is_bare:
        return explanation(number, Path(0, len(digits), number, (Step("base", digits, number),), ()), scheme)
    path = _best(digits, [path for base in bases for path in starts(base, digits, scheme, left)], scheme)
    if path is None:
        return _without_base(number, min(group.bases, default=None), left, scheme)
    spare = [base for base in bases if base != path.base and not digits.startswith(significant(base))]
    return explanation(number, path, scheme, (*spare, *(each for each in stored if not each.well_formed)))
