"""No. 11: an exhibition catalogue gets T1--074, and then always the place."""

from ..building.guideline import EXHIBITION
from ..record import Group
from ..registry import ILL_FORMED, Context, Fault, Faults, rule
from ..text import Text, _
from .common import field_of, reading


@rule(
    "warning",
    "einzelablage-11.place",
    "einzelablage-11.form",
    en="In the number of an exhibition catalogue, the place of the exhibition follows T1--074.",
    de="In der Notation eines Ausstellungskatalogs folgt auf T1--074 der Ausstellungsort.",
)
def exhibition_place_missing(group: Group, context: Context) -> Faults:
    if context.exhibition:
        yield from _without_place(
            group,
            context,
            _("the record is an exhibition catalogue, but no place follows T1--074"),
        )


@rule(
    "info",
    "einzelablage-11.place",
    en="T1--074 may stand without a place only if the work is no exhibition catalogue.",
    de="T1--074 darf nur dann ohne Ort stehen, wenn das Werk kein Ausstellungskatalog ist.",
)
def collection_without_place(group: Group, context: Context) -> Faults:
    if not context.exhibition:
        yield from _without_place(
            group,
            context,
            _("no place follows T1--074; an exhibition catalogue would need one"),
        )


def _without_place(group: Group, context: Context, message: Text) -> Faults:
    """A place before T1--074 belongs to the topic. One that is only stored may be the exhibition's."""
    if EXHIBITION not in group.tables:
        return
    if not (found := reading(group, context)):
        yield ILL_FORMED
        return
    used = [segment.component or segment.implied for segment in found.segments]
    after = used[used.index(EXHIBITION) + 1 :] if EXHIBITION in used else []
    if not any(each and each.table == "T2" for each in (*after, *found.unappended)):
        yield Fault(field_of(group, EXHIBITION), message)
