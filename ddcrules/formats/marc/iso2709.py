"""MARC 21 in ISO 2709. Only the wanted fields are decoded, but every record's structure is verified."""

import re
from binascii import a2b_hex
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...text import _
from ..syntax import (
    CUT_SHORT,
    MARC8,
    Damaged,
    Piece,
    RawField,
    Repairs,
    Scan,
    Syntax,
    cut,
    excerpt,
    fits,
    to_text,
)
from .fields_in import NOT_TITLES

_LEADER = re.compile(rb"(?=([0-9]{5})[a-z ]{3}..22[0-9]{5}.{7}[0-9]{12})", re.DOTALL)
_MARC_21 = re.compile(rb"[ -~]{23}0(?:00[0-79].{9})*008")  # UNIMARC has no 008, and its leader ends in a blank
_DIRECTORY = re.compile(rb"(?:[0-9A-Za-z]{3}[0-9]{9})*")
_OTHERS = rb"(?>(?:(?!08[2-5]).{12})*)"
_WANTED = re.compile(  # the two ranges of tags are only a short cut through a directory that is sorted
    rb"(?>(?:0[0-7].{10})*)%b((?>(?:08[2-5][0-9]{9})*))(?>(?:[1-9].{11})*)%b" % (_OTHERS, _OTHERS), re.DOTALL
)
_SUBJECT_GROUPS = re.compile(
    rb"\x1e(?:[^\x1e\x1f]{2}(?:\x1f[8a][^\x1e\x1f]*+)*\x1fqDE-[0-9]++\x1f2[0-9]*+[sk]dnb\x1e)*"
)
_LOOSE = re.compile(rb"\x1e(?![^\x1e\x1f]{2}\x1f)")
_CONTROL_FIELDS = re.compile(rb"(?:00.{10})*")
_NO_CODE = re.compile(rb"\x1f[\x1e\x1f]")
_NOT_TITLES = NOT_TITLES.encode()

_NO_END = _("it breaks off where the next record begins")
_NO_DIRECTORY = _("its leader or directory is damaged")
_MISMATCH = _("its directory does not match its fields")
_NOT_UTF8 = _("its leader says UTF-8, which it is not; it was read as cp1252 (see --encoding)")
_NOT_MARC8 = _("its leader says MARC-8, which it is not; it was read as cp1252 (see --encoding)")
_LENGTHS = _("the lengths in its leader or directory are wrong; it was read by its end marks")


def _end_of(data: bytes, start: int) -> int:
    """The record's end mark decides, not the length in its leader, so that one bad length spoils no other record."""
    end = data.find(0x1D, start) + 1
    if not end or data[start : start + 5] == b"%05d" % (end - start):
        return end
    begun = end - len(data[start:end].lstrip(b"\r\n \t\x1d\0"))
    if begun == end:  # a doubled end mark
        return data.find(b"\x1d", more.start()) + 1 if (more := re.compile(rb"[^\s\x1d]").search(data, end)) else 0
    for match in _LEADER.finditer(data, begun + 1, end):
        if int(match[1]) == end - match.start():  # this record breaks off, and a whole one follows
            return match.start()
    return end


def _split(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
    return cut(chunks, place, _end_of)


def _encoding(data: bytes, given: str, repairs: Repairs) -> str:
    """Many records that say they are MARC-8 are UTF-8 or Latin-1, so the bytes decide."""
    if not given and data[9:10] == b" ":
        if 0x1B not in data and fits(data, "utf-8"):
            return "utf-8"
        faults: Repairs = []
        to_text(data, MARC8, faults)
        if faults and 0x1B not in data:
            repairs.append(_NOT_MARC8)
            return to_text(data, "", repairs)[1]
        repairs += faults
        return MARC8
    codec = to_text(data, given, repairs)[1]
    if not given and codec != "utf-8":
        repairs.append(_NOT_UTF8)
    return codec


def _field(tag: str, text: str, repairs: Repairs) -> RawField:
    head, *parts = text.split("\x1f")
    if tag < "010" or (not parts and not tag.isdigit() and len(head) != 2):
        return RawField.control(tag, text)
    subfields = [(part[0], part[1:]) for part in parts if part]
    if loose := head[2:]:
        if any(map(str.isalnum, loose)) and all(code != "a" for code, __ in subfields):
            subfields.insert(0, ("a", loose))
            repairs.append(_("{tag} lacks its first subfield mark; $a was taken", tag=tag))
        else:
            repairs.append(_("“{text}” after the indicators of {tag} was passed over", text=excerpt(loose), tag=tag))
    return RawField(tag, head[:2].ljust(2), tuple(subfields))


def _parse(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    data = data.lstrip(b"\r\n\t\x1d\0")
    base = data.find(b"\x1e", 24) + 1
    if not data.endswith(b"\x1d"):
        raise Damaged(_("{cut_short}, or {no_end}", cut_short=CUT_SHORT, no_end=_NO_END))
    if not base or not _DIRECTORY.fullmatch(data, 24, base - 1) or not data[:24].isascii():
        raise Damaged(_NO_DIRECTORY)
    entries = [(data[i : i + 3], int(data[i + 3 : i + 7]), int(data[i + 7 : i + 12])) for i in range(24, base - 1, 12)]
    *contents, rest = data[base:-1].split(b"\x1e")
    contents += [rest] if rest else []
    if len(contents) != len(entries):
        raise Damaged(_MISMATCH, contents[0].decode("ascii", "replace") if contents and data[24:27] == b"001" else None)
    by_offset, offset = {}, 0
    for content in contents:
        by_offset[offset, len(content) + 1] = content
        offset += len(content) + 1
    regular = {(offset, length) for __, length, offset in entries} == by_offset.keys()
    if regular:  # the directory need not be in the order of the fields
        contents = [by_offset[offset, length] for __, length, offset in entries]
    if not regular or rest or data[:5] != b"%05d" % len(data) or data[12:17] != b"%05d" % base:
        repairs.append(_LENGTHS)
    codec = _encoding(data, encoding, repairs)
    texts = to_text(b"\x1e".join(contents), codec, [])[0].split("\x1e")
    fields = [_field(entry[0].decode(), text, repairs) for entry, text in zip(entries, texts, strict=False)]
    leader = data[:24].decode()
    return [RawField.control("LDR", leader[:9] + "a" + leader[10:]), *fields]


@lru_cache(maxsize=1024)
def _masks(entries: int) -> tuple[int, ...]:
    patterns = ("00000000ffff", "0000000fffff", "000000066666", "000000111110")
    return tuple(int(pattern * entries, 16) for pattern in patterns)


def _is_regular(data: bytes, base: int) -> bool:
    """Do the leader, the directory and the end marks agree, with the fields in the order of the directory?"""
    directory = data[24 : base - 1]
    entries, odd = divmod(len(directory), 12)
    if (
        odd
        or not directory.isdigit()
        or data[:5] + data[12:17] + data[-2:] != b"%05d%05d\x1e\x1d" % (len(data), base)
        or data.count(0x1E) != entries + 1
        or not _MARC_21.match(data)
    ):
        return False
    # Each offset plus its length must give the next offset, and the last the size. Read as hexadecimal, the
    # directory is one number in binary-coded decimal, so a single addition does that for all entries. Checking
    # entry by entry makes a whole run a quarter longer.
    four_digits, five_digits, sixes, carry_bits = _masks(entries)
    packed = int.from_bytes(a2b_hex(directory))
    lengths, offsets = ((packed >> 20) & four_digits) + sixes, packed & five_digits
    total = lengths + offsets
    no_carry = carry_bits ^ ((total ^ lengths ^ offsets) & carry_bits)
    return total - (no_carry >> 3) * 3 == (offsets << 48) + int(str(len(data) - base - 1), 16)


def _has_regular_fields(data: bytes, base: int) -> bool:
    """Do the control fields come first, and has every other field two indicators and then a subfield?"""
    first = _CONTROL_FIELDS.match(data, 24, base)
    at = (
        base + int(data[first.end() + 7 : first.end() + 12] or 0) if first and first.end() < base - 1 else len(data) - 1
    )
    return data.find(0x1F, base, at) < 0 and not _LOOSE.search(data, at - 1, len(data) - 2)


def _fields_at(data: bytes, base: int, entries: bytes) -> bytes:
    """The fields that a run of directory entries points to, from the end mark before them to their last."""
    return data[base + int(entries[7:12]) - 1 : base + int(entries[-5:]) + int(entries[-9:-5])] if entries else b"\x1e"


def _skip(data: bytes) -> bool:
    base = data.find(0x1E, 24) + 1
    if not (match := _WANTED.fullmatch(data, 24, base - 1)):
        return False
    entries = match[1]
    if b"5" in entries[2::12] or not _SUBJECT_GROUPS.fullmatch(_fields_at(data, base, entries)):
        return False
    return 0x1B not in data and _is_regular(data, base)


def _scan(data: bytes, encoding: str, repairs: Repairs) -> Scan | None:
    base = data.find(0x1E, 24) + 1
    if not (match := _WANTED.fullmatch(data, 24, base - 1)) or not _is_regular(data, base):
        return None
    directory, entries = data[24 : base - 1], match[1]
    run = _fields_at(data, base, entries)
    if run[:1] + run[-1:] != b"\x1e\x1e" or (run.count(0x1E) - 1) * 12 != len(entries):
        return None
    if not _has_regular_fields(data, base):
        return None
    codec = _encoding(data, encoding, repairs)

    def find(name: str) -> list[RawField]:
        fields, tag, at = [], name.encode(), -1
        while (at := directory.find(tag, at + 1)) >= 0:
            if not at % 12:
                start = base + int(directory[at + 7 : at + 12])
                content = data[start : data.find(0x1E, start)]
                fields.append(_field(name, to_text(content, codec, [])[0], []))
        return fields

    texts = [] if data[6] in _NOT_TITLES else to_text(run, codec, [])[0].split("\x1e")[1:-1]
    return tuple([_field(f"08{end:c}", text, []) for end, text in zip(entries[2::12], texts, strict=False)]), find


def _marked(data: bytes, encoding: str) -> str | None:
    base = data.find(0x1E, 24) + 1
    if not _is_regular(data, base) or not _has_regular_fields(data, base) or _NO_CODE.search(data):
        return None
    head = data[:base].decode()
    contents = to_text(data[base:-2], _encoding(data, encoding, []), [])[0].split("\x1e")
    fields = [head[at : at + 3] + content for at, content in zip(range(24, base - 1, 12), contents, strict=False)]
    return "\x1e".join([f"LDR{head[:9]}a{head[10:24]}", *fields, ""])


SYNTAXES = {"marc": Syntax("marc", _split, _parse, _scan, _skip, marked=_marked)}
