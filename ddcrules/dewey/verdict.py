"""From a path through the digits to its explanation: segments, doubts, misfits and verdict."""

from collections.abc import Iterator
from itertools import product

from ..notation import Notation, Number, begins
from .doubts import Doubt, doubt_of_bases, doubt_of_step
from .explanation import Explanation, Subdivision, Verdict
from .path import Path, Step
from .reading import left_over
from .rows import Row, Zeros
from .strip import Segment, SegmentRole


def _conflicts(step: Step, path: Path, unappended: tuple[Notation, ...]) -> bool:
    """Digits for which an instruction is known must come from a stored component."""
    if step.kind != "guessed" or step.component is None:
        return step.kind == "unknown" or (step.kind == "unlisted" and any(each.table == "T1" for each in unappended))
    if any(other.table == step.component.table or other.digits == step.component.digits for other in unappended):
        return True
    if step is not path.steps[1]:
        return True
    base, head = path.base.digits, path.steps[0].digits
    if step.component.digits == base + step.digits and not step.component.table:
        return False  # 943.6 may be followed by digits that WebDewey lists, rather than by a place or a period
    return step.is_subdivision or len(base) == 3 or head == base or not (head + step.written).startswith(base)


def _segments(step: Step, path: Path, doubtful: bool, odd: bool) -> Iterator[Segment]:
    pattern, component, scheme = step.row.pattern.name if step.row else "", step.component, path.table.scheme
    label = labels.get(component) if component and (labels := path.table.house.labels) else None
    if step.zeros:
        yield Segment("0" * step.zeros, "facet", pattern=pattern, doubtful=odd)
    if step.lead:
        role: SegmentRole = "bridge" if step.is_subdivision else "add-table" if step.lead.strip("0") else "facet"
        yield Segment(step.lead, role, None, pattern)
    if step.kind == "guessed":
        yield Segment(step.digits, "unknown", None, pattern, implied=component, doubtful=doubtful, label=label)
    elif step.inner and step.inner.digits in step.digits[1:]:
        head, place, end = step.digits[1:].partition(step.inner.digits)
        yield Segment(step.digits[0] + head, "schedule", component, pattern)
        yield Segment(place, "table", step.inner, pattern)
        yield from [Segment(end, "schedule", component, pattern)] * bool(end)
    elif component is None:
        yield Segment(step.digits, "add-table" if step.kind == "entry" else "unknown", None, pattern, doubtful=doubtful)
    else:
        role = "base" if step.kind == "base" else "table" if component.table else "schedule"
        caption = entry.caption if scheme and (entry := scheme.entries.get(component)) else ""
        yield Segment(step.digits, role, component, pattern, None, caption, doubtful or (odd and not step.zeros), label)


def _merged(steps: tuple[Step, ...]) -> list[Step]:
    """Unknown digits are searched one by one, and shown as a run."""
    found = [steps[0]]
    for step in steps[1:]:
        found.append(
            Step("unknown", found.pop().digits + step.digits) if step.kind == "unknown" == found[-1].kind else step
        )
    return found


def _likeness(step: Step, stored: Notation) -> float:
    """The share of their digits that agree, counted from the front and from the end; 1 more in the same table."""
    implied, same_table = (step.component or step).digits, bool(step.component and step.component.table == stored.table)
    if step.component and not same_table and implied != stored.digits:
        return -1
    pairs = [*zip(implied, stored.digits, strict=False), *zip(implied[::-1], stored.digits[::-1], strict=False)]
    return same_table + sum(a == b for a, b in pairs) / (len(implied) + len(stored.digits))


def _misfits(wrong: list[Step], left: tuple[Notation, ...]) -> tuple[tuple[Notation | None, Notation | None], ...]:
    """Pair the digits that nothing gives with the left-over components that resemble them most."""
    stored_for: dict[int, Notation] = {}
    pairs = [(_likeness(step, stored), at, stored) for (at, step), stored in product(enumerate(wrong), left)]
    for likeness, at, stored in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness >= 0 and at not in stored_for and stored not in stored_for.values():
            stored_for[at] = stored
    return tuple(dict.fromkeys((stored_for.get(at), step.component) for at, step in enumerate(wrong)))


def _bypassed(path: Path, wrong: list[Step]) -> list[Row]:
    """The instructions that stand where the first unexplained digit does."""
    before = next((before for before, step in path.trail() if step.kind == "unknown" or step in wrong), None)
    return [move.row for move in before.moves() if move.row.source and not move.row.pattern.zeros] if before else []


def is_exact(path: Path) -> bool:
    """Whether `explanation` would find no doubt in a path on the only base. Most paths need no more words than that."""
    while path.before:
        step, before = path.steps[-1], path.before
        if step.kind not in ("stored", "entry", "base") or doubt_of_step(before, step):
            return False
        if before.counts_zeros(step) and step.zeros not in (usual.counts if (usual := before.usual_zeros()) else (0,)):
            return False
        path = before
    return True


def explanation(path: Path, bases: list[Number], malformed: tuple[Notation, ...] = ()) -> Explanation:
    """Put a reading into words. `bases` are the stored ones."""
    digits, steps = path.digits, _merged(path.steps)
    spare = (*(base for base in bases if base != path.base and not begins(digits, base)), *malformed)
    unappended = spare + left_over(path)
    wrong = [step for step in steps if step.kind not in ("base", "stored") and _conflicts(step, path, unappended)]
    doubts: dict[int, Doubt] = {}
    subdivisions: dict[int, Subdivision] = {}
    for before, step in path.trail():
        if step in wrong:
            continue
        if doubt := doubt_of_step(before, step):
            doubts[id(step)] = doubt
        if before.counts_zeros(step):
            after, first = Number.from_digits(digits[: before.at]), before.before is None
            subdivisions[id(step)] = Subdivision(after, before.at, step.zeros, before.usual_zeros(), first)
    if bases[1:] and (doubt := doubt_of_bases(path, [base for base in bases if base not in spare])):
        doubts[id(path.steps[0])] = doubt
    odd = {key: each for key, each in subdivisions.items() if each.is_odd}
    segments = tuple(each for step in steps for each in _segments(step, path, id(step) in doubts, id(step) in odd))
    used: list[Row | Zeros] = [step.row for step in steps if step.row and step not in wrong]
    used += [each.usual for each in subdivisions.values() if each.usual and not each.is_odd]
    against: list[Row | Zeros] = [each.usual for each in odd.values() if each.usual]
    number, rows = Number(f"{digits[:3]}.{digits[3:]}".removesuffix(".")), tuple(dict.fromkeys(used))
    if wrong:
        own = [step.row for step in wrong if step.row and not step.is_subdivision]
        against += own or [step.row for step in wrong if step.row] or _bypassed(path, wrong)
        return Explanation(
            number, "conflict", segments, unappended, misfits=_misfits(wrong, unappended),
            ground=own[0].ground if own else "", spare=spare, rows=rows, against=tuple(dict.fromkeys(against)),
        )  # fmt: skip
    verdict: Verdict = "plausible" if doubts or odd or unappended else "exact"
    return Explanation(
        number, "conflict" if any(each.is_wrong for each in odd.values()) else verdict, segments, unappended,
        doubts=tuple(doubts.values()), subdivisions=tuple(subdivisions.values()), spare=spare, rows=rows,
        against=tuple(dict.fromkeys([*against, *(each.row for each in doubts.values() if each.row)])),
    )  # fmt: skip
