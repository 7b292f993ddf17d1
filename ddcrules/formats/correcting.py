"""Change single fields of one record: in its own bytes, of which all others stay, or as a PICA Patch."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..record import Changes, Field, Record
from ..text import Error, _
from . import splice
from .blocks import Block, Input
from .decoding import Original, decode
from .marc.edits import NO_PLACE, edited
from .pica import fields as pica
from .pica import normalized, plain
from .syntax import MARC8, Damaged, RawField, to_text

_BY_LINES = ("pica3", "plain", "winibw", "winibw-pica3")
_BY_MARKS = ("normalized", "binary", "import")
_XML = ("marcxml", "picaxml", "ppxml")
FORMATS = (*_BY_LINES, *_BY_MARKS, *_XML, "marc", "picajson", "picajson-array")
"""Those whose records can be corrected."""


def _raw(new: Field, old: RawField) -> RawField:
    """The new field, with `/00` if that is how the old one was written."""
    return RawField(new.tag, new.occurrence or ("" if old.extra.strip("0") else old.extra), new.subfields)


def _places(text: str, format: str) -> Iterator[tuple[int, int, RawField | None]]:
    """Where each line or field stands, without its indent and its end, and what it holds."""
    if format in _BY_MARKS:
        for match in re.finditer(r"(?<![^\x1d\x1e\n])045[^\x1e\n]*?(?=\x1e|\r?\n|\x1d|\Z)", text):
            yield *match.span(), normalized.marked_field(match[0])[1] if "\x1f" in match[0] else None
        return
    for start, line in plain.lines_of(text, format.endswith("pica3")):
        if format.endswith("pica3"):
            field = plain.pica3_line(line)
        else:
            field = marked[1] if (marked := plain.plain_line(line)) and marked[0] != "-" else None
        yield start, start + len(line), field


def _replacement(new: tuple[Field, ...], old: RawField, was: str, format: str) -> list[str]:
    if format in _BY_MARKS:
        return [normalized.dump([_raw(field, old)]).removesuffix("\x1e") for field in new]
    if format.endswith("pica3"):
        return [str(field) for field in new]
    delimiter = "ƒ" if re.match(r"[^$]*ƒ", was) else "$"
    return [plain.dump_field(_raw(field, old), delimiter) for field in new]


def _in_text(text: str, record: Record, changes: Changes, format: str) -> str:
    """From the last field to the first, so that the places of the others hold."""
    places = list(_places(text, format))
    outcomes = _outcomes(record, [raw and pica.dnb_field(raw) for __, __, raw in places], changes)
    newline = "\r\n" if "\r\n" in text else "\n"
    for at, (start, end, raw) in reversed(list(enumerate(places))):
        if not raw or (new := outcomes[at]) is None:
            continue
        lead = text[places[at - 1][1] : start] if at else ""  # the line break, and any indent or bullet
        if format in _BY_MARKS:
            joint = newline + "\x1e" if format == "import" else "\x1e"
        else:
            joint = lead if lead and lead.count("\n") < 2 else newline
        field, lines = pica.dnb_field(raw), _replacement(new, raw, text[start:end], format)
        written = joint.join(text[start:end] if each == field else line for each, line in zip(new, lines, strict=True))
        if not new and text.endswith(joint, 0, start):
            start -= len(joint)
        elif not new and text.startswith(joint, end):
            end += len(joint)
        text = text[:start] + written + text[end:]
    return text


def _outcomes(record: Record, fields: Sequence[Field | None], changes: Changes) -> list[tuple[Field, ...] | None]:
    """What becomes of each of these fields; None where it stays. Of equal ones, the last change."""
    outcomes: list[tuple[Field, ...] | None] = [None] * len(fields)
    for old, new in reversed(changes):
        if not (free := [at for at, field in enumerate(fields) if field == old and outcomes[at] is None]):
            raise Error(_("it has no field {old}", old=old).at(record.name))
        outcomes[free[-1]] = new
    return outcomes


def _slots(record: Record, fields: list[RawField], changes: Changes) -> splice.Slots:
    outcomes = zip(fields, _outcomes(record, [*map(pica.dnb_field, fields)], changes), strict=True)
    return [[raw] if new is None else [_raw(each, raw) for each in new] for raw, new in outcomes]


def _spliced(source: Original, record: Record, changes: Changes) -> bytes:
    found, is_marc = source.input, source.family == "marc"
    codec = to_text(source.data, found.encoding, [])[1].replace(MARC8, "ascii")
    text = source.data.decode(codec, "surrogateescape")
    if found.format in _BY_LINES + _BY_MARKS:
        return _in_text(text, record, changes, found.format).encode(codec, "surrogateescape")
    slots = (edited if is_marc else _slots)(record, fields := source.fields(), changes)
    if found.format == "marc":
        data = splice.in_iso2709(source.data, fields, slots)
    elif found.format in _XML:
        data = splice.in_xml(text, fields, slots, is_marc).encode(codec, "surrogateescape")
    else:
        data = splice.in_json(text, fields, slots).encode(codec, "surrogateescape")
    written, meant = source._replace(data=data).fields(), [field for slot in slots for field in slot]
    if [field for field in written if field.tag != "LDR"] != [field for field in meant if field.tag != "LDR"]:
        raise Damaged(splice.NOT_FOUND)
    return data


def _stored(record: Record, is_marc: bool) -> list[list[tuple[str, ...]]]:
    """MARC has no positions of groups, and need not keep components together in a field."""
    parts = [group.fields for group in record.groups] + [(other.field,) for other in record.others]
    return sorted(
        sorted(("" if is_marc else field.tag, field.spec.role, *each) for field in fields for each in field.subfields)
        for fields in parts
    )


def corrected(record: Record, wanted: Record) -> bytes:
    """The bytes that `record` was read from, changed so that they read as `wanted`. That is verified."""
    source, changes = record.source, changes_between(record, wanted)
    assert isinstance(source, Original)
    found, is_marc = source.input, source.family == "marc"
    try:
        data = _spliced(source, record, changes)
        again = next(decode(Block(found, record.position, [(1, data)])))
        if _stored(again, is_marc) != _stored(wanted, is_marc) or again.id != record.id:
            raise Damaged(NO_PLACE if is_marc else splice.NOT_FOUND)
        as_in_file(data, found)
    except UnicodeError:
        raise Error(_("the file's encoding cannot hold the change").at(record.name)) from None
    except Damaged as damage:
        raise Error(damage.cause.at(record.name)) from None
    return data


def changes_between(record: Record, wanted: Record) -> Changes:
    """A new field takes the place of one that goes from its group, or else follows the last that sorts before it."""
    fields, new = record.fields, [replace(field, origin="") for field in wanted.fields]
    positions = {None, *(group.position for group in record.groups)}
    apart = tuple(field for field in new if record.plain and field.spec.group not in positions)  # for a plain number
    new = [field for field in new if field not in apart]
    plan: list[list[Field]] = []
    for field in fields:
        plan.append([field] if replace(field, origin="") in new else [])
        if plan[-1]:
            new.remove(replace(field, origin=""))
    gone = [(at, old.spec) for at, old in enumerate(fields) if not plan[at]]
    for field in new:
        free = [at for at, spec in gone if spec is field.spec and all(each.spec is not spec for each in plan[at])]
        free += [at for at, spec in gone if spec.tag == field.tag]
        before = [(old.pica_plus, at) for at, old in enumerate(fields) if old.pica_plus <= field.pica_plus]
        slot = plan[free[0] if free else max(before)[1] if before else 0]
        slot[:] = sorted([*slot, field], key=lambda each: each.pica_plus)
    changes = [(old, tuple(slot)) for old, slot in zip(fields, plan, strict=True) if slot != [old]]
    return [*changes, (replace(apart[0], subfields=()), apart)] if apart else changes


def as_in_file(data: bytes, found: Input) -> bytes:
    """A record without what the reader did to it."""
    if found.format in _XML:
        data = data[data.find(b">") + 1 :].removesuffix(b"</w>")
    if found.old_mac:
        data = data.replace(b"\n", b"\r")
    return data.decode().encode(found.recoded_from) if found.recoded_from else data


def pica_patch(record: Record, wanted: Record) -> str:
    """The changes as plain PICA Patch, each line ended; an empty line must separate it from the next record's."""
    if not record.id:
        raise Error(_("a patch needs a record number").at(record.name))

    def line(field: Field) -> str:
        return plain.dump_field(RawField(field.tag, field.occurrence, field.subfields))

    before = [line(field) for field in record.fields]
    outcomes = zip(record.fields, _outcomes(record, record.fields, changes_between(record, wanted)), strict=True)
    after = [line(each) for field, new in outcomes for each in ((field,) if new is None else new)]
    removed = [each for each in dict.fromkeys(before) if each not in after]
    added = [each for each in dict.fromkeys(after) if each not in before]
    if any(0 < after.count(each) < before.count(each) for each in before):
        raise Error(_("a PICA Patch cannot remove just one of two equal fields").at(record.name))
    if not removed and not added:
        return ""
    number = plain.dump_field(RawField("003@", "", (("0", record.id),)))
    return "".join(
        f"{mark} {each}\n" for mark, lines in ((" ", [number]), ("-", removed), ("+", added)) for each in lines
    )
