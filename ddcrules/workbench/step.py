"""One step of building as controls. It writes the step's syntax, so that the user need not know it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ..building.steps import parse_step
from ..dewey.explanation import Explanation
from ..dewey.labels import look_up, named
from ..guideline.worksheet import Addition
from ..notation import TABLES, Notation, parse_notation, tidy
from ..text import Error, Text, _

KINDS = {
    **{table: _("Table {number}", number=table[1:]) for table in TABLES},
    "schedule": _("Schedules"),
    "entry": _("Internal add table"),
    "standing-room": _("Standing room from here on"),
}
STATED = {"zeros": _("Extra zeros"), "drop": _("First digits left off")}
MIRRORS, OWN = _("Means the same as T1--"), _("Has a meaning of its own")
CONTROLS = "kind", "step", "mirrors", "own", *STATED, "listed", "_seen"
"""In the state each is followed by the step's place, as in `kind1`."""
MOST_HITS = 8
_NAME = re.compile(r"[^\W\d_]{2}")


class UnclearNameError(Error):
    """A name that is not just one number's label."""

    def __init__(self, control: str, name: str, hits: list[Notation]) -> None:
        self.control, self.hits = control, hits[:MOST_HITS]
        unknown = _("“{name}” is not among our few labels. Please look the notation up in WebDewey.", name=name)
        super().__init__(_("Which of these do you mean?") if hits else unknown)


def _meant(typed: str) -> str:
    """A line of a record stands for its notation, and the comma of a German keypad for the point."""
    return re.sub(r"^([0-9]{3}),(?=[0-9]+$)", r"\1.", tidy(re.sub(r"^\s*54[0-4][1-3]\s+(?=\S)", "", typed)))


def controls_of(text: str) -> dict[str, str]:
    """The other way: a step as `build` takes it, as the values of its controls."""
    step = parse_step(text)
    if not isinstance(step, Addition):
        return {"kind": step}
    notation = step.component.text if step.component else ""
    if step.entry or not step.component:
        return {"kind": "entry", "step": step.entry, "mirrors": notation, "own": "1" * step.own}
    stated = {name: str(getattr(step, name)) for name in STATED if getattr(step, name) is not None}
    return {"kind": step.component.table or "schedule", "step": notation, **stated}


@dataclass
class Step:
    state: dict[str, str]
    place: int
    labels: Mapping[Notation, Text]
    """The house file's."""
    component: Notation | None = None
    """What it adds."""
    reading: Explanation | None = None
    """Of the number up to this step."""
    asks: str = ""
    """The number about which it asks whether WebDewey lists it. A tick holds that number, and so passes to no other."""

    def __getitem__(self, control: str) -> str:
        return self.state.get(f"{control}{self.place}", "")

    @property
    def kind(self) -> str:
        return self["kind"] if self["kind"] in KINDS else "T2"

    def notation(self, control: str, table: str) -> str:
        """What is typed there: a number of this table, with the table or without, or its name."""
        if _NAME.search(text := self.state.get(control, "")):
            found = [each for each in named(text, self.labels) if each.table == table]
            if len(found) != 1:
                raise UnclearNameError(control, text, look_up(text, self.labels))
            return str(found[0])
        typed = _meant(text)
        return typed if not (typed and table) or parse_notation(typed).table else f"{table}--{typed.lstrip('-')}"

    def choose_table(self) -> None:
        """A table number, or a name, chooses its table when it is typed."""
        if self["step"] == self["_seen"] or self.kind == "standing-room":
            return
        self.state[f"_seen{self.place}"] = self["step"]
        tables = (
            [each.table or "schedule" for each in named(self["step"], self.labels)]
            if _NAME.search(self["step"])
            else []
        )
        if (notation := parse_notation(_meant(self["step"]))).table in TABLES:
            tables = [notation.table]
        elif re.fullmatch(r"[0-9]{3}\.[0-9]+", _meant(self["step"])):
            tables = ["schedule"]
        if tables and self.kind not in tables:
            self.state[f"kind{self.place}"] = tables[0]

    def text(self) -> str:
        """As `build` takes it; empty while nothing is typed."""
        if self.kind == "standing-room":
            return self.kind
        if not (typed := tidy(self["step"])):
            return ""
        if self.kind == "entry":
            if not re.fullmatch("[0-9]*[1-9]", typed):
                raise Error(_("an entry of an add table is digits that do not end in 0, such as 04"))
            mirrors = "own" if self["own"] else self.notation(f"mirrors{self.place}", "T1")
            return f"+{typed}={mirrors}" if mirrors else f"+{typed}"
        table = self.kind if self.kind in TABLES else ""
        self.component = notation = parse_notation(self.notation(f"step{self.place}", table))
        if not (notation.well_formed or notation.span):
            raise Error(notation.complaint)
        return str(notation) + "".join(f",{name}={self[name]}" for name in STATED if self[name])
