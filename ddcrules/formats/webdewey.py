"""A WebDewey export (MARC 21 Classification), read into a `Scheme`."""

import re
from collections.abc import Iterator
from os import PathLike
from typing import Literal, NamedTuple

from ..notation import TABLES, Notation, Number, Span, TableNumber, significant, tidy
from ..scheme import AddNote, Entry, Scheme
from ..text import Error, _
from .blocks import split, syntax_of
from .syntax import Damaged, Dropped, RawField, Repairs, Subfields

COMPLETE_SIZE = 25_000
"""Fewer notations than this are never taken for a whole edition."""
_DIVISIONS = {f"{division:02}" for division in range(100)} - {"04"}  # 040 is unassigned
_DIGITS = re.compile(r"[0-9]+(\.[0-9]*)?")


class _Class(NamedTuple):
    """One record of the export."""

    fields: list[RawField]
    fixed: str
    """Field 008."""

    def first(self, tag: str) -> Subfields:
        return next((field.subfields for field in self.fields if field.tag == tag), ())


class _Step(NamedTuple):
    """One field 765: a base, and what is appended to it."""

    base: Notation
    appended: str
    components: tuple[Notation, ...]
    results: frozenset[str]

    def gives(self, target: Notation) -> bool:
        """Whether the digits add up. Zeros may stand between base and addition, and final zeros drop."""
        stem, wanted = significant(self.base), target.digits.rstrip("0")
        if self.base.table != target.table or not wanted.startswith(stem):
            return False
        rest, appended = wanted[len(stem) :], self.appended.rstrip("0")
        return bool(appended) and rest.endswith(appended) and not rest.removesuffix(appended).strip("0")


def read_scheme(path: str | PathLike[str], *, complete: bool | None = None) -> Scheme:
    """Read an export, plain or packed. Unless `complete` is given, the content decides if it is a whole edition."""
    entries: dict[Notation, Entry] = {}
    above: dict[str, Notation | Span] = {}
    notes: list[AddNote] = []
    editions = set()
    for record in _records(path):
        source = dict(record.first("084"))
        own, parent = _heading(record.first("153"))
        # 008/06: schedules (a, and WebDewey's own 1) or tables (b), not summaries or the manual
        if own is None or source.get("a", "ddc").lower() != "ddc" or record.fixed[6:7] not in "ab1":
            continue
        editions.add(re.split(r"\D", source.get("c", ""))[0])
        if isinstance(own, Span) and parent:
            above[str(own)] = parent
        if record.fixed[8:9] in ("d", "e"):  # invalid or obsolete
            continue
        notes += _notes(record, own)
        historical = record.fixed[13:14] == "h"
        if not isinstance(own, Span) and own.well_formed and not (historical and own in entries):
            entries[own] = _entry(record, own)
    if not editions:
        raise Error(_("{path}: no classification records of the DDC; is it a WebDewey export?", path=path))
    if len(editions := editions - {""}) > 1:
        raise Error(_("{path}: mixes the editions {names}", path=path, names=", ".join(sorted(editions))))
    return Scheme(
        entries=entries,
        parents={span: single for span in above if (single := _class_above(span, above))},
        notes=tuple(dict.fromkeys(notes)),
        edition=min(editions, default=""),
        complete=_looks_complete(entries) if complete is None else complete,
    )


def _records(path: str | PathLike[str]) -> Iterator[_Class]:
    """Damage refuses the whole file: a number that was lost with it would be taken not to exist."""
    for block in split(path):
        syntax, encoding = syntax_of(block.input.format), block.input.encoding
        if syntax.family != "marc":
            return
        for position, (__, data) in enumerate(block.pieces, block.position):
            try:
                if not isinstance(data, bytes):
                    raise Damaged(data)
                repairs: Repairs = []
                fields = syntax.fast.parse(data, encoding) or syntax.parse(data, encoding, repairs)
                if lost := [repair for repair in repairs if isinstance(repair, Dropped)]:
                    raise Damaged(lost[0])
            except Damaged as damage:
                cause = _("{path}: record {position}: {cause}", path=path, position=position, cause=damage.cause)
                raise Error(cause) from None
            if not any(field.tag == "LDR" and field.get("")[5:6] == "d" for field in fields):  # deleted
                yield _Class(fields, next((field.get("") for field in fields if field.tag == "008"), ""))


def _looks_complete(entries: dict[Notation, Entry]) -> bool:
    divisions = {notation.digits[:2] for notation in entries if not notation.table}
    tables = {notation.table for notation in entries}
    return len(entries) >= COMPLETE_SIZE and divisions >= _DIVISIONS and tables >= set(TABLES)


def _numbers(subfields: Subfields) -> Iterator[tuple[str, Notation]]:
    """The subfields that hold digits. `$z` names the table of the next number only.

    The end of a span (`$c`) belongs to its start, and digits (`$s`) or a range (`$d`) to the root (`$r`) before them.
    """
    named, table, previous = "", "", ""
    for code, typed in subfields:
        value = tidy(typed).rstrip(".,;:)")
        if code == "z":
            named = f"T{value.upper()}"
            continue
        if code not in "ijy9" and _DIGITS.fullmatch(value):
            continued = code == "c" or previous + code in ("rs", "rd")
            table, previous = named or (table if continued else ""), code
            yield code, TableNumber(table, value) if table else Number(value)
        named = ""


def _padded(notation: Notation) -> Notation:
    """910 for 91. Anything longer stays as it is, 920.0 too."""
    return Number(notation.text.ljust(3, "0")) if isinstance(notation, Number) else notation


def _heading(subfields: Subfields) -> tuple[Notation | Span | None, Notation | Span | None]:
    """The notation of 153 and its parent. Entries of internal add tables (`$y`) are no notations of their own."""
    codes = [code for code, __ in subfields]
    if "y" in codes:
        return None, None
    found: dict[str, Notation] = {}
    for code, notation in _numbers(subfields[: codes.index("j")] if "j" in codes else subfields):
        found.setdefault(code, notation)
    if "a" not in found:
        return None, None
    table = found["a"].table

    def read(start: str, end: str) -> Notation | Span | None:
        ends = [TableNumber(table, found[c].text) if table else found[c] for c in (start, end) if c in found]
        return Span(*ends) if len(ends) == 2 else next(iter(ends), None)

    return read("a", "c"), read("e", "f")


def _class_above(span: str, above: dict[str, Notation | Span]) -> Notation | None:
    """A span may stand under another span: climb to the first single class."""
    parent, seen = above.get(span), {span}
    while isinstance(parent, Span):
        if (span := str(parent)) in seen:
            return None
        seen.add(span)
        parent = above.get(span)
    return _padded(parent) if parent and _padded(parent).well_formed else None


def _entry(record: _Class, own: Notation) -> Entry:
    caption = next((value.strip() for code, value in record.first("153") if code == "j"), "")
    if record.fixed[12:13] != "b":
        return Entry(caption=caption)
    built: Literal["marked", "unmarked"] = "unmarked" if record.fixed[13:14] == "a" else "marked"
    # first indicator 1 analyses some other number that the record mentions
    steps = {_step(field.subfields) for field in record.fields if field.tag == "765" and field.extra[:1] != "1"}
    return Entry(built, _chain(own, [step for step in steps if step]), caption)


def _step(subfields: Subfields) -> _Step | None:
    base, root, appended, results = None, "", "", set()
    components: list[Notation] = []
    for code, notation in _numbers(subfields):
        if code == "b":
            base = notation
        elif code == "u":
            results.add(notation.digits.rstrip("0"))
        elif code == "r":
            root = notation.digits
        elif code in "fst":
            appended += notation.digits
        if code == "s":
            whole, root = root + notation.digits, ""
            components.append(TableNumber(notation.table, whole) if notation.table else Number.from_digits(whole))
    return _Step(base, appended, tuple(components), frozenset(results)) if base else None


def _chain(own: Notation, steps: list[_Step]) -> tuple[Notation, ...]:
    """Walk back from the number to its base. Fields come in any order, and some are stray or wrong.

    WebDewey's `$u` is the result of the step; the Library of Congress repeats the final number in every step.
    """
    target, final = own, own.digits.rstrip("0")
    components: tuple[Notation, ...] = ()
    while True:
        digits = target.digits.rstrip("0")
        fitting = [
            step for step in steps if (step.results & {digits, final} or not step.results) and step.gives(target)
        ]
        if len({(step.base, step.components) for step in fitting}) != 1:
            break
        target, components = fitting[0].base, fitting[0].components + components
    # an earlier step is left over: it did not add up
    broken = any(step.results & {digits, final} and len(step.base.digits.rstrip("0")) < len(digits) for step in steps)
    parts = (_padded(target), *components)
    return () if fitting or broken or target == own or not all(part.well_formed for part in parts) else parts


def _notes(record: _Class, own: Notation | Span) -> Iterator[AddNote]:
    """The add instructions that name a range. A footnote (767) that names no base adds to the record's own number."""
    for tag, __, subfields in record.fields:
        if tag not in ("761", "767"):
            continue
        base, root = own if tag == "767" and not isinstance(own, Span) else None, ""
        numbers = list(_numbers(subfields))
        for index, (code, notation) in enumerate(numbers):
            if code == "b":
                base, root = notation, ""
            elif code == "r":
                root = notation.digits
            elif code == "d" and base:
                last = next((end for following, end in numbers[index + 1 : index + 2] if following == "c"), notation)
                yield AddNote(base, notation.table, root, notation.text, last.text)
