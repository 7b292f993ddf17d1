"""One record of MARCXML, PICA XML or PPXML, with any namespace prefix."""

import re
from typing import Any

from lxml import etree

from ..text import _
from .marc import fields_in as marc
from .pica.fields import is_field, patched
from .syntax import Damaged, RawField, Repairs, Scan, Subfields, Syntax, excerpt, to_text
from .xmlsplit import TOO_DEEP, not_well_formed

Element = Any
_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True, collect_ids=False
)


def _record(data: bytes, encoding: str, repairs: Repairs) -> Element:
    if encoding not in ("", "utf-8"):
        data = to_text(data, encoding, repairs)[0].encode()
    try:
        return etree.fromstring(data, _PARSER)[0]
    except etree.XMLSyntaxError as error:
        if (mended := to_text(data, encoding, repairs)[0].encode()) != data and encoding in ("", "utf-8"):
            return _record(mended, "utf-8", repairs)
        cause = re.sub(r",? line [0-9]+(, column [0-9]+)?", "", error.msg).strip()
        raise Damaged(TOO_DEEP if "depth" in cause else not_well_formed(cause[:120])) from None


def _text(element: Element) -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""


def _subfields(element: Element, attribute: str) -> Subfields:
    return tuple([(child.get(attribute) or " ", _text(child)) for child in element])


def _no_field(element: Element, tag: str | None) -> Damaged:
    shown = excerpt(f"<{element.tag.rpartition('}')[2]}> {tag or ''}".strip())
    return Damaged(_("{shown} is not a field of this format", shown=shown))


def _marc_field(element: Element) -> RawField:
    tag = element.get("tag", "LDR")
    if not element.tag.endswith("datafield"):
        return RawField.control(tag, _text(element))
    indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
    return RawField(tag, indicators, _subfields(element, "code"))


def _marc_elements(data: bytes, encoding: str, repairs: Repairs) -> tuple[list[Element], list[str]]:
    """A record's fields, and their tags."""
    elements = _record(data, encoding, repairs)[:]
    tags = [element.get("tag", "LDR") for element in elements]
    leaders = tags.count("LDR")
    if leaders > 1 or set(map(len, tags)) - {3} or (leaders and not _is_leader(elements[tags.index("LDR")])):
        odd = next((each for each in elements if len(each.get("tag", "")) != 3 and not _is_leader(each)), elements[-1])
        raise _no_field(odd, odd.get("tag"))
    return elements, tags


def _is_leader(element: Element) -> bool:
    return bool(element.tag.endswith(("leader", "controlfield")))


def _parse_marc(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    return [_marc_field(element) for element in _marc_elements(data, encoding, repairs)[0]]


def _scan_marc(data: bytes, encoding: str, repairs: Repairs) -> Scan:
    elements, tags = _marc_elements(data, encoding, repairs)

    def find(tag: str) -> list[RawField]:
        return [_marc_field(elements[at]) for at, each in enumerate(tags) if each == tag] if tag in tags else []

    wanted = [
        _marc_field(elements[at]) for at, tag in enumerate(tags) if tag in marc.CLASSIFICATION_TAGS or tag == "LDR"
    ]
    return marc.scan_fields(wanted)[0], find


def _parse_pica(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    fields, record = [], _record(data, encoding, repairs)
    for element in record.iter("{*}datafield", "{*}tag"):
        names = ("id", "occ", "id") if element.tag.endswith("tag") else ("tag", "occurrence", "code")
        tag, occurrence = element.get(names[0], ""), element.get(names[1], "")
        occurrence = occurrence and occurrence.zfill(2)  # PPXML drops the leading zero
        if not is_field(field := RawField(tag, occurrence, _subfields(element, names[2]))):
            raise _no_field(element, f"{tag}/{occurrence}".rstrip("/"))
        fields.append(("", field))
    return patched(fields, repairs)


SYNTAXES = {
    "marcxml": Syntax("marc", None, _parse_marc, _scan_marc),
    "picaxml": Syntax("pica", None, _parse_pica),
    "ppxml": Syntax("pica", None, _parse_pica),
}
