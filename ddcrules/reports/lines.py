"""The formats of `check` that are written as the findings come, so that memory stays flat."""

import json
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..checking import Finding
from ..formats.decoding import line_of
from ..formats.table import csv_line
from ..record import Record
from ..render import terminal
from ..render.words import changes, once
from ..text import Lang, printable
from .tally import group_of

COLUMNS = (
    "file", "record", "group", "rule", "level", "field", "pica", "origin", "value", "message", "source", "clause",
    "fix", "certain", "title", "question", "ground", "also", "line",
    "repairs", "rests_on", "number", "stored", "work", "entered",
)  # fmt: skip


class Style(NamedTuple):
    lang: Lang = "en"
    colour: bool = False


class Format(NamedTuple):
    entries: Callable[[str, Record, list[Finding], Style], list[str]]
    """What is written for the findings of one record of a file."""
    head: str = ""
    between: str = ""
    tail: str = ""


def _rows(file: str, record: Record, findings: list[Finding], style: Style) -> Iterator[dict[str, Any]]:
    of_record = {"file": file, "work": record.title or None, "entered": record.entered and record.entered.isoformat()}
    for finding in findings:
        group = group_of(record, finding)
        own = {
            "line": line_of(record, finding.field),
            "number": group.number.text if group and group.number else None,
            "stored": [str(field) for field in group.fields] if group else [],
        }
        yield dict.fromkeys(COLUMNS) | finding.as_dict(style.lang) | own | of_record


def _repairs(finding: Finding, lang: Lang) -> list[str]:
    return [
        f"{rank}) {each.why.to(lang)}: {'; '.join(changes(list(each.changes), lang))}"
        for rank, each in enumerate(finding.repairs, 1)
    ]


def _text(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    """The repairs that the findings of a group share stand after the last of them."""
    entries = []
    for each, is_last in once(findings):
        place = f"{file}:{line}" if (line := line_of(record, each.field)) else file
        entries.append(f"{printable(place)}  {terminal.finding(each, *style, repairs=is_last)}\n")
    return entries


def _jsonl(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    return [json.dumps(row) + "\n" for row in _rows(file, record, findings, style)]


def _csv(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    lines = []
    for finding, row in zip(findings, _rows(file, record, findings, style), strict=True):
        row["also"] = "; ".join(f"{each['field']} -> {' | '.join(each['fix'])}".strip() for each in row["also"])
        row["repairs"] = _repairs(finding, style.lang)
        lines.append(csv_line(row[column] for column in COLUMNS))
    return lines


def _dvrf(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    """DVRF 1.0.0 has no key for a field or a repair, so the message names them. A type with a hyphen must be a URI."""
    entries = []
    for each in findings:
        row, line = each.as_dict(style.lang), line_of(record, each.field)
        message = f"{row['field']}: {row['message']}" if row["field"] else row["message"]
        error = {
            "message": " | ".join([message, *([] if each.certain else _repairs(each, style.lang))]),
            "level": each.level,
            "types": [f"ddcrules:{each.rule}"],
            "position": {"file": file, "id": each.record} | ({"line": str(line)} if line else {}),
        }
        entries.append("\n" + json.dumps(error))
    return entries


def _ppn(file: str, record: Record, findings: list[Finding], style: Style) -> list[str]:
    return [printable(findings[0].record) + "\n"]


FORMATS = {
    "text": Format(_text, between="\n"),
    "jsonl": Format(_jsonl),
    "csv": Format(_csv, head=csv_line(COLUMNS)),
    "dvrf": Format(_dvrf, head="[", between=",", tail="\n]\n"),
    "ppn": Format(_ppn),
}
