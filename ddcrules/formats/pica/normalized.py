"""PICA+ with control characters: normalized, binary and import. They differ only in what ends fields and records."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

from ...text import _
from ..cutting import ending_at
from ..syntax import (
    CUT_SHORT,
    MAX_PARTS,
    MAX_RECORD,
    TOO_LARGE,
    TOO_MANY_PARTS,
    Damaged,
    Minor,
    Piece,
    RawField,
    Repairs,
    Syntax,
    drop,
    excerpt,
    to_text,
)
from .fields import CLASSIFICATION_TAGS, TAG, patched

_NO_END = {
    "\n": _("the file ends without a line end, so it may be truncated"),
    "\x1d": _("the file ends without an end mark, so it may be truncated"),
}
_FIELD = re.compile(TAG + r"([ +-])((?:\x1f[0-9A-Za-z][^\x1f]*+)*)")
_NO_CODE = re.compile("\x1f(?![0-9A-Za-z])")
_LEADER = rb"\s*+(?![012][0-9][0-9][A-Z@])[^\x1d-\x1f\n]++\x1e"
_HOLDINGS = re.compile(_LEADER + rb"[12][0-9][0-9][A-Z@]")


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
                repairs.append(Minor(*_("a subfield mark without a code in {tag} became a space", tag=part[:4])))
            else:
                drop(part, TAG, repairs)
    return patched(fields, repairs)


def _parse(end: str, data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    if data.count(0x1E) > MAX_PARTS:
        raise Damaged(TOO_MANY_PARTS)
    text = to_text(data, encoding, repairs)[0].lstrip("\r\n\t \x1d")
    text = re.sub(rf"\r?{end}\s*+[^\x1d-\x1f\n]++\x1e(?=[12])", "", text) if re.match(_LEADER, data) else text
    body = text.rstrip("\x1d").rstrip("\r\n")
    parts = body.rstrip("\t " if body.rstrip("\t ").endswith("\x1e") else "").split("\x1e")
    leading = len(parts) > 1 and "\x1f" not in parts[0] and not re.match(TAG, parts[0])  # a kind of leader, or nothing
    if end not in text[len(body) :]:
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


def _with_holdings(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """CBS writes the title, each library and each copy as if it were a record, each after a leader of its own."""
    for place, first in pieces:
        if not isinstance(first, bytes) or not re.match(_LEADER, first):
            return chain([(place, first)], pieces)
        return _joined(place, bytearray(first), pieces)
    return pieces


def _joined(place: int, held: bytearray, pieces: Iterator[Piece]) -> Iterator[Piece]:
    for following, data in chain(pieces, [(0, b"")]):
        if held and isinstance(data, bytes) and _HOLDINGS.match(data):
            held += data if len(held) <= MAX_RECORD else b""
            continue
        if held:
            yield place, bytes(held) if len(held) <= MAX_RECORD else TOO_LARGE
        place, held = following, bytearray(data if isinstance(data, bytes) else b"")
        if not isinstance(data, bytes):
            yield place, data


def dump(fields: list[RawField]) -> str:
    """The fields in normalized form, without the end of the record."""
    heads = [(f"{tag}/{extra} " if extra else f"{tag} ", subfields) for tag, extra, subfields in fields]
    return "".join(["\x1f".join([head, *map("".join, subfields)]) + "\x1e" for head, subfields in heads])


def _syntax(end: bytes) -> Syntax:
    """An end that neither follows a field nor precedes a record stands within a value."""
    end_of = ending_at(rb"\x1e[ \t\r]*+%b|%b(?=\s{0,99}+\x1e?00[0-9])" % (end, end), re.compile(rb"[\s\x1a\x1d']*+"))
    return Syntax("pica", end_of, partial(_parse, end.decode()), end == b"\n", _with_holdings)


SYNTAXES = {"normalized": _syntax(b"\n"), "binary": _syntax(b"\x1d")}
SYNTAXES["import"] = Syntax("pica", ending_at(rb"\n'?\x1d", re.compile(rb"[^\x1e]*+")), _parse_import)
