"""Field 54X4: notations of internal add tables."""

from ..fields import Role
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _


@rule("warning", "54X4.unused")
def add_table_stored(group: Group) -> Faults:
    """Field 54X4 filled

    The field for add tables exists, but DNB does not fill it.
    """
    for field, entry in group.stored(Role.ADD_TABLE):
        yield Fault(
            field,
            _("DNB does not fill {tag}; {entry} is kept, but does not reach MARC", tag=field.spec.pica3, entry=entry),
        )
