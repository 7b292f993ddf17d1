"""Exchange fields within one record of XML, PICA JSON or ISO 2709, and keep the bytes of all others."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from html import escape

from ..text import _
from .syntax import Damaged, RawField

Slots = list[list[RawField]]
"""For each field of a record, those that take its place."""

NOT_FOUND = _("its fields are not laid out in a way that can be changed safely")
_ATTRIBUTES = r"""(?:[^<>"']|"[^"]*"|'[^']*')*?"""
_OPAQUE = re.compile(r"<!\[CDATA\[.*?\]\]>|(<!--.*?-->|<\?.*?\?>)", re.DOTALL)
_JSON_FIELD = re.compile(r'\[\s*"(?P<tag>[012][0-9][0-9][A-Z@])"(?:[^"\]]|"(?:[^"\\]|\\.)*")*\]')


def _elements(names: str, text: str) -> list[re.Match[str]]:
    """They are looked for in a text of the same length that has no comment, CDATA section or instruction."""
    element = rf"(?P<start><(?P<name>(?:[^\s<>:]+:)?(?:{names}))(?=[\s/>]){_ATTRIBUTES})(?:/>|>.*?</(?P=name)\s*>)"
    return list(re.finditer(element, _OPAQUE.sub(lambda found: "_" * len(found[0]), text), re.DOTALL))


def _changed(
    fields: list[RawField], slots: Slots, found: list[tuple[str, re.Match[str]]]
) -> Iterator[tuple[re.Match[str], RawField, list[RawField]]]:
    """Each field that changes with the text that it was read from, the last first."""
    if Counter(tag for tag, __ in found) & (changing := _counts(fields, slots)) != changing:
        raise Damaged(NOT_FOUND)
    for field, new in zip(reversed(fields), reversed(slots), strict=True):
        if field.tag in changing:
            match = found.pop(max(at for at, (tag, __) in enumerate(found) if tag == field.tag))[1]
            if new != [field]:
                yield match, field, new


def _counts(fields: list[RawField], slots: Slots) -> Counter[str]:
    tags = {field.tag for field, new in zip(fields, slots, strict=True) if new != [field]}
    return Counter(field.tag for field in fields if field.tag in tags)


def _indent(text: str, at: int) -> str:
    return text[len(text[:at].rstrip()) : at]


def _xml_field(match: re.Match[str], was: str, old: RawField, new: RawField, is_marc: bool) -> str:
    """Laid out as the old element, whose unchanged parts it keeps."""
    if new == old:
        return was
    name, start = match["name"], match["start"]
    prefix, ppxml = name[: name.find(":") + 1], name.endswith("tag")
    if new[:2] != old[:2]:
        if is_marc:
            attributes = f'tag="{new.tag}" ind1="{new.extra[0]}" ind2="{new.extra[1]}"'
        elif ppxml:
            attributes = f'id="{new.tag}" occ="{new.extra.lstrip("0")}"'
        else:
            attributes = f'tag="{new.tag}"' + (f' occurrence="{new.extra}"' if new.extra else "")
            attributes += f' fulltag="{new.tag}/{new.extra}"'.replace('/"', '"') * ("fulltag" in start)
        start = " ".join([f"<{name}", attributes, *re.findall(r"""xmlns\S*=(?:"[^"]*"|'[^']*')""", start)])
    children = _elements("subfield|subf", was)
    if new[:2] == old[:2] and [c for c, __ in new.subfields] == [c for c, __ in old.subfields][: len(children)]:
        for each, before, after in reversed(list(zip(children, old.subfields, new.subfields, strict=False))):
            if before != after:
                was = f"{was[: each.end('start')]}>{escape(after[1], False)}</{each['name']}>{was[each.end() :]}"
        return was
    kept = dict(zip(old.subfields, (was[slice(*child.span())] for child in children), strict=False))
    child, code = (f"{prefix}subf", "id") if ppxml else (f"{prefix}subfield", "code")
    indent = _indent(was, children[0].start()) if children else ""
    parts = [kept.get((c, v)) or f'<{child} {code}="{c}">{escape(v, False)}</{child}>' for c, v in new.subfields]
    return f"{start}>{''.join(indent + part for part in parts)}{_indent(was, was.rfind('<'))}</{name}>"


def in_xml(text: str, fields: list[RawField], slots: Slots, is_marc: bool) -> str:
    found = [
        (tag[1], match)
        for match in _elements("datafield|tag", text)
        if (tag := re.search(r"""[\s:](?:tag|id)\s*=\s*["']([^"']*)""", match["start"]))
    ]
    for match, old, new in _changed(fields, slots, found):
        indent, was = _indent(text, match.start()), text[slice(*match.span())]
        written = "".join(indent + _xml_field(match, was, old, field, is_marc) for field in new)
        written += "".join(remark for remark in _OPAQUE.findall(was) if remark not in written)  # no comment is lost
        text = text[: match.start() - len(indent)] + written + text[match.end() :]
    return text


def in_json(text: str, fields: list[RawField], slots: Slots) -> str:
    found = [(match["tag"], match) for match in _JSON_FIELD.finditer(text)]
    none = "" if re.search(r'\[\s*"[012][0-9][0-9][A-Z@]"\s*,\s*""', text) else None
    for match, old, new in _changed(fields, slots, found):
        comma = ", " if ", " in match[0] else ","
        arrays = [[field.tag, field.extra or none, *(x for pair in field.subfields for x in pair)] for field in new]
        written = [json.dumps(array, separators=(comma, ":")) for array in arrays]
        written = [match[0] if field == old else each for field, each in zip(new, written, strict=True)]
        before, after = text[: match.start()], text[match.end() :]
        if not new and after.lstrip().startswith(","):
            after = after.lstrip()[1:].lstrip()
        elif not new:
            before = before.rstrip().removesuffix(",")
        text = before + f",{_indent(text, match.start())}".join(written) + after
    return text


def _iso_field(field: RawField, old: RawField, was: bytes) -> bytes:
    """Subfields that stay keep their bytes, whatever the encoding. New ones are ASCII, or else UTF-8."""
    kept = dict(zip(old.subfields, was[:-1].split(b"\x1f")[1:], strict=False))
    parts = [kept.get(each) or "".join(each).encode() for each in field.subfields]
    return was if field == old else b"\x1f".join([field.extra.encode(), *parts]) + b"\x1e"


def in_iso2709(data: bytes, fields: list[RawField], slots: Slots) -> bytes:
    """Only the lengths in the leader and the directory change with the fields."""
    record = data.lstrip(b"\r\n\t\x1d\0")
    base = record.find(b"\x1e", 24) + 1
    entries = [record[at : at + 12] for at in range(24, base - 1, 12)]
    pairs = [pair for pair in zip(fields, slots, strict=True) if pair[0].tag != "LDR"]
    if len(entries) != len(pairs) or not all(entry[3:].isdigit() for entry in entries):
        raise Damaged(NOT_FOUND)
    directory = body = b""
    for entry, (old, new) in zip(entries, pairs, strict=True):
        was = record[base + int(entry[7:]) :][: int(entry[3:7])]
        for field in new:
            content = _iso_field(field, old, was)
            directory += b"%b%04d%05d" % (field.tag.encode(), len(content), len(body))
            body += content
    size = 26 + len(directory) + len(body)
    if size > 99_999:
        raise Damaged(_("ISO 2709 holds no record over 99,999 bytes and no field over 9,999; MARCXML does"))
    leader = b"%05d%b%05d%b" % (size, record[5:12], 25 + len(directory), record[17:24])
    return b"%b%b%b\x1e%b\x1d" % (data[: len(data) - len(record)], leader, directory, body)
