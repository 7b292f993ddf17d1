"""What `build` answers: the fields, and for each field and each omitted component the clause that decided."""

from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from ..citation import cite
from ..record import Group
from ..text import Lang, Text

REASONS = {
    "54X0.number": Text("the full number, with its edition", "die vollständige Notation mit der Ausgabe"),
    "einzelablage-1.absent": Text(
        "not in WebDewey, so its components are stored", "nicht in WebDewey, daher Einzelablage"
    ),
    "einzelablage-1.marked": Text(
        "marked as built in WebDewey, so its components are stored",
        "in WebDewey als synthetisch gekennzeichnet, daher Einzelablage",
    ),
    "einzelablage-1.unmarked": Text(
        "built but not marked in WebDewey; its components are stored",
        "synthetisch, in WebDewey nicht gekennzeichnet; dennoch Einzelablage",
    ),
    "einzelablage-1.plain": Text(
        "WebDewey lists the whole number as not built", "WebDewey führt die ganze Notation als nicht synthetisch"
    ),
    "einzelablage-2.schedule": Text(
        "a table number and the schedule number after it are stored apart",
        "Hilfstafel- und angehängte Haupttafelnotation werden getrennt abgelegt",
    ),
    "einzelablage-2.table": Text(
        "a table number added to a table number is stored whole",
        "eine an eine Hilfstafel angehängte Hilfstafelnotation wird vollständig abgelegt",
    ),
    "einzelablage-3.bridge": Text(
        "only a bridge to the next table; not stored by hand",
        "nur Überleitung zur nächsten Hilfstafel; manuell nicht abgelegt",
    ),
    "einzelablage-3.script": Text(
        "a bridge that the transfer script inserts; it is left in",
        "vom Übernahmeskript eingefügte Überleitung; sie bleibt stehen",
    ),
    "einzelablage-3.alone": Text(
        "T1--09 on its own means history, and is stored", "T1--09 allein steht für Geschichte und wird abgelegt"
    ),
    "einzelablage-4.base": Text("the base is always stored", "die Grundnotation wird immer abgelegt"),
    "einzelablage-4.whole": Text(
        "stored whole, however much of it is appended", "vollständig abgelegt, auch wenn nur Teile angehängt sind"
    ),
    "einzelablage-5.repeat": Text(
        "each schedule number is stored whole, in a field of its own",
        "jede Haupttafelnotation wird vollständig in einem eigenen Feld abgelegt",
    ),
    "einzelablage-6.double": Text(
        "listed without the symbol, so stored beside the plain number",
        "ohne Symbol verzeichnet, daher zusätzlich zur eigentlichen Notation abgelegt",
    ),
    "einzelablage-7.mirror": Text(
        "the add table's entry mirrors Table 1, and is stored as that",
        "der Eintrag der Anhängetafel spiegelt Hilfstafel 1 und wird so abgelegt",
    ),
    "einzelablage-7.other": Text(
        "an add table's own entry is appended, not stored",
        "ein eigener Eintrag der Anhängetafel wird angehängt, nicht abgelegt",
    ),
    "einzelablage-7.alike": Text(
        "after 09 and a place this is an add table's entry: appended, not stored",
        "nach 09 und einem Ort ist das ein Eintrag der Anhängetafel: angehängt, nicht abgelegt",
    ),
    "einzelablage-8.span": Text(
        "the class above is stored in place of a span",
        "statt einer Notationsspanne wird die übergeordnete Klasse abgelegt",
    ),
    "einzelablage-8.zero": Text(
        "the class above is stored in place of a number that ends in 0",
        "statt einer Notation auf 0 wird die übergeordnete Klasse abgelegt",
    ),
    "einzelablage-9.stored": Text(
        "standing room: stored, but not appended", "Stehplatz: abgelegt, aber nicht angehängt"
    ),
    "einzelablage-9.judgement": Text("standing room: nothing is appended", "Stehplatz: Es wird nichts angehängt"),
    "einzelablage-10.present": Text(
        "the present state gets no period; say so if it is a reprint or looks back",
        "der aktuelle Stand erhält keinen Zeitschlüssel, außer bei Reprint oder Rückblick",
    ),
    "einzelablage-10.reprint": Text(
        "a reprint gets the period of its content", "ein Reprint erhält den Zeitschlüssel seines Inhalts"
    ),
    "einzelablage-11.form": Text("an exhibition catalogue gets T1--074", "ein Ausstellungskatalog erhält T1--074"),
    "einzelablage-11.place": Text("the place of the exhibition always follows", "der Ausstellungsort folgt immer"),
    "einzelablage-12.current": Text(
        "a current travel guide gets no period", "ein aktueller Reiseführer erhält keinen Zeitabschnitt"
    ),
    "einzelablage-12.period": Text(
        "a reprint or a later report gets the period of the journey or of the original",
        "Reprint und späterer Reisebericht erhalten den Zeitabschnitt des Originals oder der Reise",
    ),
    "einzelablage-13.period": Text(
        "in history, place and period are appended even under standing room",
        "in der Geschichte werden Ort und Zeitabschnitt auch bei Stehplatz angehängt",
    ),
    "einzelablage-13.after": Text(
        "after the period of a place in standing room, components are only stored",
        "nach dem Zeitabschnitt eines Ortes mit Stehplatz wird nur noch abgelegt",
    ),
}
LEFT_OUT = Text("left out", "nicht abgelegt")
NOTE = Text("note", "Hinweis")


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
    """What was taken for granted."""

    def _rows(self, lang: Lang) -> list[tuple[str, str, str]]:
        return [
            (
                each.subject if each.stored else f"{LEFT_OUT.to(lang)}: {each.subject}",
                cite(each.clause).to(lang),
                each.reason.to(lang),
            )
            for each in self.decisions
        ]

    def text(self, lang: Lang = "en") -> str:
        rows = self._rows(lang)
        wide, wider = (max(len(row[column]) for row in rows) for column in (0, 1))
        lines = [f"{subject:{wide}}  {source:{wider}}  {reason}" for subject, source, reason in rows]
        return "\n".join(lines + [f"{NOTE.to(lang)}: {note.to(lang)}" for note in self.notes])

    def html(self, lang: Lang = "en") -> str:
        cell = '<td style="text-align:left;padding:.15em 1em .15em .4em;{}">{}</td>'.format
        rows = ""
        for each, (subject, source, reason) in zip(self.decisions, self._rows(lang), strict=True):
            font = "font-family:monospace" if each.stored else "font-style:italic"
            rows += f"<tr>{cell(f'white-space:nowrap;{font}', escape(subject))}{cell('white-space:nowrap', source)}"
            rows += f"{cell('', escape(reason))}</tr>"
        notes = "".join(f"<div>{NOTE.to(lang)}: {escape(note.to(lang))}</div>" for note in self.notes)
        return f'<div><table style="margin:.3em 0;font-size:inherit;table-layout:auto">{rows}</table>{notes}</div>'

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()
