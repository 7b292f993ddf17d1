"""The formats of `check` that are written as the findings come, so that memory stays flat."""

import json
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..checking import Finding
from ..formats.decoding import line_of
from ..record import Record
from ..text import Lang, printable

COLUMNS = (
    "file", "record", "group", "rule", "level", "field", "pica", "origin", "value", "message", "source", "clause",
    "fix", "certain", "title", "question", "ground", "also", "line",
)  # fmt: skip
_FORMULA = re.compile(r"""(^|;)(?=[ "]*[-+=@])""")
"""Where a spreadsheet could start a formula. One that is set to German also starts a cell after a semicolon."""


class Style(NamedTuple):
    lang: Lang = "en"
    colour: bool = False


class Format(NamedTuple):
    entries: Callable[[str, Record, list[Finding], Style], list[str]]
    """What is written for the findings of one record of a file."""
    head: str = ""
    between: str = ""
    tail: str = ""


def _rows(file: str, record: Record, findings: list[Finding], style: Style) -> list[dict[str, Any]]:
    return [{"file": file, **each.as_dict(style.lang), "line": line_of(record, each.field)} for each in findings]


def _text(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    lines = ((line_of(record, finding.field), finding) for finding in findings)
    return [f"{printable(file)}{f':{line}' if line else ''}  {finding.text(*style)}\n" for line, finding in lines]


def _jsonl(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    return [json.dumps(row) + "\n" for row in _rows(file, record, findings, style)]


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = "" if value is None else " | ".join(value) if isinstance(value, list) else str(value)
    text = _FORMULA.sub(r"\1'", printable(text))
    return '"' + text.replace('"', '""') + '"' if '"' in text or "," in text or ";" in text else text


def csv_line(values: Iterable[object]) -> str:
    return ",".join(map(_cell, values)) + "\r\n"


def _csv(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    rows = _rows(file, record, findings, style)
    for row in rows:
        row["also"] = "; ".join(f"{each['field']} -> {' | '.join(each['fix'])}".strip() for each in row["also"])
    return [csv_line(row[column] for column in COLUMNS) for row in rows]


def _dvrf(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    """DVRF 1.0.0 has no dimension for a field, so the message names it. A type with a hyphen has to be a URI."""
    errors = (
        {
            "message": f"{row['field']}: {row['message']}" if row["field"] else row["message"],
            "level": row["level"],
            "types": [f"ddcrules:{row['rule']}"],
            "position": {"file": file, "id": row["record"]} | ({"line": str(row["line"])} if row["line"] else {}),
        }
        for row in _rows(file, record, findings, style)
    )
    return ["\n" + json.dumps(error) for error in errors]


def _ppn(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    return [printable(findings[0].record) + "\n"]


FORMATS = {
    "text": Format(_text, between="\n"),
    "jsonl": Format(_jsonl),
    "csv": Format(_csv, head=csv_line(COLUMNS)),
    "dvrf": Format(_dvrf, head="[", between=",", tail="\n]\n"),
    "ppn": Format(_ppn),
}
