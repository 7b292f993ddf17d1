"""Bytes in and out: files, standard streams and wide encodings."""

import codecs
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from stat import S_ISREG
from typing import IO, cast

from ..text import Error, Text, _, file_error
from .syntax import Damaged

Source = str | os.PathLike[str] | IO[bytes]
CHUNK = 1 << 18
SAMPLE = 1 << 18
"""How many bytes of a file tell its format and encoding."""


def name_of(source: Source) -> str:
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return "<stdin>" if name == "-" else name if isinstance(name, str) else "<input>"


@contextmanager
def opened(source: Source) -> Iterator[IO[bytes]]:
    """A path, `-` for standard input, or an open binary file, which is left open."""
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise Error(_("expected a file's name or an open file, not {kind}", kind=type(source).__name__))
        yield source
    elif os.fspath(source) == "-":
        yield sys.stdin.buffer
    else:
        with ExitStack() as stack:
            try:
                stream = stack.enter_context(open(source, "rb"))
            except OSError as error:
                raise file_error(name_of(source), error) from None
            yield stream


def chunks_of(source: Source) -> Iterator[bytes]:
    with opened(source) as stream:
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
        chunks = failing(damage.cause)
    return bytes(head[:SAMPLE]), chain([bytes(head)], chunks)


def failing(cause: Text) -> Iterator[bytes]:
    """A stream that is damaged from its start."""
    yield b""
    raise Damaged(cause)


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
    """Whether this path, or else standard output, is a regular file among the inputs or in a folder among them."""
    for each in inputs:
        with suppress(OSError, ValueError):
            target = path.stat() if path else os.fstat(sys.stdout.fileno())
            found = os.fstat(sys.stdin.fileno()) if os.fspath(each) == "-" else os.stat(each)
            if S_ISREG(target.st_mode) and os.path.samestat(found, target):
                return True
            if path and path.is_file() and Path(each).resolve() in path.resolve().parents:
                return True
    return False


@contextmanager
def _whole(path: Path) -> Iterator[IO[bytes]]:
    """Write beside the file, and rename when all went well."""
    target = path.resolve()
    direct = path.exists() and not path.is_file()  # a device or a pipe must not be replaced
    partial = path if direct else target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    if path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise Error(_("the file is read-only, and stays as it is").at(path))
    try:
        with open(partial, "wb" if direct else "xb") as stream:
            yield stream
        if not direct:
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
    except OSError as error:
        raise file_error(path if error.filename in (None, str(partial)) else error.filename, error) from None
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
