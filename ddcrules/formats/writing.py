"""Write records in any form. What the target cannot hold is reported."""

import json
import re
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from io import BytesIO
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from ..record import Dialect, Record, Records, records_of
from ..text import Error, Text, _
from .blocks import DIALECTS, Block, Input
from .classification import NO_GROUP, NO_SUBFIELD, LeftOut
from .decoding import REPAIRED, Original, decode, is_unreadable
from .marc import fields_in as marc
from .marc import fields_out as marcout
from .marc import iso2709
from .pica import fields as pica
from .pica import k10plus, normalized, plain
from .syntax import CACHE, Damaged, Loss, RawField

if TYPE_CHECKING:
    import pymarc

TARGETS = ("pica3", "plain", "normalized", "picaxml", "picajson", "marc", "marcxml", "jsonl")
OnLoss = Callable[[Record, Text], None]

_NAMESPACES = {"picaxml": "info:srw/schema/5/picaXML-v1.0", "marcxml": "http://www.loc.gov/MARC21/slim"}
_LINE_ENDS = re.compile("[\n\r\x1d-\x1f]")
_PICA3_LINE_ENDS = re.compile("[\n\r\x1d-\x1f\v\x85\u2028\u2029]")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORBIDDEN = {
    "plain": _LINE_ENDS,
    "normalized": re.compile("[\n\x1d-\x1f]"),
    "marc": re.compile("[\x1d-\x1f]"),
    "picaxml": _NOT_XML,
    "marcxml": _NOT_XML,
}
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


def _without(forbidden: re.Pattern[str], fields: list[RawField], loss: Loss) -> list[RawField]:
    def has_one(fields: list[RawField]) -> object:
        parts = [part for tag, extra, subfields in fields for part in (tag, extra)]
        return forbidden.search("".join(chain(parts, *[pair for field in fields for pair in field.subfields])))

    def cleaned(field: RawField) -> RawField:
        loss(field.tag, _CONTROL)
        clean = [(forbidden.sub(" ", code), forbidden.sub(" ", value)) for code, value in field.subfields]
        return RawField(forbidden.sub(" ", field.tag), forbidden.sub(" ", field.extra), tuple(clean))

    return [cleaned(field) if has_one([field]) else field for field in fields] if has_one(fields) else fields


def _valid(fields: list[RawField], to: str, loss: Loss) -> list[RawField]:
    """The fields that MARC and PICA XML allow, in their order. MARCXML needs a leader."""
    kept = []
    for field in fields:
        tag, extra, subfields = field
        if not subfields:
            loss(tag, _NO_SUBFIELDS)
        elif to != "picaxml" and (tag < "010") == bool(extra) and tag != "LDR" and (tag.isdigit() or to == "marcxml"):
            loss(marcout.dump_field(field), _WRONG_KIND)
        else:
            kept.append(field)
    if to != "marcxml":
        return kept
    leader = next((field.get("") for field in kept if field.tag == "LDR"), marc.LEADER)
    if len(leader) != 24 or not leader.isascii():
        leader = marc.whole_leader(leader)
    rest = sorted((field for field in kept if field.tag != "LDR"), key=lambda field: bool(field.extra))
    return [RawField.control("LDR", leader), *rest]


def _pica3(record: Record, dialect: Dialect, loss: Loss) -> str:
    """PICA3 cannot escape its marks, so each line is read again to see that it says what the field did."""
    _report(record, _left_out(record), loss)
    if dialect == "k10plus":
        pairs = [(field.subfields, k10plus.to_pica3(field)) for field in k10plus.fields_of(record, loss)]
    else:
        pairs = [
            (field.subfields, RawField.control(field.spec.pica3, field.typed[5:] or field.content))
            for field in pica.dnb_fields(record, loss)
        ]
    for subfields, line in pairs:
        trimmed = RawField.control(line.tag, line.get("").strip(plain.BLANKS))
        again = k10plus.from_pica3(trimmed) if dialect == "k10plus" else pica.dnb_field(trimmed)
        if not again or again.subfields != subfields:
            loss(f"{line.tag} {line.get('')}", _AMBIGUOUS)
    lines = _without(_PICA3_LINE_ENDS, pica.head_lines(record) + [line for __, line in pairs], loss)
    return "".join(f"{line.tag} {line.get('')}".rstrip(" ") + "\n" for line in lines)


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


@lru_cache(maxsize=CACHE)
def _start_tag(name: str, **attributes: str) -> str:
    quoted = [f' {key}="{_escaped(value).replace(chr(34), "&quot;")}"' for key, value in attributes.items() if value]
    return f"<{name}{''.join(quoted)}>"


def _xml(fields: list[RawField], is_marc: bool) -> str:
    lines = ["<record>"]
    for tag, extra, subfields in fields:
        if is_marc and not extra:
            name, tag = ("leader", "") if tag == "LDR" else ("controlfield", tag)
            lines.append(f"  {_start_tag(name, tag=tag)}{_escaped(subfields[0][1])}</{name}>")
            continue
        if is_marc:
            lines.append("  " + _start_tag("datafield", tag=tag, ind1=extra[0], ind2=extra[1]))
        else:
            lines.append("  " + _start_tag("datafield", tag=tag, occurrence=extra))
        for code, value in subfields:
            lines.append(f"    {_start_tag('subfield', code=code)}{_escaped(value)}</subfield>")
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"])


def _json_line(value: object) -> str:
    """JSON that stays one line even for readers that break lines at U+0085 and U+2028."""
    line = json.dumps(value, ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u2028\u2029]", lambda match: f"\\u{ord(match[0]):04x}", line) + "\n"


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


def _encode(record: Record, to: str, dialect: Dialect, loss: Loss) -> bytes:
    original = _original(record, "marc")
    if to == "marc" and original and original.input.format == to and _unchanged(record, original):
        data = original.data.lstrip()
        if data[:5].isdigit() and not original.input.encoding and all(p.rule != REPAIRED for p in record.problems):
            return data
    if to == "jsonl":
        return "".join(map(_json_line, _rows(record, loss))).encode(errors="replace")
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
    if to in _FORBIDDEN:
        fields = _without(_FORBIDDEN[to], fields, loss)
    if to in ("marc", "marcxml", "picaxml"):
        fields = _valid(fields, to, loss)
    if to == "marc":
        return iso2709.dump(fields)
    return _TEXT_FORMS[to](fields).encode(errors="replace") if fields else b""


_TEXT_FORMS: dict[str, Callable[[list[RawField]], str]] = {
    "plain": lambda fields: "".join(plain.dump_field(field) + "\n" for field in fields),
    "normalized": lambda fields: normalized.dump(fields) + "\n",
    "picajson": lambda fields: _json_line([[f.tag, f.extra or None, *sum(f.subfields, ())] for f in fields]),
    "picaxml": lambda fields: _xml(fields, is_marc=False),
    "marcxml": lambda fields: _xml(fields, is_marc=True),
}


def not_carried(record: Record, to: str) -> int:
    """How many of a record's fields stay behind, apart from classification, whose losses are reported one by one."""
    source = record.source
    family = "marc" if to.startswith("marc") else "" if to in ("pica3", "jsonl") else "pica"
    if not isinstance(source, Original) or source.family == family:
        return 0
    head = [record.id, record.type, record.entered, record.year]
    if to == "jsonl":
        head = head[:1]
    elif source.family == "marc":
        head[2:] = [record.entered or record.year]  # both stand in 008
    return source.size() - source.classified - sum(map(bool, head))


def _reporter(record: Record, on_loss: OnLoss | None) -> Loss:
    """Words a loss as `what: why`."""

    def loss(what: str, why: Text) -> None:
        if on_loss:
            on_loss(record, why.at(_("record") if what == _RECORD else what))

    return loss


def write(
    records: Records,
    to: str,
    stream: IO[bytes],
    *,
    dialect: Dialect | None = None,
    on_loss: OnLoss | None = None,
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
    from .marc.via_pymarc import fields_of

    fields = _without(_NOT_XML, fields_of(record), lambda *__: None)
    data = f"<w>{_xml(fields, is_marc=True)}</w>".encode()
    return next(decode(Block(Input("<pymarc>", "marcxml", "utf-8"), position, [(0, data)])))
