"""One record of MARCXML, PICA XML or PPXML, parsed by expat. Namespace prefixes are passed over."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..text import _
from .marc import regular_xml
from .pica.fields import is_field, patched
from .syntax import MAX_PARTS, TOO_MANY_PARTS, Damaged, RawField, Repairs, Subfields, Syntax, excerpt, to_text
from .xmlsplit import MAX_DEPTH, TOO_DEEP, not_well_formed


def _record(data: bytes, encoding: str, repairs: Repairs) -> Element:
    """The record stands within another element, where XML allows no DTD: so there are no entities to expand."""
    if data.count(b"<") > 4 * MAX_PARTS:
        raise Damaged(TOO_MANY_PARTS)
    parser, tree = expat.ParserCreate(), TreeBuilder()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = tree.start, tree.end, tree.data
    try:
        parser.Parse(to_text(data, encoding, repairs)[0], True)
    except expat.ExpatError as error:
        raise Damaged(not_well_formed(error)) from None
    level = [record := tree.close()[0]]
    for __ in range(MAX_DEPTH):
        if not (level := [child for element in level for child in element if len(child)]):
            return record
    raise Damaged(TOO_DEEP)


def _name(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def _text(element: Element) -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""


def _subfields(element: Element, attribute: str, repairs: Repairs) -> Subfields:
    if loose := "".join([element.text or "", *[child.tail or "" for child in element]]).strip():
        repairs.append(_("“{text}” stands outside any subfield and was passed over", text=excerpt(loose)))
    return tuple([(child.get(attribute) or " ", _text(child)) for child in element])


def _no_field(element: Element, tag: str) -> Damaged:
    shown = excerpt(f"<{_name(element)}> {tag}".strip())
    return Damaged(_("{shown} is not a field of this format", shown=shown))


def _marc_field(element: Element, repairs: Repairs) -> RawField:
    name, tag = _name(element), element.get("tag", "")
    if name == "leader" or (name == "controlfield" and tag.lower() in ("", "ldr", "leader", "000")):
        if name != "leader" and tag.lower() in ("leader", "000"):
            repairs.append(_("its leader is written as a control field"))
        return RawField.control("LDR", _text(element))
    if len(tag.strip()) != 3 or name not in ("controlfield", "datafield"):
        raise _no_field(element, tag)
    if name == "controlfield":
        return RawField.control(tag, _text(element))
    indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
    return RawField(tag, indicators, _subfields(element, "code", repairs))


def _parse_marc(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    if (fields := regular_xml.parse(data, encoding)) is None:
        fields = [_marc_field(element, repairs) for element in _record(data, encoding, repairs)]
        if sum(field.tag == "LDR" for field in fields) > 1:
            raise Damaged(_("it has two leaders: the break between two records is missing"))
    return fields


def _pica_fields(parent: Element, repairs: Repairs) -> Iterator[RawField]:
    """At any depth: PPXML and FOLIO wrap them."""
    for element in parent:
        if (name := _name(element)) in ("subfield", "subf"):
            raise _no_field(parent, parent.get("tag", ""))
        if name not in ("datafield", "tag"):
            yield from _pica_fields(element, repairs)
            continue
        names = ("id", "occ", "id") if name == "tag" else ("tag", "occurrence", "code")
        tag, occurrence = element.get(names[0], ""), element.get(names[1], "")
        occurrence = occurrence and occurrence.zfill(2)  # PPXML drops the leading zero
        if not is_field(field := RawField(tag, occurrence, _subfields(element, names[2], repairs))):
            raise _no_field(element, f"{tag}/{occurrence}".rstrip("/"))
        yield field


def _parse_pica(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    fields = [("", field) for field in _pica_fields(_record(data, encoding, repairs), repairs)]
    if not fields:
        raise Damaged(_("it holds no field of PICA+"))
    return patched(fields, repairs)


SYNTAXES = {
    "marcxml": Syntax("marc", None, _parse_marc, regular_xml.scan),
    "picaxml": Syntax("pica", None, _parse_pica),
    "ppxml": Syntax("pica", None, _parse_pica),
}
