"""Show a case, a section's clauses or a rule's source in a notebook. All comes from its one place, never a copy."""

import inspect
from dataclasses import dataclass
from html import escape
from textwrap import dedent
from typing import Any

from ..corpus import case, clauses
from ..corpus.cases import KINDS
from ..corpus.conformance import differences
from ..corpus.coverage import carried_out_by
from ..rules import RULES
from ..text import no_formulas
from .explorer import as_text
from .views import fields_html, strips_html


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

    def __repr__(self) -> str:
        return self.code

    def _repr_markdown_(self) -> str:
        return f"```python\n{self.code}\n```"


def show_case(case_id: str, *, build: bool = False) -> Shown:
    """Run a case: its fields, strip and findings, or with `build` its steps and the clause of each field.

    Raises `AssertionError` if the result is not the one that the corpus expects.
    """
    shown = case(case_id)
    if wrong := differences(shown):
        raise AssertionError(f"{case_id}: {'; '.join(wrong)}")
    head = f'<div><b>{escape(shown.en)}</b> <span style="opacity:.75">({KINDS[shown.kind]})</span></div>'
    if build:
        built = shown.build().result()
        flags = [
            f"{name.replace('_', ' ')}{'' if value is True else f' {value}'}" for name, value in shown.situation.items()
        ]
        steps = f"<code>{escape(' '.join(shown.steps))}</code>{''.join(f'; {escape(flag)}' for flag in flags)}"
        return Shown(f"{head}<div>Steps: {steps}</div>{built.html()}{strips_html([built.group])}")
    groups = [group for record in shown.records for group in record.groups]
    return Shown(head + fields_html(shown.input) + strips_html(groups, scheme=shown.webdewey) + shown.check().html())


def show_clauses(section: str) -> Shown:
    """The clauses of a section, each with the rules that check it."""
    cell = '<td style="text-align:left;vertical-align:top">{}</td>'.format
    rows = "".join(
        f"<tr>{cell(escape(clause.text.en))}{cell(escape(', '.join(carried_out_by(clause))))}</tr>"
        for clause in clauses().values()
        if clause.section.id == section
    )
    if not rows:
        raise KeyError(section)
    head = '<tr><th style="text-align:left">Clause</th><th style="text-align:left">Carried out by</th></tr>'
    return Shown(f'<table style="font-size:inherit;table-layout:auto">{head}{rows}</table>')


def show_source(*subjects: Any) -> Source:
    """The real source of rules, given by name, or of any functions."""
    functions = (RULES[subject].function if isinstance(subject, str) else subject for subject in subjects)
    return Source("\n\n\n".join(dedent(inspect.getsource(function)).rstrip() for function in functions))
