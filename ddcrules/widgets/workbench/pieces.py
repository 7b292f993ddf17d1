"""The HTML of clauses, findings and fields, as the workbench shows them."""

import re
from html import escape

from ...citation import cite
from ...corpus import cases, clauses
from ...record import Record
from ...rules import RULES, Findings
from ...text import Lang, _, printable
from ..views import fields_html, hint_html, three_forms

# The clipboard's newer interface is closed to pages that come from another host without TLS.
_COPY = "getSelection().selectAllChildren(this.parentNode.nextSibling);this.dataset.done=document.execCommand('copy')"


def heading(text: str) -> str:
    return f"<h3>{escape(printable(text))}</h3>"


def aside(text: str) -> str:
    return f'<p class="ddc-aside">{escape(printable(text))}</p>'


def prose(text: str) -> str:
    """Escaped text in which no table number or span breaks at a hyphen."""
    return re.sub(
        r"-?T[1-6][ABC]?--[0-9-]*|[0-9.]{3,}-[0-9]+",
        r'<span class="ddc-notation">\g<0></span>',
        escape(printable(text)),
    )


def supposed_html(lang: Lang) -> str:
    note = _("This uses what the example supposes about WebDewey. Press “Clear” before you go on to other numbers.")
    return hint_html(note.to(lang))


def folded(summary: str, html: str, opened: bool = False) -> str:
    return f"<details{' open' * opened}><summary>{escape(summary)}</summary>{html}</details>"


def copyable(title: str, fields: object, lang: Lang) -> str:
    copy = _("Copy").to(lang)
    return (
        f'<div class="ddc-copy"><div><b>{title}</b> <button aria-label="{copy}: {title}" onclick="{_COPY}" '
        f'onblur="delete this.dataset.done">{copy}</button></div>{fields_html(fields)}</div>'
    )


def clause_html(name: str, lang: Lang) -> str:
    return f"<p><b>{cite(name).to(lang)}:</b> {prose(clauses()[name].text.to(lang))}</p>"


def rule_html(name: str, lang: Lang) -> str:
    """What a rule asks for, its clauses, and an example from the corpus."""
    rule = RULES[name]
    html = f"<p>{prose(rule.summary.to(lang))}</p>" + "".join(clause_html(each, lang) for each in rule.clauses)
    if example := next((each for each in cases().values() if each.findings == [name] and each.right), None):
        wrong, right = _("Example").to(lang), _("Corrected").to(lang)
        html += (
            f'<div class="ddc-columns"><div>{wrong}{fields_html(example.input)}</div>'
            f"<div>{right}{fields_html(example.right)}</div></div>"
        )
    notebook = clauses()[rule.clauses[0]].section.notebook
    return html + aside(_("More in the notebook {notebook}", notebook=notebook).to(lang))


def findings_html(findings: Findings, lang: Lang) -> str:
    """Each finding, and folded below it the explanation of its rule."""
    if not findings:
        return findings.html(lang)
    why = _("Why? The rule").to(lang)
    found = [each.html(lang) for each in findings]
    rules = (folded(f"{why} {each.rule}", rule_html(each.rule, lang)) for each in findings)
    not_evaluated = findings.html(lang).removeprefix("".join(found))
    return "".join(finding + rule for finding, rule in zip(found, rules, strict=True)) + not_evaluated


def forms_html(record: Record, lang: Lang) -> str:
    forms, losses = three_forms(record, lang)
    html = "".join(copyable(title, fields, lang) for title, fields in forms.items())
    return f'<div class="ddc-columns">{html}</div>{losses}'
