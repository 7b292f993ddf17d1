"""From a path through the digits to its explanation: segments, assumptions and verdict."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import product

from ..notation import Notation, Number, significant
from ..scheme import Scheme
from ..text import Text, _
from .explanation import Explanation, Verdict
from .strip import Segment, SegmentRole
from .walk import Path, Step


def left_over(path: Path, number: str) -> tuple[Notation, ...]:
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
        "finer": _(
            "{component} is appended only as far as {digits}, as under standing room",
            component=component,
            digits=digits,
        ),
        "loose": _(
            "an add instruction that is not known here takes {digits} from {component}",
            digits=digits,
            component=component,
        ),
        "unlisted": _("{digits} comes from an add table that is not known here", digits=digits),
        "guessed": _(
            "{digits} comes from an add table; otherwise {component} is missing", digits=digits, component=component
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
    unappended = spare + left_over(path, number.digits)
    segments = tuple(segment for step in _merged(path.steps) for segment in _segments(step, scheme))
    if wrong := [step for step in _merged(path.steps) if _conflicts(step, path, unappended)]:
        return Explanation(number, "conflict", segments, unappended, misfits=_misfits(wrong, unappended))
    assumptions = [text for step in path.steps if step.kind not in ("base", "stored") and (text := _assumption(step))]
    assumptions += [
        _("{each} is stored but not appended, as under standing room", each=each)
        for each in unappended
        if each not in spare
    ]
    assumptions += [_("{each} has no part in the number", each=each) for each in spare]
    verdict: Verdict = "plausible" if assumptions else "exact"
    return Explanation(number, verdict, segments, unappended, tuple(assumptions))
