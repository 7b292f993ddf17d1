"""The controls of the explorers, in one look."""

from ipywidgets import Checkbox, Dropdown, Layout, Textarea
from ipywidgets import Text as Line

from ..corpus import Case, case
from ..text import Text, _
from .language import say

TYPE_FIELDS = _("Type some fields, such as 5400 [DDC23ger]636.7, and below it 5401 636.7.")
EXHIBITED = _("Exhibited in")
_LABEL = {"description_width": "11em"}


def line(label: Text, value: str = "") -> Line:
    return Line(value, description=say(label), layout=Layout(width="98%"), style=_LABEL)


def switch(label: Text, value: bool = False) -> Checkbox:
    return Checkbox(value, description=say(label), indent=False, layout=Layout(width="98%"))


def chooser(examples: list[Case]) -> Dropdown:
    options = [(say(example.title), example.id) for example in examples]
    return Dropdown(options=options, description=say(_("Example")), layout=Layout(width="98%"), style=_LABEL)


def example_and_fields(examples: list[Case]) -> dict[str, Dropdown | Textarea]:
    """A choice of cases, and a box that takes the fields of the chosen one."""
    example, rows = chooser(examples), max(each.input.count("\n") for each in examples) + 2
    label = say(_("Fields"))
    fields = Textarea(examples[0].input, rows=rows, description=label, layout=Layout(width="98%"), style=_LABEL)
    example.observe(lambda change: setattr(fields, "value", case(change.new).input), "value")
    return {"example": example, "fields": fields}
