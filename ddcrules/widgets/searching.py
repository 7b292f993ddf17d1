"""What a record can be found by, and a search of a small catalogue with and without its components."""

from dataclasses import replace
from html import escape

from ..corpus import case
from ..fields import Role
from ..record import Record
from ..search import find, index_keys
from ..text import _
from .controls import line
from .explorer import Explorer
from .language import say
from .show import Shown, show_case
from .views import hint_html, table_html


def _codes(values: list[str]) -> str:
    return ", ".join(f'<code style="white-space:nowrap">{escape(value)}</code>' for value in values)


def show_keys(case_id: str) -> Shown:
    """Run a case as `show_case` does, and add what each index key holds of its record."""
    rows = [[key, _codes(values)] for key, values in index_keys(case(case_id).records[0]).items()]
    return Shown(show_case(case_id).html + table_html([say(_("Key")), say(_("Finds the record by"))], rows))


def _without_components(record: Record) -> Record:
    groups = (
        replace(group, fields=tuple(field for field in group.fields if field.spec.role is Role.NUMBER))
        for group in record.groups
    )
    return replace(record, groups=tuple(groups))


def _hits_html(query: str, case_ids: tuple[str, ...]) -> str:
    if not query.strip():
        return hint_html(say(_("Type a search, such as T2--44* or 636.8.")))
    stored = [replace(case(name).records[0], position=at) for at, name in enumerate(case_ids)]
    bare = [_without_components(record) for record in stored]
    hits = [{record.position for record in find(query, records)} for records in (stored, bare)]
    rows = [
        [
            escape(say(case(name).title)),
            _codes([str(group.number) for group in record.groups]),
            _codes([str(each) for g in record.groups for each in (*g.bases, *g.schedule, *g.tables)]),
            *(f"<b>✓ {say(_('found'))}</b>" if record.position in found else "–" for found in hits),
        ]
        for name, record in zip(case_ids, stored, strict=True)
    ]
    total = [f"<b>{say(_('Hits'))}</b>", "", "", *(f"<b>{len(found)}</b>" for found in hits)]
    head = _("Work"), _("Full number"), _("Components"), _("With components"), _("Without")
    return table_html(list(map(say, head)), [*rows, total])


def search_explorer(query: str, *case_ids: str) -> Explorer:
    """Search the records of these cases, as stored and as if they had full numbers only. Control: query."""
    return Explorer(lambda query: _hits_html(query, case_ids), query=line(_("Query"), query))
