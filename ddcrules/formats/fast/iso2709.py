"""ISO 2709. Only the wanted fields are decoded, but every record's structure is verified."""

import re
from binascii import a2b_hex
from functools import lru_cache

from ..marc.fields_in import NOT_TITLES
from ..marc.iso2709 import encoding_of, field_of
from ..syntax import RawField, Repairs, Scan, Shortcuts, Syntax, to_text

_MARC_21 = (
    rb"(?=.{6}(?!M2)[ -~]{17}0(?:00[0-79].{9})*008)[ -~]{24}"  # UNIMARC has no 008, and its leader ends in a blank
)
_OTHERS = rb"(?>(?:(?!08[2-5]).{12})*)"
_DIRECTORY = re.compile(  # the two ranges of tags are only a short cut through a directory that is sorted
    rb"%b(?>(?:0[0-7].{10})*)%b((?>(?:08[2-5].{9})*))(?>(?:[1-9].{11})*)%b" % (_MARC_21, _OTHERS, _OTHERS), re.DOTALL
)
_SUBJECT_GROUPS = re.compile(
    rb"\x1e(?:[^\x1e\x1f]{2}(?:\x1f[8a][^\x1e\x1f]*+)*\x1fqDE-[0-9]++\x1f2[0-9]*+[sk]dnb\x1e)*"
)
_LOOSE = re.compile(rb"\x1e(?![^\x1e\x1f\x80-\xff]{2}\x1f)|\x1f[\x1e\x1f]")
_CONTROL_FIELDS = re.compile(rb"(?:00.{10})*")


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


def _regular(data: bytes, base: int) -> re.Match[bytes] | None:
    """The entries of 082 to 085, if these stand together and the leader, the directory and the end marks agree."""
    directory = data[24 : base - 1]
    entries = len(directory) // 12
    if (
        not (match := _DIRECTORY.fullmatch(data, 0, base - 1))
        or not directory.isdigit()
        or data[:5] + data[12:17] + data[-2:] != b"%05d%05d\x1e\x1d" % (len(data), base)
        or data.count(0x1E, base) != entries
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


def _skip(data: bytes) -> object:
    base = data.find(0x1E, 24) + 1
    if not (match := _regular(data, base)) or 0x1B in data:
        return False
    if not (entries := match[1]):
        return True
    start, end = base + int(entries[7:12]) - 1, base + int(entries[-5:]) + int(entries[-9:-5])
    in_place = 12 * data.count(0x1E, base, start + 1) == match.start(1) - 24
    in_place = in_place and 12 * data.count(0x1E, start + 1, end) == len(entries)
    return in_place and b"5" not in entries[2::12] and _SUBJECT_GROUPS.fullmatch(data, start, end)


def _contents(data: bytes, base: int) -> list[bytes]:
    """The fields, if the control fields come first, and every other has two indicators and then a subfield."""
    contents = data[base:-2].split(b"\x1e")
    lengths = b"".join([b"%04d" % (len(content) + 1) for content in contents])
    if any(lengths[digit::4] != data[27 + digit : base : 12] for digit in range(4)):
        return []
    controls = (first.end() - 24) // 12 if (first := _CONTROL_FIELDS.match(data, 24, base)) else 0
    at = base + sum(map(len, contents[:controls])) + controls
    return [] if data.find(0x1F, base, at) >= 0 or _LOOSE.search(data, at - 1, len(data) - 2) else contents


def _scan(data: bytes, encoding: str, repairs: Repairs) -> Scan | None:
    base = data.find(0x1E, 24) + 1
    if not (match := _regular(data, base)) or not (contents := _contents(data, base)):
        return None
    directory, codec = data[24 : base - 1], encoding_of(data, encoding, repairs)

    def field(at: int) -> RawField:
        return field_of(directory[at : at + 3].decode(), to_text(contents[at // 12], codec, [])[0], [])

    def find(name: str) -> list[RawField]:
        fields, tag, at = [], name.encode(), -1
        while (at := directory.find(tag, at + 1)) >= 0:
            if not at % 12:
                fields.append(field(at))
        return fields

    wanted = () if chr(data[6]) in NOT_TITLES else range(match.start(1) - 24, match.end(1) - 24, 12)
    return tuple(map(field, wanted)), find


def _marked(data: bytes, encoding: str) -> str | None:
    base = data.find(0x1E, 24) + 1
    if not _regular(data, base) or not _contents(data, base) or data.endswith(b"\x1f\x1e\x1d"):
        return None
    head = data[:base].decode()
    contents = to_text(data[base:-2], encoding_of(data, encoding, []), [])[0].split("\x1e")
    fields = [head[at : at + 3] + content for at, content in zip(range(24, base - 1, 12), contents, strict=False)]
    return "\x1e".join([f"LDR{head[:9]}a{head[10:24]}", *fields, ""])


def faster(format: str, plain: Syntax) -> Syntax:
    return plain._replace(fast=Shortcuts(_run, _skip, _scan, _marked, lambda data: data.count(0x1E, 24) - 1))
