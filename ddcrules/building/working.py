"""Work through a cataloguer's steps: the guideline's clauses decide on each, and then it is appended and stored."""

from ..dewey.path import Step
from ..fields import Role
from ..guideline import no02_built_table_numbers as no02
from ..guideline import no03_bridges as no03
from ..guideline import no04_whole_and_unbuilt as no04
from ..guideline import no05_several_schedule_numbers as no05
from ..guideline import no06_two_bases as no06
from ..guideline import no07_add_tables as no07
from ..guideline import no08_spans as no08
from ..guideline import no09_standing_room as no09
from ..guideline import no10_periods as no10
from ..guideline import no12_travel as no12
from ..guideline import no13_history as no13
from ..guideline.worksheet import Addition, Treatment, Worksheet
from ..notation import Notation, significant
from ..registry import CLAUSE_OF

TREATING = (
    no12.guide_gets_no_period, no12.reprint_or_report_gets_period,
    no10.present_gets_no_period, no10.reprint_gets_its_period,
    no03.bridge_is_not_stored, no03.script_stores_bridge, no03.history_alone_is_stored,
    no09.stored_but_not_appended, no09.entry_is_left_out,
    no07.mirror_is_stored, no07.own_entry_is_not_stored, no07.illustrations_after_place,
    no13.period_is_appended, no13.rest_is_only_stored,
    no02.schedule_number_apart, no02.table_number_whole, no05.schedule_number_in_own_field,
    no04.component_is_stored_whole,
)  # fmt: skip
"""Their order only decides which is cited where several say the same."""


def work_through(sheet: Worksheet) -> None:
    while sheet.steps:
        step = sheet.steps.pop(0)
        if isinstance(step, Addition):
            for rewrite in (no08.take_class_above, no02.take_apart):
                step, *sheet.steps[:0] = rewrite(step, sheet)
            _carry_out(step, *_decided(step, sheet), sheet)
            sheet.last_step = step
        elif step == "listed":
            no06.store_double(sheet.built_so_far, sheet.anchor[0], sheet, said=True)
        else:
            sheet.standing_room = True


def _decided(step: Addition, sheet: Worksheet) -> tuple[Treatment, str]:
    """What the clauses that hold and are not overridden allow together, and the one that forbids most."""
    holding = [(CLAUSE_OF[each], found) for each in TREATING if (found := each(step, sheet))]
    overridden = {name for clause, __ in holding for name in clause.overrides}
    said = {clause.id: said for clause, said in holding if clause.id not in overridden}
    appended, stored, entries = zip(*said.values(), strict=True)
    cited = min(said, key=lambda name: (said[name].stored, said[name].appended))
    together = Treatment(all(appended), all(stored), max(entries))
    return together, step.clause if step.clause and together.appended and together.stored else cited


def store(notation: Notation, clause: str, sheet: Worksheet, role: Role = Role.SCHEDULE) -> None:
    no04.store_unbuilt(notation, clause, sheet, None if notation.table else role)
    no06.store_double(notation, role, sheet)


def _carry_out(step: Addition, treatment: Treatment, clause: str, sheet: Worksheet) -> None:
    entry, after_table = treatment.entry or step.entry, sheet.draft.path.contexts[-1][0]
    component, before = None if treatment.entry else step.component, set(sheet.stored)
    if treatment.appended and entry:
        sheet.draft = sheet.draft.then(Step("entry", entry, component))
    elif treatment.appended and component:
        sheet.draft = sheet.draft.add(component, step.zeros, step.drop)
        if (last := sheet.draft.last) and last.is_subdivision and last.lead:
            no03.note_bridge(next(bridge for bridge, target in no03.BRIDGES.items() if component in target), sheet)
    if treatment.stored and component:
        store(component, clause, sheet)
    else:
        sheet.omitted.append((entry or str(component), clause))
    if not treatment.appended:
        sheet.only_stored |= {notation for __, notation in sheet.stored.keys() - before}
    elif component and not entry and (component.table or after_table):
        no06.store_double(sheet.built_so_far, sheet.anchor[0], sheet)
    elif component and not entry:
        sheet.anchor = Role.SCHEDULE, significant(component), len(sheet.draft.digits)
