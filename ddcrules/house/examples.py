"""Examples run as tests: a library's records, and the worked example of any row."""

from collections.abc import Iterator

from ..building.build import build
from ..building.explain import explain
from ..checking import check
from ..dewey.house import Example, House
from ..dewey.rows import Row, Zeros
from ..formats.typed import read_typed
from ..record import Group
from ..scheme import Scheme
from ..text import Error, Text, _


def record_faults(example: Example, house: House, scheme: Scheme | None = None) -> Iterator[Text]:
    """How the findings differ from those that the example expects."""
    records, unread = read_typed(example.fields)
    yield from (line.why.at(line.text) for line in unread if not line.harmless)
    if not any(record.fields for record in records):
        yield _("it has no field to check")
    findings = check(records, scheme=scheme, house=house, level="info")
    for missing in sorted(set(example.findings) - {finding.rule for finding in findings}):
        yield _("expected, but not found: {rule}", rule=missing)
    for finding in (each for each in findings if each.rule not in example.findings):
        yield _("found, but not expected: {rule}: {message}", rule=finding.rule, message=finding.message)


def row_faults(row: Row | Zeros, house: House | None = None) -> Iterator[Text]:
    """Each of the row's examples must be built from its steps, and be read back by this very row."""
    for example in filter(None, row.example.split(", ")):
        number, __, base, *steps = example.split()
        stored = [step.partition(",")[0] for step in steps if not step.startswith("+")]
        try:
            built = build(base, *steps, earlier_period=True, house=house).group().number
            reading = explain(Group.of(number, [base], *stored), house=house)
        except Error as error:
            yield error.text.at(example)
            continue
        if str(built) != number:
            yield _("the steps give {number}", number=built).at(example)
        elif reading.verdict != "exact" or row.id not in {each.id for each in reading.rows}:
            yield _("the number is not read back by this row").at(example)
