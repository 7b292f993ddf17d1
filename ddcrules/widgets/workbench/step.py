"""One step of building as controls. It writes the step's syntax, so that the user need not know it."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ipywidgets import HTML, Button, Checkbox, Dropdown
from ipywidgets import Text as Line

from ...building.steps import parse_step
from ...dewey.labels import look_up, named
from ...guideline.worksheet import Addition
from ...notation import TABLES, Notation, parse_notation, tidy
from ...text import Error, Lang, _
from .pieces import aside
from .view import View, box, offer, show

KINDS = {
    **{table: _("Table {table} ({other_table}--)", table=table[1:], other_table=table) for table in TABLES},
    "schedule": _("Schedules"),
    "entry": _("Internal add table"),
    "standing-room": _("Standing room from here on"),
}
STATED = {"zeros": _("Extra zeros"), "drop": _("First digits left off")}
MIRRORS, OWN = _("Means the same as T1--"), _("Has a meaning of its own")
MOST_HITS = 8
_ABOUT_ENTRY = _(
    "Does the entry mean just the same as a standard subdivision, as 00222 at 913-919 means T1--0222? Then name "
    "that, and it is stored. Otherwise it is not (guideline no. 7)."
)
_NAME = re.compile(r"[^\W\d_]{2}")


class UnclearNameError(Error):
    """A name that is not just one number's label."""

    def __init__(self, control: Any) -> None:
        self.control = control
        self.hits: list[Notation] = look_up(control.value)[:MOST_HITS]
        unknown = _(
            "“{name}” is not among our few labels. Please look the notation up in WebDewey.", name=control.value
        )
        super().__init__(_("Which of these do you mean?") if self.hits else unknown)


def typed_notation(control: Any, table: str) -> str:
    """What is typed there: a number of this table, with the table or without, or its name."""
    if _NAME.search(control.value):
        found = [each for each in named(control.value) if each.table == table]
        if len(found) != 1:
            raise UnclearNameError(control)
        return str(found[0])
    typed = tidy(control.value)
    return typed if not (typed and table) or parse_notation(typed).table else f"{table}--{typed.lstrip('-')}"


class Step:
    """The controls of one step."""

    def __init__(self, view: View, remove: Callable[["Step"], None]) -> None:
        self.kind = view.control(Dropdown(options=list(KINDS), value="T2", _dom_classes=["ddc-wide"]))
        self.notation = view.control(Line(_dom_classes=["ddc-middle"]), self.typed, description=_("Notation or name"))
        self.mirrors = view.control(Line(_dom_classes=["ddc-wide"]), description=MIRRORS)
        self.own = view.control(Checkbox(indent=False), description=OWN)
        self.stated = {
            name: view.control(Dropdown(options=["auto"], value="auto", _dom_classes=["ddc-middle"]), description=text)
            for name, text in STATED.items()
        }
        self.remove = view.control(Button(), partial(remove, self), description=_("Remove"))
        self.so_far = HTML(_dom_classes=["ddc-so-far"])
        self.about = HTML(_dom_classes=["ddc-line"])
        self.listed = view.control(Checkbox(indent=False, _dom_classes=["ddc-line", "ddc-ask"]))
        self._asked = ""
        """The number that `listed` is about."""
        controls = self.kind, self.notation, self.mirrors, self.own, *self.stated.values(), self.remove
        self.row = box("ddc-row ddc-step", *controls, self.so_far, self.about, self.listed)

    @property
    def _table(self) -> str:
        return self.kind.value if self.kind.value in TABLES else ""

    def typed(self) -> None:
        """A table number, or a name, chooses its table."""
        tables = [each.table for each in named(self.notation.value)]
        if tables and self._table not in tables:
            self.kind.value = tables[0] or "schedule"
        elif (table := parse_notation(self.notation.value).table) in TABLES:
            self.kind.value = table

    def load(self, text: str) -> None:
        step = parse_step(text)
        if isinstance(step, Addition) and step.component and not step.entry:
            self.kind.value, self.notation.value = step.component.table or "schedule", step.component.text
            for name, control in self.stated.items():
                value = "auto" if getattr(step, name) is None else getattr(step, name)
                offer(control, [("", value)], value)
        elif isinstance(step, Addition):
            self.kind.value, self.notation.value = "entry", step.entry
            self.mirrors.value = step.component.text if step.component else ""
            self.own.value = step.own
        else:
            self.kind.value = step

    def draw(self, place: int, lang: Lang) -> None:
        kind = self.kind.value
        offer(self.kind, [(text.to(lang), name) for name, text in KINDS.items()], kind)
        self.kind.description, self.so_far.value = _("Step {place}", place=place).to(lang), ""
        self.about.value = aside(_ABOUT_ENTRY.to(lang))
        show(self.notation, kind != "standing-room")
        show(self.mirrors, kind == "entry" and not self.own.value)
        show(self.own, kind == "entry")
        show(self.about, kind == "entry")
        for control in self.stated.values():
            offer(control, [(_("automatic").to(lang), "auto"), *((str(n), n) for n in range(10))], control.value)
            show(control, kind in (*TABLES, "schedule"))

    def ask(self, number: str, lang: Lang) -> bool:
        """Whether WebDewey is said to list this number without the symbol. A tick does not pass to another number."""
        if self._asked not in ("", number):
            self.listed.value = False
        question = _(
            "Does WebDewey list {number}, and without the symbol for built numbers? Then tick here, and it is stored "
            "too (guideline no. 6).",
            number=number,
        )
        self._asked, self.listed.description = number or "none", question.to(lang)
        return bool(number and self.listed.value)

    def text(self) -> str:
        """As `build` takes it; empty while nothing is typed."""
        kind: str = self.kind.value
        if kind == "standing-room":
            return kind
        typed = tidy(self.notation.value)
        if not typed:
            return ""
        if kind == "entry":
            if not re.fullmatch("[0-9]*[1-9]", typed):
                raise Error(_("an entry of an add table is digits that do not end in 0, such as 04"))
            mirrors = "own" if self.own.value else typed_notation(self.mirrors, "T1")
            return f"+{typed}={mirrors}" if mirrors else f"+{typed}"
        notation = parse_notation(typed_notation(self.notation, self._table))
        if not (notation.well_formed or notation.span):
            raise Error(notation.complaint)
        stated = (f",{name}={control.value}" for name, control in self.stated.items() if control.value != "auto")
        return f"{notation}{''.join(stated)}"
