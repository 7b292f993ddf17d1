"""One record of MARCXML, PICA XML or PPXML, parsed by expat. Namespace prefixes are passed over."""

import re
from collections.abc import Iterator
from html import escape, unescape
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..text import Text, _
from .pica import fields as pica
from .syntax import NO_END, Damaged, RawField, Repairs, Subfields, Syntax, drop, excerpt, limit, mended, to_text
from .xmlsplit import MAX_DEPTH, TOO_DEEP, end_of, not_well_formed

_VALUE = (
    r"(?s)(<((?:\w+:)?(?:subfield|subf|controlfield|leader))\b[^<>]*(?<!/)>)"
    r"((?:(?!</?(?:\w+:)?(?:subfield|subf|controlfield|datafield)\b).)*?)(?=</\2\s*>)"
)
_FIELD = r"""(?s)<((?:\w+:)?datafield)\s[^>]*?\btag=["']([\w@]{3,4})["'](?:(?!<\1\s).)*?</\1\s*>"""
_INDENT = re.compile(r"\A[ \t]*\n[ \t\n]*|(?<![ \t\n])[ \t]*\n[ \t\n]*\Z")


def _tree(text: str) -> Element:
    parser, tree = expat.ParserCreate(), TreeBuilder()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = tree.start, tree.end, tree.data
    parser.Parse(text, True)
    return tree.close()


def _is_well_formed(text: str) -> bool:
    try:
        return _tree(f"<w>{text}</w>") is not None
    except expat.ExpatError:
        return False


def _value(found: re.Match[str]) -> str:
    """One with a bare `&` or `<` or an entity of HTML is taken for text, without what XML cannot hold."""
    if _is_well_formed(found[3]):
        return found[0]
    text = re.sub(r"&#?\w{1,31};", lambda reference: unescape(reference[0]), found[3])
    return found[1] + escape(re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", text))


def _mended(text: str, fault: Text, repairs: Repairs) -> str:
    """With its values well-formed, and without the fields that still are not."""
    if (escaped := re.sub(_VALUE, _value, text)) != text:
        repairs.append(mended(fault))
    for field in re.finditer(_FIELD, escaped):
        if not _is_well_formed(field[0]):
            drop(field[2], r"\w", repairs, f"<datafield> {field[2]}")
            escaped = escaped.replace(field[0], "")
    return escaped


def _record(data: bytes, encoding: str, repairs: Repairs) -> Element:
    """The record stands within another element, where XML allows no DTD: so there are no entities to expand."""
    limit(data.count(b"<") // 4)
    text = to_text(data, encoding, repairs)[0]
    try:
        record = _tree(text)[0]
    except expat.ExpatError as error:
        try:
            record = _tree(_mended(text, not_well_formed(error), repairs))[0]
        except expat.ExpatError:
            raise Damaged(not_well_formed(error) if re.search(r"record\s*></w>\Z", text) else NO_END) from None
    level = [record]
    for __ in range(MAX_DEPTH):
        if not (level := [child for element in level for child in element if len(child)]):
            return record
    raise Damaged(TOO_DEEP)


def _text(element: Element) -> str:
    """Without the line breaks and indents that a pretty printer puts around it."""
    text = "".join(element.itertext()) if len(element) else element.text or ""
    return _INDENT.sub("", text) if "\n" in text else text


def _subfields(element: Element, attribute: str, repairs: Repairs) -> Subfields:
    if loose := "".join([element.text or "", *[child.tail or "" for child in element]]).strip():
        repairs.append(_("“{text}” stands outside any subfield and was passed over", text=excerpt(loose)))
    return tuple([(child.get(attribute) or " ", _text(child)) for child in element])


def _drop(element: Element, tag: str, sound_tag: str, repairs: Repairs) -> None:
    subfields = "".join(f"${child.get('code', 'a')}{_text(child)}" for child in element)
    drop(f"{tag} {subfields}", sound_tag, repairs, f"<{element.tag}> {tag}".strip())


def _marc_fields(parent: Element, repairs: Repairs) -> Iterator[RawField]:
    for element in parent:
        name, tag = element.tag.rpartition(":")[2], element.get("tag", "")
        if name == "leader" or (name == "controlfield" and tag.lower() in ("", "ldr", "leader", "000")):
            if name != "leader" and tag.lower() in ("leader", "000"):
                repairs.append(_("its leader is written as a control field"))
            yield RawField.control("LDR", _text(element).rjust(24 * ("\n" in (element.text or ""))))
        elif len(tag.strip()) == 3 and name == "controlfield":  # a pretty printer strips the blanks that end 008
            yield RawField.control(tag, _text(element).ljust(40 * (tag == "008" and "\n" in (element.text or ""))))
        elif len(tag.strip()) == 3 and name == "datafield":
            indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
            yield RawField(tag, indicators, _subfields(element, "code", repairs))
        elif any(child.get("tag") for child in element.iterfind(".//*")):
            yield from _marc_fields(element, repairs)
        else:
            _drop(element, tag, "[0-9]{3} ", repairs)


def _parse_marc(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    fields = list(_marc_fields(_record(data, encoding, repairs), repairs))
    if sum(field.tag == "LDR" for field in fields) > 1:
        raise Damaged(_("it has two leaders: the break between two records is missing"))
    return fields


def _pica_fields(parent: Element, repairs: Repairs) -> Iterator[RawField]:
    """At any depth: PPXML and FOLIO wrap them."""
    for element in parent:
        name = element.tag.rpartition(":")[2]
        keys = ("id", "occ", "id") if name == "tag" else ("tag", "occurrence", "code")
        tag, occurrence = element.get(keys[0], ""), element.get(keys[1], "")
        occurrence = occurrence and occurrence.zfill(2)  # PPXML drops the leading zero
        if name in ("datafield", "tag"):
            if pica.is_field(field := RawField(tag, occurrence, _subfields(element, keys[2], repairs))):
                yield field
            else:
                _drop(element, tag, pica.TAG, repairs)
        elif name in ("subfield", "subf"):
            _drop(parent, parent.get("tag", ""), pica.TAG, repairs)
        else:
            yield from _pica_fields(element, repairs)


def _parse_pica(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    return pica.patched([("", field) for field in _pica_fields(_record(data, encoding, repairs), repairs)], repairs)


SYNTAXES = {"marcxml": Syntax("marc", end_of, _parse_marc)}
SYNTAXES["picaxml"] = SYNTAXES["ppxml"] = Syntax("pica", end_of, _parse_pica)
