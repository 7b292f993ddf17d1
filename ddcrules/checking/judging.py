"""Run rules on one group, field or record."""

from collections.abc import Iterable
from functools import cache
from itertools import compress

from ..dewey.groups import is_within_limits
from ..dewey.rows import UNCHECKED
from ..guideline.no03_bridges import stored_parts, without_bridges
from ..record import Group
from ..registry import FOREIGN, ILL_FORMED, NO_DATE, Fault, Level, Rule, Undecided
from ..text import Text, _
from .finding import Finding
from .screening import SPARED, STILL_OPEN, screens
from .supply import SUPPLIED, Supply, located

Undecideds = tuple[tuple[str, Text], ...]
"""Rules that could not be evaluated, each with the reason."""


@cache
def _line_up(
    rules: tuple[Rule, ...], screened: tuple[bool, ...], foreign: bool, lacking: tuple[tuple[type, Undecided], ...]
) -> tuple[list[Rule], Undecideds]:
    """The rules that have work to do on such a group, and why others cannot be evaluated."""
    spared = " ".join(compress(SPARED.values(), screened)).split()
    able, undecided = [], []
    for rule in rules:
        reasons = [FOREIGN] * (foreign and not rule.universal)
        reasons += [why for kind, why in lacking if (kind, False) in rule.needs or kind is rule.subject]
        if reasons and rule.name != "group-too-large":
            undecided.append((rule.name, reasons[0].reason))
        elif rule.name not in spared:
            able.append(rule)
        elif rule.name in STILL_OPEN:
            undecided.append((rule.name, STILL_OPEN[rule.name].reason))
    return able, tuple(undecided)


def judge(rules: tuple[Rule, ...], supply: Supply) -> tuple[list[Finding], Undecideds]:
    """A finding's `fix` is what its rule states, and has not been tried."""
    subject, entered = supply.subject, supply.context.entered
    if not isinstance(subject, Group):
        able, undecided = list(rules), Undecideds()
    elif is_within_limits(subject):
        able, undecided = _line_up(rules, screens(subject, supply), subject.foreign, supply.lacking)
    else:
        able, undecided = _line_up(rules, (), subject.foreign, ((Group, ILL_FORMED),))
    findings = []
    for rule in able:
        for result in _run(rule, supply):
            if isinstance(result, Fault) and rule.since and not entered:
                result = NO_DATE
            if isinstance(result, Undecided):
                undecided += ((rule.name, result.reason),) * ((rule.name, result.reason) not in undecided)
            elif _binds(rule, result, supply):
                findings.append(_finding(rule, result, supply))
    return findings, undecided


def _run(rule: Rule, supply: Supply) -> Iterable[Fault | Undecided]:
    """Call a rule with what it asks for, or say what is lacking."""
    if rule.only and not rule.only(supply.subject):
        return ()
    arguments = []
    for kind, optional in rule.needs:
        value = getattr(supply, SUPPLIED[kind])
        if type(value) is Undecided:
            if not optional:
                return [value]
            value = None
        arguments.append(value)
    return rule.function(*arguments)


def _binds(rule: Rule, fault: Fault, supply: Supply) -> bool:
    """A rule does not bind a record from before its time. Nor does our table a group that is as the export has it."""
    entered, group = supply.context.entered, supply.subject
    if entered and (rule.undated or (rule.since and entered < rule.since)):
        return False
    if fault.explanation and fault.explanation.verdict != "exact" and isinstance(group, Group):
        listed = supply.built(fault.explanation.number)
        stored = {*group.bases, *without_bridges(group.schedule + group.tables)} - {group.number}
        return not (listed.listed and listed.parts and set(stored_parts(listed.parts)) == stored)
    return True


def _finding(rule: Rule, fault: Fault, supply: Supply) -> Finding:
    field, fix = located(fault, supply.subject)
    reading, message, is_unchecked = fault.explanation, fault.message, fault.ground in UNCHECKED
    level: Level = "warning" if is_unchecked and rule.level == "error" else rule.level
    if fault.ground == "recall" and level == "warning":
        message = _("{finding}. Our row for this is recalled, and may itself be what is wrong", finding=message)
    rows = fault.rows or (reading and (reading.against or reading.rows)) or ()
    return Finding(
        "", rule.name, level, fault.clause or rule.clauses[0], message, field, (field and field.origin) or fault.origin,
        fix, fault.certain and not is_unchecked, reading, ground=fault.ground, typed=fault.typed,
        table_rows=tuple(dict.fromkeys(row for row in rows if row.id)),
    )  # fmt: skip
