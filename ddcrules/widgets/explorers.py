"""The two explorers that most notebooks use: one checks fields, the other builds a number."""

from typing import Any

from ..building.build import build
from ..checking import check
from ..corpus import case
from ..formats.typed import read_typed
from ..record import Record
from ..text import _
from ..workbench.building import SWITCHES
from .checked import Checked
from .controls import EXHIBITED, TYPE_FIELDS, chooser, example_and_fields, line, switch
from .explorer import Explorer
from .language import hint, shown

USE_WEBDEWEY = _("Use what the example knows of WebDewey")


def check_explorer(*case_ids: str, undecided: tuple[str, ...] = ()) -> Explorer:
    """Edit the fields of these cases, and see the digit strip and the findings. Controls: example, fields, webdewey.

    It says when a rule of `undecided`, or of a case's `undecided`, is not evaluated.
    """
    examples = [case(name) for name in case_ids]
    undecided += tuple(rule for example in examples for rule in example.undecided)

    def view(example: str, fields: str, webdewey: bool = False) -> str:
        if not fields.strip():
            return hint(TYPE_FIELDS)
        records, unread = read_typed(fields)
        scheme = (case(example).webdewey or schemes[0]) if webdewey else None
        findings = check(records, scheme=scheme, level="info")
        return shown("outcome", Checked(records, findings, scheme, undecided, unread), live=True)

    controls = example_and_fields(examples)
    if schemes := [example.webdewey for example in examples if example.webdewey]:
        controls["webdewey"] = switch(USE_WEBDEWEY, True)
    return Explorer(view, **controls)


def build_explorer(*case_ids: str, switches: tuple[str, ...] = ()) -> Explorer:
    """Edit the steps of these cases, and see the fields with their clauses. Controls: example, steps and the switches.

    A switch is a key of `SWITCHES`, or `exhibition` for the place of an exhibition.
    """
    examples = [case(name) for name in case_ids]

    def view(example: str, steps: str, **situation: Any) -> str:
        if not steps.strip():
            return hint(_("Type the base, then what you add, such as 636.7 T2--43."))
        chosen = case(example)
        situation = chosen.situation | {name: value or None for name, value in situation.items()}
        built = build(*steps.split(), scheme=chosen.webdewey, **{k: v for k, v in situation.items() if v}).result()
        return shown("typed_steps", built, Checked([Record((built.group,))], check(built.group)))

    def load(__: object = None) -> None:
        chosen = case(controls["example"].value)
        controls["steps"].value = " ".join(chosen.steps)
        for name in switches:
            controls[name].value = chosen.situation.get(name, "" if name == "exhibition" else False)

    controls = {"example": chooser(examples), "steps": line(_("Base and steps"))}
    for name in switches:
        controls[name] = line(EXHIBITED) if name == "exhibition" else switch(SWITCHES[name])
    controls["example"].observe(load, "value")
    load()
    return Explorer(view, **controls)
