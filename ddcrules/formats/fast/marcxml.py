"""MARCXML as programs write it, read without a tree. Any other record is left to the parser.

The pattern takes only what is well-formed, so a record that matches it needs no other check.
"""

import re
from functools import lru_cache, partial
from xml.parsers import expat

from ..cutting import past
from ..marc.fields_in import CLASSIFICATION_TAGS, NOT_TITLES, SIGNS_OF_UNIMARC
from ..syntax import CACHE, RawField, Repairs, Scan, Shortcuts, fits

_START = re.compile(rb"<w><((?!\w*record\w*:)\w+:|)record[^<>]{0,999}>")
_OPENING = re.compile(rb'<((?:\w+:)?record)(?: [\w:]+="[^<>"]*")*>\s*<(?:\w+:)?(?:leader>|datafield tag=)')
_BLANKS = re.compile(rb"\s{0,99}")
_CHARACTERS = rb"[^<>&\0-\x08\x0a-\x1f\xef]*+"
_RARE = rb"&(?:amp|lt|gt|quot|apos|#3[2-9]|#[1-9][0-9]{2,3}|#x[2-9][0-9A-Fa-f]);|\xef(?!\xbf[\xbe\xbf])|(?<!\]\])>"
_PARTS = {
    b"TEXT": rb"%b(?:</|(?>(?:(?:%b)%b)+)</)" % (_CHARACTERS, _RARE, _CHARACTERS),
    b"TAG": rb'tag="(?!%b)[0-9A-KM-Z][0-9A-Z][0-9A-Z]"' % "|".join(SIGNS_OF_UNIMARC).encode(),
    b"INDICATORS": rb'ind1="[ #0-9a-z]" ind2="[ #0-9a-z]"',
    b"_": rb"[ \n\t\r]*+",
}
_RECORD = (
    rb"_<P:leader>(?=[ -%'-;=-~]{6}(?!M2)([ -%'-;=-~]))TEXTP:leader>_"
    rb'(?>(?:<P:controlfield tag="(?:00[1-9]|FMT)">TEXTP:controlfield>_)*)'
    rb"(?>(?:<P:datafield (?:TAG INDICATORS|INDICATORS TAG)>_"
    rb'(?>(?:<P:subfield code="[0-9A-Za-z]"(?:>TEXTP:subfield>|/>)_)*)</P:datafield>_)*)'
    rb"</P:record></w>"
)
_FIELD = re.compile(r'<[\w:]+ (?:ind1="(.)" ind2="(.)" )?tag="(...)"(?:>([^<]*+)| ind1="(.)" ind2="(.)">)')
_SUBFIELD = re.compile(r'<[\w:]+ code="(.)"(?:>([^<]*+)|/>)')
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


@lru_cache(maxsize=16)
def _pattern(prefix: bytes) -> re.Pattern[bytes]:
    return re.compile(re.sub(b"|".join(_PARTS), lambda part: _PARTS[part[0]], _RECORD).replace(b"P:", prefix))


@lru_cache(maxsize=16)
def _is_start_tag(start: bytes) -> bool:
    try:
        expat.ParserCreate().Parse(start[3:-1] + b"/>", True)
    except expat.ExpatError:
        return False
    return True


def _match(data: bytes, encoding: str) -> re.Match[bytes] | None:
    if encoding in ("", "utf-8") and (start := _START.match(data)) and _is_start_tag(start[0]) and fits(data, "utf-8"):
        return _pattern(start[1]).fullmatch(data, start.end())
    return None


def _character(reference: re.Match[str]) -> str:
    name = reference[1]
    return _ENTITIES.get(name) or chr(int(name[2:], 16) if name[1] == "x" else int(name[1:]))


def _unescaped(text: str) -> str:
    return re.sub("&(.*?);", _character, text) if "&" in text else text


def _fields(data: bytes) -> list[RawField]:
    """Those in a stretch of a regular record."""
    parts, fields = iter(_FIELD.split(data.decode())[1:]), []
    for before1, before2, tag, value, after1, after2, rest in zip(*[parts] * 7, strict=True):
        if not before1 and not after1:
            fields.append(RawField.control(tag, _unescaped(value)))
            continue
        subfields = _SUBFIELD.findall(rest)
        if "&" in rest:
            subfields = [(code, _unescaped(text)) for code, text in subfields]
        fields.append(RawField(tag, before1 + before2 if before1 else after1 + after2, tuple(subfields)))
    return fields


def _parse(data: bytes, encoding: str) -> list[RawField] | None:
    if not (match := _match(data, encoding)):
        return None
    leader = data[match.start(1) - 6 : data.find(b"<", match.start(1))].decode()
    return [RawField.control("LDR", _unescaped(leader)), *_fields(data)]


@lru_cache(maxsize=CACHE)
def _field(element: bytes) -> RawField:
    return _fields(element)[0]


def _find(data: bytes, end_tag: bytes, tag: str) -> list[RawField]:
    """The fields whose tags begin like this."""
    fields, mark, end = [], b' tag="' + tag.encode(), 0
    while (at := data.find(mark, end)) >= 0:
        start, end = data.rfind(b"<", 0, at), data.find(b"<", at)
        if data.find(b">", start, at) >= 0:  # it stands in a text
            continue
        if data.startswith(b"controlfield", at - 12):
            tag, __, value = data[at + 6 : end].decode().partition('">')
            return [RawField.control(tag, _unescaped(value))]
        end = data.find(end_tag, at)
        fields.append(_field(data[start:end]) if end - start < 2000 else _fields(data[start:end])[0])
    return fields


def _scan(data: bytes, encoding: str, __: Repairs) -> Scan | None:
    if not (match := _match(data, encoding)):
        return None
    find = partial(_find, data, b"</%bdatafield>" % data[4 : data.find(b"record")])
    wanted = [] if match[1].decode() in NOT_TITLES else find("08")
    return tuple([field for field in wanted if field.tag in CLASSIFICATION_TAGS]), find


def _end_of(data: bytes, start: int) -> int:
    """In the usual record, of any kind of XML, its name comes again only in its end tag, and there is no comment."""
    if not (tag := _OPENING.match(data, start)):
        return 0
    end = data.find(tag[1], tag.end()) + len(tag[1]) + 1
    if not data.endswith(b"</%b>" % tag[1], start, end):
        return 0
    if any(data.find(mark, start, end) >= 0 and data.find(b"<" + mark, start, end) >= 0 for mark in (b"!", b"?")):
        return 0
    return past(_BLANKS, data, end)


def _size(data: bytes) -> int:
    prefix = data[4 : data.find(b"record")]
    size = data.count(b"<%bdatafield " % prefix) + data.count(b"<%bcontrolfield " % prefix)
    return size * (size == data.count(b"tag=") and b"<!" not in data and b"<%bleader>" % prefix in data)


SHORTCUTS = {"marcxml": Shortcuts(scan=_scan, size=_size, end_of=_end_of, parse=_parse)}
