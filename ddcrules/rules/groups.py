"""The five groups, and the record types that have them."""

from ..fields import Role
from ..record import Field, Group, Record
from ..registry import FOREIGN, NO_TYPE, Context, Fault, Faults, rule
from ..text import _


@rule(
    "info",
    "groups.binding",
    en="The binding number stands in 5400; further numbers follow it.",
    de="Die verbindliche Notation steht in 5400; weitere Notationen folgen ihr.",
)
def first_group_missing(record: Record, context: Context) -> Faults:
    if record.groups and record.groups[0].position > 1 and (number := record.groups[0].number):
        if record.groups[0].foreign:
            yield FOREIGN
            return
        yield Fault(
            Field.of(1, Role.NUMBER),
            _("the record has the further number {number}, but no binding one in 5400", number=number),
        )


@rule(
    "info",
    "groups.three",
    en="A record has up to three numbers; the groups 543X and 544X are not used.",
    de="Ein Datensatz hat bis zu drei Notationen; die Feldgruppen 543X und 544X werden nicht verwendet.",
)
def group_unused(group: Group, context: Context) -> Faults:
    if group.position > 3:
        tags = f"54{group.position - 1}X"
        yield Fault(group.fields[0], _("DNB does not use {tags}", tags=tags))


@rule(
    "info",
    "groups.types",
    "groups.legacy",
    en="Numbers are allowed in every record type, but unusual in *f and *d records; in Advz they are legacy data.",
    de="Notationen sind in allen Satzarten zulässig, in *f- und *d-Sätzen aber unüblich; in Advz sind es Altdaten.",
)
def record_type_unusual(group: Group, context: Context) -> Faults:
    if context.type is None:
        yield NO_TYPE
    elif context.type[1:2] in ("f", "d") and context.type != "Advz":
        yield Fault(
            group.fields[0],
            _("records of type {type} usually get no Dewey number", type=context.type),
        )
