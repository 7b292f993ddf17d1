"""Learn a lexicon from the sound groups of a catalogue."""

from ..dewey.explanation import Explanation
from ..dewey.lexicon import Lexicon
from ..guideline.no02_built_table_numbers import parts_of
from ..guideline.no08_spans import class_above
from ..record import Group, Records, records_of
from .explain import explain, is_explainable


def _sound_reading(group: Group) -> Explanation | None:
    notations = [notation for each in group.fields if each.occurrence != "04" for notation in each.notations]
    if not is_explainable(group):
        return None
    if not all(each.well_formed and class_above(each) == each and not parts_of(each) for each in notations):
        return None
    return reading if (reading := explain(group)).verdict != "conflict" else None


def learn(records: Records) -> Lexicon:
    """Count the bases and components of a catalogue. Groups that are ill-formed or in conflict are skipped."""
    lexicon = Lexicon()
    for record in records_of(records):
        for group in record.groups:
            if reading := _sound_reading(group):
                lexicon.add(group, reading)
            else:
                lexicon.skipped += 1
    return lexicon
