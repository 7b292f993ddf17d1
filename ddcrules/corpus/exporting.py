"""The corpus as one JSON document, which `corpus/corpus.schema.json` describes."""

import re
from typing import Any

from .. import formats
from ..checking import RULES
from ..record import Record
from ..text import Error
from .cases import Case, cases, scheme_table
from .clauses import clauses, table
from .coverage import rules_of

VERSION = 1
"""Of the export. It has only gained keys since then, so programs that were written for it still read it."""
_BEGINNINGS = {"pica3": r"\d{4} ", "plain": r"\d{3}[A-Z@](/\d\d)? \$", "marcxml": "<"}
FORMS = tuple(_BEGINNINGS)
_EXHIBITION = {
    "plain": ("045F", "013D $9041354672$aAusstellungskatalog\n"),
    "marcxml": (
        "</record>",
        '  <datafield tag="655" ind1=" " ind2="7">\n    <subfield code="a">Ausstellungskatalog</subfield>\n'
        '    <subfield code="2">gnd-content</subfield>\n  </datafield>\n',
    ),
}
"""The form heading, which conversion does not carry, and what it goes before."""


def _content(records: list[Record]) -> list[object]:
    """What a form must carry for a case to stay the same case."""
    return [
        (
            [(field.tag, field.occurrence, field.subfields) for field in record.fields],
            ([plain.typed for plain in record.plain], record.problems, [group.foreign for group in record.groups]),
            (record.type, record.entered, record.year, record.exhibition),
        )
        for record in records
    ]


def input_as(case: Case, form: str) -> str | None:
    """The input in one of `FORMS`, or None if that cannot hold it: what is written must read back the same."""
    if form in case.inputs:
        return case.inputs[form]
    if re.match(_BEGINNINGS[form], case.input):
        return case.input
    try:
        text = formats.dumps(case.records, form)
        if case.records[0].exhibition and form in _EXHIBITION:
            mark, heading = _EXHIBITION[form]
            text = text.replace(mark, heading + mark, 1)
        return text if _content(formats.parse(text)) == _content(case.records) else None
    except Error:
        return None


def export() -> dict[str, Any]:
    """What `ddcrules corpus` writes."""
    source = table()
    return {
        "version": VERSION,
        "documents": source["documents"],
        "sections": source["sections"],
        "outcomes": source["outcomes"],
        "clauses": [
            {"id": name, **source["clauses"][name]}
            | {"breach": {each.outcome: each.when._asdict() for each in clause.breach}}
            | {"rules": [rule.name for rule in rules_of(clause)]}
            for name, clause in clauses().items()
        ],
        "levels": {rule.name: rule.level for rule in RULES.values()},
        "rules": {
            rule.name: {
                "level": rule.level,
                "question": rule.question,
                "clauses": list(rule.clauses),
                "title": rule.title._asdict(),
                "summary": rule.summary._asdict(),
            }
            for rule in RULES.values()
        },
        "scheme": scheme_table(),
        "cases": [
            case.as_dict() | {"inputs": {form: input_as(case, form) for form in FORMS}} for case in cases().values()
        ],
    }
