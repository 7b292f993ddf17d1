"""From a path through the digits to its explanation: segments, assumptions and verdict."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import product

from ..notation import Notation, Number
from ..scheme import Scheme
from ..text import Text, _
from .explanation import Doubt, Explanation, Subdivision, Verdict
from .offers import is_judged, left_over
from .patterns import rows_at
from .strip import Segment, SegmentRole
from .walk import Path, Step, area_of
from .zeros import is_closed, zeros_after


def _conflicts(step: Step, path: Path, unappended: tuple[Notation, ...]) -> bool:
    """Digits for which an instruction is known must come from a stored component."""
    if step.kind != "guessed" or step.component is None or step.row is None:
        return step.kind == "unknown" or (step.kind == "unlisted" and any(c.table == "T1" for c in unappended))
    if any(other.table == step.component.table or other.digits == step.component.digits for other in unappended):
        return True
    base = path.base.digits  # 943.6 may be followed by digits that WebDewey lists, rather than by a place or a period
    if step is path.steps[1] and step.component.digits == base + step.digits and not step.component.table:
        return False
    overlaps = step is path.steps[1] and len(base) > 3 and (path.steps[0].digits + step.written).startswith(base)
    return not overlaps or path.steps[0].digits == base or step.row.pattern.zeros


def _doubts(path: Path, step: Step, digits: str, scheme: Scheme | None) -> Iterator[Doubt]:
    """What is doubtful about a step that was made to this path."""
    row, component, kind = step.row, step.component, step.kind
    if kind in ("finer", "loose", "unlisted", "guessed"):
        yield Doubt(kind, Number.from_digits(digits[: path.at]), step.digits, component, row.ground if row else "")  # type: ignore[arg-type]
    elif row and component and is_judged(path, step):
        if is_closed(path.contexts):
            yield Doubt("chained", Number.from_digits(digits[: path.at]), step.written, component, "recall")
        elif component.table == "T2":
            there = rows_at(path.contexts[-1], scheme)
            taking = [each for each, at in there if each.appended(component, at)]
            own = [each for each in taking if each.pattern.inside or (each.root and not each.lead)]
            own += [each for each, __ in there if each.source and each.source.table == "T3C" and each.lead == "09"]
            if own or (len(path.steps) == 1 and area_of(path.base) and component.digits >= "3"):
                yield Doubt(
                    "bypassed",
                    Number.from_digits(digits[: path.at]),
                    step.written,
                    component,
                    own[0].ground if own else "guideline",
                )


def _assumption(doubt: Doubt) -> Text:
    kind, after, digits, component, __ = doubt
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
        "chained": _("an instruction allows a further standard subdivision after {after}", after=after),
        "bypassed": _("{after} takes a place after 09 as well as by its own instruction", after=after),
    }[kind]


def _segments(step: Step, scheme: Scheme | None, doubtful: bool, odd: bool) -> Iterator[Segment]:
    pattern, lead = (step.row.pattern.name, step.row.lead) if step.row else ("", "")
    if step.zeros:
        yield Segment("0" * step.zeros, "facet", pattern=pattern, doubtful=odd)
    if step.row and lead:
        yield Segment(
            lead, "bridge" if step.row.pattern.zeros else "add-table" if lead.strip("0") else "facet", None, pattern
        )
    if step.kind == "guessed":
        yield Segment(step.digits, "unknown", None, pattern, implied=step.component, doubtful=doubtful)
    elif step.inner and step.inner.digits in step.digits[1:]:
        head, place, end = step.digits[1:].partition(step.inner.digits)
        yield Segment(step.digits[0] + head, "schedule", step.component, pattern)
        yield Segment(place, "table", step.inner, pattern)
        yield from [Segment(end, "schedule", step.component, pattern)] * bool(end)
    elif step.component is None:
        yield Segment(step.digits, "add-table" if step.kind == "entry" else "unknown", None, pattern, doubtful=doubtful)
    else:
        role: SegmentRole = "base" if step.kind == "base" else "table" if step.component.table else "schedule"
        entry = scheme.entries.get(step.component) if scheme else None
        yield Segment(
            step.digits,
            role,
            step.component,
            pattern,
            None,
            entry.caption if entry else "",
            doubtful or (odd and not step.zeros),
        )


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
    """Put a reading into words. `spare` are stored notations that had no part in the search."""
    digits, steps = number.digits, list(_merged(path.steps))
    unappended = spare + left_over(path, digits)
    wrong = [step for step in steps if _conflicts(step, path, unappended)]
    doubts: dict[int, Doubt] = {}
    subdivisions: dict[int, Subdivision] = {}
    for before, step in path.trail():
        if step not in wrong:
            doubts.update((id(step), doubt) for doubt in _doubts(before, step, digits, scheme))
            if is_judged(before, step):
                after, usual = Number.from_digits(digits[: before.at]), zeros_after(before.contexts, path.base)
                subdivisions[id(step)] = Subdivision(after, before.at, step.zeros, usual, len(before.steps) == 1)
    odd = {key: each for key, each in subdivisions.items() if each.is_odd}
    segments = tuple(each for step in steps for each in _segments(step, scheme, id(step) in doubts, id(step) in odd))
    if wrong:
        ground = next((step.row.ground for step in wrong if step.row and not step.row.pattern.zeros), "")
        return Explanation(number, "conflict", segments, unappended, misfits=_misfits(wrong, unappended), ground=ground)
    assumed = [_assumption(doubt) for doubt in doubts.values()]
    assumed += [_("extra zeros after {after}: {count}", after=each.after, count=each.zeros) for each in odd.values()]
    for each in unappended:
        only_stored = _("{each} is stored but not appended, as under standing room", each=each)
        assumed.append(_("{each} has no part in the number", each=each) if each in spare else only_stored)
    verdict: Verdict = (
        "conflict" if any(each.is_wrong for each in odd.values()) else "plausible" if assumed else "exact"
    )
    return Explanation(
        number,
        verdict,
        segments,
        unappended,
        tuple(assumed),
        doubts=tuple(doubts.values()),
        subdivisions=tuple(subdivisions.values()),
    )
