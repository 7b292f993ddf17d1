"""What a group may have been meant to be, ranked as a spelling corrector does: by the slip and by what results."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import permutations
from math import inf
from typing import Literal, NamedTuple

from ..dewey.assumptions import is_twin
from ..dewey.draft import Draft
from ..dewey.explanation import Explanation
from ..dewey.groups import best_path, components, is_explainable
from ..dewey.labels import known_classes, labelling
from ..dewey.path import Path
from ..dewey.reading import left_over
from ..dewey.search import BudgetError
from ..fields import BY_ROLE, Role
from ..guideline.no03_bridges import BRIDGES, is_bridge, without_bridges
from ..notation import Notation, Number, begins, significant
from ..record import Field, Group
from ..registry import joined
from ..text import Error, Text, _, verbatim
from . import slips
from .knowledge import Knowledge
from .likelihood import is_named
from .repairing import repaired_paths
from .slips import Meaning, Slip

MOST = 3
MOST_TRIED = 8
ONE_LIKELY_SLIP, ONE_SLIP, SEVERAL_SLIPS = 8.4, 9.5, 18
"""How far the search goes: for a group that may be right, at first for a wrong one, and if that finds nothing."""
MARGIN = 4.5
"""A repair that is this much less likely than the best is not offered."""
QUESTION = 4
"""The cost of each question that a repaired group would draw."""
BUILT_BASE = 5
"""The cost of a new base that ends in a standard subdivision. Many are in use, but no. 6 asks for the plain one."""
ONLY_STORED = 3
"""The cost of a component that a repaired group stores without appending it."""

Doubt = Literal["wrong", "digits", "appending", "parts"]
"""Whether a group is wrong, or else what is in question: any of its digits, only what is not appended, or its parts."""
Judge = Callable[[Group], int | None]
"""How many questions a repaired group draws; None if it is no repair."""


class Proposal(NamedTuple):
    cost: float
    meaning: Meaning
    slips: list[Slip]
    path: Path | None
    group: Group | None = None
    """Its fields, where a rule has stated them."""


def meaning_of(group: Group) -> Meaning:
    return Meaning(group.number or Number(""), frozenset(group.bases), frozenset(group.schedule + group.tables))


def proposals(
    group: Group, path: Path | None, stated: Group | None, doubt: Doubt, known: Knowledge, judge: Judge
) -> list[tuple[Group, Proposal]]:
    """The best few that pass. `path` is its reading, and `stated` the group after its findings' corrections."""
    found = [*([_as_stated(group, stated, known)] if stated else []), *_guessed(group, known)]
    is_wrong = doubt == "wrong"
    limit = ONE_SLIP if is_wrong else ONE_LIKELY_SLIP
    reading = path if doubt == "appending" else None
    for path in repaired_paths(group, known, slips.LEAST, limit, reading) if doubt != "parts" else ():
        found += _of_path(group, path, known, is_wrong, group)
    found += _rebuilt(group, known) if doubt in ("wrong", "digits") else ()
    passing = _passing(group, found, known, judge)
    if is_wrong and not any(judge(meant) == 0 for meant, __ in passing):
        for each in dict.fromkeys([group, stated or group]):
            for path in repaired_paths(each, known, ONE_SLIP if each is group else slips.LEAST, SEVERAL_SLIPS):
                found += _of_path(group, path, known, is_wrong, each)
        passing = _passing(group, found, known, judge)
    return passing


def _rebuilt(group: Group, known: Knowledge) -> Iterator[Proposal]:
    """The numbers that the stored components give in each order, if they have the digits that were typed."""
    typed = meaning_of(group)
    parts = sorted(without_bridges(components(group)), key=str)
    if len(group.bases) == 1 and 0 < len(parts) <= MOST and all(each.well_formed for each in (*group.bases, *parts)):
        for order in permutations(parts):
            with suppress(Error):
                draft = reduce(Draft.add, order, Draft.on(group.bases[0], known.table))
                meant = typed._replace(number=draft.number)
                if meant != typed and slips.is_misbuilt(typed.number.digits, meant):
                    yield _proposal(group, meant, draft.path, known)


def _proposal(group: Group, meant: Meaning, path: Path | None, known: Knowledge) -> Proposal:
    found = slips.between(meaning_of(group), meant)
    return Proposal(
        sum(each.cost for each in found) + (known.likelihood.of_path(path) if path else 0), meant, found, path
    )


def _as_stated(group: Group, stated: Group, known: Knowledge) -> Proposal:
    """What a rule states counts as one common slip, whatever it changes."""
    path = None
    with suppress(BudgetError):
        path = best_path(stated, known.table) if is_explainable(stated) else None
    found = _proposal(group, meaning_of(stated), path, known)
    spent = sum(each.cost for each in found.slips)
    return found._replace(cost=found.cost - spent + min(spent, slips.WRONG_DIGIT.cost), group=stated)


def _guessed(group: Group, known: Knowledge) -> Iterator[Proposal]:
    """Where nothing is stored beside the number, any of its readings may have been meant."""
    number = group.number
    if number and number.well_formed and not group.schedule and not group.tables and group.bases in ((), (number,)):
        with suppress(BudgetError):
            for bases, others, __, path in known.guesses(number)[: MOST + 1]:
                found = _proposal(group, Meaning(number, frozenset(bases), frozenset(others)), path, known)
                yield found._replace(cost=found.cost - sum(each.cost for each in found.slips[1:]))


def _of_path(group: Group, path: Path, known: Knowledge, may_drop: bool, start: Group) -> Iterator[Proposal]:
    """The group that a path stands for, with what it leaves over and without. Doubles and bridges stay if they fit.

    `start` is the group from which the path was searched.
    """
    stored, left = meaning_of(start).components, set(left_over(path))
    used = [each for step in path.steps if step.row for each in (step.component, step.inner) if each]
    kept = {*without_bridges(used), *(stored & {*used}), *(set(path.left) - left)}
    kept |= {each for each in left if each in BRIDGES and is_bridge(each, kept)}
    doubles = {each for each in start.bases if begins(path.digits, each) and len(each.text) > len(path.base.text)}
    number, left = Number.from_digits(path.digits), left - kept
    for bases in dict.fromkeys([frozenset({path.base}), frozenset({path.base, *doubles})][: 1 + bool(start.bases[1:])]):
        found = _proposal(group, Meaning(number, bases, frozenset(kept | left)), path, known)
        yield found._replace(cost=found.cost + ONLY_STORED * len(left))
        if left and may_drop:
            yield _proposal(group, Meaning(number, bases, frozenset(kept)), path, known)


def _passing(group: Group, found: list[Proposal], known: Knowledge, judge: Judge) -> list[tuple[Group, Proposal]]:
    passing: list[tuple[Group, Proposal]] = []
    tried: set[Meaning] = set()
    for each in sorted((each for each in found if each.group or _is_plausible(each.slips)), key=lambda each: each.cost):
        costs = sorted(other.cost for __, other in passing)
        if len(tried) == MOST_TRIED or (costs and each.cost > min([costs[0] + MARGIN, *costs[MOST - 1 :]])):
            break
        if each.meaning not in tried:
            tried.add(each.meaning)
            if (questions := judge(meant := each.group or _regrouped(group, each.meaning))) is not None:
                more = QUESTION * questions + sum(
                    _as_base(base, group, known) for base in set(meant.bases) - set(group.bases)
                )
                passing += [(meant, each._replace(cost=each.cost + more))] * (more < inf)
    passing.sort(key=lambda pair: pair[1].cost)
    return [pair for pair in passing[:MOST] if pair[1].cost <= passing[0][1].cost + MARGIN]


def _is_plausible(found: list[Slip]) -> bool:
    """With another number and another base, it would be another book."""
    changed = {slip.role for slip in found if slip.typed and slip.meant and slip.typed.well_formed}
    return bool(found) and not {Role.NUMBER, Role.BASE} <= changed


def _as_base(base: Number, group: Group, known: Knowledge) -> float:
    """What it costs that a new base ends in a standard subdivision. A stored base with one must be in use."""
    for plain in (each for each in group.bases if is_twin(base, each) and not known.built(base).listed):
        added, usual = base.digits[len(significant(plain)) :], known.table.zeros_at(("", significant(plain)))
        if len(added) - len(added.lstrip("0")) - 1 in (usual[0].counts if usual else (0,)):
            return BUILT_BASE if base.digits in known_classes(base.text[0]) or is_named(base) else inf
    if is_twin(base, Number(base.text[:3])) and base.text[2] == "0":
        return BUILT_BASE / 2  # 780.9 is in wide use, but 780 is its class
    return BUILT_BASE * any(part.table == "T1" for part in known.estimate(base)[0].parts)


def _regrouped(group: Group, meant: Meaning) -> Group:
    """The stored fields, as far as they hold what was meant, and new ones for the rest."""
    wanted = {Role.BASE: meant.bases, Role.SCHEDULE: meant.components, Role.TABLE: meant.components}
    fields = []
    for field in group.fields:
        role, notations = field.spec.role, field.notations
        if role is Role.NUMBER and notations and notations[0] != meant.number:
            fields.append(field.replacing(notations[0], meant.number))
        elif role not in wanted or (notations and set(notations) <= wanted[role]):
            fields.append(field)
        elif kept := [each for each, its in zip(field.subfields, notations, strict=False) if its in wanted[role]]:
            fields.append(replace(field, subfields=tuple(kept), typed=""))
    has = meaning_of(Group(tuple(fields)))
    fields += [Field.of(group.position, Role.BASE, each) for each in sorted(meant.bases - has.bases, key=str)]
    for each in sorted(meant.components - has.components, key=str):
        fields.append(Field.of(group.position, Role.TABLE if each.table else Role.SCHEDULE, each))
    return replace(group, fields=tuple(sorted(fields, key=lambda field: field.occurrence)))


def why(proposal: Proposal, group: Group, known: Knowledge, reading: object) -> Text:
    """When it is the right one, such as “if the book is about Germany (T2--43), 5400 has a wrong digit”."""
    said = []
    for slip in proposal.slips:
        tag = BY_ROLE[group.position, slip.role].pica3
        fault = Text(*(each.format(tag=tag, typed=slip.typed, meant=slip.meant) for each in slip.kind.words))
        subject = _at_slip(proposal.path, slip) if slip.role is Role.NUMBER else slip.typed and slip.meant
        if slip.role is Role.NUMBER and (appended := _newly_appended(proposal, reading)):
            said.append(_("if the topic is not in standing room, {tag} lacks {meant}", tag=tag, meant=joined(appended)))
        elif slip.kind.words is slips.NOT_APART.words:
            said.append(_("if it is built, {fault}", fault=fault))
        elif slip.kind.words is slips.MISSING.words and slip.meant and slip.meant.table == "T2":
            said.append(_supposing(slip.meant, fault, known))
        elif subject and slip.kind.words not in (
            slips.PUNCTUATION.words,
            slips.WRONG_FIELD.words,
            slips.MISBUILT.words,
        ):
            said.append(_supposing(subject, fault, known))
        else:
            said.append(fault)
    return verbatim("; ").join(said)


def _newly_appended(proposal: Proposal, reading: object) -> list[Notation]:
    """What was only stored in a group that may be right as it stands, and now makes its number longer."""
    if not (isinstance(reading, Explanation) and reading.verdict == "plausible" and proposal.path):
        return []
    if not proposal.path.digits.startswith(reading.number.digits) or any(
        each.kind != "finer" for each in reading.doubts
    ):
        return []
    only_stored = [*reading.unappended, *(each.component for each in reading.doubts)]
    return [step.component for step in proposal.path.steps if step.component and step.component in only_stored]


def _at_slip(path: Path | None, slip: Slip) -> Notation | None:
    """The component that gives the first digit in which the two numbers differ."""
    if not (path and slip.typed):
        return None
    ends = [(before.at + len(step.written), step) for before, step in path.trail()]
    if not slip.typed.digits.startswith(path.steps[0].digits):
        return path.base
    differing = (step for end, step in ends if not slip.typed.digits.startswith(path.digits[:end]))
    return next(differing, path.steps[-1]).component


def _supposing(subject: Notation, fault: Text, known: Knowledge) -> Text:
    found, plain = (
        labelling(subject, known.table.house.labels),
        _("if {notation} is meant, {fault}", notation=subject, fault=fault),
    )
    if not found or found.within:
        return plain
    if subject.table == "T2":
        return _("if the book is about {name} ({notation}), {fault}", name=found.name, notation=subject, fault=fault)
    named = _("if {notation} ({name}) is meant, {fault}", name=found.name, notation=subject, fault=fault)
    return named if found.text.en == found.name.en else Text(plain.en, named.de)  # a heading of the GND has no English


def is_for_the_book(found: Sequence[Proposal]) -> bool:
    """One repair changes the number and another keeps it, so the record alone cannot tell."""
    return len({any(slip.role is Role.NUMBER for slip in each.slips) for each in found}) > 1
