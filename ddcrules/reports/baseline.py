"""The findings of an earlier run, so that a later one can show only what is new. It is stored as JSON Lines."""

import json
import re
import unicodedata

from ..checking import Finding
from ..formats.containers import unpack
from ..formats.decoding import Original
from ..formats.files import chunks_of, peek
from ..formats.syntax import Damaged
from ..record import Field, Record
from ..text import Error, _
from .tally import group_of

FORMAT, VERSION = "ddcrules-baseline", 1
HEAD = json.dumps({"format": FORMAT, "version": VERSION}) + "\n"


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
    return _digest(
        record.id or state(record),
        finding.rule,
        _content(finding.field) if finding.field else re.sub(r"\b(record|line|byte) [0-9]+", "", finding.message.en),
        sorted(map(_content, group.fields)) if group else [],
    )


def line(finding: Finding, key: str) -> str:
    """The record and the rule are there for people."""
    return json.dumps({"record": finding.record, "rule": finding.rule, "key": key}) + "\n"


def _value(text: str, name: str) -> object:
    try:
        return json.loads(text)[name]
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def read(path: str) -> frozenset[str]:
    """The keys in a baseline, plain or gzipped."""
    from ..formats.table import text_of

    head, chunks = peek(chunks_of(path))
    try:
        data = b"".join(unpack(chunks, "gzip") if head.startswith(b"\x1f\x8b") else chunks)
    except Damaged as damage:
        raise Error(damage.cause.at(path)) from None
    first, *lines = text_of(data).lstrip().splitlines() or [""]
    if _value(first, "format") != FORMAT:
        raise Error(_("not a baseline; `ddcrules check --write-baseline FILE` makes one").at(path))
    if (version := str(_value(first, "version"))) != str(VERSION):
        unknown = _("baseline version {found} is not known; this release reads {known}", found=version, known=VERSION)
        raise Error(unknown.at(path))
    keys = set()
    for at, text in enumerate(lines, 2):
        if isinstance(found := _value(text, "key"), str):
            keys.add(found)
        elif text.strip("\x1a \t"):
            raise Error(_("line {line} of the baseline is damaged", line=at).at(path))
    return frozenset(keys)
