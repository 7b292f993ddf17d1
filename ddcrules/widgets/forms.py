"""The same fields as PICA3, PICA+ and MARC 21, side by side."""

from ..corpus import case
from ..formats.typed import read_typed
from ..record import Record
from ..text import Text
from ..workbench.report import FORMS, written
from .controls import TYPE_FIELDS, example_and_fields
from .explorer import Explorer
from .language import hint, shown
from .show import Shown, checked_case


def _three_forms(record: Record) -> dict[str, tuple[str, list[Text]]]:
    return {name: written(record, form) for form, name in FORMS.items()}


def show_forms(case_id: str) -> Shown:
    """Run a case as `show_case` does, with its fields in all three forms in the place of its input."""
    return checked_case(case(case_id), in_forms=list(map(_three_forms, case(case_id).records)))


def forms_explorer(*case_ids: str) -> Explorer:
    """Edit the fields of these cases, and see them in all three forms. Controls: example, fields."""

    def view(example: str, fields: str) -> str:
        records, unread = read_typed(fields)
        forms = [_three_forms(record) for record in records if record.fields]
        problems = [problem for record in records for problem in record.problems]
        return shown("typed_forms", forms, unread, problems) or hint(TYPE_FIELDS)

    explorer = Explorer(view, **example_and_fields([case(name) for name in case_ids]))
    explorer.layout.max_width = None  # three columns need the room
    return explorer
