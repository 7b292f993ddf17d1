"""The first stage of reading: open a file, tell its format, and cut it into blocks of whole records."""

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from itertools import chain
from typing import NamedTuple

from ..record import Dialect
from ..text import Error, Text, _
from .containers import Member, members
from .detect import BOM, detect, narrow_encoding, wide_encoding
from .files import CHUNK, SAMPLE, Source, name_of, peek, recode
from .pica import k10plus
from .syntax import TOO_LARGE, Damaged, Piece, Syntax

FORMATS = (
    "pica3", "plain", "normalized", "binary", "import", "winibw", "picaxml", "ppxml", "picajson", "marc", "marcxml",
)  # fmt: skip
DIALECTS: tuple[Dialect, ...] = ("dnb", "k10plus")

_MODULES = {
    "pica.normalized": ("normalized", "binary", "import"),
    "pica.plain": ("plain", "pica3", "winibw", "winibw-pica3"),
    "pica.picajson": ("picajson", "picajson-array"),
    "marc.iso2709": ("marc",),
    "xmlrecords": ("marcxml", "picaxml", "ppxml"),
}
_NO_CONTENT = re.compile(rb"(?:[\s\0\x1a\x1d'\xa0\xc2]|#[^\n]*)*+")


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


class Block(NamedTuple):
    """Whole records, not yet decoded. It can be pickled and decoded anywhere, in any order."""

    input: Input
    position: int
    """That of its first record in the file, from 1."""
    pieces: list[Piece]
    """One for each record."""
    trailer: bytes = b""
    """Blanks and comments after the file's last record."""


@cache
def syntax_of(format: str) -> Syntax:
    """A format's reader, which is imported only when it is needed."""
    module = next(name for name, formats in _MODULES.items() if format in formats)
    syntax: Syntax = import_module(f"{__package__}.{module}").SYNTAXES[format]
    return syntax


def _codec(encoding: str) -> str:
    try:
        "a".encode(encoding)
        return codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, ValueError):
        raise Damaged(_("there is no encoding “{encoding}”", encoding=encoding)) from None


def _open(member: Member, format: str | None, encoding: str | None) -> tuple[Input, Iterator[Piece]]:
    encoding = encoding or ""
    head, chunks = peek(member.chunks)
    wide = wide_encoding(head) if encoding in ("", "utf-16", "utf-32") else ""
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", head)
    if declared and not encoding and not declared[1].lower().startswith(b"utf"):
        encoding = _codec(declared[1].decode())
    if not wide and encoding.startswith(("utf-16", "utf-32", "utf-7", "iso2022", "shift_jis", "gb", "big5", "cp9")):
        wide = encoding + "-le" if encoding in ("utf-16", "utf-32") else encoding
    if wide:
        head, chunks = peek(recode(chunks, wide))
    if old_mac := b"\r" in head and b"\n" not in head and b"\x1d" not in head:
        head, chunks = peek(chunk.replace(b"\r", b"\n") for chunk in chunks)
    mark = len(BOM) if head.startswith(BOM) else 0
    found = detect(head[mark:], format)
    preamble = head[: mark + found.start]
    chunks = chain([next(chunks)[len(preamble) :]], chunks)
    if wide or (mark and not encoding):
        encoding = "utf-8"
    elif not encoding and found.format != "marc":  # in ISO 2709 each record has its own
        encoding = narrow_encoding(head)
    name = found.format
    if name != "xml" and (syntax := syntax_of(name)).split:
        pieces = syntax.split(chunks, preamble.count(b"\n") + 1 if syntax.by_line else len(preamble))
    else:
        from .xmlsplit import split_xml

        name, pieces = split_xml(chunks, len(preamble), encoding, format)
    return Input(member.name, name, encoding, "dnb", member.packed, wide, old_mac, preamble, member.within), pieces


def _take(pieces: Iterator[Piece], size: int) -> list[Piece]:
    taken = []
    for piece in pieces:
        taken.append(piece)
        size -= len(piece[1]) + 50
        if size <= 0:
            break
    return taken


def _dialect(found: Input, pieces: list[Piece]) -> Dialect:
    """K10plus's, if more of the first records have its marks than DNB's."""
    syntax, votes = syntax_of(found.format), 0
    for __, data in pieces[:200] if syntax.family != "marc" else ():
        if isinstance(data, bytes) and abs(votes) < 5 * k10plus.SURE:
            with suppress(Damaged):
                votes += k10plus.vote(syntax.parse(data, found.encoding, []))
    return "k10plus" if votes > 0 else "dnb"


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
            choice = ", ".join(known)
            raise Error(_("“{given}” is not one of {choice}", given=given, choice=choice))
    any_read = False
    try:
        encoding = encoding and _codec(encoding)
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


def _blocks(
    member: Member, format: str | None, encoding: str | None, dialect: Dialect | None, size: int
) -> Iterator[Block]:
    found, pieces = _open(member, format, encoding)
    first = _take(pieces, 0)
    if first and first[0][1] == TOO_LARGE:
        raise Damaged(_("record 1: {too_large}", too_large=TOO_LARGE))
    first += _take(pieces, SAMPLE)
    found = found._replace(dialect=dialect or _dialect(found, first))
    pieces, position = chain(first, pieces), 1
    taken = _take(pieces, size)
    while (following := next(pieces, None)) is not None:
        yield Block(found, position, taken)
        position += len(taken)
        taken = _take(chain([following], pieces), size)
    last = taken[-1][1] if taken else None
    if isinstance(last, bytes) and _NO_CONTENT.fullmatch(last):
        yield Block(found, position, taken[:-1], last)
    else:
        yield Block(found, position, taken)
