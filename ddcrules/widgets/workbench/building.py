"""The view that builds a number step by step."""

import re
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

from ipywidgets import HTML, Button, Checkbox, Dropdown
from ipywidgets import Text as Line

from ... import QuestionError, explain
from ...building.build import Builder, build
from ...building.decisions import Built
from ...checking import check
from ...corpus import Case, case
from ...dewey.labels import label, named
from ...dewey.lexicon import Lexicon
from ...notation import Notation, parse_notation, tidy
from ...record import Record
from ...scheme import Scheme
from ...text import Error, Lang, _
from ..explorers import SWITCHES
from ..views import hint_html, strips_html
from .pieces import aside, findings_html, folded, forms_html, heading, prose, status_html, supposed_html, words_html
from .step import MIRRORS, MOST_HITS, OWN, STATED, Step, UnclearNameError, typed_notation
from .view import View, box, show, usual_edition

EXAMPLE = "54X3.dogs"
_HELP = (
    _("Type a notation, or a name such as France."),
    _(
        "Leave “Extra zeros” and “First digits left off” on automatic, unless WebDewey's instruction says otherwise: "
        "how many more zeros precede a standard subdivision, and how many first digits of the notation are not "
        "appended. For “the digits after 59 in 599.772” that is 2."
    ),
)


def _labelled(notation: Notation, lang: Lang) -> str:
    return f"{notation} {text.to(lang)}" if (text := label(notation)) else str(notation)


class Building(View):
    def __init__(self, lang: Lang, scheme: Scheme | None, lexicon: Lexicon | None) -> None:
        super().__init__(lang)
        self._lexicon = lexicon
        self._asking: list[Step] = []
        self._unclear: UnclearNameError | None = None
        self.hits = [self.control(Button(), partial(self._take_hit, at)) for at in range(MOST_HITS)]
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
        self.exhibition = self.control(Line(), description=_("Exhibition catalogue: place (T2--)"))
        self._rows = box("ddc-steps")
        first, buttons = box("ddc-row", self.base, self.edition, self.position), box("ddc-row", self.add, self.clear)
        self._help = HTML()
        situation = box("ddc-side", *self.switches.values(), self.exhibition)
        self.children = [
            box("ddc-split ddc-build", box("ddc-main", first, self._rows, buttons, self._help), situation),
            self.result,
            box("ddc-row", *self.hits),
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
            if text != "listed":
                self._add().load(text)
            elif self.steps:
                self.steps[-1].listed.value = True

    def _clear(self) -> None:
        self._load([""], {})
        self._add()

    def _add(self) -> Step:
        self.steps.append(Step(self, self.remove))
        return self.steps[-1]

    def remove(self, step: Step) -> None:
        self.steps = [each for each in self.steps if each is not step]
        self.add.focus()

    def _take_hit(self, at: int) -> None:
        if self._unclear and at < len(self._unclear.hits):
            self._unclear.control.value = str(self._unclear.hits[at])
            self._unclear.control.focus()
            for step in self.steps:
                if step.notation is self._unclear.control:
                    step.kind.value = self._unclear.hits[at].table or "schedule"

    def _may_be_listed(self, builder: Builder, before: Builder, ticked: bool) -> str:
        """The number that no. 6 would store too, if WebDewey lists it so and only a person can say that."""
        group = builder.group()
        doubled = [each for each in builder.listed().group().fields if each not in group.fields]
        if not doubled or group.number == before.group().number:
            return ""
        number = parse_notation(doubled[0].content)
        known = self._scheme and (self._scheme.complete or number in self._scheme.entries)
        subdivided = any(
            each.role in ("bridge", "add-table") or (each.component and each.component.table == "T1")
            for each in explain(group, scheme=self._scheme).segments
        )
        return str(number) if ticked or (subdivided and not known) else ""

    def _plainly(self, text: str) -> str:
        """Name the controls where `build` speaks of its syntax."""

        def control(match: re.Match[str]) -> str:
            name = STATED[match[1] or match[3] or match[4]].to(self.lang) + (f": {match[2]}" if match[2] else "")
            return self.say(_("“{name}”", name=name))

        def entry(match: re.Match[str]) -> str:
            return self.say(_("“{name}”", name=self.say(MIRRORS) + match[1] if match[1] else OWN))

        text = re.sub(r"\+\d+=(?:T1--(\d+)|own)", entry, text)
        return re.sub(r"(?:[\w.-]+,)?(zeros|drop)=(\d)|(?<=state )(zeros|drop)|(zeros|drop)(?= angeben)", control, text)

    def _build(self) -> Built:
        """Step by step, so that each shows the number so far, and a hint can name the step that it is about."""
        base = parse_notation(typed_notation(self.base, ""))
        if not (base.well_formed or base.span):
            raise Error(base.complaint)
        situation = {name: switch.value for name, switch in self.switches.items()}
        start = partial(build, str(base), scheme=self._scheme, position=self.position.value, **situation)
        start().result()
        texts: list[str] = []
        for step in self.steps:
            try:
                if text := step.text():
                    before, now = start(*texts), start(*texts, text)
                    texts.append(text)
                    found = [each for each in named(step.notation.value) if str(each) == text.partition(",")[0]]
                    step.so_far.value = f"{''.join(f'{each} ' for each in found)}→ {now.group().number}"
                    number = self._may_be_listed(now, before, step.listed.value)
                    texts += ["listed"] * step.ask(number, self.lang)
                    self._asking += [step] * bool(number)
            except Error as error:
                error.text = error.text.at(step.kind.description)
                raise
        exhibition = typed_notation(self.exhibition, "T2") or None
        edition = tidy(self.edition.value) or usual_edition(self._scheme)
        return start(*texts, exhibition=exhibition, edition=edition).result()

    def draw(self) -> str:
        self._rows.children = [step.row for step in self.steps]
        for place, step in enumerate(self.steps, 1):
            step.draw(place, self.lang)
        self._help.value = aside(self.say(_HELP[0])) + folded(
            self.say(_("Zeros and digits left off")), prose(self.say(_HELP[1]))
        )
        self._unclear, self._asking = None, []
        html = self._answer()
        for step in self.steps:
            show(step.listed, step in self._asking)
        hits: list[Notation] = self._unclear.hits if self._unclear else []
        for at, button in enumerate(self.hits):
            show(button, at < len(hits))
            button.description = _labelled(hits[at], self.lang) if at < len(hits) else ""
        return html

    def _answer(self) -> str:
        if not self.base.value.strip():
            return hint_html(self.say(_("Begin with the base, such as 636.7.")))
        try:
            built = self._build()
        except Error as error:
            self._unclear = error if isinstance(error, UnclearNameError) else None
            said = self._plainly(self.say(error.text))
            return status_html("open", said) if isinstance(error, QuestionError) else hint_html(said)
        wrong = check(built.group, scheme=self._scheme, lexicon=self._lexicon)
        ready = (
            _("To copy once you have looked it up") if built.notes or built.uncertain or wrong else _("Ready to copy")
        )
        return (
            supposed_html(self.lang) * (self._scheme is not self._own_scheme)
            + "".join(status_html("open", f"? {self._plainly(self.say(note))}") for note in built.notes)
            + findings_html(wrong, self.lang)
            + heading(self.say(_("The fields, and why")))
            + replace(built, notes=()).html(self.lang)
            + strips_html([built.group], self.lang, self._scheme)
            + heading(self.say(ready))
            + forms_html(Record((built.group,)), self.lang)
            + words_html(self.lang)
        )

    def still(self) -> str:
        steps = "".join(f"<li>{step.kind.label}: {escape(step.notation.value)}</li>" for step in self.steps)
        return f"<p>{self.base.description}: {escape(self.base.value)}</p><ol>{steps}</ol>{self.result.value}"
