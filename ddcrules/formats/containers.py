"""The files in a folder, an archive or a packed stream, one after the other. Nothing is unpacked to disk."""

import os
import re
from collections.abc import Iterator
from copy import copy
from functools import partial
from io import BufferedReader, BytesIO, RawIOBase
from itertools import chain
from typing import IO, Any, NamedTuple

from ..text import Text, _, file_error
from .files import CHUNK, Source, chunks_of, failing, name_of, opened, peek
from .syntax import Damaged

MAX_NESTING = 5
"""Archives and packings within each other."""
MAX_HELD = 64 << 20
"""Bytes. A zip archive has its contents at the end, so one that comes through a pipe must be held in memory."""
MAX_WINDOW = 96 << 20
"""Bytes of memory for unpacking xz. Its strongest preset needs 65 MB."""

_PACKINGS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](?:1AY&SY|\x17rE8P)", "xz": rb"\xfd7zXZ\0"}
_TAR = re.compile(rb".{257}ustar[\0 ]|[^\0].{98}\0[0-7 \0]{48}[0-7 ]{6}\0 ", re.DOTALL)  # the oldest has no mark
_LITTER = re.compile(r"(?:^|[/\\])(?:\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/\\]*|\.[^/\\]*\.[0-9a-f]{8}\.part)$")
"""What file managers leave in folders, and our own output while it is being written."""
_NO_FILE = _("this is a link or a device, not a file")


class Member(NamedTuple):
    """One file. What keeps it from being read is raised by its `chunks`, as `Damaged`."""

    name: str
    chunks: Iterator[bytes]
    packed: str = ""
    within: str = ""
    """The folder or archive that the user named, if the file lies in one."""


def members(source: Source) -> Iterator[Member]:
    """The source itself, unpacked, or else every file in it. Read each before you ask for the next."""
    name = name_of(source)
    if isinstance(source, str | os.PathLike) and os.fspath(source) != "-" and os.path.isdir(source):
        yield from _folder(name, name)
        return
    with opened(source) as stream:
        yield from _inside(Member(name, chunks_of(stream)), 0, stream)


def _folder(path: str, within: str) -> Iterator[Member]:
    try:
        if os.path.isdir(path) and (path == within or not os.path.islink(path)):
            for name in sorted(os.listdir(path)):
                yield from () if _LITTER.search(name) else _folder(os.path.join(path, name), within)
        elif os.path.isfile(path):
            with open(path, "rb") as stream:
                yield from _inside(Member(path, chunks_of(stream), within=within), 0, stream)
        else:
            yield Member(path, failing(_NO_FILE), within=within)
    except OSError as error:
        if path == within:
            raise file_error(path, error) from None
        yield Member(path, failing(file_error("", error).text), within=within)


def _inside(outer: Member, depth: int, stream: IO[bytes] | None = None) -> Iterator[Member]:
    try:
        head, chunks = peek(outer.chunks)
        packing = next((name for name, mark in _PACKINGS.items() if re.match(mark, head)), "")
        is_zip, is_tar = head.startswith((b"PK\x03\x04", b"PK\x05\x06")), _TAR.match(head)
        if not (packing or is_zip or is_tar):
            yield outer._replace(chunks=chunks)
        elif depth == MAX_NESTING:
            raise Damaged(_("it is packed more than {times} times over", times=MAX_NESTING))
        elif packing:
            yield from _inside(outer._replace(chunks=unpack(chunks, packing), packed=packing), depth + 1)
        else:
            for name, content in _zip(chunks, stream) if is_zip else _tar(chunks):
                if not _LITTER.search(name):
                    inner = Member(f"{outer.name}/{name.removeprefix('./')}", content, "", outer.within or outer.name)
                    yield from _inside(inner, depth + 1)
    except Damaged as damage:
        yield outer._replace(chunks=failing(damage.cause))


def _damaged(kind: str) -> Text:
    return _("the {kind} stream is damaged", kind=kind)


def _truncated(kind: str) -> Text:
    return _("the {kind} stream is truncated", kind=kind)


def _unpacker(packing: str) -> tuple[Any, type[Exception]]:
    """What makes a decompressor, and the error that one raises."""
    if packing == "gzip":
        zlib: Any
        try:
            from isal import isal_zlib as zlib
        except ImportError:
            import zlib
        return partial(zlib.decompressobj, 31), zlib.error
    try:
        if packing == "bz2":
            import bz2

            return bz2.BZ2Decompressor, OSError
        import lzma
    except ImportError:
        raise Damaged(_("this Python cannot unpack {kind}", kind=packing)) from None
    return partial(lzma.LZMADecompressor, memlimit=MAX_WINDOW), lzma.LZMAError


def unpack(chunks: Iterator[bytes], packing: str) -> Iterator[bytes]:
    """Unpack in bounded steps. Unlike the standard library's files, this gives every byte that precedes a break."""
    new, error = _unpacker(packing)
    part = new()
    try:
        for data in chunks:
            while True:
                if part.eof:
                    if not (data := data.lstrip(b"\0\r\n")):
                        break
                    part = new()
                if unpacked := part.decompress(data, CHUNK):
                    yield unpacked
                data = part.unused_data if part.eof else getattr(part, "unconsumed_tail", b"")
                if not data and not unpacked:
                    break
    except error as cause:
        too_much = _("unpacking it would take more than {size} MB of memory", size=MAX_WINDOW >> 20)
        raise Damaged(too_much if "limit" in str(cause) else _damaged(packing)) from None
    if not part.eof:
        raise Damaged(_truncated(packing))


def _zip(chunks: Iterator[bytes], stream: IO[bytes] | None) -> Iterator[tuple[str, Iterator[bytes]]]:
    import zipfile
    import zlib

    faults = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)

    def content(entry: zipfile.ZipInfo) -> Iterator[bytes]:
        method, raw = zipfile.compressor_names.get(entry.compress_type, "?"), copy(entry)  # type: ignore[attr-defined]
        if entry.flag_bits & 1:
            raise Damaged(_("it is encrypted"))
        if method not in ("store", "deflate", "bzip2", "lzma"):
            raise Damaged(_("this Python cannot unpack {kind}", kind=method))
        if method in ("bzip2", "lzma"):  # zipfile would unpack these in steps of any size
            raw.compress_type, raw.file_size = zipfile.ZIP_STORED, raw.compress_size
            del raw.CRC
        try:
            with archive.open(raw) as file:
                if method == "lzma":
                    size = b"\xff" * 8 if entry.flag_bits & 2 else entry.file_size.to_bytes(8, "little")
                    yield from unpack(chain([file.read(9)[4:] + size], chunks_of(file)), "xz")
                else:
                    yield from unpack(chunks_of(file), "bz2") if method == "bzip2" else chunks_of(file)
        except faults:
            raise Damaged(_damaged("zip")) from None

    if stream is None or not getattr(stream, "seekable", bool)():
        stream = BytesIO()
        for chunk in chunks:
            if stream.write(chunk) and stream.tell() > MAX_HELD:
                raise Damaged(_("a zip archive over {size} MB must be a file of its own", size=MAX_HELD >> 20))
    try:
        archive = zipfile.ZipFile(stream)
    except faults:
        raise Damaged(_("the zip archive, spreadsheet or document is truncated or damaged")) from None
    with archive:
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise Damaged(_("this is a spreadsheet or a document; save the fields in it as text"))
        yield from ((entry.filename, content(entry)) for entry in archive.infolist() if entry.filename[-1:] != "/")


class _Stream(RawIOBase):
    """Chunks as a file, from which no more is read than `allowed`."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks, self.rest, self.allowed = chunks, memoryview(b""), 4 * CHUNK

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self.rest = self.rest or memoryview(next(filter(None, self.chunks), b""))
        size = min(len(buffer), len(self.rest))
        buffer[:size], self.rest = self.rest[:size], self.rest[size:]
        self.allowed -= size
        if self.allowed < 0:
            raise Damaged(_damaged("tar"))
        return size


def _tar(chunks: Iterator[bytes]) -> Iterator[tuple[str, Iterator[bytes]]]:
    import tarfile

    stream, closed = _Stream(chunks), False

    class Header(tarfile.TarInfo):
        @classmethod
        def fromtarfile(cls, archive: tarfile.TarFile) -> Any:
            """tarfile would take a damaged header for the end of the archive."""
            nonlocal closed
            try:
                header, closed = super().fromtarfile(archive), False
            except tarfile.HeaderError as error:
                if str(error) == "end of file header":
                    closed, stream.allowed = True, 4 * CHUNK
                elif not closed or str(error) != "empty header":
                    raise Damaged(_("the tar archive is truncated or damaged")) from None
                raise
            return header

    def content(file: IO[bytes]) -> Iterator[bytes]:
        try:
            yield from chunks_of(file)
        except tarfile.TarError:
            raise Damaged(_truncated("tar")) from None

    try:
        with tarfile.open(None, "r|", BufferedReader(stream), tarinfo=Header, ignore_zeros=True) as archive:
            while entry := archive.next():
                stream.allowed = entry.size + 4 * CHUNK  # tarfile holds a header in memory, whatever size it claims
                archive.members.clear()  # type: ignore[attr-defined]
                if entry.isfile() and (file := archive.extractfile(entry)):
                    yield entry.name, content(file)
                elif not entry.isdir():
                    yield entry.name, failing(_NO_FILE)
    except (tarfile.TarError, ValueError, RecursionError):
        raise Damaged(_("the tar archive is truncated or damaged")) from None
