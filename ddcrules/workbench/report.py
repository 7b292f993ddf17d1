"""What the workbench says about one record: the verdict, the corrections to choose from, and what to copy."""

from collections import Counter
from typing import Any, Literal, NamedTuple
from zlib import crc32

from ..building.suggest import suggest
from ..checking import Finding, Findings, fix
from ..checking.finding import NotEvaluated
from ..checking.fixing import applied, with_fields
from ..formats import dumps, marc_lines
from ..record import Group, Record
from ..registry import FOREIGN, ILL_FORMED, TOO_HARD
from ..text import Error, Text
from .visit import Setup

ROUNDS = 10
"""How many choices are offered for one record. A correction may uncover the next."""
FORMS = {"pica3": "PICA3", "plain": "PICA+", "marc": "MARC 21"}
Outcome = Literal["wrong", "open", "right"]
"""Red, amber and green."""


class Option(NamedTuple):
    record: Record
    """The whole record, if this is chosen."""
    why: Text | None = None
    confidence: float = 0


class Choice(NamedTuple):
    kind: str
    """`certain`, `repair` or `suggestion`."""
    name: str
    """Of its control. It holds a checksum of the options, so that a choice never passes to other ones."""
    before: Record
    options: list[Option]
    chosen: Option | None


class Report(NamedTuple):
    record: Record
    findings: Findings
    choices: list[Choice]
    result: Record
    """With what is chosen."""
    left: Findings
    """Of the result."""


def outcome(findings: list[Finding], not_evaluated: NotEvaluated) -> Outcome:
    """What is tolerated is right. What could not be judged at all is not."""
    if any(each.level != "info" for each in findings):
        return "wrong"
    unjudged = any(reason in (FOREIGN.reason, ILL_FORMED.reason, TOO_HARD.reason) for __, reason in not_evaluated)
    return "open" if unjudged or any(each.is_question for each in findings) else "right"


def changes(before: Record, after: Record) -> tuple[list[str], list[str]]:
    """The lines that go, and those that come."""
    old, new = (Counter(each.typed or str(each) for each in record.fields) for record in (before, after))
    return list((old - new).elements()), list((new - old).elements())


def _suggested(record: Record, group: Group, setup: Setup) -> list[Option]:
    """For a number that has no components yet."""
    if len(group.fields) > 1 or not (group.number and group.number.well_formed):
        return []
    edition, others = group.edition or setup.edition, [each for each in record.fields if each not in group.fields]
    scheme = setup.scheme if setup.scheme and setup.scheme.covers(edition) else None
    facts: dict[str, Any] = {"scheme": scheme, "lexicon": setup.lexicon, "house": setup.house}
    try:
        found = suggest(str(group.number), edition=edition, position=group.position, **facts)
    except Error:  # a finding says what is wrong with the field
        return []
    return [Option(with_fields(record, [*others, *each.group.fields]), confidence=each.confidence) for each in found]


def _repaired(record: Record, finding: Finding) -> list[Option]:
    if finding.level == "info" and not finding.is_question:  # it is tolerated
        return []
    reasons = [each.why for each in finding.repairs] or [finding.title] * (finding.fix is not None)
    return [Option(applied(record, finding, at), why) for at, why in enumerate(reasons)]


def _offers(record: Record, findings: Findings, setup: Setup) -> list[tuple[str, int, list[Option]]]:
    """What could be changed in which group. Certain corrections come first, and alone."""
    if any(group.foreign for group in record.groups):
        return []
    if any(each.certain for each in findings):
        return [("certain", -1, [Option(fix(record, scheme=setup.scheme, house=setup.house))])]
    offers = [("suggestion", group.position, _suggested(record, group, setup)) for group in record.groups]
    offers += [("repair", each.field.spec.group or 0, _repaired(record, each)) for each in findings if each.field]
    return [offer for offer in offers if offer[2]]


def report(record: Record, setup: Setup, state: dict[str, str]) -> Report:
    """Only what is certain is applied until the state says otherwise."""
    choices, result, declined = list[Choice](), record, set[int]()
    findings = left = setup.check(record)
    while len(choices) < ROUNDS and (
        offers := [each for each in _offers(result, left, setup) if each[1] not in declined]
    ):
        kind, position, options = offers[0]
        group = [each for each in result.groups if each.position == position]
        about = repr((record.position, group, [changes(result, each.record) for each in options]))
        name = f"_choice.{crc32(about.encode(errors='replace'))}"
        if any(each.name == name for each in choices):  # one correction has undone another
            break
        chosen = {str(at): each for at, each in enumerate(options)}.get(state.get(name, "0" * (kind == "certain")))
        choices.append(Choice(kind, name, result, options, chosen))
        if chosen:
            result, left = chosen.record, setup.check(chosen.record)
        else:
            declined.add(position)
    return Report(record, findings, choices, result, left)


def written(record: Record, form: str) -> tuple[str, list[Text]]:
    """A record's classification in one of `FORMS`, and what that form cannot hold."""
    record, losses = Record(record.groups, record.others, dialect=record.dialect), dict[Text, None]()

    def lose(__: Record, what: Text) -> None:
        losses[what] = None

    text = "\n".join(marc_lines(record, on_loss=lose)) if form == "marc" else dumps(record, form, on_loss=lose)
    return text.strip("\n"), list(losses)
