"""Change single fields: in a copy of the file in which every other byte stays, or as a PICA Patch."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from gzip import GzipFile
from typing import IO, cast

from ..record import Changes, Field, Record
from ..text import Error, Text, _
from .blocks import Block, Input
from .decoding import decode
from .pica import fields as pica
from .pica import normalized, plain
from .syntax import RawField, to_text

_BY_LINES = ("pica3", "plain", "winibw", "winibw-pica3")
_BY_MARKS = ("normalized", "binary", "import")


def _refusal(name: str, cause: Text) -> Error:
    return Error(cause.at(name))


def _raw(new: Field, old: RawField) -> RawField:
    """The new field, with `/00` if that is how the old one was written."""
    return RawField(new.tag, new.occurrence or ("" if old.extra.strip("0") else old.extra), new.subfields)


def _places(data: bytes, found: Input, codec: str) -> Iterator[tuple[int, int, RawField]]:
    """Each field that may be classification, and where it stands without its indent and its end."""
    pattern = rb"[^\r\n]+" if found.format in _BY_LINES else rb"045[^\x1e\n]*?(?=\x1e|\r?\n|\x1d|\Z)"
    for match in re.finditer(pattern if found.format in _BY_LINES else rb"(?<![^\x1d\x1e\n])" + pattern, data):
        text = match[0].decode(codec, "surrogateescape")
        start = match.end() - len(text.lstrip(plain.BLANKS).encode(codec, "surrogateescape"))
        text = data[start : match.end()].decode(codec, "replace")
        if found.format in _BY_MARKS:
            field = normalized.marked_field(text)[1] if "\x1f" in text else None
        elif found.format.endswith("pica3"):
            field = plain.pica3_line(text)
        else:
            field = marked[1] if (marked := plain.plain_line(text)) and marked[0] != "-" else None
        if field:
            yield start, match.end(), field


def _replacement(new: tuple[Field, ...], old: RawField, was: str, format: str) -> list[str]:
    if format in _BY_MARKS:
        return [normalized.dump([_raw(field, old)]).removesuffix("\x1e") for field in new]
    if format.endswith("pica3"):
        return [str(field) for field in new]
    delimiter = "ƒ" if re.match(r"[^$]*ƒ", was) else "$"
    return [plain.dump_field(_raw(field, old), delimiter) for field in new]


def _changed(data: bytes, record: Record, changes: Changes, found: Input) -> bytes:
    codec = to_text(data, found.encoding, [])[1]
    newline = b"\r\n" if b"\r\n" in data else b"\n"
    joint = newline if found.format in _BY_LINES else newline + b"\x1e" if found.format == "import" else b"\x1e"
    waiting, parts, done = _by_field(record, changes), [], 0
    for start, end, raw in _places(data, found, codec):
        queue = waiting.get(field) if (field := pica.dnb_field(raw)) else None
        if not queue or (new := queue.pop(0)) is None:
            continue
        lines = _replacement(new, raw, data[start:end].decode(codec, "replace"), found.format)
        if not lines and found.format in ("normalized", "binary"):
            end += data.startswith(b"\x1e", end)
        elif not lines:  # the whole line goes
            start, end = data.rfind(b"\n", 0, start) + 1, data.find(b"\n", end) + 1 or len(data)
        try:
            parts += [data[done:start], joint.join(line.encode(codec) for line in lines)]
        except UnicodeEncodeError:
            raise _refusal(found.name, _("{codec} cannot hold {lines}", codec=codec, lines=lines)) from None
        done = end
    if any(new is not None for queue in waiting.values() for new in queue):
        raise _refusal(found.name, _("a field of {name} was not found", name=record.name))
    return b"".join([*parts, data[done:]])


def _by_field(record: Record, changes: Changes) -> dict[Field, list[tuple[Field, ...] | None]]:
    """For each field, what becomes of its first, second, ... appearance; None where it stays."""
    fields = record.fields
    plan: list[tuple[Field, ...] | None] = [None] * len(fields)
    for old, new in changes:
        free = [index for index, field in enumerate(fields) if field == old and plan[index] is None]
        if not free:
            raise _refusal(record.name, _("it has no field {old}", old=old))
        plan[next((index for index in free if fields[index] is old), free[0])] = new
    waiting: dict[Field, list[tuple[Field, ...] | None]] = {}
    for field, new_fields in zip(fields, plan, strict=True):
        waiting.setdefault(field, []).append(new_fields)
    return waiting


def _copy(block: Block, changes: Callable[[Record], Changes]) -> Iterator[bytes]:
    found = block.input
    yield found.preamble if block.position == 1 else b""
    for (__, data), record in zip(block.pieces, decode(block), strict=True):
        if not isinstance(data, bytes):
            cause = record.problems[0].message
            raise _refusal(found.name, _("no exact copy is possible: {cause}", cause=cause))
        wanted = changes(record)
        yield _changed(data, record, wanted, found) if wanted else data
    yield block.trailer


def changeable(blocks: Iterable[Block]) -> Iterator[Block]:
    """The same blocks, if they are PICA in DNB's dialect."""
    for block in blocks:
        if block.input.format.startswith("marc") or block.input.dialect != "dnb":
            command = "convert --to plain --to-dialect dnb"
            raise _refusal(
                block.input.name,
                _("only PICA in DNB's dialect can be corrected; first use {command}", command=command),
            )
        yield block


def rewrite(blocks: Iterable[Block], stream: IO[bytes], changes: Callable[[Record], Changes]) -> None:
    """Copy a file, with the changes that are returned for each record, damaged ones included, in the file's order.

    Encoding, line ends, headers and damaged records stay as they are. gzip is packed again, unless `stream` packs.
    """
    with ExitStack() as stack:
        for block in changeable(blocks):
            found = block.input
            if found.format not in _BY_LINES + _BY_MARKS:
                raise _refusal(
                    found.name,
                    _(
                        "{format} cannot be changed byte for byte; write a patch, or convert it to plain first",
                        format=found.format,
                    ),
                )
            if block.position == 1 and found.packed and not isinstance(stream, GzipFile):
                stream = cast(IO[bytes], stack.enter_context(GzipFile("", "wb", 6, stream, mtime=0)))
            data = b"".join(_copy(block, changes))
            if found.old_mac:
                data = data.replace(b"\n", b"\r")
            stream.write(data.decode().encode(found.recoded_from) if found.recoded_from else data)


def pica_patch(record: Record, changes: Changes) -> str:
    """The changes as plain PICA Patch, each line ended; an empty line must separate it from the next record's."""
    if not record.id:
        raise _refusal(record.name, _("a patch needs a record number"))

    def line(field: Field) -> str:
        return plain.dump_field(RawField(field.tag, field.occurrence, field.subfields))

    before = [line(field) for field in record.fields]
    plan = _by_field(record, changes)
    outcomes = [(field, plan[field].pop(0)) for field in record.fields]
    after = [line(each) for field, new in outcomes for each in ((field,) if new is None else new)]
    removed = [each for each in dict.fromkeys(before) if each not in after]
    added = [each for each in dict.fromkeys(after) if each not in before]
    if any(0 < after.count(each) < before.count(each) for each in before):
        raise _refusal(
            record.name,
            _("a PICA Patch cannot remove just one of two equal fields"),
        )
    if not removed and not added:
        return ""
    number = plain.dump_field(RawField("003@", "", (("0", record.id),)))
    return "".join(
        f"{mark} {each}\n" for mark, lines in ((" ", [number]), ("-", removed), ("+", added)) for each in lines
    )
