"""PICA+ with control characters: normalized, binary and import. They differ only in what ends fields and records."""

import re
from collections.abc import Iterable
from functools import partial

from ...text import _
from ..cutting import ending_at
from ..syntax import CUT_SHORT, Damaged, Minor, RawField, Repairs, Syntax, drop, excerpt, limit, stray_mark, to_text
from .fields import CLASSIFICATION_TAGS, TAG, patched

_NO_END = {
    "\n": _("the file ends without a line end, so it may be truncated"),
    "\x1d": _("the file ends without an end mark, so it may be truncated"),
}
_FIELD = re.compile(TAG + r"([ +-])((?:\x1f[0-9A-Za-z][^\x1f]*+)*)")
_NO_CODE = re.compile("\x1f(?![0-9A-Za-z])")
_HOLDINGS = r"\s{0,99}+(?![012][0-9][0-9][A-Z@])[^\x1d-\x1f\n]{1,99}+\x1e(?=[12][0-9][0-9][A-Z@])"
"""CBS writes each library and each copy as if it were a record, after a leader of its own."""


def marked_field(text: str) -> tuple[str, RawField]:
    """A field's annotation, and the field."""
    if not (match := _FIELD.fullmatch(text)):
        raise Damaged(_("“{text}” is not a field", text=excerpt(text)))
    subfields = tuple([(part[0], part[1:]) for part in match[4].split("\x1f")[1:]])
    return match[3], RawField(match[1], match[2] or "", subfields)


def _fields(parts: Iterable[str], repairs: Repairs) -> list[RawField]:
    fields = []
    for part in parts:
        try:
            fields.append(marked_field(part))
        except Damaged:
            if _FIELD.fullmatch(spaced := _NO_CODE.sub(" ", part)) and part[:4] not in (*CLASSIFICATION_TAGS, "003@"):
                fields.append(marked_field(spaced))
                repairs.append(Minor(*stray_mark("\x1f")))
            else:
                drop(part, TAG, repairs)
    return patched(fields, repairs)


def _parse(end: str, data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    limit(data.count(0x1E))
    text = re.sub(rf"\x1e\r?{end}{_HOLDINGS}", "\x1e", to_text(data, encoding, repairs)[0].lstrip("\r\n\t \x1d"))
    body = text.rstrip("\x1d").rstrip("\r\n")
    parts = body.rstrip("\t " if body.rstrip("\t ").endswith("\x1e") else "").split("\x1e")
    leading = len(parts) > 1 and "\x1f" not in parts[0] and not re.match(TAG, parts[0])  # a kind of leader, or nothing
    if end in body:
        repairs.append(Minor(*stray_mark(end)))
    if body == text:
        if parts[-1]:
            raise Damaged(CUT_SHORT)
        repairs.append(_NO_END[end])
    if parts[-1] and not leading:
        raise Damaged(_("its last field has no end"))
    return _fields(filter(None, parts[leading:]), repairs)


def _parse_import(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    *lines, rest = (line.rstrip("\r") for line in to_text(data, encoding, repairs)[0].rstrip("\x1d'").split("\n"))
    if rest.strip() and not rest.startswith("#"):
        raise Damaged(CUT_SHORT)
    return _fields((line.removeprefix("\x1e") for line in lines if line.strip("\x1d' \t") and line[0] != "#"), repairs)


def dump(fields: list[RawField]) -> str:
    """The fields in normalized form, without the end of the record."""
    heads = [(f"{tag}/{extra} " if extra else f"{tag} ", subfields) for tag, extra, subfields in fields]
    return "".join(["\x1f".join([head, *map("".join, subfields)]) + "\x1e" for head, subfields in heads])


def _syntax(end: str) -> Syntax:
    """An end that neither follows a field nor precedes a record stands within a value."""
    ends = rf"(?:\x1e[ \t\r]*+{end}|{end}(?=\s{{0,99}}+\x1e?00[0-9]))(?!{_HOLDINGS})"
    return Syntax("pica", ending_at(ends.encode(), rb"[\s\x1a\x1d']*+"), partial(_parse, end), by_line=end == "\n")


SYNTAXES = {"normalized": _syntax("\n"), "binary": _syntax("\x1d")}
SYNTAXES["import"] = Syntax("pica", ending_at(rb"\n'?\x1d", rb"[^\x1e]*+"), _parse_import)
