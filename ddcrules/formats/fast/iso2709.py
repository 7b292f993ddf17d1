"""ISO 2709. Only the wanted fields are decoded, but every record's structure is verified."""

import re
from binascii import a2b_hex
from functools import lru_cache

from ..marc.fields_in import NOT_TITLES
from ..marc.iso2709 import encoding_of, field_of
from ..syntax import RawField, Repairs, Scan, Shortcuts, decoded

_DIRECTORY = re.compile(  # UNIMARC has no 008, and its leader ends in a blank
    rb"(?s)[ -~]{6}(?!M2)[ -~]{17}0(?>(?:00[1-79].{9})*008.{9}(?:00.{10})*)()"
    rb"(?>(?:0[1-7].{10})*(?:(?!08[2-5]|00).{12})*)((?>(?:08[2-5].{9})*))(?>(?:[1-9].{11})*(?:(?!08[2-5]|00).{12})*)"
)
"""The control fields come first, and 082 to 085 stand together. The ranges are a short cut for sorted tags."""
_SUBJECT_GROUP = re.compile(rb"[^\x1f]{2}(?:\x1f[8a][^\x1f]*+)*\x1fqDE-[0-9]++\x1f2[0-9]*+[sk]dnb")
_LOOSE = re.compile(rb"\x1e(?![^\x1e\x1f\x80-\xff]{2}\x1f)")
_NO_CODE = re.compile(rb"\x1f[\x1e\x1f]")


def _run(data: bytes) -> list[bytes]:
    records, start = [], 0
    while (end := data.find(0x1D, start) + 1) and data.startswith(b"%05d" % (end - start), start):
        records.append(data[start:end])
        start = end
    return records


@lru_cache(maxsize=1024)
def _masks(entries: int) -> tuple[int, ...]:
    patterns = ("00000000ffff", "0000000fffff", "000000066666", "000000111110")
    return tuple(int(pattern * entries, 16) for pattern in patterns)


def _regular(data: bytes) -> re.Match[bytes] | None:
    """The directory's parts, if it adds up and agrees with the leader and with the number of end marks."""
    base = data.find(0x1E, 24) + 1
    directory, entries = data[24 : base - 1], base // 12 - 2
    if (
        not (match := _DIRECTORY.fullmatch(data, 0, base - 1))
        or not directory.isdigit()
        or data[:5] + data[12:17] + data[-2:] != b"%05d%05d\x1e\x1d" % (len(data), base)
        or data.count(0x1E, base) != entries
        or data.find(0x1D) < len(data) - 1
    ):
        return None
    # Each offset plus its length must give the next offset, and the last the size. Read as hexadecimal, the
    # directory is one number in binary-coded decimal, so a single addition does that for all entries. Checking
    # entry by entry makes a whole run a quarter longer.
    four_digits, five_digits, sixes, carry_bits = _masks(entries)
    packed = int.from_bytes(a2b_hex(directory))
    lengths, offsets = ((packed >> 20) & four_digits) + sixes, packed & five_digits
    total = lengths + offsets
    no_carry = carry_bits ^ ((total ^ lengths ^ offsets) & carry_bits)
    return match if total - (no_carry >> 3) * 3 == (offsets << 48) + int(str(len(data) - base - 1), 16) else None


def _skip(data: bytes) -> bool:
    if not (match := _regular(data)) or 0x1B in data or b"5" in match[2][2::12]:
        return False
    start, end = match.span(2)
    return start == end or all(map(_SUBJECT_GROUP.fullmatch, data.split(b"\x1e", end // 12 - 1)[start // 12 - 1 : -1]))


def _contents(data: bytes, directory: re.Match[bytes]) -> list[bytes]:
    """The fields, if each ends where the directory says, and each data field has two indicators and a subfield."""
    base = directory.end() + 1
    contents = data[base:-2].split(b"\x1e")
    lengths = b"%04d" * len(contents) % tuple([len(content) + 1 for content in contents])
    if [lengths[digit::4] for digit in range(4)] != [data[digit:base:12] for digit in range(27, 31)]:
        return []
    at = base + int(data[directory.end(1) - 5 : directory.end(1)]) + len(contents[directory.end(1) // 12 - 3])
    return [] if data.find(0x1F, base, at) >= 0 or _LOOSE.search(data, at, len(data) - 2) else contents


def _scan(data: bytes, encoding: str, repairs: Repairs) -> Scan | None:
    if not (match := _regular(data)) or not (contents := _contents(data, match)):
        return None
    directory, codec = match[0], encoding_of(data, encoding, repairs)

    def field(at: int) -> RawField:
        return field_of(directory[at : at + 3].decode(), decoded(contents[at // 12 - 2], codec), [])

    def find(name: str) -> list[RawField]:
        fields, tag, at = [], name.encode(), 23
        while (at := directory.find(tag, at + 1)) >= 0:
            if not at % 12:
                fields.append(field(at))
        return fields

    return () if chr(data[6]) in NOT_TITLES else tuple(map(field, range(*match.span(2), 12))), find


def _marked(data: bytes, encoding: str) -> str | None:
    if not (match := _regular(data)) or not _contents(data, match) or _NO_CODE.search(data):
        return None
    head = match[0].decode()
    contents = decoded(data[len(head) + 1 : -2], encoding_of(data, encoding, [])).split("\x1e")
    fields = [head[at : at + 3] + content for at, content in zip(range(24, len(head), 12), contents, strict=False)]
    return "\x1e".join([f"LDR{head[:9]}a{head[10:24]}", *fields, ""])


SHORTCUTS = {"marc": Shortcuts(_run, _skip, _scan, _marked, lambda data: data.count(0x1E, 24) - 1)}
