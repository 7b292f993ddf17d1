"""What the workbench shows behind a finding: its rule, the clauses, an example, and the way to its section."""

from typing import NamedTuple

from ..checking import RULES, Rule
from ..citation import cite
from ..corpus import Case, cases, clauses
from ..corpus.clauses import Section
from ..links import fragment
from ..resources import link
from ..text import Lang, Text


class Why(NamedTuple):
    rule: Rule
    clauses: list[tuple[Text, Text]]
    example: Case | None
    section: Section | None


def section_link(clause: str, lang: Lang) -> str:
    """The section's notebook where one is served, else its examples in the workbench."""
    if clause not in clauses():
        return ""
    section = clauses()[clause].section
    return link(section.notebook, lang) or fragment("examples", lang, section=section.id)


def cited(*names: str) -> list[tuple[Text, Text]]:
    """Each clause's source and wording."""
    return [(cite(name), clauses()[name].text) for name in names if name in clauses()]


def why(name: str) -> Why:
    rule = RULES[name]
    example = next((each for each in cases().values() if each.findings == [name] and each.right), None)
    first = clauses().get(rule.clauses[0])
    return Why(rule, cited(*rule.clauses), example, first and first.section)
