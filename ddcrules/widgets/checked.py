"""What a notebook shows of checked records: linked to their sections, and quiet about what does not bear on them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import resources
from ..building.explain import explain
from ..checking import RULES, Finding, Findings
from ..corpus import Clause, clauses
from ..dewey.explanation import Explanation
from ..dewey.groups import is_explainable
from ..formats.typed import Unread
from ..record import Group, Record
from ..scheme import Scheme
from ..text import Text
from .language import language


def readings(groups: Sequence[Group], scheme: Scheme | None = None) -> list[Explanation]:
    """Of each group that can be explained. A conflict's strip stands in its finding instead."""
    explained = (explain(group, scheme=scheme) for group in groups if is_explainable(group))
    return [each for each in explained if each.verdict != "conflict"]


@dataclass(frozen=True)
class Checked:
    records: Sequence[Record]
    findings: Findings
    scheme: Scheme | None = None
    undecided: Collection[str] = ()
    """The rules of which it is said when they were not evaluated."""
    unread: Sequence[Unread] = ()

    @property
    def readings(self) -> list[Explanation]:
        """Those that no finding shows already."""
        shown = {finding.explanation.number for finding in self.findings if finding.explanation}
        return readings([g for record in self.records for g in record.groups if g.number not in shown], self.scheme)

    @property
    def open_rules(self) -> list[tuple[Text, Text]]:
        return [(RULES[rule].title, reason) for rule, reason in self.findings.not_evaluated if rule in self.undecided]

    @property
    def is_empty(self) -> bool:
        return not self.findings and not any(record.fields or record.plain for record in self.records)

    @property
    def is_clean(self) -> bool:
        return not self.findings and not self.open_rules and all(line.harmless for line in self.unread)

    def clause(self, finding: Finding) -> Clause:
        return clauses()[finding.clause]

    def link(self, finding: Finding, live: bool) -> str:
        """Where its section's page is served, or else the way to the notebook, which Jupyter follows in no widget."""
        notebook = self.clause(finding).section.notebook
        ways = () if live else (f"{top}{notebook}" for top in (f"{language()}/", "", "../"))
        return resources.link(notebook, language()) or next((way for way in ways if Path(way).is_file()), "")
