"""What a record can be found by, and a search of a small catalogue with and without its components."""

from dataclasses import replace

from ..corpus import case
from ..fields import Role
from ..record import Record
from ..search import find, index_keys
from ..text import _
from .controls import line
from .explorer import Explorer
from .language import hint, shown
from .show import Shown, checked_case


def show_keys(case_id: str) -> Shown:
    """Run a case as `show_case` does, and add what each index key holds of its record."""
    return checked_case(case(case_id), keys=index_keys(case(case_id).records[0]))


def _without_components(record: Record) -> Record:
    groups = (
        replace(group, fields=tuple(field for field in group.fields if field.spec.role is Role.NUMBER))
        for group in record.groups
    )
    return replace(record, groups=tuple(groups))


def _hits_html(query: str, case_ids: tuple[str, ...]) -> str:
    if not query.strip():
        return hint(_("Type a search, such as T2--44* or 636.8."))
    stored = [replace(case(name).records[0], position=at) for at, name in enumerate(case_ids)]
    bare = [_without_components(record) for record in stored]
    hits = [{record.position for record in find(query, records)} for records in (stored, bare)]
    rows = [(case(name), stored[at], [at in found for found in hits]) for at, name in enumerate(case_ids)]
    return shown("hits", rows)


def search_explorer(query: str, *case_ids: str) -> Explorer:
    """Search the records of these cases, as stored and as if they had full numbers only. Control: query."""
    return Explorer(lambda query: _hits_html(query, case_ids), query=line(_("Query"), query))
