"""A proposal is made only if, applied, it gives a group that passes. It is certain only if that group is exact."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..fields import Role
from ..record import Changes, Group
from ..repair import Repair, changed
from .finding import Finding

MOST_ROUNDS = 8

Judge = Callable[[Group], tuple[list[Finding], bool]]
"""A group's warnings and errors, and whether its reading is exact."""


def _applied(group: Group, finding: Finding) -> Group:
    """A full number among the new fields takes the place of the old one."""
    assert finding.field is not None
    new, number = finding.fix or (), group.stored(Role.NUMBER)[:1]
    displaces = finding.field.occurrence and any(not each.occurrence for each in new)
    changes: Changes = [(field, ()) for field, __ in number if displaces]
    return replace(group, fields=tuple(changed(group.fields, [*changes, (finding.field, new)])))


def settled(finding: Finding, group: Group, others: Sequence[Finding], judge: Judge) -> Finding:
    """Follow the proposal, and those that it uncovers, until the group passes. What else they change is `also`."""
    if finding.fix is None or finding.field is None:
        return finding
    apart = {
        (each.rule, each.message)
        for each in others
        if each.field and not each.field.occurrence and each.fix is None and not each.explanation
    }
    result, certain = _applied(group, finding), finding.certain
    if finding.level == "info" and not finding.is_question:  # it only mends how a field is typed
        left, exact = judge(result)
        passes = all((each.rule, each.message) in apart for each in left)
        return replace(finding, certain=certain and exact) if passes else replace(finding, fix=None, certain=False)
    for __ in range(MOST_ROUNDS):
        found, exact = judge(result)
        left = [each for each in found if (each.rule, each.message) not in apart]
        if not left:
            return _with_changes(replace(finding, certain=certain and exact), group, result, others)
        if not (further := next((each for each in left if each.fix is not None and each.field), None)):
            break
        result, certain = _applied(result, further), certain and further.certain
    return replace(finding, fix=None, certain=False)


def _with_changes(finding: Finding, group: Group, result: Group, others: Sequence[Finding]) -> Finding:
    """What another finding proposes stays with that one's field, and any other new field joins this one's."""
    before = Counter(group.fields) - Counter(filter(None, [finding.field]))
    new, gone = Counter(result.fields) - before, before - Counter(result.fields)
    own = (
        Counter(
            each for each in finding.fix or () if each.occurrence or not (finding.field and finding.field.occurrence)
        )
        & new
    )
    new, also = new - own, Changes()
    for old in [*gone.elements(), *(each.field for each in others if each.field and not each.field.subfields)]:
        proposed = [field for each in others if each.field == old and each is not finding for field in each.fix or ()]
        taken = Counter(proposed) & new or Counter(
            [each for each in new if each.occurrence == old.occurrence][:1] * (old in gone)
        )
        if old in gone or (taken and old != finding.field):
            new, also = new - taken, [*also, (old, tuple(taken.elements()))]
    fix = tuple(sorted((own + new).elements(), key=lambda each: each.occurrence))
    assert finding.field is not None
    repair = Repair(result, finding.message, ((finding.field, fix), *also))
    return replace(finding, fix=fix, also=tuple(also), repairs=(repair,))


def moving(finding: Finding, groups: Sequence[Group]) -> Finding:
    """A missing component that was typed into a group without a number is moved, not added."""
    added = {
        (each.occurrence, each.subfields) for each in finding.fix or () if finding.field and not finding.field.subfields
    }
    stray = [
        each
        for group in groups
        if not group.number
        for each in group.fields
        if (each.occurrence, each.subfields) in added
    ]
    return replace(finding, also=(*finding.also, *((each, ()) for each in stray))) if stray else finding
