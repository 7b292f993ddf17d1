"""The same fields as PICA3, PICA+ and MARC 21, side by side."""

from ..corpus import case
from ..formats import parse
from ..record import Record
from .controls import TYPE_FIELDS, example_and_fields
from .explorer import Explorer
from .language import language, say
from .show import Shown, show_case
from .views import fields_html, hint_html, three_forms


def _forms_html(record: Record) -> str:
    forms, losses = three_forms(record, language())
    columns = "".join(
        f'<div style="flex:1 1 auto"><div><b>{name}</b></div>{fields_html(text)}</div>' for name, text in forms.items()
    )
    return f'<div style="display:flex;flex-wrap:wrap;gap:0 .6em;font-size:.85em">{columns}</div>{losses}'


def show_forms(case_id: str) -> Shown:
    """Run a case as `show_case` does, with its fields in all three forms in the place of its input."""
    shown = case(case_id)
    forms = "".join(map(_forms_html, shown.records))
    return Shown(show_case(case_id).html.replace(fields_html(shown.input), forms, 1))


def forms_explorer(*case_ids: str) -> Explorer:
    """Edit the fields of these cases, and see them in all three forms. Controls: example, fields."""

    def view(example: str, fields: str) -> str:
        records = parse(fields) if fields.strip() else []
        hints = "".join(hint_html(say(problem.message)) for record in records for problem in record.problems)
        forms = "".join(_forms_html(record) for record in records if record.fields)
        return hints + forms or hint_html(say(TYPE_FIELDS))

    explorer = Explorer(view, **example_and_fields([case(name) for name in case_ids]))
    explorer.layout.max_width = None  # three columns need the room
    return explorer
