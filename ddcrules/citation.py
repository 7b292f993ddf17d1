"""How a clause is cited. A clause's id is its section, a point, and a word: `einzelablage-4.base`."""

from .text import Text

_SECTIONS = {
    "groups": Text("Fields 5400-5444", "Felder 5400-5444"),
    "marc": Text("Fields 5400-5444, MARC 21", "Felder 5400-5444, MARC 21"),
    "index": Text("Fields 5400-5444, index", "Felder 5400-5444, Index"),
    "input": Text("Record format", "Datenformat"),
}


def section_of(clause: str) -> str:
    return clause.partition(".")[0]


def cite(clause: str) -> Text:
    section = section_of(clause)
    if section.startswith("einzelablage-"):
        label = f"Einzelablage {section.removeprefix('einzelablage-')}"
        return Text(label, label)
    return _SECTIONS.get(section) or Text(f"Field {section}", f"Feld {section}")
