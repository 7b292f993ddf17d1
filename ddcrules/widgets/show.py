"""Show a case, a section's clauses or a rule's source in a notebook. All comes from its one place, never a copy."""

import inspect
from dataclasses import dataclass
from html import escape
from pathlib import Path
from pkgutil import resolve_name
from textwrap import dedent
from typing import Any

from ..checking import RULES
from ..corpus import Case, Clause, case, clauses, sections
from ..corpus.cases import KINDS
from ..corpus.conformance import differences
from ..corpus.coverage import carried_out_by
from ..text import Error, _, no_formulas, verbatim
from .explorers import EXHIBITED, SWITCHES
from .findings import findings_html, other_strips_html
from .language import language, say
from .views import as_text, fields_html, strips_html, table_html


@dataclass(frozen=True, repr=False)
class Shown:
    html: str

    def __repr__(self) -> str:
        return as_text(self.html)

    def _repr_html_(self) -> str:
        return no_formulas(self.html)


@dataclass(frozen=True, repr=False)
class Source:
    code: str
    label: str

    def __repr__(self) -> str:
        return self.code

    def _repr_markdown_(self) -> str:
        return f"<details><summary>{escape(self.label)}</summary>\n\n```python\n{self.code}\n```\n\n</details>"


def _steps_html(shown: Case) -> str:
    flags = [
        f"{say(EXHIBITED)} {value}" if name == "exhibition" else say(SWITCHES.get(name) or verbatim(f"{name} {value}"))
        for name, value in shown.situation.items()
        if value
    ]
    steps = f"<code>{escape(' '.join(shown.steps))}</code>"
    return f"<div>{say(_('Base and steps'))}: {' · '.join([steps, *map(escape, flags)])}</div>"


def show_case(case_id: str, *, build: bool = False) -> Shown:
    """Run a case: its fields, strip and findings, or with `build` its steps and the clause of each field.

    Raises `AssertionError` if the result is not the one that the corpus expects.
    """
    shown, lang = case(case_id), language()
    if wrong := differences(shown):
        raise AssertionError(f"{case_id}: {'; '.join(wrong)}")
    head = f'<div><b>{escape(say(shown.title))}</b> <span style="opacity:.75">({say(KINDS[shown.kind])})</span></div>'
    if build:
        built = shown.build().result()
        return Shown(head + _steps_html(shown) + built.html(lang) + strips_html([built.group], lang))
    fields, findings = fields_html(shown.input), shown.check()
    if shown.catalogue:
        fields += f"<div>{say(_('Elsewhere in the catalogue:'))}</div>{fields_html(shown.catalogue)}"
    strips = other_strips_html(shown.records, findings, shown.webdewey)
    return Shown(head + fields + strips + findings_html(findings, shown.undecided))


def _carried_out_html(clause: Clause) -> str:
    if clause.by == "person":
        return say(_("a person's judgement"))
    names = carried_out_by(clause)
    return "<br>".join(escape(say(RULES[name].title)) if name in RULES else f"<code>{name}</code>" for name in names)


def show_clauses(section: str) -> Shown:
    """The clauses of a section, each with the rules that check it."""
    rows = [
        [escape(say(clause.text)), _carried_out_html(clause)]
        for clause in clauses().values()
        if clause.section.id == section
    ]
    if not rows:
        raise KeyError(section)
    return Shown(table_html([say(_("Clause")), say(_("Checked or carried out by"))], rows))


def _resolved(subject: Any) -> Any:
    if not isinstance(subject, str):
        return subject
    if subject in RULES:
        return RULES[subject].function
    name = f"ddcrules.guideline.no{Path(sections()[subject].notebook).stem}" if subject in sections() else subject
    try:
        return resolve_name(name)
    except (ImportError, AttributeError, ValueError):
        raise Error(_("“{name}” names no rule, section of the guideline or function", name=subject)) from None


def show_source(*subjects: Any) -> Source:
    """The real source, folded: of a section of the guideline (`"einzelablage-9"`), of rules by name, or of functions.

    A function may be given by its dotted name, such as `"ddcrules.suggest"`.
    """
    code = "\n\n\n".join(dedent(inspect.getsource(_resolved(subject))).rstrip() for subject in subjects)
    return Source(code, say(_("Show the Python code")))
