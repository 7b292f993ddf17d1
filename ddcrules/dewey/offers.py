"""Read a number against its stored components: the steps that may be taken at a digit, each with its price."""

from collections.abc import Iterable, Iterator
from functools import partial

from ..notation import Notation, Number, significant
from ..scheme import Scheme
from .labels import label
from .patterns import rows_at
from .splitting import split
from .table import looks_like
from .walk import Opening, Path, Step, entries, splits, takes_place_inside, walk, with_place
from .zeros import is_closed, zeros_after

# A reading that needs no assumption always beats one that does, and that beats most conflicts.
COST = {
    "stored": 0,
    "entry": 0.6,
    "again": 1,
    "odd": 2,  # an extra zero, or a further standard subdivision, of which nothing is known
    "finer": 3,
    "loose": 3.5,
    "unappended": 4,
    "slip": 4.5,
    "unlisted": 5,
    "zeros": 5,
    "mistyped": 11,
    "guessed": 20,
    "unknown": 25,
}


def best_reading(number: str, first: Iterable[Path], scheme: Scheme | None) -> Path | None:
    def closing(path: Path) -> float:
        return COST["unappended"] * len(left_over(path, number))

    assumed = COST["again"], partial(_assumed_steps, number)
    return next(walk(number, first, _known_steps, scheme, 16 if len(number) <= 30 else 8, assumed, closing), None)


def is_twin(built: Notation, plain: Notation) -> bool:
    """Whether one schedule number is the other with a standard subdivision, as 330.0151 is of 330."""
    if built.table or plain.table or built.text[0] != plain.text[0] or built == plain:
        return False
    start = significant(plain)
    return built.digits.startswith(start + "0") and looks_like("T1", "0" + built.digits[len(start) :].lstrip("0")[:1])


def left_over(path: Path, number: str) -> tuple[Notation, ...]:
    """What is left over, but for exact repeats and for a schedule number that only doubles one that was placed."""
    if not path.left:
        return ()
    placed = {step.component for step in path.steps if step.kind != "guessed"}
    for before, step in path.trail():
        if isinstance(step.component, Number) and step.kind not in ("base", "guessed"):
            built = significant(step.component) + number[before.at + len(step.written) :]
            placed |= {
                c for c in path.left if not c.table and c.text > step.component.text and built.startswith(c.digits)
            }
    return tuple(component for component in path.left if component not in placed)


def is_judged(path: Path, step: Step) -> bool:
    """Whether the step is a standard subdivision whose zeros stand after the base, not in it."""
    return bool(step.row and step.row.pattern.zeros and path.at + step.zeros >= path.covers)


def _for_zeros(path: Path, step: Step) -> float:
    if not is_judged(path, step):
        return 0
    if usual := zeros_after(path.contexts, path.base):
        return COST["zeros"] * (step.zeros not in usual.counts)
    return COST["odd"] * (bool(step.zeros) + is_closed(path.contexts))


def _without_twins(left: tuple[Notation, ...]) -> tuple[Notation, ...]:
    """The digits of a twin are read from its parts. Schedule numbers come first, so one look tells if there are two."""
    if len(left) < 2 or left[1].table:
        return left
    return tuple(each for each in left if not any(is_twin(each, other) for other in left))


def _known_steps(path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """Stored components and add-table entries, under a row of the table."""
    left = _without_twins(path.left)
    for opening in openings:
        row, context, zeros, rest = opening
        if row.source is None:
            yield from ((step, COST["entry"]) for step in entries(path, opening))
            continue
        for component in left:
            digits = component.table == row.source.table and row.appended(component, context)
            if digits and rest.startswith(digits):
                step = Step("stored", digits, component, row, zeros)
                yield step, _for_zeros(path, step)
            if digits and isinstance(component, Number) and splits(component):
                for place in left:
                    built = with_place(component, place)
                    if built and (digits := row.appended(built, context)) and rest.startswith(digits):
                        yield Step("stored", digits, component, row, zeros, place), 0


def _assumed_steps(number: str, path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """What takes an assumption, or is a conflict."""
    if placed := tuple(step.component for step in path.steps if step.kind == "stored" and step.component):
        again = _known_steps(path._replace(left=placed), openings)  # a component may serve twice
        yield from ((step, cost + COST["again"]) for step, cost in again if step.component)
    guessed = list(_guessed(path, openings))
    yield from guessed
    if path.at < path.covers or path.area is not None:
        return
    rest, last = number[path.at :], path.steps[-1]
    yield Step("unknown", rest[0]), 2.5 if last.kind == "unknown" else COST["unknown"]
    if last.kind == "base" and any(c.table == "T2" and rest.startswith(f"9{c.digits}") for c in path.left):
        yield Step("unlisted", "9"), COST["unlisted"]  # many classes keep their 9 for places
    if path.at < 3 or last.kind in ("unknown", "guessed"):
        return
    if any(step.row and not step.row.pattern.zeros for step, __ in guessed):
        return  # an instruction is known for these digits, so no unknown one is assumed
    if _goes_on(path, rest):  # unless another stored component has these very digits, and too many for chance
        yield from (each for each in _unknown_instruction(path, rest) if last.kind == "stored" and each[0].digits[1:])
        return
    if last.kind != "unlisted":
        yield from _unknown_instruction(path, rest)
    by_chance = last.kind == "loose" and len(last.digits) == 1
    place_is_due = last.kind == "base" and rest[0] != "0" and _is_refined(path)
    if not (last.kind == "unlisted" or place_is_due or by_chance or number[path.at - 1] == "0"):
        yield from _unknown_add_table(path, rest)


def _goes_on(path: Path, rest: str) -> bool:
    """Whether the next digit can only be more of the last component, or of one that the last digits lead to."""
    last = path.steps[-1]
    if rest[0] == "0":
        return False
    if path.before is None:  # a place, a language or a tail goes on through a base such as 914 or 431
        cuts = [(last.digits[:end], last.digits[end:] + rest) for end in (1, 2) if len(last.digits) == 3]
        found = (
            each
            for head, tail in cuts
            for row, at in rows_at(("", head))
            for each in row.guesses(tail, at)
            if len(head + each[1]) > 3 and not row.lead
        )
        return any(found)
    if last.kind == "entry":
        led = [(row, at) for each in path.before.contexts for row, at in rows_at(each) if row.lead == last.digits]
        return any(any(row.guesses(rest, at)) for row, at in led)
    return last.kind == "stored" and bool(last.component and last.component.table != "T1")


def _is_refined(path: Path) -> bool:
    """A stored place lies within the base's own, as T2--44 in 914, so it is this place that must follow."""
    areas = [area for __, area, end in splits(path.base) if area and not end]
    return any(each.table == "T2" and each.digits.startswith(area) for area in areas for each in path.left)


def _guessed(path: Path, openings: list[Opening]) -> Iterator[tuple[Step, float]]:
    """Components that the digits imply but that are not stored, or are stored more finely."""
    for row, context, zeros, rest in openings:
        for component, digits in row.guesses(rest, context):
            step = Step("guessed", digits, component, row, zeros)
            extra = _for_zeros(path, step) + 0.1 * row.pattern.zeros - 0.01 * len(digits)
            extra += 6 * (component.table == "T2" and label(component) is None)  # it may be no place at all
            for stored in path.left:
                if _coarser(component, stored):
                    yield step._replace(kind="finer", component=stored), COST["finer"] + _for_zeros(path, step)
            if path.at + len(step.written) <= path.covers or ((found := split(component)) and found.ground != "recall"):
                continue
            if any(is_twin(component, stored) for stored in path.left):
                continue
            if any(_resembles(component, stored) for stored in path.left):
                yield step, COST["mistyped" if row.pattern.zeros else "slip"] + extra
            elif path.at >= path.covers or component.table or len(path.base.digits) == 3:
                whole = component.table or row.root.startswith("country")
                hides = "" if whole else component.digits[3:]  # a zero may begin a standard subdivision
                extra -= any(component.table == stored.table for stored in path.left) + 10 * (
                    path.steps[-1].kind == "guessed"
                )
                yield step, COST["guessed"] + extra + 21 * ("0" in hides[1:]) + 2 * hides.startswith("0")


def _resembles(implied: Notation, stored: Notation) -> bool:
    """Whether the stored component is the implied one with a digit lost, added or changed, or from another table."""
    short, long = sorted((significant(implied), significant(stored)), key=len)
    if implied.table != stored.table or implied == stored:
        return implied != stored and short == long
    if len(short) == len(long):
        return len(short) > 1 and sum(a != b for a, b in zip(short, long, strict=True)) == 1
    return long.endswith(short) or any(long[:at] + long[at + 1 :] == short for at in range(len(long)))


def _coarser(appended: Notation, stored: Notation) -> bool:
    """A place or a period may be stored more finely than it is appended."""
    scalable = stored.table == "T2" or (stored.table == "T1" and appended.digits.startswith("090"))
    finer = stored != appended and stored.digits.startswith(appended.digits)
    return scalable and stored.table == appended.table and finer


def _unknown_instruction(path: Path, rest: str) -> Iterator[tuple[Step, float]]:
    """A stored component, or its tail, under an instruction that the table does not have."""
    last = path.steps[-1]
    # The tail of a place would match by chance, except right after the base.
    drops = {"T1": 0, "T2": 3 if last.kind == "base" and not last.digits.endswith("0") else 1}
    stored = [*path.left, *(step.component for step in path.steps[1:] if step.component)]
    for component in path.left:
        if (
            (component.table == "T2" and takes_place_inside(path.base))
            or not component.well_formed
            or (component.table and component.digits[0] == "0")
            or any(is_twin(component, each) for each in stored)
        ):
            continue
        whole = component.digits.rstrip("0")
        for drop in range(min(len(whole), drops.get(component.table, len(whole)))):
            for zeros in range(1 if component.table and drop and len(whole) - drop < 2 else 2):
                if rest.startswith("0" * zeros + whole[drop:]):
                    yield Step("loose", whole[drop:], component, None, zeros), COST["loose"] + 0.01 * (drop + zeros)


def _unknown_add_table(path: Path, rest: str) -> Iterator[tuple[Step, float]]:
    """A few digits that are no standard subdivision here, by their shape or by the zeros that the class takes."""
    run = rest[0] + rest[1:].partition("0")[0]
    if run[0] == "0":
        usual = zeros_after(path.contexts, path.base)
        own = usual is not None and 0 not in usual.counts and not any(each.table == "T1" for each in path.left)
        fits = len(run) > 1 and run[1] != "9" and (own or run == "04" or not looks_like("T1", run[:3]))
    else:
        places = [component.digits for component in path.left if component.table == "T2"]
        fits = path.contexts[-1][0] not in ("T1", "T2") and not any(_nearly(rest, place) for place in places)
    if fits:
        for end in range(min(len(run), 3) if run[0] == "0" else 1, min(len(run), 5) + 1):
            yield Step("unlisted", run[:end]), COST["unlisted"] + 0.1 * end


def _nearly(rest: str, place: str) -> bool:
    """Whether the digits are this place with one slip of the finger: then no add table is assumed."""
    if f"09{place}" in rest:
        return False
    wrong = sum(a != b for a, b in zip(rest, place, strict=False))
    return (len(place) > 1 and len(rest) >= len(place) and wrong <= 1) or rest.startswith(place, 1)
