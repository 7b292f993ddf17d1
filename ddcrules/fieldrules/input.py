"""What a reader found wrong before any rule could look at the fields."""

from ..record import Record
from ..registry import Fault, Faults, rule


@rule("error", "input.readable")
def record_unreadable(record: Record) -> Faults:
    """Record unreadable

    Every record can be read.
    """
    return _reported(record, "record-unreadable")


@rule("warning", "input.regular")
def record_repaired(record: Record) -> Faults:
    """Record breaks its format

    A record follows its format. One that does not is mended as far as possible, and checked.
    """
    return _reported(record, "record-repaired")


@rule("error", "marc.link")
def link_dangling(record: Record) -> Faults:
    """Link leads nowhere

    In MARC, every link ($8) of a component leads to a full number.
    """
    return _reported(record, "link-dangling")


def _reported(record: Record, name: str) -> Faults:
    for problem in record.problems:
        if problem.rule == name:
            yield Fault(None, problem.message, origin=problem.origin)
