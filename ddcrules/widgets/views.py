"""Pieces of HTML that notebooks and workbench share. They need no style sheet, and users' text stays text."""

import re
from collections.abc import Iterable
from html import escape, unescape

from ..building.explain import explain, is_explainable
from ..formats import dumps, marc_lines
from ..record import Group, Record
from ..scheme import Scheme
from ..text import Lang, Text, _, printable


def as_text(html: str) -> str:
    """What a reader sees of our own HTML. A digit strip keeps its columns."""
    html = re.sub(r"<(style|script)\b.*?</\1>", "", html, flags=re.DOTALL)
    html = re.sub(r'<div class="ddc-strip" data-text="([^"]*)".*?</div>', r"<br>\1<br>", html, flags=re.DOTALL)
    html = re.sub(r"(<pre\b.*?</pre>)|\n+", lambda found: found[1] or "", html, flags=re.DOTALL)
    spaced = re.sub(r"</t[dh]>", "  ", re.sub(r"</(div|pre|tr|p|summary|li)>|<br>", "\n", html))
    lines = (line.rstrip() for line in unescape(re.sub(r"<[^>]*>", "", spaced)).split("\n"))
    return "\n".join(line for line in lines if line)


def table_html(head: list[str], rows: list[list[str]]) -> str:
    """The cells are HTML already."""

    def row_html(tag: str, cells: list[str]) -> str:
        style = "text-align:left;vertical-align:top;padding:.2em .7em;line-height:1.45"
        return "<tr>" + "".join(f'<{tag} style="{style}">{cell}</{tag}>' for cell in cells) + "</tr>"

    body = "".join(row_html("td", row) for row in rows)
    return f'<table style="font-size:inherit;table-layout:auto;margin:.4em 0">{row_html("th", head)}{body}</table>'


def fields_html(text: object) -> str:
    """Fields, or any other lines, as a block that one click selects."""
    lines = "\n".join(map(printable, str(text).rstrip("\n").split("\n")))
    return (
        '<pre style="margin:.3em 0;padding:.5em .8em;background:#8881;border:1px solid #8884;border-radius:4px;'
        f'font-family:monospace;line-height:1.45;white-space:pre-wrap;overflow-wrap:anywhere;user-select:all">{escape(lines)}</pre>'
    )


def hint_html(text: str) -> str:
    return (
        '<div role="status" style="margin:.4em 0;padding:.35em .8em;border:1px dashed #888;border-radius:4px;'
        f'line-height:1.5;overflow-wrap:anywhere">{escape(printable(text))}</div>'
    )


def strips_html(groups: Iterable[Group], lang: Lang = "en", scheme: Scheme | None = None) -> str:
    """The strip of each group that can be explained. A conflict's strip stands in its finding instead."""
    explained = (explain(group, scheme=scheme) for group in groups if is_explainable(group))
    return "".join(each.html(lang) for each in explained if each.verdict != "conflict")


def three_forms(record: Record, lang: Lang = "en") -> tuple[dict[str, str], str]:
    """A record's classification as text in each form, and hints in HTML on what a form cannot hold."""
    record, losses = Record(record.groups, record.others, dialect=record.dialect), list[Text]()

    def lose(__: Record, what: Text) -> None:
        losses.append(what)

    forms = {
        "PICA3": dumps(record, "pica3", on_loss=lose),
        "PICA+": dumps(record, "plain", on_loss=lose),
        "MARC 21": "\n".join(marc_lines(record, on_loss=lose)),
    }
    lost = _("Not in every form").to(lang)
    return forms, "".join(hint_html(f"{lost}: {each.to(lang)}") for each in dict.fromkeys(losses))
