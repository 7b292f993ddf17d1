"""What a reader found wrong before any rule could look at the fields."""

from ..record import Record
from ..registry import Context, Fault, Faults, rule


@rule("error", "input.readable", en="Every record can be read.", de="Jeder Datensatz ist lesbar.")
def record_unreadable(record: Record, context: Context) -> Faults:
    return _reported(record, "record-unreadable")


@rule(
    "warning",
    "input.regular",
    en="A record follows its format. One that does not is mended as far as possible, and checked.",
    de="Ein Datensatz folgt seinem Format. Andernfalls wird er, soweit möglich, berichtigt und geprüft.",
)
def record_repaired(record: Record, context: Context) -> Faults:
    return _reported(record, "record-repaired")


@rule(
    "error",
    "marc.link",
    en="In MARC, every link ($8) of a component leads to a full number.",
    de="In MARC führt jede Verknüpfung ($8) eines Bestandteils zu einer vollständigen Notation.",
)
def link_dangling(record: Record, context: Context) -> Faults:
    return _reported(record, "link-dangling")


def _reported(record: Record, name: str) -> Faults:
    for problem in record.problems:
        if problem.rule == name:
            yield Fault(None, problem.message, origin=problem.origin)
