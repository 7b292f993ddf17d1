"""Work through a cataloguer's steps: the guideline's sections decide on each, and then it is appended and stored."""

from ..dewey.walk import Step
from ..fields import Role
from ..guideline.no02_built_table_numbers import cite_addition_to_table, take_apart
from ..guideline.no03_bridges import BRIDGES, leave_out_bridge, note_bridge
from ..guideline.no04_whole_and_unbuilt import store_unbuilt
from ..guideline.no05_several_schedule_numbers import cite_own_field
from ..guideline.no06_two_bases import store_double
from ..guideline.no07_add_tables import store_only_mirrors
from ..guideline.no08_spans import take_class_above
from ..guideline.no09_standing_room import store_without_appending
from ..guideline.no10_periods import leave_out_present
from ..guideline.no12_travel import leave_out_period
from ..guideline.no13_history import append_period
from ..guideline.worksheet import Addition, Worksheet
from ..notation import Notation, significant

SECTIONS = (
    take_class_above, take_apart, leave_out_present, leave_out_period, store_only_mirrors, store_without_appending,
    append_period, leave_out_bridge, cite_addition_to_table, cite_own_field,
)  # fmt: skip
"""In the order in which they see a step."""


def work_through(sheet: Worksheet) -> None:
    while sheet.steps:
        step = sheet.steps.pop(0)
        if isinstance(step, Addition):
            for section in SECTIONS:
                section(step, sheet)
            _carry_out(step, sheet)
        elif step == "listed":
            store_double(sheet.built_so_far, sheet.anchor[0], sheet, said=True)
        else:
            sheet.standing_room = True


def store(notation: Notation, clause: str, sheet: Worksheet, role: Role = Role.SCHEDULE) -> None:
    store_unbuilt(notation, clause, sheet, None if notation.table else role)
    store_double(notation, role, sheet)


def _carry_out(step: Addition, sheet: Worksheet) -> None:
    component, after_table = step.component, sheet.draft.contexts[-1][0]
    if step.appended and step.entry:
        sheet.draft = sheet.draft.then(Step("entry", step.entry, component))
    elif step.appended and component:
        _append(component, step, sheet)
    if step.stored and component:
        store(component, step.clause or "einzelablage-4.whole", sheet)
    else:
        sheet.omitted.append((step.entry or str(component), step.clause))
    if step.appended and component and not step.entry:
        if component.table or after_table:
            store_double(sheet.built_so_far, sheet.anchor[0], sheet)
        else:
            sheet.anchor = Role.SCHEDULE, significant(component), len(sheet.draft.digits)


def _append(component: Notation, step: Addition, sheet: Worksheet) -> None:
    draft = sheet.draft = sheet.draft.add(component, step.zeros, step.drop)
    row = draft.last.row if draft.last else None
    if row and row.pattern.zeros and row.lead:
        note_bridge(next(bridge for bridge, target in BRIDGES.items() if component in target), sheet)
