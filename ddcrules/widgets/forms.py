"""The same fields as PICA3, PICA+ and MARC 21, side by side."""

from html import escape

from ipywidgets import Textarea

from ..corpus import case
from ..formats import dumps, marc_lines, parse
from ..record import Record
from .explorer import Explorer
from .explorers import _LABELLED, _chooser, _wide
from .show import Shown, show_case
from .views import fields_html, hint_html


def _forms_html(record: Record, *names: str) -> str:
    losses: list[str] = []
    fields = Record(record.groups, record.others)
    forms = {
        "PICA3": str(fields),
        "PICA+": dumps(fields, "plain"),
        "MARC 21": "\n".join(marc_lines(record, on_loss=lambda _, loss: losses.append(loss.en))),
    }
    columns = "".join(
        f'<div style="flex:1 1 auto"><div><b>{escape(name)}</b></div>{fields_html(forms[name])}</div>'
        for name in names or forms
    )
    notes = "".join(hint_html(f"Not in MARC: {loss}") for loss in losses)
    return f'<div style="display:flex;flex-wrap:wrap;gap:0 .6em;font-size:.9em">{columns}</div>{notes}'


def show_forms(case_id: str) -> Shown:
    """Run a case as `show_case` does, and add what its fields are in PICA+ and in MARC 21."""
    forms = "".join(_forms_html(record, "PICA+", "MARC 21") for record in case(case_id).records)
    return Shown(show_case(case_id).html + forms)


def forms_explorer(*case_ids: str) -> Explorer:
    """Edit the fields of these cases, and see them in all three forms. Controls: example, fields."""
    examples = [case(name) for name in case_ids]

    def view(example: str, fields: str) -> str:
        records = parse(fields) if fields.strip() else []
        hints = "".join(hint_html(problem.message.en) for record in records for problem in record.problems)
        forms = "".join(_forms_html(record) for record in records if record.fields)
        return hints + forms or hint_html("Type some fields, such as 5400 [DDC23ger]636.7, and below it 5401 636.7.")

    example = _chooser(examples)
    fields = Textarea(examples[0].input, rows=7, description="Fields", layout=_wide(), **_LABELLED)
    example.observe(lambda change: setattr(fields, "value", case(change.new).input), "value")
    return Explorer(view, example=example, fields=fields)
