"""How a clause is cited. A clause's id is its section, a point, and a word: `einzelablage-4.base`."""

from .text import Text, _

_SECTIONS = {
    "groups": _("Fields 5400-5444"),
    "marc": _("Fields 5400-5444, MARC 21"),
    "index": _("Fields 5400-5444, index"),
    "house": _("House file"),
    "input": _("Record format"),
}


def section_of(clause: str) -> str:
    return clause.partition(".")[0]


def cite(clause: str) -> Text:
    section = section_of(clause)
    if section.startswith("einzelablage-"):
        return _("Einzelablage {number}", number=section.removeprefix("einzelablage-"))
    return _SECTIONS.get(section) or _("Field {section}", section=section)
