"""Findings as a notebook shows them: linked to their sections, and quiet about what does not bear on the example."""

from collections.abc import Collection
from pathlib import Path

from .. import resources
from ..checking import RULES, Finding, Findings
from ..corpus import clauses
from ..record import Record
from ..scheme import Scheme
from ..text import _
from .language import language, say
from .views import hint_html, strips_html


def _link(finding: Finding, live: bool) -> str:
    """Where the section's notebook is served, or else the way to it from here, which Jupyter follows in no widget."""
    notebook = clauses()[finding.clause].section.notebook
    ways = () if live else (f"{top}{notebook}" for top in (f"{language()}/", "", "../"))
    return resources.link(notebook, language()) or next((way for way in ways if Path(way).is_file()), "")


def findings_html(findings: Findings, undecided: Collection[str] = (), *, live: bool = False) -> str:
    """Of the rules that were not evaluated, only those of `undecided` are named. Then nothing is shown as passed."""
    found = "".join(finding.html(language(), link=_link(finding, live)) for finding in findings)
    open_rules = "".join(
        hint_html(say(_("Not evaluated: “{rule}” ({reason})", rule=RULES[rule].title, reason=reason)))
        for rule, reason in findings.not_evaluated
        if rule in undecided
    )
    return found + open_rules or findings.html(language(), brief=True)


def other_strips_html(records: list[Record], findings: Findings, scheme: Scheme | None) -> str:
    """The strips that no finding shows already."""
    shown = {finding.explanation.number for finding in findings if finding.explanation}
    groups = [group for record in records for group in record.groups if group.number not in shown]
    return strips_html(groups, language(), scheme)
