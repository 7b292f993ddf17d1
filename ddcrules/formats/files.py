"""Bytes in and out: files, standard streams, gzip and wide encodings."""

import codecs
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from stat import S_ISREG
from typing import IO, Any, cast

from ..text import Error, _, file_error
from .syntax import Damaged

Source = str | os.PathLike[str] | IO[bytes]
CHUNK = 1 << 18
SAMPLE = 1 << 18
"""How many bytes of a file tell its format and encoding."""
GZIP = b"\x1f\x8b"


def name_of(source: Source) -> str:
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return "<stdin>" if name == "-" else name if isinstance(name, str) else "<input>"


def chunks_of(source: Source) -> Iterator[bytes]:
    """The bytes of a path, of `-` for standard input, or of an open binary file, which is left open."""
    with ExitStack() as stack:
        if not isinstance(source, str | os.PathLike):
            stream = source
        elif os.fspath(source) == "-":
            stream = sys.stdin.buffer
        else:
            try:
                stream = stack.enter_context(open(source, "rb"))
            except OSError as error:
                raise file_error(name_of(source), error) from None
        while chunk := stream.read(CHUNK):
            yield chunk.encode() if isinstance(chunk, str) else chunk


def peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes of a stream, and the whole stream again. Damage is raised where it lies, not here."""
    head = bytearray()
    try:
        while len(head) < SAMPLE and (chunk := next(chunks, None)) is not None:
            head += chunk
    except Damaged as damage:
        if not head:
            raise
        chunks = _fail(damage)
    return bytes(head[:SAMPLE]), chain([bytes(head)], chunks)


def _fail(damage: Damaged) -> Iterator[bytes]:
    yield b""
    raise damage


def gunzip(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Unpack gzip in bounded steps. Unlike the gzip module, this gives every byte that precedes a break."""
    zlib: Any
    try:
        from isal import isal_zlib as zlib
    except ImportError:
        import zlib
    member = zlib.decompressobj(31)
    try:
        for data in chunks:
            while True:
                if member.eof:
                    if not (data := data.lstrip(b"\0")):
                        break
                    member = zlib.decompressobj(31)
                if unpacked := member.decompress(data, CHUNK):
                    yield unpacked
                data = member.unused_data if member.eof else member.unconsumed_tail
                if not data and not unpacked:
                    break
    except zlib.error:
        raise Damaged(_("the gzip stream is damaged")) from None
    if not member.eof:
        raise Damaged(_("the gzip stream is truncated"))


def recode(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """The same text in UTF-8."""
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks:
            yield decoder.decode(chunk).encode()
        yield decoder.decode(b"", True).encode()
    except UnicodeDecodeError as error:
        yield error.object[: error.start].decode(encoding, "replace").encode()
        cause = _("the text is truncated or is not {encoding}", encoding=encoding)
        raise Damaged(cause) from None


def _is_input(path: Path | None, inputs: Iterable[str | os.PathLike[str]]) -> bool:
    """Whether this path, or else standard output, is a regular file among the inputs."""
    for each in inputs:
        with suppress(OSError, ValueError):
            target = path.stat() if path else os.fstat(sys.stdout.fileno())
            found = os.fstat(sys.stdin.fileno()) if os.fspath(each) == "-" else os.stat(each)
            if S_ISREG(target.st_mode) and os.path.samestat(found, target):
                return True
    return False


@contextmanager
def _whole(path: Path) -> Iterator[IO[bytes]]:
    """Write beside the file, and rename when all went well."""
    target = path.resolve()
    direct = path.exists() and not path.is_file()  # a device or a pipe must not be replaced
    partial = path if direct else target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        with ExitStack() as stack:
            try:
                stream = stack.enter_context(open(partial, "wb" if direct else "xb"))
            except OSError as error:
                raise file_error(str(path), error) from None
            yield stream
        if not direct:
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
    finally:
        if not direct and partial.exists():
            partial.unlink()


@contextmanager
def open_output(path: Path | None, inputs: Iterable[str | os.PathLike[str]] = ()) -> Iterator[IO[bytes]]:
    """Standard output, or a file that appears whole or not at all and is never an input. `.gz` is compressed."""
    path = None if str(path) == "-" else path
    if _is_input(path, inputs):
        name = path or "<stdout>"
        raise Error(_("{name}: the output would replace an input", name=name))
    if path is None:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with _whole(path) as stream:
        if path.suffix.lower() != ".gz":
            yield stream
            return
        from gzip import GzipFile

        with GzipFile("", "wb", 6, stream, mtime=0) as packed:
            yield cast(IO[bytes], packed)
