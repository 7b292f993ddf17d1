"""The five groups, and the record types that have them."""

from ..fields import Role
from ..record import Field, Group, Record
from ..registry import FOREIGN, Fault, Faults, RecordType, rule
from ..text import _


@rule("info", "groups.binding")
def first_group_missing(record: Record) -> Faults:
    """Binding number missing

    The binding number stands in 5400; further numbers follow it.
    """
    if record.groups and record.groups[0].position > 1 and (number := record.groups[0].number):
        if record.groups[0].foreign:
            yield FOREIGN
            return
        yield Fault(
            Field.of(1, Role.NUMBER),
            _("the record has the further number {number}, but no binding one in 5400", number=number),
        )


@rule("warning", "groups.three")
def group_unused(group: Group) -> Faults:
    """Fourth or fifth number

    A record has up to three numbers; the groups 543X and 544X are not used.
    """
    if group.position > 3:
        tags = f"54{group.position - 1}X"
        yield Fault(group.fields[0], _("DNB does not use {tags}", tags=tags))


@rule("info", "groups.types", "groups.legacy")
def record_type_unusual(group: Group, kind: RecordType) -> Faults:
    """Unusual record type

    Numbers are allowed in every record type, but unusual in *f and *d records; in Advz they are legacy data.
    """
    if kind[1:2] in ("f", "d") and kind != "Advz":
        yield Fault(
            group.fields[0],
            _("records of type {type} usually get no Dewey number", type=kind),
        )
