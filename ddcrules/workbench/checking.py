"""The view that checks what is typed, or a record of a file."""

import re
from typing import NamedTuple

from ..corpus import Case
from ..fields import Role
from ..formats.typed import Unread, read_typed
from ..notation import Number
from ..record import Field, Group, Record
from ..text import Text, _
from .drawing import drawn
from .listing import listing
from .report import Report, report
from .visit import Setup, Visit

MOST_PASTED = 10
MOST_FIELDS = 60
_BARE = re.compile(r"(?:\[(\w+)\]\s*)?([0-9]{3}(?:[.,/'][0-9./']*)?)")
_BEGUN = re.compile(r"^(?:5(?:4[0-5]?)?|54[0-5][0-4](?: (?:\[\w*\]?|-?(?:T[1-6]?[ABC]?-*)?))?)\Z", re.MULTILINE)
"""A last line that ends before its notation begins."""


class Typed(NamedTuple):
    records: list[Record]
    unread: list[Unread]
    notes: list[Text]
    bare: bool = False
    """It is a number alone, which is not judged but gets suggestions."""


def _read(text: str, setup: Setup, finished: bool) -> Typed:
    if bare := _BARE.fullmatch(text.strip()):
        number = Number(re.sub("[/']", "", bare[2]).replace(",", "."))
        group = Group((Field.of(1, Role.NUMBER, number, bare[1] or setup.edition),))
        notes = [_("A notation has a point, not a comma. It is read as {number}.", number=number)] * ("," in text)
        if not number.well_formed:
            return Typed([], [Unread(1, text.strip(), number.complaint)], [])
        return Typed([Record((group,))], [], notes, bare=True)
    begun = None if finished else _BEGUN.search(text)
    records, unread = read_typed(text[: begun.start()] if begun else text)
    if begun:
        unread.append(Unread(text.count("\n") + 1, begun[0], _("it is not finished yet")))
    return Typed([each for each in records if each.fields or each.plain or each.problems], unread, [])


def _numbers(text: str) -> set[str]:
    return {str(group.number) for record in read_typed(text)[0] for group in record.groups}


def _example(state: dict[str, str], setup: Setup) -> Case | None:
    """The example that the fields come from. It goes, and all that it supposes, when another number is typed."""
    example = setup.examples().get(state["example"]) if state.get("example") else None
    if example and state.setdefault("fields", example.input) != example.input:
        numbers = _numbers(state["fields"])
        if not numbers or not numbers <= _numbers(example.input) | _numbers(example.right or ""):
            example = None
    if not example:
        state.pop("example", None)
        state.pop("unsupposed", None)
    return example


def _reports(typed: Typed, setup: Setup, state: dict[str, str]) -> list[Report]:
    """What is left out is named in the notes."""
    if (count := len(typed.records)) > MOST_PASTED:
        more = _(
            "The first {most_pasted} of {count} records are shown. Open them as a file to check them all.",
            most_pasted=MOST_PASTED,
            count=count,
        )
        typed.notes.append(more)
    found = []
    for record in typed.records[:MOST_PASTED]:
        if (count := len(record.fields)) <= MOST_FIELDS:
            found.append(report(record, setup, state))
        else:
            too_many = _(
                "This record has {count} classification fields; up to {most_fields} are shown here. Is the empty "
                "line between records missing?",
                count=count,
                most_fields=MOST_FIELDS,
            )
            typed.notes.append(too_many.at(record.name))
    offered = {choice.name for each in found for choice in each.choices}
    for name in [name for name in state if name.startswith("_choice.") and name not in offered]:
        del state[name]
    return found


def draw(visit: Visit) -> str:
    state, setup = visit.state, visit.setup
    if visit.action == "clear":
        state.clear()
        visit.focus = "fields"
        visit.undoable(_("The fields have been cleared."))
    notes: list[Text] = []
    file = listing(visit, notes) if visit.file or state.get("_file") else None
    example = _example(state, setup)
    if example and not state.get("unsupposed"):
        setup = setup.supposing(example)
    control, original = (file.control, file.text) if file else ("fields", example.input if example else "")
    text = state.get(control, original)
    if file and file.current and text.strip() == original.strip():
        typed = Typed([file.current.record], [], [])
    else:
        typed = _read(text, setup, finished=text == original)
    results = {"typed": typed, "found": _reports(typed, setup, state), "notes": notes, "file": file}
    return drawn("check", visit, setup, control=control, text=text, example=example, **results)
