"""The two explorers that most notebooks use: one checks fields, the other builds a number."""

from typing import Any

from ..building.build import build
from ..corpus import case
from ..formats import parse
from ..rules import check
from ..text import _
from .controls import chooser, example_and_fields, line, switch
from .explorer import Explorer
from .views import fields_html, hint_html, strips_html

SWITCHES = {
    "standing_room": _("The topic is in standing room (Stehplatz)"),
    "script": _("Stored by the transfer script, not by hand"),
    "reprint": _("The work is a reprint"),
    "earlier_period": _("The work looks back on an earlier period"),
    "travel_guide": _("The work is a travel guide"),
}


def check_explorer(*case_ids: str) -> Explorer:
    """Edit the fields of these cases, and see the digit strip and the findings. Controls: example, fields, webdewey."""
    examples = [case(name) for name in case_ids]

    def view(example: str, fields: str, webdewey: bool = False) -> str:
        if not fields.strip():
            return hint_html("Type some fields, such as 5400 [DDC23ger]636.7, and below it 5401 636.7.")
        records = parse(fields)
        scheme = (case(example).webdewey or schemes[0]) if webdewey else None
        groups = [group for record in records for group in record.groups]
        return strips_html(groups, scheme=scheme) + check(records, scheme=scheme, level="info").html()

    controls = example_and_fields(examples)
    if schemes := [example.webdewey for example in examples if example.webdewey]:
        controls["webdewey"] = switch("Use what the example knows of WebDewey", True)
    return Explorer(view, **controls)


def build_explorer(*case_ids: str, switches: tuple[str, ...] = ()) -> Explorer:
    """Edit the steps of these cases, and see the fields with their clauses. Controls: example, steps and the switches.

    A switch is a key of `SWITCHES`, or `exhibition` for the place of an exhibition.
    """
    examples = [case(name) for name in case_ids]

    def view(example: str, steps: str, **situation: Any) -> str:
        if not steps.strip():
            return hint_html("Type the base, then what you add, such as 636.7 T2--43.")
        chosen = case(example)
        situation = chosen.situation | {name: value or None for name, value in situation.items()}
        built = build(*steps.split(), scheme=chosen.webdewey, **{k: v for k, v in situation.items() if v}).result()
        findings = "".join(finding.html() for finding in check(built.group))
        return fields_html(built.group) + strips_html([built.group]) + built.html() + findings

    def load(__: object = None) -> None:
        chosen = case(controls["example"].value)
        controls["steps"].value = " ".join(chosen.steps)
        for name in switches:
            controls[name].value = chosen.situation.get(name, "" if name == "exhibition" else False)

    controls = {"example": chooser(examples), "steps": line("Base and steps")}
    for name in switches:
        controls[name] = line("Exhibited in") if name == "exhibition" else switch(SWITCHES[name].en)
    controls["example"].observe(load, "value")
    load()
    return Explorer(view, **controls)
