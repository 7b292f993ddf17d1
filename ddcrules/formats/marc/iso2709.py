"""MARC 21 in ISO 2709. A record says twice where its fields end, so it can be read if either way is sound."""

import re
from itertools import accumulate

from ...text import _
from ..syntax import (
    MARC8,
    NO_END,
    Damaged,
    Minor,
    RawField,
    Repairs,
    Syntax,
    decoded,
    excerpt,
    fits,
    stray_mark,
    to_text,
)

_LEADER = re.compile(rb"(?=([0-9]{5})[a-z ]{3}..22[0-9]{5}.{7}[0-9]{12})", re.DOTALL)
_ENTRY = re.compile(rb"(\w{3})([0-9]{4})([0-9]{5})")
_MISMATCH = _("its directory does not match its fields")
_NOT_MARC8 = _("its leader says MARC-8, which it is not; it was read as cp1252 (see --encoding)")
_LENGTHS = _("the lengths in its leader or directory are wrong; it was read by its end marks")


def _end_of(data: bytes, start: int, final: bool) -> int:
    """The record's end mark decides, not the length in its leader, so that one bad length spoils no other record."""
    end, length = data.find(0x1D, start) + 1, data[start : start + 5]
    if not end or length == b"%05d" % (end - start):
        return end
    if length.isdigit() and data[end - 2] != 0x1E:  # the mark may stand in a value
        whole = data.find(b"\x1e\x1d", end, start + int(length)) + 2
        if whole == start + int(length) or (len(data) < start + int(length) and not final):
            return whole if whole > 1 else 0
    begun = end - len(data[start:end].lstrip(b"\r\n \t\x1d\0"))
    if begun == end:  # a doubled end mark
        return data.find(b"\x1d", more.start()) + 1 if (more := re.compile(rb"[^\s\x1d]").search(data, end)) else 0
    for match in _LEADER.finditer(data, begun + 1, end):
        if int(match[1]) == end - match.start():  # this record breaks off, and a whole one follows
            return match.start()
    return end


def encoding_of(data: bytes, given: str, repairs: Repairs) -> str:
    """Many records that say they are MARC-8 are UTF-8 or Latin-1, so the bytes decide."""
    if given or data[9:10] != b" ":
        return to_text(data, given or "utf-8", repairs)[1]
    if fits(data, "utf-8") and not (data.isascii() and 0x1B in data):
        return MARC8 if data.isascii() and b"&#x" in data else "utf-8"
    faults: Repairs = []
    to_text(data, MARC8, faults)
    if faults and 0x1B not in data:
        repairs.append(_NOT_MARC8)
        return to_text(data, "", repairs)[1]
    repairs += faults
    return MARC8


def field_of(tag: str, text: str, repairs: Repairs) -> RawField:
    head, *parts = text.split("\x1f")
    if tag < "010" or (not parts and not tag.isdigit() and len(head) != 2):
        return RawField.control(tag, text)
    subfields = [(part[0], part[1:]) for part in parts if part]
    if (loose := head[2:]) and any(map(str.isalnum, loose)) and all(code != "a" for code, __ in subfields):
        subfields.insert(0, ("a", loose))
        repairs.append(Minor(*_("{tag} lacks its first subfield mark; $a was taken", tag=tag)))
    elif loose:
        repairs.append(
            Minor(*_("“{text}” after the indicators of {tag} was passed over", text=excerpt(loose), tag=tag))
        )
    return RawField(tag, head[:2].ljust(2), tuple(subfields))


def _by_marks(directory: bytes, contents: list[bytes]) -> list[tuple[bytes, bytes]]:
    """Each tag and its field, if there are as many of both. The numbers for a very long field overflow their places."""
    at, offset, fields = 0, 0, []
    for content in contents:
        fields.append((directory[at : at + 3], content))
        at, offset = at + len(b"tag%04d%05d" % (len(content) + 1, offset)), offset + len(content) + 1
    return fields if at == len(directory) and all(tag.isalnum() for tag, __ in fields) else []


def _fields(directory: bytes, body: bytes, repairs: Repairs) -> list[tuple[bytes, bytes]]:
    """Each tag and its field, in the order of the directory, which need not be that of the fields."""
    entries = [(tag, int(offset), int(length)) for tag, length, offset in _ENTRY.findall(directory)]
    spans = sorted([(offset, length) for __, offset, length in entries])
    *starts, size = accumulate([length for __, length in spans], initial=0)
    adds_up = 12 * len(entries) == len(directory) and size == len(body) and starts == [offset for offset, __ in spans]
    contents = body.removesuffix(b"\x1e").split(b"\x1e")
    if adds_up and all(length and body[offset + length - 1] == 0x1E for offset, length in spans):
        repairs += [stray_mark("\x1e")] if body.count(0x1E) != len(entries) else []
    elif fields := _by_marks(directory, contents):
        repairs.append(Minor(*_LENGTHS) if adds_up and body.endswith(b"\x1e") else _LENGTHS)
        return fields
    elif adds_up:
        repairs.append(_MISMATCH)
    else:
        number = contents[0].decode("ascii", "replace") if directory.startswith(b"001") else None
        raise Damaged(_MISMATCH, number)
    return [(tag, body[offset : offset + length - 1].replace(b"\x1e", b" ")) for tag, offset, length in entries]


def _parse(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    data = data.lstrip(b"\r\n\t\x1d\0")
    base = data.find(b"\x1e", 24) + 1
    if not data.endswith(b"\x1d"):
        raise Damaged(NO_END)
    if not base:
        raise Damaged(_("its leader or directory is damaged"))
    fields = _fields(data[24 : base - 1], data[base:-1], repairs)
    repairs += [stray_mark("\x1d")] if 0x1D in data[:-1] else []
    if data[:5] + data[12:17] != b"%05d%05d" % (len(data), base):
        repairs.append(_LENGTHS)
    codec, leader = encoding_of(data, encoding, repairs), data[:24].decode("ascii", "replace")
    texts = decoded(b"\x1e".join([content for __, content in fields]), codec).split("\x1e")
    read = [field_of(tag.decode(), text, repairs) for (tag, __), text in zip(fields, texts, strict=False)]
    return [RawField.control("LDR", leader[:9] + "a" + leader[10:]), *read]


SYNTAXES = {"marc": Syntax("marc", _end_of, _parse)}
