"""The view that checks what is typed, or a record of a file."""

import re

from ..corpus import Case
from ..fields import Role
from ..formats.typed import Unread, read_typed
from ..notation import Number
from ..record import Field, Group, Record
from ..text import _
from .drawing import drawn
from .listing import Listing
from .report import report
from .visit import Visit

MOST = {"records": 10, "fields": 60}
_BARE = re.compile(r"(?:\[(\w+)\]\s*)?([0-9]{3}(?:[.,/'][0-9./']*)?)")
"""A number alone, which is not judged but gets suggestions."""
_BEGUN = re.compile(r"^(?:5(?:4[0-5]?)?|54[0-5][0-4](?: (?:\[\w*\]?|-?(?:T[1-6]?[ABC]?-*)?))?)\Z", re.MULTILINE)
"""A last line that ends before its notation begins."""


def _read(text: str, edition: str, finished: bool) -> tuple[list[Record], list[Unread]]:
    if bare := _BARE.fullmatch(text.strip()):
        number = Number(re.sub("[/']", "", bare[2]).replace(",", "."))
        if not number.well_formed:
            return [], [Unread(1, text.strip(), number.complaint)]
        return [Record((Group((Field.of(1, Role.NUMBER, number, bare[1] or edition),)),))], []
    begun = None if finished else _BEGUN.search(text)
    records, unread = read_typed(text[: begun.start()] if begun else text)
    if begun:
        unread.append(Unread(text.count("\n") + 1, begun[0], _("it is not finished yet")))
    return records, unread


def _numbers(text: str) -> set[str]:
    return {str(group.number) for record in read_typed(text)[0] for group in record.groups}


def _is_still(example: Case, text: str) -> bool:
    """An example ends when another number is typed."""
    own = _numbers(example.input) | _numbers(example.right or "")
    return text == example.input or set() < _numbers(text) <= own


def draw(visit: Visit) -> str:
    state, file = visit.state, Listing(visit)
    example = visit.example(lambda each: _is_still(each, state.setdefault("fields", each.input)))
    text = state.get("fields", "")
    records, unread = _read(text, visit.setup.edition, finished=bool(example and text == example.input))
    if file.current and text.strip() == file.text:
        records, unread = [file.current.record], []
    classified = [each for each in records[: MOST["records"]] if each.fields or each.plain or each.problems]
    found = [report(each, visit.setup, state) for each in classified if len(each.fields) <= MOST["fields"]]
    offered = {choice.name for each in found for choice in each.choices}
    for name in [name for name in state if name.startswith("_choice.") and name not in offered]:
        del state[name]
    typed = {"text": text, "bare": _BARE.fullmatch(text.strip()), "records": records, "unread": unread}
    return drawn("check", visit, example=example, file=file, found=found, most=MOST, **typed)
