"""What `build` answers: the fields, and for each field and each omitted component the clause that decided."""

from dataclasses import dataclass
from typing import NamedTuple

from .. import render
from ..record import Group
from ..text import Lang, Text, _

REASONS = {
    "54X0.number": _("the full number, with its edition"),
    "einzelablage-1.absent": _("not in WebDewey, so its components are stored"),
    "einzelablage-1.marked": _("marked as built in WebDewey, so its components are stored"),
    "einzelablage-1.unmarked": _("built but not marked in WebDewey; its components are stored"),
    "einzelablage-1.plain": _("WebDewey lists the whole number as not built"),
    "einzelablage-2.schedule": _("a table number and the schedule number after it are stored apart"),
    "einzelablage-2.table": _("a table number added to a table number is stored whole"),
    "einzelablage-3.bridge": _("only a bridge to the next table; not stored by hand"),
    "einzelablage-3.script": _("a bridge that the transfer script inserts; it is left in"),
    "einzelablage-3.alone": _("T1--09 on its own means history, and is stored"),
    "einzelablage-4.base": _("the base is always stored"),
    "einzelablage-4.whole": _("stored whole, however much of it is appended"),
    "einzelablage-5.repeat": _("each schedule number is stored whole, in a field of its own"),
    "einzelablage-6.double": _("listed without the symbol, so stored beside the plain number"),
    "einzelablage-7.mirror": _("the add table's entry mirrors Table 1, and is stored as that"),
    "einzelablage-7.other": _("an add table's own entry is appended, not stored"),
    "einzelablage-7.alike": _("after 09 and a place this is an add table's entry: appended, not stored"),
    "einzelablage-8.span": _("the class above is stored in place of a span"),
    "einzelablage-8.zero": _("the class above is stored in place of a number that ends in 0"),
    "einzelablage-9.stored": _("standing room: stored, but not appended"),
    "einzelablage-9.judgement": _("standing room: nothing is appended"),
    "einzelablage-10.present": _("the present state gets no period; say so if it is a reprint or looks back"),
    "einzelablage-10.reprint": _("a reprint gets the period of its content"),
    "einzelablage-11.form": _("an exhibition catalogue gets T1--074"),
    "einzelablage-11.place": _("the place of the exhibition always follows"),
    "einzelablage-12.current": _("a current travel guide gets no period"),
    "einzelablage-12.period": _("a reprint or a later report gets the period of the journey or of the original"),
    "einzelablage-13.period": _("in history, place and period are appended even under standing room"),
    "einzelablage-13.after": _("after the period of a place in standing room, components are only stored"),
}


class Decision(NamedTuple):
    subject: str
    """The field in PICA3 if `stored`, else the component or the digits that were left out."""
    stored: bool
    clause: str

    @property
    def reason(self) -> Text:
        return REASONS[self.clause]


@dataclass(frozen=True, repr=False)
class Built:
    group: Group
    decisions: tuple[Decision, ...]
    notes: tuple[Text, ...] = ()
    """What was taken for granted, or is still to be done."""
    uncertain: tuple[int, ...] = ()
    """The places of the digits that rest on no evidence, counted from 0 and without the point."""

    def text(self, lang: Lang = "en") -> str:
        return render.terminal.built(self, lang)

    def html(self, lang: Lang = "en") -> str:
        return render.html("results.html", "built", lang, self)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()
