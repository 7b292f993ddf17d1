"""The findings of an earlier run, so that a later one can show only what is new. It is stored as JSON Lines."""

import json
import re
import unicodedata
from pathlib import Path

from ..checking import Finding
from ..formats.containers import unpack
from ..formats.decoding import Original
from ..formats.files import chunks_of, peek
from ..formats.syntax import Damaged
from ..formats.table import text_of
from ..record import Field, Record
from ..text import Error, _
from .tally import group_of

FORMAT, VERSIONS = "ddcrules-baseline", ("1", "2")
"""Version 2 adds the findings that a person judged right. A baseline that has none is written as version 1."""
Lines = dict[str, str]
"""The lines of a baseline, by their keys."""


def _digest(*parts: object) -> str:
    from hashlib import sha256

    text = unicodedata.normalize("NFC", json.dumps(parts, ensure_ascii=False))
    return sha256(text.encode(errors="replace")).hexdigest()[:16]


def state(record: Record) -> str:
    """Changes with any field of the record, but not with the leader, whose lengths depend on the serialisation."""
    fields = record.source.fields() if isinstance(record.source, Original) else []
    return _digest([field for field in fields if field.tag != "LDR"])


def _content(field: Field) -> list[object]:
    """Without its group's position and the provenance, which differ between PICA and MARC."""
    return [field.spec.role.value, sorted(each for each in field.subfields if each[0].islower())]


def key(record: Record, finding: Finding) -> str:
    """What a finding is known by: record, rule, field and group. Not its place in the file, and not its wording.

    A record without a number is known by all its fields. A finding without a field has only its English message.
    """
    group = group_of(record, finding)
    fields = group.fields if group else record.fields if finding.rule.startswith("house-") else ()
    return _digest(
        record.id or state(record),
        finding.rule,
        _content(finding.field) if finding.field else re.sub(r"\b(record|line|byte) [0-9]+", "", finding.message.en),
        sorted(map(_content, fields)),
    )


def key_of_number(record: Record, stored: str) -> str:
    """What a number is known by for which `suggest` has components."""
    return _digest(record.id or state(record), "suggest", stored)


def line(finding: Finding, key: str) -> str:
    """The record and the rule are there for people."""
    return json.dumps({"record": finding.record, "rule": finding.rule, "key": key}) + "\n"


def verdict(record: str, rule: str, key: str, remark: str) -> str:
    """The line of a finding that a person judged right."""
    entry = {"record": record, "rule": rule, "key": key, "verdict": "right", "remark": remark}
    return json.dumps(entry, ensure_ascii=False)


def _value(text: str, name: str) -> object:
    try:
        return json.loads(text)[name]
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def judged(lines: Lines) -> Lines:
    """Those that a person judged right. No run drops them."""
    return {key: text for key, text in lines.items() if _value(text, "verdict") == "right"}


def beyond(written: bytes, kept: Lines, unseen: set[str]) -> bytes:
    """The lines that are not kept already. Their keys are struck off `unseen`."""
    lines = [(str(_value(text, "key")), text) for text in written.decode().splitlines(keepends=True)]
    unseen.difference_update(key for key, __ in lines)
    return "".join(text for key, text in lines if key not in kept).encode()


def dump(lines: Lines) -> bytes:
    head = json.dumps({"format": FORMAT, "version": 2 if judged(lines) else 1})
    return "".join(f"{text}\n" for text in (head, *lines.values())).encode()


def read(path: str | Path | None, to_replace: bool = False) -> Lines:
    """A baseline, plain or gzipped. A file that is to be replaced may be missing, or something else."""
    if not path or (to_replace and not Path(path).is_file()):
        return {}
    head, chunks = peek(chunks_of(path))
    try:
        data = b"".join(unpack(chunks, "gzip") if head.startswith(b"\x1f\x8b") else chunks)
    except Damaged as damage:
        raise Error(damage.cause.at(path)) from None
    first, *rest = re.split(r"\r\n?|\n", text_of(data).lstrip())
    if _value(first, "format") != FORMAT:
        if to_replace:
            return {}
        raise Error(_("not a baseline; `ddcrules check --write-baseline FILE` makes one").at(path))
    if (version := str(_value(first, "version"))) not in VERSIONS:
        unknown = _("baseline version {found} is not known; this release reads {known}", found=version, known="1, 2")
        raise Error(unknown.at(path))
    lines: Lines = {}
    for at, text in enumerate(rest, 2):
        if isinstance(found := _value(text, "key"), str):
            lines.setdefault(found, text)
        elif text.strip("\x1a \t"):
            raise Error(_("line {line} of the baseline is damaged", line=at).at(path))
    return lines
