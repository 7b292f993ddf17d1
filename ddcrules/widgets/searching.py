"""What a record can be found by, and a search of a small catalogue with and without its components."""

from dataclasses import replace
from html import escape

from ..corpus import case
from ..fields import Role
from ..record import Record
from ..search import find, index_keys
from .controls import line
from .explorer import Explorer
from .show import Shown, show_case
from .views import hint_html


def _table_html(head: list[str], rows: list[list[str]]) -> str:
    """The cells are HTML already."""

    def row_html(tag: str, cells: list[str]) -> str:
        style = "text-align:left;vertical-align:top;padding:.2em .7em;line-height:1.45"
        return "<tr>" + "".join(f'<{tag} style="{style}">{cell}</{tag}>' for cell in cells) + "</tr>"

    body = "".join(row_html("td", row) for row in rows)
    return f'<table style="font-size:inherit;table-layout:auto;margin:.4em 0">{row_html("th", head)}{body}</table>'


def _codes(values: list[str]) -> str:
    return ", ".join(f'<code style="white-space:nowrap">{escape(value)}</code>' for value in values)


def show_keys(case_id: str) -> Shown:
    """Run a case as `show_case` does, and add what each index key holds of its record."""
    rows = [[key, _codes(values)] for key, values in index_keys(case(case_id).records[0]).items()]
    return Shown(show_case(case_id).html + _table_html(["Key", "Finds the record by"], rows))


def _without_components(record: Record) -> Record:
    groups = (
        replace(group, fields=tuple(field for field in group.fields if field.spec.role is Role.NUMBER))
        for group in record.groups
    )
    return replace(record, groups=tuple(groups))


def search_explorer(query: str, *case_ids: str) -> Explorer:
    """Search the records of these cases, as stored and as if they had full numbers only. Control: query."""
    titles = [case(name).en for name in case_ids]
    stored = [replace(case(name).records[0], position=at) for at, name in enumerate(case_ids)]
    bare = [_without_components(record) for record in stored]

    def view(query: str) -> str:
        if not query.strip():
            return hint_html("Type a search, such as T2--44* or 636.8.")
        hits = [{record.position for record in find(query, records)} for records in (stored, bare)]
        rows = [
            [
                escape(title),
                _codes([str(group.number) for group in record.groups]),
                _codes([str(each) for g in record.groups for each in (*g.bases, *g.schedule, *g.tables)]),
                *("<b>✓ found</b>" if record.position in found else "–" for found in hits),
            ]
            for title, record in zip(titles, stored, strict=True)
        ]
        total = ["<b>Hits</b>", "", "", *(f"<b>{len(found)}</b>" for found in hits)]
        return _table_html(["Work", "Full number", "Components", "With components", "Without"], [*rows, total])

    return Explorer(view, query=line("Search", query))
