"""Normalized, binary and plain PICA+, each record matched at once by one pattern."""

import re
from io import BytesIO

from ..pica.fields import CLASSIFICATION_TAGS
from ..syntax import RawField, Repairs, Scan, Shortcuts, to_text

_CONTENTS = rb"(?: |/[0-9][0-9][0-9]? )\x1f[0-9A-Za-z][^\x1e]*+\x1e"
_OTHERS = rb"(?>(?:[012][0-9][0-9][A-Z@](?<!045[F-JXZ])(?<!003@)%b)*)" % _CONTENTS
_SORTED = rb"(?>(?:00[4-9][A-Z@]%b)*(?:0[1-3][0-9][A-Z@]%b)*)" % (_CONTENTS, _CONTENTS)  # a short cut through _OTHERS
_START = rb"(?>(?:00[0-2][A-Z@]%b)*)003@ \x1f0[^\x1e\x1f]*+\x1e%b%b" % (_CONTENTS, _SORTED, _OTHERS)
_END = rb"(?:\r?\n|\x1d)"
_UNCLASSIFIED = re.compile(_START + _END)
_CLASSIFIED = re.compile(rb"%b((?>(?:045[A-Z]%b)*))%b%b" % (_START, _CONTENTS, _OTHERS, _END))
"""A regular record has one number, and its classification fields stand together."""
_REGULAR = re.compile(rb"((?>(?:[012][0-9][0-9][A-Z@]%b)+))%b" % (_CONTENTS, _END))
_OPENING = re.compile(rb"00[0-9][A-Z@] \x1f")
_WANTED = {tag.encode() for tag in CLASSIFICATION_TAGS}
_NO_CODE = re.compile(rb"\x1f[^0-9A-Za-z]")
_ODD_IN_PLAIN = (*b"\r\v\x1d\x1e\x1f\x85", b"\xe2\x80\xa8", b"\xe2\x80\xa9", b"SET:", b"Eingabe:")
_RUN_ON = re.compile(rb"045(?<=[^\n]045)[F-JZ]")
_MARKS = bytes.maketrans(b"$\n", b"\x1f\x1e")


def _run(records: list[bytes]) -> list[bytes]:
    """All but the last, if each begins with a field that records begin with."""
    openings = {record[:6] for record in records}
    return records[:-1] if all(map(_OPENING.fullmatch, openings)) else []


def _field(data: bytes, encoding: str) -> RawField:
    head, *parts = data.decode(encoding, "replace").split("\x1f")
    return RawField(head[:4], head[5:-1], tuple([(part[0], part[1:]) for part in parts]))


def _scan(data: bytes, encoding: str, repairs: Repairs) -> Scan | None:
    if not (match := _CLASSIFIED.fullmatch(data)) or _NO_CODE.search(data) or 0x0A in data[:-2] or 0x1D in data[:-2]:
        return None
    data, codec = b"\x1e" + data, to_text(data, encoding, repairs)[1]

    def find(tag: str) -> list[RawField]:
        fields, mark, end = [], b"\x1e" + tag.encode(), 0
        while (start := data.find(mark, end)) >= 0:
            end = data.find(b"\x1e", start + 1)
            fields.append(_field(data[start + 1 : end], codec))
        return fields

    return tuple([_field(each, codec) for each in match[1].split(b"\x1e") if each[:4] in _WANTED]), find


def _marked(data: bytes, encoding: str) -> str | None:
    regular = _REGULAR.fullmatch(data)
    return to_text(regular[1], encoding, [])[0] if regular and not _NO_CODE.search(data) else None


def _normalized(data: bytes) -> bytes:
    """A plain record in the normalized form. Empty if its lines need a closer look."""
    data = data.replace(b"\r\n", b"\n").strip(b"\n")
    if any(mark in data for mark in _ODD_IN_PLAIN) or _RUN_ON.search(data):
        return b""
    return data.translate(_MARKS) + b"\x1e\n"


SHORTCUTS = {
    "normalized": Shortcuts(
        lambda data: _run(BytesIO(data).readlines()[:-1]),
        _UNCLASSIFIED.fullmatch,
        _scan,
        _marked,
        lambda data: data.count(0x1E) * (data[4:6] == b" \x1f" and b"\x1e\x1e" not in data),
    ),
    "plain": Shortcuts(
        skip=lambda data: _UNCLASSIFIED.fullmatch(_normalized(data)),
        scan=lambda data, encoding, repairs: _scan(_normalized(data), encoding, repairs),
        marked=lambda data, encoding: _marked(_normalized(data), encoding),
    ),
}
SHORTCUTS["binary"] = SHORTCUTS["normalized"]._replace(run=lambda data: _run(re.findall(rb"[^\x1d]*+\x1d?", data)[:-1]))
