"""No. 11: an exhibition catalogue gets T1--074, and then always the place of the exhibition."""

from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Notation, Number, TableNumber
from ..record import Group
from ..registry import Fault, Faults, Work, clause, rule
from ..text import Error, Text, _
from .worksheet import Addition, Worksheet

EXHIBITION = TableNumber("T1", "074")


def require_place(place: Notation) -> Notation:
    if place.table != "T2":
        raise Error(_("the place of an exhibition comes from Table 2, not {place}", place=place))
    return place


@clause("einzelablage-11.form")
def add_exhibition(sheet: Worksheet) -> None:
    """T1--074 is a further step, unless the cataloguer gave it, or an add table's entry that mirrors it."""
    if not any(step.component == EXHIBITION for step in sheet.additions):
        sheet.steps.append(Addition(EXHIBITION, clause="einzelablage-11.form"))


@clause("einzelablage-11.place")
def add_place(place: Notation, sheet: Worksheet) -> None:
    """The place of the exhibition always follows."""
    sheet.steps.append(Addition(place, clause="einzelablage-11.place"))


def _missing_place(group: Group, reading: Explanation, message: Text) -> Faults:
    """A place before T1--074 belongs to the topic. One that is only stored will do if T1--074 is only stored too."""
    used = [segment.component or segment.implied for segment in reading.segments]
    after = used[used.index(EXHIBITION) + 1 :] if EXHIBITION in used else reading.unappended
    if any(each and each.table == "T2" for each in after):
        return
    places = [each for each in reading.unappended if each.table == "T2"]
    if len(places) == 1 and used[-1] == EXHIBITION:
        number = Number.from_digits(reading.number.digits + places[0].digits)
        yield Fault(group.stored(Role.NUMBER)[0], message, [number], explanation=reading)
    else:
        yield Fault(EXHIBITION, message)


def _stores_exhibition(group: Group) -> bool:
    return EXHIBITION in group.tables


@rule("warning", "einzelablage-11.place", "einzelablage-11.form", only=_stores_exhibition)
def exhibition_place_missing(group: Group, reading: Explanation, work: Work) -> Faults:
    """Place of the exhibition missing

    In the number of an exhibition catalogue, the place of the exhibition follows T1--074.
    """
    if work.exhibition:
        yield from _missing_place(
            group, reading, _("the record is an exhibition catalogue, but no place follows T1--074")
        )


@rule("question", "einzelablage-11.place", only=_stores_exhibition)
def collection_without_place(group: Group, reading: Explanation, work: Work) -> Faults:
    """T1--074 without a place

    T1--074 may stand without a place only if the work is no exhibition catalogue.
    """
    if not work.exhibition:
        yield from _missing_place(
            group, reading, _("Is the work an exhibition catalogue? Then its place must follow T1--074")
        )
