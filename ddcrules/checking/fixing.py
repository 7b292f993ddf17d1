"""Apply the corrections that need no judgement."""

from dataclasses import replace
from itertools import islice

from ..dewey.house import House
from ..record import Changes, Field, Group, Record, records_of, sort_fields
from ..repair import changed
from ..scheme import Scheme
from ..text import Error, _
from .checker import Checker
from .finding import Finding


def with_fields(record: Record, fields: list[Field]) -> Record:
    groups, others = sort_fields(fields)
    return replace(record, groups=groups, others=others)


def applied(record: Record, finding: Finding, choice: int = 0) -> Record:
    """The record with one of a finding's repairs carried out."""
    if choice:
        return with_fields(record, changed(record.fields, list(finding.repairs[choice].changes)))
    own = [(finding.field, finding.fix)] if finding.field and finding.fix is not None else []
    return with_fields(record, changed(record.fields, [*own, *finding.also]))


def corrections(record: Record, checker: Checker) -> Changes:
    """One correction at a time, until the checker is certain of no more."""
    if any(group.foreign for group in record.groups):
        return []
    fields = record.fields
    plan, current = [[field] for field in fields], record
    while found := next((each for each in checker.check(current) if each.certain), None):
        for old, new in [(found.field, found.fix or ()), *found.also]:
            slot = next(slot for slot in plan if old in slot)
            at = next(at for at, field in enumerate(slot) if field == old)
            slot[at : at + 1] = new
        current = with_fields(record, [field for slot in plan for field in slot])
    return [(old, tuple(new)) for old, new in zip(fields, plan, strict=True) if new != [old]]


def fix(record: Group | Record, *, scheme: Scheme | None = None, house: House | None = None) -> Record:
    """The record with every certain correction made. What the guideline tolerates, and every proposal, stays."""
    if len(given := list(islice(records_of(record), 2))) != 1:
        raise Error(_("fix takes one record; for several, write [fix(record) for record in records]"))
    record = given[0]
    new = {id(old): fields for old, fields in corrections(record, Checker(scheme=scheme, house=house, level="info"))}
    fields = [each for field in record.fields for each in new.get(id(field), (field,))]
    return with_fields(record, fields) if new else record
