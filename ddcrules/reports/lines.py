"""The formats of `check` that are written as the findings come, so that memory stays flat."""

import json
import re
from collections.abc import Callable
from typing import NamedTuple

from ..rules import Finding
from ..text import Lang, printable

COLUMNS = (
    "file", "record", "group", "rule", "level", "field", "pica", "origin", "value", "message", "source", "clause",
    "fix", "certain",
)  # fmt: skip
_FORMULA = re.compile(r"""(^|;)(?=[ "]*[-+=@])""")
"""Where a spreadsheet could start a formula. One that is set to German also starts a cell after a semicolon."""


class Style(NamedTuple):
    lang: Lang = "en"
    colour: bool = False


class Format(NamedTuple):
    entries: Callable[[str, list[Finding], Style], list[str]]
    """What is written for the findings of one record of a file."""
    head: str = ""
    between: str = ""
    tail: str = ""


def _text(file: str, findings: list[Finding], style: Style) -> list[str]:
    return [f"{printable(file)}  {finding.text(*style)}\n" for finding in findings]


def _jsonl(file: str, findings: list[Finding], style: Style) -> list[str]:
    return [json.dumps({"file": file} | finding.as_dict(style.lang)) + "\n" for finding in findings]


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = "" if value is None else " | ".join(value) if isinstance(value, list) else str(value)
    text = _FORMULA.sub(r"\1'", printable(text))
    return '"' + text.replace('"', '""') + '"' if '"' in text or "," in text or ";" in text else text


def _csv(file: str, findings: list[Finding], style: Style) -> list[str]:
    rows = ({"file": file} | finding.as_dict(style.lang) for finding in findings)
    return [",".join(_cell(row[column]) for column in COLUMNS) + "\r\n" for row in rows]


def _dvrf(file: str, findings: list[Finding], style: Style) -> list[str]:
    """DVRF 1.0.0 has no dimension for a field, so the message names it. A type with a hyphen has to be a URI."""
    errors = (
        {
            "message": f"{row['field']}: {row['message']}" if row["field"] else row["message"],
            "level": row["level"],
            "types": [f"ddcrules:{row['rule']}"],
            "position": {"file": file, "id": row["record"]},
        }
        for row in (finding.as_dict(style.lang) for finding in findings)
    )
    return ["\n" + json.dumps(error) for error in errors]


def _ppn(file: str, findings: list[Finding], style: Style) -> list[str]:
    return [printable(findings[0].record) + "\n"]


FORMATS = {
    "text": Format(_text, between="\n"),
    "jsonl": Format(_jsonl),
    "csv": Format(_csv, head=",".join(COLUMNS) + "\r\n"),
    "dvrf": Format(_dvrf, head="[", between=",", tail="\n]\n"),
    "ppn": Format(_ppn),
}
