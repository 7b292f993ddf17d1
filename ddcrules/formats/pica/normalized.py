"""PICA+ with control characters: normalized, binary and import. They differ only in what ends fields and records."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

from ...text import _
from ..syntax import (
    CUT_SHORT,
    MAX_PARTS,
    MAX_RECORD,
    TOO_LARGE,
    TOO_MANY_PARTS,
    Damaged,
    Piece,
    RawField,
    Repairs,
    Scan,
    Split,
    Syntax,
    cut,
    fits,
    to_text,
)
from .fields import CLASSIFICATION_TAGS, TAG, not_a_field, patched

_NO_END = {
    "\n": _("the file ends without a line end, so it may be truncated"),
    "\x1d": _("the file ends without an end mark, so it may be truncated"),
}

_FIELD = re.compile(TAG + r"([ +-])((?:\x1f[0-9A-Za-z][^\x1f]*+)*)")
_ID = re.compile("003@ \x1f0([0-9A-Za-z-]{1,40})[\x1e\n]")
# The fast path matches a whole record at once. In one without classification it does not look at subfield codes.
_CONTENTS = rb"(?: |/[0-9][0-9][0-9]? )\x1f[^\x1e]*+\x1e"
_OTHERS = rb"(?>(?:[012][0-9][0-9][A-Z@](?<!045[F-JXZ])(?<!003@)%b)*)" % _CONTENTS
_SORTED = rb"(?>(?:00[4-9][A-Z@]%b)*(?:0[1-3][0-9][A-Z@]%b)*)" % (_CONTENTS, _CONTENTS)  # a short cut through _OTHERS
_START = rb"(?>(?:00[0-2][A-Z@]%b)*)003@%b%b%b" % (_CONTENTS, _CONTENTS, _SORTED, _OTHERS)
_END = rb"(?:\r?\n|\x1d)"
_UNCLASSIFIED = re.compile(_START + _END)
_CLASSIFIED = re.compile(rb"%b((?>(?:045[A-Z]%b)*))%b%b" % (_START, _CONTENTS, _OTHERS, _END))
"""A regular record has one number, and its classification fields stand together."""
_REGULAR = re.compile(rb"(?:[012][0-9][0-9][A-Z@]%b)+" % _CONTENTS)
_WANTED = {tag.encode() for tag in CLASSIFICATION_TAGS}
_NO_CODE = re.compile(rb"\x1f[^0-9A-Za-z]")
_LEADER = rb"\s*+(?![012][0-9][0-9][A-Z@])[^\x1d-\x1f\n]++\x1e"
_HOLDINGS = re.compile(_LEADER + rb"[12][0-9][0-9][A-Z@]")
_CONTENT = re.compile(rb"[^\s\x1a\x1d']")


def marked_field(text: str, record: str = "") -> tuple[str, RawField]:
    if not (match := _FIELD.fullmatch(text)):
        known = _ID.search(record)
        raise not_a_field(text, known[1] if known else None)
    subfields = tuple([(part[0], part[1:]) for part in match[4].split("\x1f")[1:]])
    return match[3], RawField(match[1], match[2] or "", subfields)


def _parse(end: str, data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    if data.count(0x1E) > MAX_PARTS:
        raise Damaged(TOO_MANY_PARTS)
    text = to_text(data, encoding, repairs)[0].lstrip("\r\n\t \x1d")
    text = re.sub(rf"\r?{end}\s*+[^\x1d-\x1f\n]++\x1e(?=[12])", "", text)  # the leaders of its holdings
    body = text.rstrip("\x1d").rstrip("\r\n")
    parts = body.rstrip("\t " if body.rstrip("\t ").endswith("\x1e") else "").split("\x1e")
    leading = len(parts) > 1 and "\x1f" not in parts[0] and not re.match(TAG, parts[0])  # a kind of leader, or nothing
    if end not in text[len(body) :]:
        if parts[-1]:
            raise Damaged(CUT_SHORT, known[1] if (known := _ID.search(text)) else None)
        repairs.append(_NO_END[end])
    if parts[-1] and not leading:
        raise Damaged(_("its last field has no end"))
    return patched([marked_field(part, text) for part in parts[leading:] if part], repairs)


def _decoded(data: bytes, encoding: str) -> RawField:
    head, *parts = data.decode(encoding or "utf-8").split("\x1f")
    return RawField(head[:4], head[5:-1], tuple([(part[0], part[1:]) for part in parts]))


def scan(data: bytes, encoding: str, __: Repairs) -> Scan | None:
    if not (match := _CLASSIFIED.fullmatch(data)) or not fits(data, encoding) or _NO_CODE.search(data):
        return None
    data = b"\x1e" + data

    def find(tag: str) -> list[RawField]:
        fields, mark, end = [], b"\x1e" + tag.encode(), 0
        while (start := data.find(mark, end)) >= 0:
            end = data.find(b"\x1e", start + 1)
            fields.append(_decoded(data[start + 1 : end], encoding))
        return fields

    return tuple([_decoded(each, encoding) for each in match[1].split(b"\x1e") if each[:4] in _WANTED]), find


def marked(data: bytes, encoding: str) -> str | None:
    regular = _REGULAR.match(data)
    if not regular or data[regular.end() :] not in (b"\n", b"\r\n", b"\x1d") or _NO_CODE.search(data):
        return None
    return to_text(regular[0], encoding, [])[0]


def _parse_import(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    text = to_text(data, encoding, repairs)[0]
    *lines, rest = (line.rstrip("\r") for line in text.rstrip("\x1d'").split("\n"))
    if rest.strip() and not rest.startswith("#"):
        raise Damaged(CUT_SHORT)
    lines = [line for line in lines if line.strip("\x1d' \t") and not line.startswith("#")]
    return patched([marked_field(line.removeprefix("\x1e"), text) for line in lines], repairs)


def splitter(mark: bytes, content: re.Pattern[bytes] = _CONTENT) -> Split:
    """Records end with the first `mark` after their first content."""

    def end_of(data: bytes, start: int) -> int:
        begun = content.search(data, start)
        return data.find(mark, begun.start()) + 1 if begun else 0

    def split(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
        return cut(chunks, place, end_of, by_line=mark == b"\n", one_line=mark == b"\n")

    return split


def _with_holdings(split: Split, chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
    """CBS writes the title, each library and each copy as if it were a record, each after a leader of its own."""
    pieces = split(chunks, place)
    if not (first := next(pieces, None)):
        return
    if not isinstance(first[1], bytes) or not re.match(_LEADER, first[1]):
        yield from chain([first], pieces)
        return
    (place, __), held = first, bytearray(first[1])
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
    return "".join(
        [
            "\x1f".join([f"{tag}/{extra} " if extra else f"{tag} ", *map("".join, subfields)]) + "\x1e"
            for tag, extra, subfields in fields
        ]
    )


def _syntax(end: bytes) -> Syntax:
    split, parse = partial(_with_holdings, splitter(end)), partial(_parse, end.decode())
    return Syntax("pica", split, parse, scan, _UNCLASSIFIED.fullmatch, end == b"\n", marked)


SYNTAXES = {
    "normalized": _syntax(b"\n"),
    "binary": _syntax(b"\x1d"),
    "import": Syntax("pica", splitter(b"\x1d", re.compile(rb"\x1e")), _parse_import),
}
