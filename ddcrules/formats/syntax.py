"""What all serialisations share: fields as they stand in a file, the shape of a reader, and the ways to fail."""

import codecs
import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from ..text import Text, _
from . import marc8

Subfields = tuple[tuple[str, str], ...]
Family = Literal["pica", "pica3", "marc"]

MAX_RECORD = 8 << 20
"""Bytes. ISO 2709 allows 99,999; a PICA record with all its holdings may have a few hundred thousand."""
MAX_PARTS = 50_000
"""Lines or fields in one record. Each takes far more memory than its bytes."""
CACHE = 4096
"""How many distinct fields and classifications are remembered. Catalogues repeat them."""
MARC8 = "marc-8"

CUT_SHORT = _("the file ends in the middle of it")
NO_END = _("{cut_short}, or {no_end}", cut_short=CUT_SHORT, no_end=_("it breaks off where the next record begins"))
TOO_LARGE = _("it is larger than {max_record} MB", max_record=MAX_RECORD >> 20)
BAD_BYTES = _("bytes that do not fit the encoding were replaced (see --encoding)")
NOT_UTF8 = _("it is not UTF-8, and was read as cp1252 (see --encoding)")

_JUDGED_TAG = r"045(?![A-EK-WY])|003@|(?:08[2-5]|001)(?![A-Z@])|54[0-5][0-4]"
_NOTATION = r'(?s)(?=\W|\w{0,3}[0-9]).*?(?:(?:[$ƒ\x1f]\w|"\w"[:,] "?)\s*(?:DDC|[0-9]{2})|"08[2-5]")'
"""Not words that go on from the line before, and with a subfield that may hold a notation or a record number."""


class RawField(NamedTuple):
    """Any field of PICA+ or MARC. A control field, the leader (`LDR`) and a PICA3 line have one value and no code."""

    tag: str
    extra: str
    """The PICA occurrence as it was written, or the two MARC indicators."""
    subfields: Subfields

    @classmethod
    def control(cls, tag: str, value: str) -> "RawField":
        return cls(tag, "", (("", value),))

    def values(self, code: str) -> list[str]:
        return [value for found, value in self.subfields if found == code]

    def get(self, code: str) -> str:
        for found, value in self.subfields:
            if found == code:
                return value
        return ""


class Damaged(Exception):
    """A record, or the rest of a file, cannot be read."""

    def __init__(self, cause: Text, record_id: str | None = None) -> None:
        super().__init__(cause, record_id)
        self.cause, self.record_id = cause, record_id


class Note(Text):
    """A fault that lies between records and costs none. It is reported with the record that is nearest."""


class Dropped(Text):
    """A repair that costs a field."""


class Minor(Text):
    """A repair within a field's own marks. It is no reason to look at a record that has no classification."""


class Guess(str):
    """A code page that nobody declared. A record that is valid UTF-8 is still read as UTF-8."""


class Offset(int):
    """A place in a text that may have all its records on one line: in bytes, but with its line."""

    line: int

    @classmethod
    def of(cls, place: int, line: int) -> "Offset":
        offset = cls(place)
        offset.line = line
        return offset


Piece = tuple[int, bytes | Text]
"""Where a record starts (a byte offset or a line), and its bytes, or the reason why there are none."""
EndOf = Callable[[bytes, int, bool], int]
"""The end of the piece that starts at a place, or 0 if it goes on. The flag says that no more bytes will come."""
Find = Callable[[str], list[RawField]]
"""Gives a record's fields of one tag."""
Scan = tuple[tuple[RawField, ...], Find]
"""A record's classification fields, and the way to the others."""
Repairs = list[Text]
"""A parser adds what it had to mend."""
Loss = Callable[[str, Text], None]
"""A writer tells what it had to leave out, and why."""


class Shortcuts(NamedTuple):
    """What the package `fast` can do for a regular record. For any other they give nothing, and it is parsed."""

    run: Callable[[bytes], list[bytes]] = lambda data: []
    """The records with which a stretch of the file begins. If places are lines, each is one line."""
    skip: Callable[[bytes], object] = lambda data: False
    """Whether a record has neither a classification nor more than a `Minor` fault, provided it fits its encoding."""
    scan: Callable[[bytes, str, Repairs], Scan | None] = lambda data, encoding, repairs: None
    marked: Callable[[bytes, str], str | None] = lambda data, encoding: None
    """The text from which `marked.py` writes."""
    size: Callable[[bytes], int] = lambda data: 0
    """The number of fields in a record that needed no repair, without its leader."""
    end_of: Callable[[bytes, int], int] = lambda data, start: 0
    parse: Callable[[bytes, str], list[RawField] | None] = lambda data, encoding: None


class Syntax(NamedTuple):
    """One serialisation, as far as reading goes."""

    family: Family
    end_of: EndOf
    parse: Callable[[bytes, str, Repairs], list[RawField]]
    """All fields of a record, from its bytes and their encoding."""
    by_line: bool = False
    """Places are lines, not byte offsets."""
    records: Callable[[Iterator[Piece]], Iterator[Piece]] = iter
    """Takes the records out of pieces that hold more."""
    fast: Shortcuts = Shortcuts()


def count_utf8(data: bytes) -> tuple[int, int]:
    """How many bytes go on a letter of UTF-8, and how many cannot be UTF-8. The last letter may be cut off."""
    text, taken = codecs.utf_8_decode(data, "ignore", False)
    valid = len(text.encode())
    return valid - len(text), taken - valid


def decoded(data: bytes, encoding: str) -> str:
    """With U+FFFD for what does not fit."""
    return marc8.decode(data) if encoding == MARC8 else data.decode(encoding, "replace")


def to_text(data: bytes, encoding: str, repairs: Repairs) -> tuple[str, str]:
    """The text, and the encoding that gave it. Where none is known, it is UTF-8 or else Windows's cp1252."""
    if encoding == MARC8:
        repairs += [BAD_BYTES] if "\ufffd" in (text := decoded(data, MARC8)) else []
        return text, MARC8
    codec = "utf-8" if not encoding or isinstance(encoding, Guess) else encoding
    try:
        return data.decode(codec), codec
    except UnicodeDecodeError:
        fitting, unfitting = count_utf8(data)
    if isinstance(encoding, Guess) or (codec == "utf-8" and 2 * fitting <= unfitting):
        repairs += [NOT_UTF8] if encoding == "utf-8" else []
        return to_text(data, str(encoding) if isinstance(encoding, Guess) else "cp1252", repairs)
    repairs.append(BAD_BYTES)
    return data.decode(codec, "replace"), codec


def fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode("ascii" if encoding == MARC8 else encoding or "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def tagged(fields: list[RawField], tag: str) -> list[RawField]:
    return [field for field in fields if field.tag == tag]


def first(fields: list[RawField], code: str = "") -> str:
    """A value of the first of these fields, if there is one."""
    return fields[0].get(code).strip() if fields else ""


def excerpt(text: str) -> str:
    return text if len(text) <= 40 else text[:40] + "…"


def limit(parts: int) -> None:
    if parts > MAX_PARTS:
        raise Damaged(_("it has too many fields; are the breaks between records missing?"))


def passed_over(line: str) -> Text:
    return _("“{shown}” is not read as a field where it stands", shown=excerpt(line))


def drop(text: str, sound_tag: str, repairs: Repairs, shown: str = "") -> None:
    """Pass over what is no field. It costs the record only if it may be its number or a classification field.

    Its tag tells that if it matches the pattern `sound_tag`; if not, its subfields do.
    """
    cause, bare = _("“{text}” is not a field", text=excerpt(shown or text)), re.sub(r"\A\W+", "", text)
    if re.match(_JUDGED_TAG, bare) or (not re.match(sound_tag, bare) and re.match(_NOTATION, text)):
        raise Damaged(cause)
    repairs.append(Dropped(*_("{cause}, and was passed over", cause=cause)))


def not_read(what: Text) -> Damaged:
    return Damaged(
        _("this is {what}; ddcrules reads PICA3, PICA+ and MARC 21 (ISO 2709, MARCXML, MARCMaker, JSON)", what=what)
    )


def stray_mark(mark: str) -> Text:
    return _("the control character {mark} stands within a value", mark=f"{ord(mark):02X}")


def mended(cause: Text) -> Text:
    return _("{cause}; a value was mended", cause=cause)
