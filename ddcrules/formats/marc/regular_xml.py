"""MARCXML as programs write it, read without a tree. Any other record is left to the parser.

The pattern takes only what is well-formed, so a record that matches it needs no other check.
"""

import re
from functools import lru_cache
from xml.parsers import expat

from ..syntax import CACHE, RawField, Repairs, Scan, fits
from .fields_in import CLASSIFICATION_TAGS, NOT_TITLES, SIGNS_OF_UNIMARC

_START = re.compile(rb"<w><(\w+:|)record[^<>]{0,999}>")
_CHARACTERS = rb"[^<>&\0-\x08\x0b-\x1f\xef]*+"
_RARE = rb"&(?:amp|lt|gt|quot|apos|#3[2-9]|#[1-9][0-9]{2,3}|#x[2-9][0-9A-Fa-f]);|\xef(?!\xbf[\xbe\xbf])|(?<!\]\])>"
_PARTS = {
    b"TEXT": rb"%b(?:</|(?>(?:(?:%b)%b)+)</)" % (_CHARACTERS, _RARE, _CHARACTERS),
    b"TAG": rb'tag="(?!%b)[0-9A-KM-Z][0-9A-Z][0-9A-Z]"' % "|".join(SIGNS_OF_UNIMARC).encode(),
    b"INDICATORS": rb'ind1="[ #0-9a-z]" ind2="[ #0-9a-z]"',
    b"_": rb"[ \n\t\r]*+",
}
_RECORD = (
    rb"_<P:leader>(?=[ -%'-;=-~]{6}(?!M2)([ -%'-;=-~]))TEXTP:leader>_"
    rb"(?>(?:<P:controlfield TAG>TEXTP:controlfield>_)*)"
    rb"(?>(?:<P:datafield (?:TAG INDICATORS|INDICATORS TAG)>_"
    rb'(?>(?:<P:subfield code="[0-9A-Za-z]"(?:>TEXTP:subfield>|/>)_)*)</P:datafield>_)*)'
    rb"</P:record></w>"
)
_FIELD = re.compile(r'<[\w:]+ (?:ind1="(.)" ind2="(.)" )?tag="(...)"(?:>([^<]*+)| ind1="(.)" ind2="(.)">)')
_SUBFIELD = re.compile(r'<[\w:]+ code="(.)"(?:>([^<]*+)|/>)')
_END = re.compile(rb"</(?:\w+:)?(?:data|control)field>")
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


def parse(data: bytes, encoding: str) -> list[RawField] | None:
    if not (match := _match(data, encoding)):
        return None
    leader = data[match.start(1) - 6 : data.find(b"<", match.start(1))].decode()
    return [RawField.control("LDR", _unescaped(leader)), *_fields(data)]


def _stretch(data: bytes, tag: bytes) -> bytes:
    """From the first field whose tag begins like this to the end of the last."""
    if (first := data.find(mark := b' tag="' + tag)) < 0:
        return b""
    end = _END.search(data, data.rfind(mark))
    return data[data.rfind(b"<", 0, first) : end.start() if end else None]


@lru_cache(maxsize=CACHE)
def _classification(stretch: bytes) -> tuple[RawField, ...]:
    return tuple([field for field in _fields(stretch) if field.tag in CLASSIFICATION_TAGS])


def scan(data: bytes, encoding: str, __: Repairs) -> Scan | None:
    if not (match := _match(data, encoding)):
        return None

    def find(tag: str) -> list[RawField]:
        return [field for field in _fields(_stretch(data, tag.encode())) if field.tag == tag]

    stretch = b"" if match[1].decode() in NOT_TITLES else _stretch(data, b"08")
    return (_classification if len(stretch) < 4000 else _classification.__wrapped__)(stretch), find
