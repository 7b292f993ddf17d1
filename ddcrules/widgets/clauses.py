"""Show clauses and the code that carries them out. The code is the real source, never a copy."""

import inspect
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from textwrap import dedent
from typing import Any

from .. import registry
from ..checking import RULES
from ..corpus import clauses, sections
from ..corpus.coverage import carried_out_by, rules_of
from ..render.plain import as_text
from ..text import Error, Text, _, no_formulas
from .language import shown
from .show import Shown

TOPICS = {
    "is-built": "advice.knowledge.Knowledge",
    "search": "dewey.search.search",
    "moves": "dewey.moves.Move",
    "costs": "dewey.costs",
    "slips": "advice.slips",
    "repairs": "advice.repairs.proposals",
    "marc.numbers": "formats.marc.fields_out.classification_fields",
    "marc.components": "formats.marc.fields_out._group_fields",
    "index": "search._postings",
}
"""Code that is no rule, by a name that lasts: a topic, or a clause or section that a command carries out."""


@dataclass(frozen=True, repr=False)
class Source:
    listings: dict[Text, str]
    """Code, by the label of its fold."""
    head: str = ""

    def __repr__(self) -> str:
        return "\n\n".join(filter(None, [as_text(self.head), *self.listings.values()]))

    def _repr_markdown_(self) -> str:
        head = no_formulas(self.head.replace("\n", ""))  # an empty line would end the HTML
        folds = (shown("listing", label, code) for label, code in self.listings.items())
        return "\n\n".join(filter(None, [head, *folds]))


def _code(subjects: Iterable[Any]) -> str:
    return "\n\n\n".join(dedent(inspect.getsource(subject)).rstrip() for subject in subjects)


def show_clause(clause_id: str) -> Source:
    """One clause: its id, its wording, what follows from breaking it, and folded the code that carries it out."""
    if clause_id not in clauses():
        raise Error(_("there is no clause “{name}”", name=clause_id))
    clause = clauses()[clause_id]
    ours = [rule.function for rule in rules_of(clause) if rule.ours]
    topics = [_resolved(name) for name in (clause_id, clause.section.id) if name in TOPICS]
    functions = registry.CLAUSES.get(clause_id, []) + topics
    listings = {
        _("The code of this clause"): _code(each for each in functions if each not in ours),
        _("The code of our estimate, which DNB does not state"): _code(ours),
    }
    return Source({label: code for label, code in listings.items() if code}, shown("clause", clause))


def show_clauses(section: str) -> Shown:
    """The clauses of a section, each with the rules that check it."""
    rows = [
        (clause, rules_of(clause), [name for name in carried_out_by(clause) if name.startswith("ddcrules ")])
        for clause in clauses().values()
        if clause.section.id == section
    ]
    if not rows:
        raise KeyError(section)
    return Shown(shown("clauses", rows))


def _resolved(subject: Any) -> Any:
    if not isinstance(subject, str):
        return subject
    if subject in RULES:
        return RULES[subject].function
    if subject in TOPICS:
        return resolve_name(f"ddcrules.{TOPICS[subject]}")
    name = f"ddcrules.guideline.no{Path(sections()[subject].notebook).stem}" if subject in sections() else subject
    try:
        return resolve_name(name)
    except (ImportError, AttributeError, ValueError):
        raise Error(_("“{name}” names no rule, section of the guideline or function", name=subject)) from None


def show_source(*subjects: Any) -> Source:
    """The real source, folded: of a section of the guideline (`"einzelablage-9"`), of rules by name, or of functions.

    A function may be given by its dotted name, such as `"ddcrules.suggest"`, or by a key of `TOPICS`.
    """
    return Source({_("Show the Python code"): _code(map(_resolved, subjects))})
