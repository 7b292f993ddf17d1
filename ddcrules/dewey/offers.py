"""The steps that `explain` may take at a digit, each with its price: known, assumed, or a conflict."""

from collections.abc import Iterator

from ..notation import Notation
from .patterns import looks_like, rows_at
from .walk import Opening, Path, Step, entries, splits

# What a step costs. A reading that needs no assumption always beats one that does, and that beats most conflicts.
COST = {
    "stored": 0.1,
    "entry": 0.6,
    "cut": -1,  # with its left-over component, just less than an unknown instruction
    "again": 1,
    "finer": 3,
    "loose": 3.5,
    "unappended": 4,
    "slip": 4.5,
    "unlisted": 5,
    "mistyped": 11,
    "guessed": 20,
    "unknown": 25,
}


def known_steps(path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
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


def assumed_steps(number: str, path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """All of `known_steps`, and what takes an assumption or is a conflict."""
    yield from known_steps(path, openings)
    placed = tuple(step.component for step in path.steps if step.kind == "stored" and step.component)
    again = known_steps(path._replace(left=placed), openings) if placed else ()  # a component may serve twice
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
    place_is_due |= last.kind == "base" and rest[0] != "0" and _is_refined(path)
    if not (place_is_due or by_chance or number[path.at - 1] == "0" or _tail_is_due(path, openings)):
        yield from _unknown_add_table(path, rest)


def _is_refined(path: Path) -> bool:
    """A stored place lies within the base's own, as T2--44 in 914, so it is this place that must follow."""
    return any(
        area and not end and row.pattern.inside and row.appended(each, context).startswith(area)
        for head, area, end in splits(path.base)
        for row, context in rows_at(("", head))
        for each in path.left
    )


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
                slip = row.at and len(digits) > 1  # too close to a known instruction's notation for chance
                yield step, COST["slip" if slip else "mistyped"] + 0.1 * zeros - 0.01 * len(digits)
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
