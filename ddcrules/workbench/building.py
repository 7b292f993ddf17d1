"""The view that builds a number step by step."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

from .. import QuestionError
from ..building.build import Builder, build
from ..building.decisions import Built
from ..corpus import Case
from ..notation import parse_notation, tidy
from ..record import Record
from ..scheme import Scheme
from ..text import Error, Lang, Text, _
from . import step as parts
from .drawing import drawn
from .step import CONTROLS, MIRRORS, OWN, STATED, Step, controls_of
from .visit import Setup, Visit

MOST_STEPS = 12
SWITCHES = {
    "standing_room": _("The topic is in standing room (Stehplatz)"),
    "reprint": _("The work is a reprint"),
    "earlier_period": _("The work looks back on an earlier period"),
    "travel_guide": _("The work is a travel guide"),
    "script": _("Stored by the transfer script, not by hand"),
}


def _steps(visit: Visit) -> list[Step]:
    """The base comes first, and at least one step after it."""
    steps = [Step(visit.state, place, visit.setup.labels) for place in range(MOST_STEPS + 1)]
    return steps[: 1 + max(each.place for each in steps if each.place == 1 or each["kind"] or each["step"])]


def _is_still(state: dict[str, str], example: Case) -> bool:
    """An example brings its steps, and ends when another base is typed."""
    if example.steps and "base" not in state:
        situation = {name: "1" if value is True else str(value or "") for name, value in example.situation.items()}
        state.update(situation, base=example.steps[0], edition=example.build().group().edition)
        place = 0
        for text in example.steps[1:]:
            place += text != "listed"
            controls = {"listed": "any"} if text == "listed" else controls_of(text)
            state.update({f"{name}{place}": value for name, value in controls.items()})
    return example.steps[:1] == [state.get("base")]


def _act(visit: Visit) -> None:
    state, count = visit.state, _steps(visit)[-1].place
    action, __, rest = visit.action.partition(":")
    if action == "add" and count < MOST_STEPS:
        state[f"kind{count + 1}"], visit.focus = "T2", f"step{count + 1}"
    elif action == "remove":
        for place in range(int(rest), count + 1):
            state.update({f"{name}{place}": state.get(f"{name}{place + 1}", "") for name in CONTROLS})
        visit.focus = "add"
        visit.undoable(_("The step has been removed."))
    elif action == "take":
        visit.focus, __, notation = rest.partition(":")
        state[visit.focus] = notation


def _may_be_listed(step: Step, now: Builder, before: Builder, scheme: Scheme | None) -> str:
    """The number that no. 6 would store too, if WebDewey lists it so and only a person can say that."""
    group = now.group()
    doubled = [each for each in now.listed().group().fields if each not in group.fields]
    if not doubled or not step.reading or group.number == before.group().number:
        return ""
    number = parse_notation(doubled[0].content)
    known = scheme and (scheme.complete or number in scheme.entries)
    subdivided = any(
        each.role in ("bridge", "add-table") or (each.component and each.component.table == "T1")
        for each in step.reading.segments
    )
    return str(number) if step["listed"] or (subdivided and not known) else ""


def _build(state: dict[str, str], steps: list[Step], setup: Setup) -> Built:
    """Step by step, so that each shows the number so far, and a hint can name the step that it is about."""
    base = parse_notation(steps[0].notation("base", ""))
    if not (base.well_formed or base.span):
        raise Error(base.complaint)
    position = int(state["position"]) if state.get("position") in set("12345") else 1
    situation: dict[str, Any] = {name: bool(state.get(name)) for name in SWITCHES}
    start = partial(build, str(base), scheme=setup.scheme, house=setup.house, position=position, **situation)
    steps[0].reading = setup.explain(start().group())
    texts: list[str] = []
    for step in steps[1:]:
        try:
            if text := step.text():
                before, now = start(*texts), start(*texts, text)
                step.reading = setup.explain(now.group())
                step.asks = _may_be_listed(step, now, before, setup.scheme)
                if step["listed"]:
                    state[f"listed{step.place}"] = step.asks * (step["listed"] in ("any", step.asks))
                texts += [text, "listed"] if step["listed"] else [text]
        except Error as error:
            error.text = error.text.at(_("Step {place}", place=step.place))
            raise
    exhibition = steps[0].notation("exhibition", "T2") or None
    built = start(*texts, exhibition=exhibition, edition=tidy(state.get("edition", "")) or setup.edition).result()
    for step in steps:  # a later step may have changed the digits that were asked about
        so_far = str(step.reading and step.reading.number)
        if step.asks == so_far and not step["listed"] and not str(built.group.number).startswith(so_far):
            step.asks = ""
    return built


def _plainly(text: Text, lang: Lang) -> str:
    """Name the controls where `build` speaks of its syntax."""

    def control(match: re.Match[str]) -> str:
        name = STATED[match[1] or match[3] or match[4]].to(lang) + (f": {match[2]}" if match[2] else "")
        return _("“{name}”", name=name).to(lang)

    def entry(match: re.Match[str]) -> str:
        return _("“{name}”", name=MIRRORS.to(lang) + match[1] if match[1] else OWN).to(lang)

    said = re.sub(r"\+\d+=(?:T1--(\d+)|own)", entry, text.to(lang))
    return re.sub(
        r"(?:[\w.-]+,)?(zeros|drop)=(?:(\d)|N)|(?<=state )(zeros|drop)|(zeros|drop)(?= angeben)", control, said
    )


def draw(visit: Visit) -> str:
    _act(visit)
    example, steps = visit.example(partial(_is_still, visit.state)), _steps(visit)
    for step in steps:
        step.choose_table()
    result: dict[str, object] = {"built": None, "stop": None, "asks": False}
    try:
        if visit.state.get("base", "").strip():
            built = _build(visit.state, steps, visit.setup)
            result |= {"built": replace(built, notes=()), "notes": built.notes, "record": Record((built.group,))}
    except Error as error:
        result |= {"stop": error, "asks": isinstance(error, QuestionError)}
    controls = {"steps": steps, "most": MOST_STEPS, "parts": parts, "switches": SWITCHES}
    return drawn("build", visit, example=example, plainly=partial(_plainly, lang=visit.lang), **controls, **result)
