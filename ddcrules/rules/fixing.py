"""Apply the corrections that need no judgement."""

from dataclasses import replace

from ..record import Changes, Field, Group, Record, records_of, sort_fields
from ..scheme import Scheme
from .checker import Checker


def with_fields(record: Record, fields: list[Field]) -> Record:
    groups, others = sort_fields(fields)
    return replace(record, groups=groups, others=others)


def corrections(record: Record, checker: Checker) -> Changes:
    """One correction at a time, since it may uncover the next, until the checker is certain of no more."""
    if any(group.foreign for group in record.groups):
        return []
    fields = record.fields
    plan, current = [[field] for field in fields], record
    while found := next((each for each in checker.check(current) if each.certain), None):
        slot = next(slot for slot in plan if found.field in slot)
        at = next(at for at, field in enumerate(slot) if field == found.field)
        slot[at : at + 1] = found.fix or ()
        current = with_fields(record, [field for slot in plan for field in slot])
    return [(old, tuple(new)) for old, new in zip(fields, plan, strict=True) if new != [old]]


def fix(record: Group | Record, *, scheme: Scheme | None = None) -> Record:
    """The record with every certain correction made. What the guideline tolerates, and every proposal, stays."""
    [record] = records_of(record)
    changes = corrections(record, Checker(scheme=scheme, level="info"))
    new = {id(old): fields for old, fields in changes}
    return (
        with_fields(record, [each for field in record.fields for each in new.get(id(field), (field,))])
        if new
        else record
    )
