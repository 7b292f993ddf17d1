"""Field 54X4: notations of internal add tables."""

from ..fields import Role
from ..record import Group
from ..text import Text
from .registry import Context, Fault, Faults, rule


@rule(
    "info",
    "54X4.unused",
    en="The field for add tables exists, but DNB does not fill it.",
    de="Das Feld für Anhängetafeln ist vorgesehen, wird in der DNB aber nicht besetzt.",
)
def add_table_stored(group: Group, context: Context) -> Faults:
    for field, entry in group.stored(Role.ADD_TABLE):
        yield Fault(
            field,
            Text(
                f"DNB does not fill {field.spec.pica3}; {entry} is kept, but does not reach MARC",
                f"die DNB besetzt {field.spec.pica3} nicht; {entry} bleibt erhalten, gelangt aber nicht nach MARC",
            ),
        )
