"""The controls of the explorers, in one look."""

from ipywidgets import Checkbox, Dropdown, Layout, Text, Textarea

from ..corpus import Case, case

_LABEL = {"description_width": "9em"}


def line(label: str, value: str = "") -> Text:
    return Text(value, description=label, layout=Layout(width="98%"), style=_LABEL)


def switch(label: str, value: bool = False) -> Checkbox:
    return Checkbox(value, description=label, indent=False, layout=Layout(width="98%"))


def chooser(examples: list[Case]) -> Dropdown:
    options = [(example.en, example.id) for example in examples]
    return Dropdown(options=options, description="Example", layout=Layout(width="98%"), style=_LABEL)


def example_and_fields(examples: list[Case]) -> dict[str, Dropdown | Textarea]:
    """A choice of cases, and a box that takes the fields of the chosen one."""
    example, rows = chooser(examples), max(each.input.count("\n") for each in examples) + 2
    fields = Textarea(examples[0].input, rows=rows, description="Fields", layout=Layout(width="98%"), style=_LABEL)
    example.observe(lambda change: setattr(fields, "value", case(change.new).input), "value")
    return {"example": example, "fields": fields}
