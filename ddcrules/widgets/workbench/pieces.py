"""The HTML of clauses, findings and fields, as the workbench shows them."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape

from ...checking import RULES, Finding
from ...citation import cite
from ...corpus import cases, clauses
from ...dewey.labels import plain_words
from ...record import Record
from ...resources import link
from ...text import Lang, _, printable
from ..views import fields_html, hint_html, three_forms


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


def status_html(outcome: str, text: str) -> str:
    """`wrong` is red, `open` amber and `right` green."""
    return f'<div role="status" class="ddc-{outcome} ddc-status">{prose(text)}</div>'


def download_html(label: str, name: str, content: str | bytes, mime: str, at_once: bool = False) -> str:
    """A link that saves a file. One that does so `at_once` needs no click."""
    data = b64encode(content.encode(errors="replace") if isinstance(content, str) else content).decode()
    return (
        f'<a class="ddc-button" download="{escape(name)}" href="data:{mime};base64,{data}"{" data-save" * at_once}>'
        f"{escape(label)}</a>"
    )


def matches(typed: str) -> Callable[[str], bool]:
    """Whether a text, given as its `plain_words` with spaces between, has all that was typed."""
    parts = [" ".join(plain_words(part)) for part in typed.split()]
    return lambda words: all(part in words for part in parts)


def supposed_html(lang: Lang) -> str:
    note = _("This uses what the example supposes about WebDewey. Press “Clear” before you go on to other numbers.")
    return hint_html(note.to(lang))


def folded(summary: str, html: str, opened: bool = False) -> str:
    return f"<details{' open' * opened}><summary>{escape(summary)}</summary>{html}</details>"


def copyable(title: str, fields: object, lang: Lang) -> str:
    copy = _("Copy").to(lang)
    button = f'<button aria-label="{copy}: {title}">{copy}</button>'
    return f'<div class="ddc-copy"><div><b>{title}</b> {button}</div>{fields_html(fields)}</div>'


def section_link(clause: str, lang: Lang) -> str:
    """The section's notebook where one is served, else its examples in the workbench."""
    section = clauses()[clause].section
    return link(section.notebook, lang) or f"#lang={lang}&view=examples&section={section.id}"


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
    more = _("More in the section “{title}”", title=clauses()[rule.clauses[0]].section.title).to(lang)
    return f'{html}<p><a href="{escape(section_link(rule.clauses[0], lang))}">{escape(more)}</a></p>'


def findings_html(findings: Iterable[Finding], lang: Lang) -> str:
    """Each finding, and folded below it the explanation of its rule."""
    return "".join(
        each.html(lang, link=section_link(each.clause, lang)) + folded(_("Why?").to(lang), rule_html(each.rule, lang))
        for each in findings
    )


def words_html(lang: Lang) -> str:
    """The strip's words, some of which are ours."""
    words = (
        _(
            "“Exact” says that each digit comes from what is stored. It does not say that the fields are right, or "
            "that the number suits the work."
        ),
        _(
            "“Bridge” is our word, not DNB's: T1--09, T1--091 or T1--089 where it only leads to a number of Table 2 "
            "or 5 (guideline no. 3)."
        ),
        _("The labels in italics are our own, not the DDC's captions. WebDewey decides."),
    )
    return folded(_("What the words mean").to(lang), "".join(f"<p>{prose(each.to(lang))}</p>" for each in words))


def forms_html(record: Record, lang: Lang) -> str:
    forms, losses = three_forms(record, lang)
    html = "".join(copyable(title, fields, lang) for title, fields in forms.items())
    return f'<div class="ddc-columns">{html}</div>{losses}'
