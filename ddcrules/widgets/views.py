"""Pieces of HTML that notebooks and workbench share. They need no style sheet, and users' text stays text."""

from collections.abc import Iterable
from html import escape

from ..building.explain import explain, is_explainable
from ..formats import dumps, marc_lines
from ..record import Group, Record
from ..render.plain import as_text as as_text
from ..scheme import Scheme
from ..text import Lang, Text, _, printable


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


def in_forms(record: Record) -> tuple[dict[str, str], list[Text]]:
    """A record's classification as text in each form, and hints in HTML on what a form cannot hold."""
    record, losses = Record(record.groups, record.others, dialect=record.dialect), list[Text]()

    def lose(__: Record, what: Text) -> None:
        losses.append(what)

    forms = {
        "PICA3": dumps(record, "pica3", on_loss=lose),
        "PICA+": dumps(record, "plain", on_loss=lose),
        "MARC 21": "\n".join(marc_lines(record, on_loss=lose)),
    }
    return forms, list(dict.fromkeys(losses))


def three_forms(record: Record, lang: Lang = "en") -> tuple[dict[str, str], str]:
    forms, losses = in_forms(record)
    lost = _("Not in every form").to(lang)
    return forms, "".join(hint_html(f"{lost}: {each.to(lang)}") for each in dict.fromkeys(losses))
