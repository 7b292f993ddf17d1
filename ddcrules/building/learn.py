"""Learn a lexicon from the sound groups of a catalogue."""

from contextlib import suppress

from ..advice.knowledge import knowledge
from ..advice.lexicon import Lexicon
from ..dewey.explanation import Explanation
from ..dewey.groups import is_explainable, read
from ..dewey.search import BudgetError
from ..guideline.no04_whole_and_unbuilt import is_single
from ..record import Group, Records, records_of


def _sound_reading(group: Group) -> Explanation | None:
    notations = [notation for each in group.fields if each.occurrence != "04" for notation in each.notations]
    known = knowledge(None, None, None)
    if is_explainable(group) and all(is_single(each, known.built) for each in notations):
        with suppress(BudgetError):
            return reading if (reading := read(group, known.table)).verdict != "conflict" else None
    return None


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
