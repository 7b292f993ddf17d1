"""Compare what a case expects with what the package does. Tests and notebooks share this."""

from collections.abc import Iterator

from ..building.explain import explain
from ..checking import check, fix
from ..formats import marc_lines, parse
from ..record import Group, Record
from ..search import index_keys
from .cases import Case


def _lines(holder: Record | Group) -> list[str]:
    """Fields as they are compared: the order of components never matters."""
    return sorted(map(str, holder.fields))


def _notations(group: Group) -> list[list[str]]:
    return [sorted(map(str, part)) for part in ([group.number], group.bases, group.schedule, group.tables)]


def _compared(case: Case) -> Iterator[tuple[str, object, object]]:
    findings, record = case.check(), case.records[0]
    right = parse(case.right)[0] if case.right else record
    yield "findings", case.findings, sorted(finding.rule for finding in findings)
    yield "undecided", set(case.undecided), set(case.undecided) & {rule for rule, _ in findings.not_evaluated}
    yield "fix", _lines(right if case.certain else record), _lines(fix(record, scheme=case.webdewey))
    if case.right:
        yield "findings of right", [], [finding.rule for finding in check(right, scheme=case.webdewey)]
        offered = [_notations(repair.group) for finding in findings for repair in finding.repairs]
        if offered and not any(finding.certain for finding in findings):
            yield "a repair leads to right", True, any(_notations(group) in offered for group in right.groups)
    if case.steps:
        yield "steps", _lines(right.groups[0]), _lines(case.build().group())
    if case.cut or case.verdict:
        found = explain(case.group, scheme=case.webdewey)
        yield "verdict", case.verdict or "exact", found.verdict
        yield "cut", case.cut, case.cut and " ".join(segment.digits for segment in found.segments)
        yield "pattern", case.pattern, case.pattern if case.pattern in found.patterns else None
    yield "marc", case.marc, case.marc and marc_lines(record)
    yield "keys", case.keys, case.keys and {key: index_keys(record).get(key) for key in case.keys}
    yield "notations", case.notations, case.notations and list(record.others[0].notations)


def differences(case: Case) -> list[str]:
    """Where ddcrules disagrees with a case."""
    return [f"{what}: expected {expected}, got {got}" for what, expected, got in _compared(case) if expected != got]
