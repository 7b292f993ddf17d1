"""Write records in any form. What the target cannot hold is reported."""

import json
import re
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import replace
from functools import cache
from io import BytesIO
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from ..record import Dialect, Record, Records, records_of
from ..text import Error, Text, _
from . import marked
from .blocks import DIALECTS, Block, Input, syntax_of
from .classification import NO_GROUP, NO_SUBFIELD, REPAIRED, LeftOut
from .decoding import Original, decode, is_unreadable
from .marc import fields_in as marc
from .marc import fields_out as marcout
from .pica import fields as pica
from .pica import k10plus, normalized, plain
from .syntax import Damaged, Loss, RawField

if TYPE_CHECKING:
    import pymarc

TARGETS = ("pica3", "plain", "normalized", "picaxml", "picajson", "marc", "marcxml", "jsonl")
_FAMILIES = dict.fromkeys(("plain", "normalized", "picaxml", "picajson"), "pica") | {"marc": "marc", "marcxml": "marc"}
OnLoss = Callable[[Record, Text], None]

_NAMESPACES = {"picaxml": "info:srw/schema/5/picaXML-v1.0", "marcxml": "http://www.loc.gov/MARC21/slim"}
_FORBIDDEN = {"pica3": "\n\r\v\x85\u2028\u2029", "plain": "\n\r", "normalized": "\n"}
_FORBIDDEN |= dict.fromkeys(_NAMESPACES, "\0-\x08\x0b\x0c\x0e-\x1c\ud800-\udfff\ufffe\uffff")
"""Characters that a form cannot hold, besides the marks 1D, 1E and 1F."""
_CONTROL = _("a control character became a space")
_OTHER_MEANING = _("the tag means something else in the other dialect")
_AMBIGUOUS = _("PICA3 cannot say exactly this")
_EMPTY = _("it has nothing that the target holds")
_NO_SUBFIELDS = _("a field without subfields is not valid in the target")
_WRONG_KIND = _("MARC has control fields from 001 to 009, and data fields from 010")
_RECORD = "record"


def _original(record: Record, family: str) -> Original | None:
    """The record as it was read, if that was in this family."""
    source = record.source
    return source if isinstance(source, Original) and source.family == family else None


def _unchanged(record: Record, original: Original) -> bool:
    return (record.groups, record.others) == original.classification[:2]


def _left_out(record: Record) -> tuple[LeftOut, ...]:
    return record.source.classification.left_out if isinstance(record.source, Original) else ()


def _report(record: Record, left_out: Iterable[LeftOut], loss: Loss) -> None:
    show = marcout.dump_field if _original(record, "marc") else plain.dump_field
    for each in left_out:
        loss(show(each.field), each.reason)


def _merged(fields: list[RawField], new: list[RawField]) -> list[RawField]:
    """Put fields in the place of their tags without moving any other, as PICA's order carries the holdings."""
    for field in new:
        later = (index for index, each in enumerate(fields) if each.tag > field.tag and each.tag != "LDR")
        fields.insert(next(later, len(fields)), field)
    return fields


def _untouched(record: Record, fields: list[RawField], tags: Container[str], loss: Loss) -> list[RawField]:
    """The fields that stay when the groups are written anew: subject groups and the like are among them."""
    staying = [each.field for each in _left_out(record) if each.reason == NO_GROUP]
    _report(record, (each for each in _left_out(record) if each.reason != NO_GROUP), loss)
    return [field for field in fields if field.tag not in tags or field in staying]


def _pica_fields(record: Record, dialect: Dialect, loss: Loss) -> list[RawField]:
    original = _original(record, "pica")
    fields = original.fields() if original else pica.head_fields(record)
    if original and dialect == record.dialect:
        if _unchanged(record, original):
            return fields
        kept = _untouched(record, fields, pica.CLASSIFICATION_TAGS - ({"045X"} if dialect == "dnb" else set()), loss)
    else:
        _report(record, _left_out(record), loss)
        for field in fields:
            if field.tag == "045X" and record.dialect == "dnb":
                loss(plain.dump_field(field), _OTHER_MEANING)
        kept = [field for field in fields if field.tag not in pica.CLASSIFICATION_TAGS]
    return _merged(kept, pica.classification_fields(record, dialect, loss))


def _marc_fields(record: Record, loss: Loss) -> list[RawField]:
    if not (original := _original(record, "marc")):
        _report(record, _left_out(record), loss)
        return marcout.fields_of(record, loss)
    if _unchanged(record, original):
        return original.fields()
    kept = _untouched(record, original.fields(), marc.CLASSIFICATION_TAGS, loss)
    used = [int(link) for field in kept for value in field.values("8") for link in re.findall("^[0-9]{1,9}", value)]
    return _merged(kept, marcout.classification_fields(record, loss, max(used, default=0)))


@cache
def _forbidden(to: str, marks: str = "") -> re.Pattern[str]:
    return re.compile(f"[\x1d{marks}{_FORBIDDEN.get(to, '')}]")


def _without(to: str, fields: list[RawField], loss: Loss) -> list[RawField]:
    """The fields with a space for each character that this form cannot hold."""
    forbidden = _forbidden(to, "\x1e\x1f")

    def has_one(field: RawField) -> object:
        return forbidden.search("".join([field.tag, field.extra, *map("".join, field.subfields)]))

    def cleaned(field: RawField) -> RawField:
        loss(field.tag, _CONTROL)
        clean = [(forbidden.sub(" ", code), forbidden.sub(" ", value)) for code, value in field.subfields]
        return RawField(forbidden.sub(" ", field.tag), forbidden.sub(" ", field.extra), tuple(clean))

    return [cleaned(field) if has_one(field) else field for field in fields]


def _valid(fields: list[RawField], to: str, loss: Loss) -> list[RawField]:
    """The fields that MARC and PICA XML allow, in their order. MARC needs a leader."""
    kept = []
    for field in fields:
        tag, extra, subfields = field
        if not subfields:
            loss(tag, _NO_SUBFIELDS)
        elif to != "picaxml" and (tag < "010") == bool(extra) and tag != "LDR" and (tag.isdigit() or to == "marcxml"):
            loss(marcout.dump_field(field), _WRONG_KIND)
        else:
            kept.append(field)
    if to == "picaxml":
        return kept
    if any(len(field.tag) != 3 or not (field.tag.isascii() and field.tag.isalnum()) for field in kept):
        raise Damaged(_("MARC needs tags of three letters or digits"))
    leader = next((field.get("") for field in kept if field.tag == "LDR"), marc.LEADER)
    if len(leader) != 24 or not leader.isascii():
        leader = marc.whole_leader(leader)
    rest = [field for field in kept if field.tag != "LDR"]
    if to == "marcxml":
        rest.sort(key=lambda field: bool(field.extra))
    return [RawField.control("LDR", leader), *rest]


def _pica3(record: Record, dialect: Dialect, loss: Loss) -> str:
    """PICA3 cannot escape its marks, so each line is read again to see that it says what the field did."""
    _report(record, _left_out(record), loss)
    if dialect == "k10plus":
        pairs = [(field.subfields, k10plus.to_pica3(field)) for field in k10plus.fields_of(record, loss)]
    else:
        own = pica.dnb_fields(record, loss)
        pairs = [
            (field.subfields, RawField.control(field.spec.pica3, field.typed[5:] or field.content)) for field in own
        ]
    for subfields, line in pairs:
        trimmed = RawField.control(line.tag, line.get("").strip(plain.BLANKS))
        again = k10plus.from_pica3(trimmed) if dialect == "k10plus" else pica.dnb_field(trimmed)
        if not again or again.subfields != subfields:
            loss(f"{line.tag} {line.get('')}", _AMBIGUOUS)
    lines = _without("pica3", pica.head_lines(record) + [line for __, line in pairs], loss)
    return "".join(f"{line.tag} {line.get('')}".rstrip(" ") + "\n" for line in lines)


def _rows(record: Record, loss: Loss) -> Iterator[dict[str, Any]]:
    """One for each group; and one with a null `group` for each other notation."""
    blank: dict[str, Any] = {"record": record.name, "group": None, "edition": None, "number": None}
    blank |= {"base": [], "schedule": [], "tables": []}
    for group in record.groups:
        row: dict[str, Any] = blank | group.as_dict()
        if group.add_tables:
            row["add_tables"] = [number.text for number in group.add_tables]
        held = {"e", "a"}
        for field in group.fields:
            for code, value in field.subfields:
                if code in "EHKD" and not field.occurrence:
                    row.setdefault("provenance", {})[code] = value
                elif code not in field.spec.subfields or (not field.occurrence and code not in held):
                    loss(str(replace(field, subfields=((code, value),))), NO_SUBFIELD)
                elif not field.occurrence:
                    held.remove(code)
        yield row | ({"foreign": True} if group.foreign else {})
    for other in record.others:
        provenance = {code: value for code, value in other.field.subfields if code not in "ab"}
        row = {"field": "5450", "origin": other.field.origin or None}
        row |= {"scheme": other.scheme, "notations": other.notations}
        yield blank | row | ({"provenance": provenance} if provenance else {})
    for each in _left_out(record):
        if each.notations:
            yield blank | {"field": None, "origin": each.field.tag, "scheme": each.scheme, "notations": each.notations}
    _report(record, (each for each in _left_out(record) if not each.notations), loss)


def _passed_through(record: Record, to: str, dialect: Dialect) -> bytes | None:
    """A regular record that stays in its family and its dialect needs no taking apart."""
    original = _original(record, _FAMILIES.get(to, ""))
    if not original or not _unchanged(record, original) or (original.family == "pica" and dialect != record.dialect):
        return None
    found, data = original.input, original.data.lstrip()
    repaired = any(problem.rule == REPAIRED for problem in record.problems)
    if to == found.format == "marc" and data[:5].isdigit() and not found.encoding and not repaired:
        return data
    text = syntax_of(found.format).fast.marked(original.data, found.encoding)
    return marked.WRITERS[to](text).encode() if text and not _forbidden(to).search(text) else None


def _encode(record: Record, to: str, dialect: Dialect, loss: Loss) -> bytes:
    if data := _passed_through(record, to, dialect):
        return data
    if to == "jsonl":
        return "".join(map(marked.json_line, _rows(record, loss))).encode(errors="replace")
    if to == "pica3":
        data = _pica3(record, dialect, loss).encode(errors="replace")
    else:
        fields = _marc_fields(record, loss) if to.startswith("marc") else _pica_fields(record, dialect, loss)
        data = encode(fields, to, loss)
    if not data:
        loss(_RECORD, _EMPTY)
    return data


def encode(fields: list[RawField], to: str, loss: Loss = lambda what, why: None) -> bytes:
    """One record from its fields, without those that the target cannot hold."""
    if to == "picajson":  # it can hold even the marks
        rows = [[tag, extra or None, *chain(*subfields)] for tag, extra, subfields in fields]
        return marked.json_line(rows).encode(errors="replace") if fields else b""
    if to in ("marc", "marcxml", "picaxml"):
        fields = _valid(fields, to, loss)
    dump = marked.of_marc if _FAMILIES[to] == "marc" else normalized.dump
    text = dump(fields)
    marks = len(fields), sum([len(field.subfields) for field in fields if field.subfields and field.subfields[0][0]])
    if _forbidden(to).search(text) or (text.count("\x1e"), text.count("\x1f")) != marks:
        text = dump(_without(to, fields, loss))
    return marked.WRITERS[to](text).encode(errors="replace") if fields else b""


def not_carried(record: Record, to: str) -> int:
    """How many of a record's fields stay behind, apart from classification, whose losses are reported one by one."""
    source = record.source
    if not isinstance(source, Original) or source.family == _FAMILIES.get(to):
        return 0
    head = [record.id, record.type, record.entered, record.year]
    if to == "jsonl":
        head = head[:1]
    elif source.family == "marc":
        head[2:] = [record.entered or record.year]  # both stand in 008
    size = 0 if record.problems else syntax_of(source.input.format).fast.size(source.data)
    size = size or sum(field.tag != "LDR" for field in source.fields())
    return size - source.classified - sum(map(bool, head))


def _reporter(record: Record, on_loss: OnLoss | None) -> Loss:
    """Words a loss as `what: why`."""

    def loss(what: str, why: Text) -> None:
        if on_loss:
            on_loss(record, why.at(_("record") if what == _RECORD else what))

    return loss


def write(
    records: Records, to: str, stream: IO[bytes], *, dialect: Dialect | None = None, on_loss: OnLoss | None = None
) -> int:
    """Write records as UTF-8 in one of `TARGETS`, by default in the first one's dialect. Returns how many were refused.

    Within PICA+ and within MARC all fields pass through. Across families the number, the type, the dates and the
    classification are carried. `on_loss` hears of whatever classification, character or record could not be.
    """
    for given, known in ((to, TARGETS), (dialect or "dnb", DIALECTS)):
        if given not in known:
            raise Error(_("cannot write “{given}”, only {known}", given=given, known=", ".join(known)))
    opening = b""
    if to in _NAMESPACES:
        opening = f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{_NAMESPACES[to]}">\n'.encode()
    refused, lead = 0, opening
    for record in records_of(records):
        loss, dialect = _reporter(record, on_loss), dialect or record.dialect
        try:
            data = b"" if is_unreadable(record) else _encode(record, to, dialect, loss)
        except Damaged as damage:
            loss(_RECORD, damage.cause)
            refused += 1
            continue
        if data:
            stream.write(lead + data)
            lead = b"\n" if to in ("plain", "pica3") else b""
    if opening:
        stream.write(lead + b"</collection>\n")
    return refused


def dumps(records: Records, to: str, *, dialect: Dialect | None = None, on_loss: OnLoss | None = None) -> str:
    """What `write` writes, as text."""
    stream = BytesIO()
    write(records, to, stream, dialect=dialect, on_loss=on_loss)
    return stream.getvalue().decode(errors="replace")


def marc_lines(record: Record, *, on_loss: OnLoss | None = None) -> list[str]:
    """The fields 082 to 085 for display, with `#` for a blank indicator: `085 ## $81\\x$b636.7`."""
    fields = _marc_fields(record, _reporter(record, on_loss))
    return [marcout.dump_field(field) for field in fields if field.tag in marc.CLASSIFICATION_TAGS]


def to_pymarc(record: Record, *, on_loss: OnLoss | None = None) -> "pymarc.Record":
    """The record as pymarc's: whole if it was read from MARC, else its number, type, dates and classification."""
    from .marc.via_pymarc import as_pymarc

    return as_pymarc(_marc_fields(record, _reporter(record, on_loss)))


def from_pymarc(record: "pymarc.Record", position: int = 1) -> Record:
    """A record from pymarc's, as if it had been read from a file. All its other fields are kept."""
    data = json.dumps(record.as_dict(), default=lambda value: value.decode(errors="replace")).encode()
    return next(decode(Block(Input("<pymarc>", "marcjson-array", "utf-8"), position, [(0, data)])))
