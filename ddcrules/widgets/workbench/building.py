"""The view that builds a number step by step. It writes the steps' syntax, so that the user need not know it."""

import re
from functools import partial
from html import escape
from typing import Any

from ipywidgets import HTML, Button, Checkbox, Dropdown
from ipywidgets import Text as Line

from ...building.build import build
from ...building.decisions import Built
from ...building.steps import parse_step
from ...corpus import Case, case
from ...guideline.worksheet import Addition
from ...notation import TABLES, parse_notation, tidy
from ...record import Record
from ...scheme import Scheme
from ...text import Error, Lang, _
from ..explorers import SWITCHES
from ..views import hint_html, strips_html
from .pieces import forms_html, heading, supposed_html
from .view import View, box, offer, show, usual_edition

EXAMPLE = "einzelablage-3.place"
KINDS = {
    **{table: _("Table {table} ({other_table}--)", table=table[1:], other_table=table) for table in TABLES},
    "schedule": _("Schedules"),
    "entry": _("Internal add table"),
    "standing-room": _("Standing room from here on"),
    "listed": _("Listed without the symbol"),
}
STATED = {"zeros": _("Extra zeros"), "drop": _("Skip digits")}


def _in_table(table: str, typed: str) -> str:
    """A table number may be typed with its table or without."""
    return typed if parse_notation(typed).table else f"{table}--{typed.lstrip('-')}"


class Step:
    """The controls of one step."""

    def __init__(self, view: "Building") -> None:
        self.kind = view.control(Dropdown(options=list(KINDS), value="T2", _dom_classes=["ddc-wide"]))
        self.notation = view.control(Line(), self._typed, description=_("Notation"))
        self.mirrors = view.control(Line(), description=_("Same as T1--"))
        numbers = [("auto", "auto"), *((str(count), count) for count in range(10))]
        self.stated = {name: view.control(Dropdown(options=numbers), description=text) for name, text in STATED.items()}
        self.remove = view.control(Button(), partial(view.remove, self), description=_("Remove"))
        self.so_far = HTML(_dom_classes=["ddc-so-far"])
        self.row = box(
            "ddc-row ddc-step", self.kind, self.notation, self.mirrors, *self.stated.values(), self.remove, self.so_far
        )

    def _typed(self) -> None:
        if (table := parse_notation(self.notation.value).table) in TABLES:
            self.kind.value = table

    def load(self, text: str) -> None:
        step = parse_step(text)
        if isinstance(step, Addition) and step.component and not step.entry:
            self.kind.value, self.notation.value = step.component.table or "schedule", step.component.text
            for name, control in self.stated.items():
                control.value = "auto" if getattr(step, name) is None else getattr(step, name)
        elif isinstance(step, Addition):
            self.kind.value, self.notation.value = "entry", step.entry
            self.mirrors.value = step.component.text if step.component else ""
        else:
            self.kind.value = step

    def draw(self, place: int, lang: Lang) -> None:
        kind = self.kind.value
        offer(self.kind, [(text.to(lang), name) for name, text in KINDS.items()], kind)
        self.kind.description, self.so_far.value = _("Step {place}", place=place).to(lang), ""
        show(self.notation, kind not in ("standing-room", "listed"))
        show(self.mirrors, kind == "entry")
        for control in self.stated.values():
            show(control, kind in (*TABLES, "schedule"))

    def text(self) -> str:
        """As `build` takes it; empty while nothing is typed."""
        kind: str = self.kind.value
        typed, mirrors = tidy(self.notation.value), tidy(self.mirrors.value)
        if kind in ("standing-room", "listed"):
            return kind
        if not typed:
            return ""
        if kind == "entry":
            if not re.fullmatch("[0-9]*[1-9]", typed):
                raise Error(_("an entry of an add table is digits that do not end in 0, such as 04"))
            return f"+{typed}={_in_table('T1', mirrors)}" if mirrors else f"+{typed}"
        notation = parse_notation(typed if kind == "schedule" else _in_table(kind, typed))
        if not (notation.well_formed or notation.span):
            raise Error(notation.complaint)
        stated = (f",{name}={control.value}" for name, control in self.stated.items() if control.value != "auto")
        return f"{notation}{''.join(stated)}"


class Building(View):
    title = _("Build")

    def __init__(self, lang: Lang, scheme: Scheme | None) -> None:
        super().__init__(lang)
        self._own_scheme = self._scheme = scheme
        self.steps: list[Step] = []
        self.base = self.control(Line(), description=_("Base"))
        self.edition = self.control(Line(), description=_("Edition"))
        groups = [(f"54{at}0", at + 1) for at in range(3)]
        self.position = self.control(Dropdown(options=groups), description=_("Group"))
        self.add = self.control(Button(), self._add, description=_("Add a step"))
        self.clear = self.control(Button(), self._clear, description=_("Clear"))
        self.switches = {
            name: self.control(Checkbox(indent=False), description=each) for name, each in SWITCHES.items()
        }
        self.exhibition = self.control(
            Line(),
            description=_("Exhibition catalogue: place (T2--)"),
        )
        self._rows = box("ddc-steps")
        first, buttons = box("ddc-row", self.base, self.edition, self.position), box("ddc-row", self.add, self.clear)
        situation = box("ddc-side", *self.switches.values(), self.exhibition)
        self.children = [
            box("ddc-split ddc-build", box("ddc-main", first, self._rows, buttons), situation),
            self.result,
        ]
        self.update(partial(self._load, case(EXAMPLE).steps, {}))

    def take(self, example: Case) -> None:
        self.update(partial(self._load, example.steps, example.situation, example.webdewey))

    def _load(self, steps: list[str], situation: dict[str, Any], scheme: Scheme | None = None) -> None:
        self._scheme, self.base.value, self.steps = scheme or self._own_scheme, steps[0], []
        self.edition.value = situation.get("edition", usual_edition(self._scheme))
        self.position.value = situation.get("position", 1)
        self.exhibition.value = situation.get("exhibition", "")
        for name, switch in self.switches.items():
            switch.value = situation.get(name, False)
        for text in steps[1:]:
            self._add().load(text)

    def _clear(self) -> None:
        self._load([""], {})
        self._add()

    def _add(self) -> Step:
        self.steps.append(Step(self))
        return self.steps[-1]

    def remove(self, step: Step) -> None:
        self.steps = [each for each in self.steps if each is not step]
        self.add.focus()

    def _plainly(self, text: str) -> str:
        """Name the controls where `build` speaks of its syntax."""

        def control(match: re.Match[str]) -> str:
            name = STATED[match[1] or match[3] or match[4]].to(self.lang) + (f": {match[2]}" if match[2] else "")
            return self.say(_("“{name}”", name=name))

        return re.sub(r"(?:[\w.-]+,)?(zeros|drop)=(\d)|(?<=state )(zeros|drop)|(zeros|drop)(?= angeben)", control, text)

    def _build(self) -> Built:
        """Step by step, so that each shows the number so far, and a hint can name the step that it is about."""
        base = parse_notation(self.base.value)
        if not (base.well_formed or base.span):
            raise Error(base.complaint)
        situation = {name: switch.value for name, switch in self.switches.items()}
        start = partial(build, str(base), scheme=self._scheme, position=self.position.value, **situation)
        start().result()
        texts: list[str] = []
        for step in self.steps:
            try:
                if text := step.text():
                    texts.append(text)
                    step.so_far.value = f"→ {start(*texts).group().number}"
            except Error as error:
                raise Error(error.text.at(step.kind.description)) from None
        place = tidy(self.exhibition.value)
        exhibition = _in_table("T2", place) if place else None
        edition = tidy(self.edition.value) or usual_edition(self._scheme)
        return start(*texts, exhibition=exhibition, edition=edition).result()

    def draw(self) -> str:
        self._rows.children = [step.row for step in self.steps]
        for place, step in enumerate(self.steps, 1):
            step.draw(place, self.lang)
        if not self.base.value.strip():
            return hint_html(self.say(_("Begin with the base, such as 636.7.")))
        try:
            built = self._build()
        except Error as error:
            return hint_html(self._plainly(error.text.to(self.lang)))
        return (
            supposed_html(self.lang) * (self._scheme is not self._own_scheme)
            + heading(self.say(_("The fields, and why")))
            + self._plainly(built.html(self.lang))
            + strips_html([built.group], self.lang, self._scheme)
            + heading(self.say(_("Ready to copy")))
            + forms_html(Record((built.group,)), self.lang)
        )

    def still(self) -> str:
        steps = "".join(f"<li>{step.kind.label}: {escape(step.notation.value)}</li>" for step in self.steps)
        return f"<p>{self.base.description}: {escape(self.base.value)}</p><ol>{steps}</ol>{self.result.value}"
