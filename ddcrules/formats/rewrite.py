"""A copy of a file in which some records are corrected, and every other byte stays."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from gzip import GzipFile
from importlib import import_module
from itertools import chain
from typing import IO, Any, cast

from ..record import Record
from ..text import Error, _
from . import splice
from .blocks import Block, Input, split, syntax_of
from .containers import Member, members
from .correcting import FORMATS, as_in_file
from .decoding import decode
from .files import Source, name_of


def changeable(blocks: Iterable[Block], as_patch: bool) -> Iterator[Block]:
    """The same blocks, if their records can be corrected."""
    for block in blocks:
        found = block.input
        if syntax_of(found.format).family != "marc" and found.dialect != "dnb":
            command = "convert --to plain --to-dialect dnb"
            cause = _("only PICA in DNB's dialect can be corrected; first use {command}", command=command)
            raise Error(cause.at(found.name))
        if as_patch and syntax_of(found.format).family == "marc":
            raise Error(_("a PICA Patch cannot change MARC; leave out --format to get a copy").at(found.name))
        if not as_patch and found.format not in FORMATS:
            cause = _("{format} cannot be corrected; `convert --to marcxml` keeps all its fields", format=found.format)
            raise Error(cause.at(found.name))
        yield block


class _Copy:
    """An open file that keeps what is read from it, until that has been written with its changes."""

    def __init__(self, member: Member, stream: IO[bytes]) -> None:
        self.name, self.chunks, self.stream, self.kept = member.name, member.chunks, stream, bytearray()
        self.done = 0
        """The reader's place of the first byte that is kept. It counts in UTF-8 if it has recoded the file."""

    def read(self, size: int) -> bytes:
        chunk = next(filter(None, self.chunks), b"")
        self.kept += chunk
        return chunk

    def replace(self, found: Input, place: int, old: bytes, new: bytes) -> None:
        """A copy of the record may stand before its place, as in a comment."""
        gap = max(0, (len(found.preamble) if syntax_of(found.format).by_line else place) - self.done)
        if codec := found.recoded_from:
            gap = len(self.kept[: 4 * gap].decode(codec, "ignore").encode()[:gap].decode(errors="ignore").encode(codec))
        old, new = as_in_file(old, found), as_in_file(new, found)
        if (at := self.kept.find(old, gap)) >= 0:
            passed = self.kept[: at + len(old)]
            self.stream.write(passed[:at] + new)
            self.done += len(passed.decode(codec, "ignore").encode() if codec else passed)
            del self.kept[: len(passed)]
        elif new != old:
            raise Error(splice.NOT_FOUND.at(self.name))


def _packing(packed: str, stream: IO[bytes]) -> Any:
    if not packed or isinstance(stream, GzipFile):
        return nullcontext(stream)
    if packed == "gzip":
        return GzipFile("", "wb", 6, stream, mtime=0)
    return import_module("lzma" if packed == "xz" else packed).open(stream, "wb")


def rewrite(
    source: Source,
    stream: IO[bytes],
    change: Callable[[Record], bytes | None],
    cut: Callable[[Source], Iterable[Block]] = split,
    classified_only: bool = False,
) -> None:
    """Copy a file. `change` gets each record, damaged ones included, and answers with `corrected` or None.

    Encoding, line ends, envelopes and damaged records stay as they are. It is packed again, unless `stream` packs.
    """
    for member in members(source):
        if member.within:
            break
        with _packing(member.packed, stream) as output:
            copy = _Copy(member, output)
            for block in changeable(cut(cast(IO[bytes], copy)), as_patch=False):
                records = {record.position: record for record in decode(block, classified_only=classified_only)}
                for position, (place, data) in enumerate(block.pieces, block.position):
                    if not isinstance(data, bytes):
                        cause = records[position].problems[0].message
                        raise Error(_("no exact copy is possible: {cause}", cause=cause).at(member.name))
                    new = change(records[position]) if position in records else None
                    copy.replace(block.input, place, data, new or data)
            output.writelines(chain([copy.kept], member.chunks))
        return
    raise Error(_("a copy can be made of one file, not of a folder or an archive").at(name_of(source)))
