"""Learn a lexicon from the sound groups of a catalogue."""

from ..dewey.lexicon import Lexicon
from ..dewey.splitting import split
from ..guideline.no08_spans import class_above
from ..record import Group, Records, records_of
from .explain import explain, is_explainable


def _is_sound(group: Group) -> bool:
    notations = [notation for each in group.fields if each.occurrence != "04" for notation in each.notations]
    if not is_explainable(group):
        return False
    if not all(each.well_formed and class_above(each) == each and not split(each) for each in notations):
        return False
    return explain(group).verdict != "conflict"


def learn(records: Records) -> Lexicon:
    """Count the bases and components of a catalogue. Groups that are ill-formed or in conflict are skipped."""
    lexicon = Lexicon()
    for record in records_of(records):
        for group in record.groups:
            if _is_sound(group):
                lexicon.add(group)
            else:
                lexicon.skipped += 1
    return lexicon
