"""The first stage of reading: open a file, tell its format, and cut it into blocks of whole records."""

import codecs
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from itertools import chain
from typing import NamedTuple

from ..record import Dialect
from ..text import Error, Text, _
from .containers import Member, members
from .cutting import cut, past_blanks
from .detect import detect, narrow_encoding, wide_encoding
from .files import CHUNK, SAMPLE, Source, name_of, peek, recode
from .marc import fields_in as marc
from .pica import k10plus
from .pica.fields import HIDDEN
from .syntax import MARC8, TOO_LARGE, Damaged, Note, Offset, Piece, RawField, Syntax, passed_over, to_text

FORMATS = (
    "pica3", "plain", "normalized", "binary", "import", "winibw", "picaxml", "ppxml", "picajson", "marc", "marcxml",
    "mrk", "marcjson", "marctext",
)  # fmt: skip
DIALECTS: tuple[Dialect, ...] = ("dnb", "k10plus")

_MODULES = {
    "pica.normalized": ("normalized", "binary", "import"),
    "pica.plain": ("plain", "pica3", "winibw", "winibw-pica3"),
    "marc.iso2709": ("marc",),
    "marc.marcmaker": ("mrk", "marctext"),
    "jsonrecords": ("picajson", "picajson-array", "marcjson", "marcjson-array"),
    "xmlrecords": ("marcxml", "picaxml", "ppxml"),
}
_NO_CONTENT = re.compile(rb"(?:[\s\0\x1a\x1d'>\xa0\xc2]++|\xe2\x80[\xa8\xa9]|#[^\n]*+){0,99999}")


class Input(NamedTuple):
    """What was found out about a file."""

    name: str
    format: str
    encoding: str = ""
    """That of the records' bytes. Empty if the start of the file did not tell."""
    dialect: Dialect = "dnb"
    packed: str = ""
    """`gzip`, `bz2` or `xz`, if it was."""
    recoded_from: str = ""
    """The file's own encoding, if it was turned into UTF-8 before it was cut."""
    old_mac: bool = False
    """Its lines ended in CR alone, which were turned into LF."""
    preamble: bytes = b""
    """The byte-order mark and whatever else precedes the first record."""
    within: str = ""
    """The folder or archive that the user named, if the file lies in one."""
    doubtful: bool = False
    """DNB's dialect was taken for want of any sign, and the first records do not look like it."""


class Block(NamedTuple):
    """Whole records, not yet decoded. It can be pickled and decoded anywhere, in any order."""

    input: Input
    position: int
    """That of its first record in the file, from 1."""
    pieces: list[Piece]
    """One for each record."""
    notes: Mapping[int, list[Text]] = {}
    """Faults that lie between records, by the position of the record with which each is reported."""


@cache
def syntax_of(format: str) -> Syntax:
    """A format's reader, which is imported only when it is needed."""
    module = next(name for name, formats in _MODULES.items() if format in formats)
    syntax: Syntax = import_module(f"{__package__}.{module}").SYNTAXES[format]
    if find_spec(f"{__package__}.fast"):
        return syntax._replace(fast=import_module(f"{__package__}.fast").shortcuts(format))
    return syntax


def _codec(encoding: str) -> str:
    if re.fullmatch("marc.?8", encoding.lower()):
        return MARC8
    try:
        "a".encode(encoding)
        return codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, ValueError):
        raise Damaged(_("there is no encoding “{encoding}”", encoding=encoding)) from None


def _wide(head: bytes, encoding: str) -> str:
    """The encoding, if it is one in which the marks of a format cannot be found by their bytes."""
    found = wide_encoding(head) if encoding in ("", "utf-16", "utf-32") else ""
    if not found and encoding.startswith(("utf-16", "utf-32", "utf-7", "iso2022", "shift_jis", "gb", "big5", "cp9")):
        return encoding + "-le" if encoding in ("utf-16", "utf-32") else encoding
    return found


def _open(member: Member, format: str | None, encoding: str) -> tuple[Input, Iterator[Piece]]:
    head, chunks = peek(member.chunks)
    if not encoding and (declared := re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)", head)):
        encoding = "utf-8" if declared[1].lower().startswith(b"utf") else _codec(declared[1].decode())
    if wide := _wide(head, encoding):
        head, chunks = peek(recode(chunks, wide))
    if old_mac := b"\r" in head and b"\n" not in head and b"\x1d" not in head:
        head, chunks = peek(chunk.replace(b"\r", b"\n") for chunk in chunks)
    blank, chunks = past_blanks(chunks) if head.isspace() else (Offset.of(0, 1), chunks)
    head, chunks = peek(chunks) if blank else (head, chunks)
    mark = len(codecs.BOM_UTF8) if head.startswith(codecs.BOM_UTF8) else 0
    name, start = detect(head[mark:], format)
    if encoding == MARC8 and name not in ("marc", "mrk", "xml"):
        raise Damaged(_("only MARC comes in the encoding marc-8"))
    if wide or (mark and not encoding):
        encoding = "utf-8"
    elif not encoding and name != "marc":  # in ISO 2709 each record has its own
        encoding = narrow_encoding(head)
    preamble, syntax = head[: mark + start], syntax_of("marcxml" if name == "xml" else name)
    offset = Offset.of(blank + len(preamble), blank.line + preamble.count(b"\n"))
    place = offset.line if syntax.by_line else int(offset) if name in ("marc", "binary") else offset
    pieces = syntax.records(cut(chain([next(chunks)[len(preamble) :]], chunks), place, syntax))
    if name == "xml":
        from .xmlsplit import records_in

        name, pieces = records_in(pieces, head, encoding, format)
    return Input(member.name, name, encoding, "dnb", member.packed, wide, old_mac, preamble, member.within), pieces


def _take(pieces: Iterator[Piece], size: int) -> list[Piece]:
    taken = []
    for piece in pieces:
        taken.append(piece)
        size -= len(piece[1]) + 50
        if size <= 0:
            break
    return taken


def _noting(pieces: Iterator[Piece], notes: dict[int, list[Text]]) -> Iterator[Piece]:
    """The pieces that are records. The others go into `notes`, a few for each record."""
    position = 0
    for piece in pieces:
        if not isinstance(note := piece[1], Note):
            position += 1
            yield piece
        elif len(known := notes.setdefault(position or 1, [])) < 10:
            known.append(Text(*note))


def _hidden(data: bytes, encoding: str) -> list[Text]:
    """What is to be said of lines before the first record or after the last."""
    return [passed_over(line) for line in to_text(data, encoding, [])[0].splitlines() if HIDDEN.search(line)][:10]


def _parsed(found: Input, pieces: list[Piece]) -> Iterator[list[RawField]]:
    """The fields of those that can be read."""
    for __, data in pieces:
        with suppress(Damaged):
            yield from [syntax_of(found.format).parse(data, found.encoding, [])] if isinstance(data, bytes) else []


def _refuse_other_marc(found: Input, pieces: list[Piece]) -> None:
    """Raises if the first records are all UNIMARC or MAB2. Among others, such a record is reported alone."""
    refusal = None
    for fields in _parsed(found, pieces[:20]):
        if not (refusal := marc.other_format(fields)):
            return
    if refusal:
        raise Damaged(refusal)


def _with_dialect(found: Input, pieces: list[Piece]) -> Input:
    """K10plus's, if more of the first records have its marks than DNB's."""
    votes, unmarked = 0, False
    for fields in _parsed(found, pieces[:200]):
        votes, unmarked = votes + k10plus.vote(fields), unmarked or k10plus.is_unmarked(fields)
        if abs(votes) >= 5 * k10plus.SURE:
            break
    return found._replace(dialect="k10plus" if votes > 0 else "dnb", doubtful=unmarked and not votes)


def split(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    dialect: Dialect | None = None,
    size: int = CHUNK,
    on_unread: Callable[[Text], object] | None = None,
) -> Iterator[Block]:
    """Cut a file, or each file in a folder or archive, into blocks of about `size` bytes; each gives at least one.

    Raises `Error` if nothing can be read. A file in a folder or archive that cannot be read is named, with the cause,
    to `on_unread` if that is given, and the others are still read.
    """
    for given, known in ((format, FORMATS), (dialect, DIALECTS)):
        if given and given not in known:
            raise Error(_("“{given}” is not one of {choice}", given=given, choice=", ".join(known)))
    any_read = False
    try:
        encoding = _codec(encoding) if encoding else ""
    except Damaged as damage:
        raise Error(damage.cause.at(name_of(source))) from None
    for member in members(source):
        try:
            yield from _blocks(member, format, encoding, dialect, size)
            any_read = True
        except Damaged as damage:
            if not (on_unread and (member.within or any_read)):
                raise Error(damage.cause.at(member.name)) from None
            on_unread(damage.cause.at(member.name))
    if not any_read:
        raise Error(_("it holds no file with records").at(name_of(source)))


def _blocks(member: Member, format: str | None, encoding: str, dialect: Dialect | None, size: int) -> Iterator[Block]:
    found, pieces = _open(member, format, encoding)
    notes = {1: hidden} if (hidden := _hidden(found.preamble, found.encoding)) else {}
    if found.format.endswith("xml"):
        pieces = _noting(pieces, notes)
    first = _take(pieces, 0)
    if first and first[0][1] == TOO_LARGE:
        raise Damaged(_("record 1: {too_large}", too_large=TOO_LARGE))
    first += _take(pieces, SAMPLE)
    if syntax_of(found.format).family == "marc":
        _refuse_other_marc(found, first)
    elif not dialect:
        found = _with_dialect(found, first)
    found = found._replace(dialect=dialect or found.dialect)
    pieces, position = chain(first, pieces), 1
    taken = _take(pieces, size)
    while (following := next(pieces, None)) is not None:
        end = position + len(taken)
        yield Block(found, position, taken, {at: notes.pop(at) for at in list(notes) if at < end})
        position, taken = end, _take(chain([following], pieces), size)
    last = taken[-1][1] if taken else None
    if isinstance(last, bytes) and _NO_CONTENT.fullmatch(last) and not _hidden(last, found.encoding):
        taken.pop()  # blanks and comments after the last record
    yield Block(found, position, taken, notes)
