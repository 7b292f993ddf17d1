"""PICA+ with control characters: normalized, binary and import. They differ only in what ends fields and records."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..text import Text
from .raw import CUT_SHORT, Damaged, Find, Piece, RawField, Repairs, Split, Subfields, Syntax, cut, excerpt, to_text

TAG = r"([012][0-9][0-9][A-Z@])(?:/([0-9]{2,3}))?"
TWO_NUMBERS = Text(
    "it has two record numbers: the break between two records is missing",
    "er hat zwei Datensatznummern: die Trennung zwischen zwei Datensätzen fehlt",
)

_FIELD = re.compile(TAG + r"([ +-])((?:\x1f[0-9A-Za-z][^\x1f]*+)*+)")
_ID = re.compile("003@ \x1f0([0-9A-Za-z-]{1,40})[\x1e\n]")
_WANTED = re.compile(
    # One pass finds the classification fields, a record number, and (as an empty match) whatever is not a field.
    rb"\x1e(?:(045[F-JXZ][^\x1e]*+|003@ )|(?![012][0-9][0-9][A-Z@](?:/[0-9][0-9][0-9]?)? \x1f|\n\Z))"
)
_CONTENT = re.compile(rb"[^\s\x1a\x1d']")


def has_codes(subfields: Subfields) -> bool:
    return all(len(code) == 1 and code.isascii() and code.isalnum() for code, _ in subfields)


def not_a_field(text: str, record_id: str | None) -> Damaged:
    return Damaged(Text(f"“{excerpt(text)}” is not a field", f"„{excerpt(text)}“ ist kein Feld"), record_id)


def patched(marked: list[tuple[str, RawField]], repairs: Repairs) -> list[RawField]:
    """A record's fields without their annotations. A patch is read as the record that it leaves."""
    if any(mark in ("+", "-") for mark, _ in marked):
        repairs.append(
            Text(
                "it is a patch: fields marked - were left out, fields marked + were taken",
                "er ist ein Patch: Felder mit - wurden weggelassen, Felder mit + übernommen",
            )
        )
    fields = [field for mark, field in marked if mark != "-"]
    if len(numbers := [field for field in fields if field.tag == "003@"]) > 1:
        raise Damaged(TWO_NUMBERS, numbers[0].get("0"))
    return fields


def marked_field(text: str, record: str = "") -> tuple[str, RawField]:
    if not (match := _FIELD.fullmatch(text)):
        known = _ID.search(record)
        raise not_a_field(text, known[1] if known else None)
    subfields = tuple([(part[0], part[1:]) for part in match[4].split("\x1f")[1:]])
    return match[3], RawField(match[1], match[2] or "", subfields)


def _parse(data: bytes, encoding: str, repairs: Repairs, end: str = "\n") -> list[RawField]:
    text = to_text(data, encoding, repairs)[0].lstrip("\r\n\t \x1d")
    body = text.rstrip("\x1d").rstrip("\r\n")
    parts = body.rstrip("\t " if body.rstrip("\t ").endswith("\x1e") else "").split("\x1e")
    leading = len(parts) > 1 and "\x1f" not in parts[0] and not re.match(TAG, parts[0])  # a kind of leader, or nothing
    if end not in text[len(body) :] and (parts[-1] or end != "\n"):
        raise Damaged(CUT_SHORT, known[1] if (known := _ID.search(text)) else None)
    if parts[-1] and not leading:
        raise Damaged(Text("its last field has no end", "sein letztes Feld hat kein Ende"))
    return patched([marked_field(part, text) for part in parts[leading:] if part], repairs)


@lru_cache(maxsize=1 << 14)
def _wanted_field(data: bytes, encoding: str) -> RawField:
    return marked_field(data.decode(encoding, "replace"))[1]


def _scan(data: bytes, encoding: str, repairs: Repairs) -> tuple[tuple[RawField, ...], Find]:
    """Decode only the wanted fields of a regular record. Anything else takes the long way."""
    data = b"\x1e" + data
    found = _WANTED.findall(data)
    if b"003@ " in found:
        found.remove(b"003@ ")
    if b"" in found or b"003@ " in found or any(b" \x1f" not in each[:10] for each in found):
        fields = _parse(data[1:], encoding, repairs)
        return tuple(f for f in fields if f.tag[:3] == "045"), lambda tag: [f for f in fields if f.tag == tag]
    codec = to_text(data, encoding, repairs)[1]

    def find(tag: str) -> list[RawField]:
        fields, mark, end = [], b"\x1e" + tag.encode(), 0
        while (start := data.find(mark, end)) >= 0:
            end = data.find(b"\x1e", start + 1)
            fields.append(_wanted_field(data[start + 1 : end], codec))
        return fields

    return tuple([_wanted_field(each, codec) for each in found]), find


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
        return cut(chunks, place, end_of, by_line=mark == b"\n")

    return split


def dump(fields: list[RawField]) -> str:
    """The fields in normalized form, without the end of the record."""
    return "".join(
        f"{tag}{'/' if extra else ''}{extra} " + "".join(f"\x1f{code}{value}" for code, value in subfields) + "\x1e"
        for tag, extra, subfields in fields
    )


SYNTAXES = {
    "normalized": Syntax("pica", splitter(b"\n"), _parse, _scan, by_line=True),
    "binary": Syntax(
        "pica", splitter(b"\x1d"), lambda data, encoding, repairs: _parse(data, encoding, repairs, "\x1d")
    ),
    "import": Syntax("pica", splitter(b"\x1d", re.compile(rb"\x1e")), _parse_import),
}
