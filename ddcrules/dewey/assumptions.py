"""The steps of a reading that take an assumption or are a conflict, each with its cost."""

from collections.abc import Iterator
from functools import lru_cache

from ..notation import Notation, significant
from .costs import Cost
from .labels import label
from .moves import Move
from .path import Path, Step, takes_place_inside
from .rows import looks_like
from .splitting import split

Priced = Iterator[tuple[Step, float]]


def is_twin(built: Notation, plain: Notation) -> bool:
    """Whether one schedule number is the other with a standard subdivision, as 330.0151 is of 330."""
    if built.table or plain.table or built == plain:
        return False
    start = significant(plain)
    return built.digits.startswith(start + "0") and looks_like("T1", "0" + built.digits[len(start) :].lstrip("0")[:1])


@lru_cache(maxsize=4096)
def is_no_place(place: Notation) -> bool:
    """No label knows it, nor anything above it."""
    return label(place) is None


def for_zeros(path: Path, step: Step) -> float:
    if not path.counts_zeros(step):
        return 0
    if usual := path.usual_zeros():
        return Cost.ZEROS * (step.zeros not in usual.counts)
    return Cost.ODD * (bool(step.zeros) + path.is_closed())


def assumed_steps(path: Path, moves: list[tuple[Move, int, str]]) -> Priced:
    guessed = list(_guessed(path, moves))
    yield from guessed
    if path.at < path.covers or path.area is not None:
        return
    rest, last = path.rest, path.steps[-1]
    yield Step("unknown", rest[0]), Cost.UNKNOWN_DIGIT if last.kind == "unknown" else Cost.UNKNOWN
    if last.kind == "base" and any(each.table == "T2" and rest.startswith(f"9{each.digits}") for each in path.left):
        yield Step("unlisted", "9"), Cost.UNLISTED  # many classes keep their 9 for places
    if path.at < 3 or last.kind in ("unknown", "guessed"):
        return
    if any(not step.is_subdivision for step, __ in guessed):
        return  # an instruction is known for these digits, so no unknown one is assumed
    if _goes_on(path):  # unless another stored component has these very digits, and too many for chance
        yield from (each for each in _unknown_instruction(path) if last.kind == "stored" and each[0].digits[1:])
    elif last.kind != "unlisted":
        yield from _unknown_instruction(path)
        by_chance = last.kind == "loose" and len(last.digits) == 1
        place_is_due = last.kind == "base" and rest[0] != "0" and _is_refined(path)
        if not (place_is_due or by_chance or path.digits[path.at - 1] == "0"):
            yield from _unknown_add_table(path)


def _goes_on(path: Path) -> bool:
    """Whether the next digit can only be more of the last component, or of one that the last digits lead to."""
    last, rest = path.steps[-1], path.rest
    if rest[0] == "0":
        return False
    if path.before is None:  # a place, a language or a tail goes on through a base such as 914 or 431
        heads = [last.digits[:end] for end in (1, 2) if len(last.digits) == 3]
        moves = [(head, move) for head in heads for move in path.table.at(("", head)) if not move.lead]
        return any(len(head + each) > 3 for head, move in moves for __, each in move.reads(path.digits[len(head) :]))
    if last.kind == "entry":
        led = [move for move in path.before.moves() if move.lead == last.digits and not move.row.pattern.zeros]
        return any(any(move.wholes(rest)) for move in led)
    return last.kind == "stored" and bool(last.component and last.component.table != "T1")


def _is_refined(path: Path) -> bool:
    """A stored place lies within the base's own, as T2--44 in 914, so it is this place that must follow."""
    areas = [area for __, area, end in path.table.openings(path.base) if area and not end]
    return any(each.table == "T2" and each.digits.startswith(area) for area in areas for each in path.left)


def _guessed(path: Path, moves: list[tuple[Move, int, str]]) -> Priced:
    """Components that the digits imply but that are not stored, or are stored more finely."""
    for move, zeros, rest in moves:
        for component, digits in move.reads(rest):
            step = Step("guessed", digits, component, move.row, move.lead, zeros)
            cost = for_zeros(path, step)
            for stored in (each for each in path.left if _is_finer(each, component)):
                yield step._replace(kind="finer", component=stored), Cost.FINER + cost
            if path.at + len(step.written) <= path.covers or any(is_twin(component, each) for each in path.left):
                continue
            if (found := split(component, path.table)) and found.ground != "recall":
                continue  # it is its parts that would be stored
            cost += Cost.ANYWHERE * step.is_subdivision + Cost.MISSING_DIGIT * len(digits)
            cost += Cost.STRANGE_PLACE * (component.table == "T2" and is_no_place(component))
            alike = [stored for stored in path.left if _resembles(component, stored)]
            if any(_is_no_chance(step, stored) for stored in alike):
                yield step, cost + Cost.SURE_SLIP
            elif alike:
                yield step, cost + (Cost.SLIP_ANYWHERE if step.is_subdivision else Cost.SLIP)
            elif path.at >= path.covers or component.table or len(path.base.digits) == 3:
                yield step, cost + _missing(component, move, path)


def _missing(component: Notation, move: Move, path: Path) -> float:
    after_point = "" if component.table or move.row.root.startswith("country") else component.digits[3:]
    return (
        Cost.MISSING
        + Cost.SAME_TABLE * any(component.table == stored.table for stored in path.left)
        + Cost.NEXT_MISSING * (path.steps[-1].kind == "guessed")
        + Cost.ZERO_FIRST * after_point.startswith("0")
        + Cost.ZERO_LATER * ("0" in after_point[1:])
    )


def _resembles(implied: Notation, stored: Notation) -> bool:
    """Whether the stored component is the implied one with a digit lost, added or changed, or from another table."""
    short, long = sorted((significant(implied), significant(stored)), key=len)
    if implied.table != stored.table or implied == stored:
        return implied != stored and short == long
    if len(short) == len(long):
        differing = [at for at in range(len(short)) if short[at] != long[at]]
        swapped = len(differing) == 2 and differing[1] == differing[0] + 1 and sorted(short) == sorted(long)
        return len(short) > 1 and (len(differing) == 1 or swapped)
    return long.endswith(short) or any(long[:at] + long[at + 1 :] == short for at in range(len(long)))


def _is_no_chance(step: Step, stored: Notation) -> bool:
    assert step.component is not None
    if step.component.table != stored.table:
        return len(step.digits) >= 3
    return not step.is_subdivision and len(step.digits) >= 3 and len(step.component.digits) == len(stored.digits) >= 4


def _is_finer(stored: Notation, appended: Notation) -> bool:
    """A place or a period may be stored more finely than it is appended."""
    scalable = stored.table == "T2" or (stored.table == "T1" and appended.digits.startswith("090"))
    finer = stored != appended and stored.digits.startswith(appended.digits)
    return scalable and stored.table == appended.table and finer


def _unknown_instruction(path: Path) -> Priced:
    """A stored component, or its tail, under an instruction that the table does not have."""
    last, rest = path.steps[-1], path.rest
    # The tail of a place would match by chance, except right after the base.
    drops = {"T2": 3 if last.kind == "base" and not last.digits.endswith("0") else 1}
    stored = [*path.left, *(step.component for step in path.steps[1:] if step.component)]
    for component in path.left:
        if (
            (component.table == "T2" and takes_place_inside(path.base, path.table))
            or (component.table and component.digits[0] == "0")
            or any(is_twin(component, each) for each in stored)
        ):
            continue
        whole = component.digits.rstrip("0")
        for drop in range(min(len(whole), drops.get(component.table, len(whole)))):
            for zeros in range(1 if component.table and drop and len(whole) - drop < 2 else 2):
                if rest.startswith("0" * zeros + whole[drop:]):
                    step = Step("loose", whole[drop:], component, zeros=zeros)
                    yield step, Cost.LOOSE + Cost.LOOSE_DIGIT * (drop + zeros)


def _unknown_add_table(path: Path) -> Priced:
    """A few digits that are no standard subdivision here, by their shape or by the zeros that the class takes."""
    rest = path.rest
    run = rest[0] + rest[1:].partition("0")[0]
    if run[0] == "0":
        usual = path.usual_zeros()
        own = usual is not None and 0 not in usual.counts and not any(each.table == "T1" for each in path.left)
        fits = len(run) > 1 and run[1] != "9" and (own or run == "04" or not looks_like("T1", run[:3]))
    else:
        places = [component.digits for component in path.left if component.table == "T2"]
        fits = path.contexts[-1][0] not in ("T1", "T2") and not any(_is_nearly(rest, place) for place in places)
    for end in range(min(len(run), 3) if run[0] == "0" else 1, min(len(run), 5) + 1) if fits else ():
        yield Step("unlisted", run[:end]), Cost.UNLISTED + Cost.UNLISTED_DIGIT * end


def _is_nearly(rest: str, place: str) -> bool:
    """Whether the digits are this place with one slip of the finger: then no add table is assumed."""
    if f"09{place}" in rest:
        return False
    wrong = sum(a != b for a, b in zip(rest, place, strict=False))
    swapped = wrong == 2 and sorted(rest[: len(place)]) == sorted(place)
    return (len(place) > 1 and len(rest) >= len(place) and (wrong <= 1 or swapped)) or rest.startswith(place, 1)
