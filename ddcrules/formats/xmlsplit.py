"""Cut XML into its records, so that each is parsed alone and a damaged one spoils no other.

The cutting is exact: outside comments, CDATA and processing instructions, `<` can only start a tag. It reads no
content. Every byte still goes through a real parser: the envelope (collection, SRU, OAI-PMH) through expat here,
each record through libxml2 when it is decoded. Entity declarations are refused, and nothing is ever fetched.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape
from itertools import chain
from xml.parsers import expat

from ..text import Text, _
from .syntax import CUT_SHORT, TOO_LARGE, Damaged, Piece, cut, to_text

MAX_DEPTH = 256
"""libxml2 has the same limit for the inside of a record."""

_PREFIX = rb"(?:[^\s<>:/!?]{1,99}+:)?"
_MARKUP = re.compile(rb"<(?:[!?]|" + _PREFIX + rb"record[\s/>])")
_START = re.compile(rb"<(" + _PREFIX + rb"""record)(?=[\s/>])(?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+>?""")
_CHILD = re.compile(rb"(?:[^<]++|<!--.*?-->)*+<(?!!--)" + _PREFIX + rb"([^\s<>:]*+)(?=[\s<>])", re.DOTALL)
_ENVELOPE_CHILD = re.compile(rb"record[A-Z]\w+/?|header/?|metadata")
_ENDS = ((b"<!--", b"-->"), (b"<![CDATA[", b"]]>"), (b"<?", b"?>"), (b"<!", b">"))
_FORMATS = (
    ("ppxml", rb"<" + _PREFIX + rb"(?:global|tag)[\s/>]"),
    ("picaxml", rb"""\stag\s*=\s*["'][012][0-9][0-9][A-Z@]["']|picaXML"""),
    ("marcxml", rb"<" + _PREFIX + rb"(?:leader|controlfield|datafield)[\s/>]|MARC21/slim"),
)
_EMPTY_ROOTS = ("collection", "searchRetrieveResponse", "OAI-PMH")

_NO_RECORDS = _("this is XML, but it holds no MARCXML, PICA XML or PPXML (from SRU, ask for recordPacking=xml)")
_ENTITIES = _("XML with its own DTD or entities is refused")
TOO_DEEP = _("XML is nested deeper than {max_depth}", max_depth=MAX_DEPTH)


def not_well_formed(cause: str) -> Text:
    return _("the XML is not well-formed ({cause})", cause=cause)


def _past_markup(data: bytes, at: int) -> int:
    """The end of the comment, CDATA section, instruction or declaration that starts here; 0 if it goes on."""
    opening, closing = next(each for each in _ENDS if data.startswith(each[0], at))
    end = data.find(closing, at + len(opening))
    return end + len(closing) if end >= 0 else 0


@lru_cache(maxsize=64)
def _stops(record: bytes, parent: str) -> re.Pattern[bytes]:
    """What ends a record: its end tag or, if that is missing, the next record or the end of its parent."""
    name = re.escape(record)
    return re.compile(rb"<(?:[!?]|/%b\s*+>|(?=%b[\s/>]|/%b[\s>]))" % (name, name, re.escape(parent.encode())))


class _Envelope:
    """Follows all that is not a record, to know which prefixes are declared and whether the document is whole."""

    def __init__(self) -> None:
        self.open: list[tuple[str, dict[str, str]]] = []
        """The names of the open elements, and the prefixes that hold in each."""
        self.root = ""
        self.at_record = self.whole = self.broken = False
        self.notices: list[Text] = []
        self.parser = expat.ParserCreate()
        self.parser.Parse("<files>")  # so that several documents may follow each other
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda __: self.open and self.open.pop()
        self.parser.CharacterDataHandler = self._text

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        local = name.rpartition(":")[2]
        self.root = self.root or local
        declared = {key: uri for key, uri in attributes.items() if key.startswith("xmlns:")}
        self.open.append((name, self.open[-1][1] | declared if self.open else declared))
        if len(self.open) > MAX_DEPTH:
            raise Damaged(TOO_DEEP)
        if local == "diagnostic" or (local == "error" and attributes.get("code", "noRecordsMatch") != "noRecordsMatch"):
            self.notices.append(_("the server sent an error in its place"))
        if len(self.open) > 1 and self.open[-2][0].endswith(("recordData", "metadata")) and local != "collection":
            self.root = "other"  # a payload that is no record

    def _text(self, text: str) -> None:
        if "<" in text and self.open and self.open[-1][0].endswith("recordData"):
            self.root = "other"

    def end_of(self, data: bytes, start: int) -> int:
        """The end of the record that starts here, or of the stretch of envelope."""
        end = self._end_of(data, start)
        self.whole = bool(end)
        return end

    def _end_of(self, data: bytes, start: int) -> int:
        self.at_record = False
        if data.startswith((b"<!", b"<?"), start):
            return _past_markup(data, start)
        if tag := _START.match(data, start):
            if tag[0].endswith(b"/>"):
                self.at_record = True
                return tag.end()
            if not (child := _CHILD.match(data, tag.end())):
                return 0
            if not _ENVELOPE_CHILD.fullmatch(child[1]):
                self.at_record = True
                stops, at = _stops(tag[1], self.open[-1][0] if self.open else "/"), tag.end()
                while at and (stop := stops.search(data, at)):
                    if stop[0] not in (b"<!", b"<?"):
                        return stop.start() if stop[0] == b"<" else stop.end()
                    at = _past_markup(data, stop.start())
                return 0
        following = _MARKUP.search(data, start + 1)
        return following.start() if following else max(data.rfind(b"<", start + 1), 0)

    def feed(self, data: bytes, encoding: str) -> None:
        if data.startswith(b"<!DOCTYPE") and b"[" in data:
            raise Damaged(_ENTITIES)
        if self.broken or re.match(rb"<\?xml\s|<!DOCTYPE", data):
            return
        try:
            self.parser.Parse(to_text(data, encoding, [])[0])
        except expat.ExpatError as error:
            self.broken = True
            self.notices.append(not_well_formed(expat.ErrorString(error.code) or ""))


def _records(chunks: Iterable[bytes], place: int, encoding: str, envelope: _Envelope) -> Iterator[Piece]:
    data: bytes | Text = b""
    pieces = cut(chunks, place, envelope.end_of)
    for place, data in pieces:
        if data is TOO_LARGE:
            envelope.broken = True  # what is left of the record will be taken for envelope
            yield place, data
            continue
        if not isinstance(data, bytes) or (envelope.at_record and not envelope.whole):
            yield place, CUT_SHORT if isinstance(data, bytes) else data
            return
        if envelope.at_record:
            prefixes = envelope.open[-1][1].items() if envelope.open else ()
            yield place, b"<w%b>%b</w>" % ("".join(f' {key}="{escape(uri)}"' for key, uri in prefixes).encode(), data)
            continue
        envelope.feed(data, encoding)
        yield from ((place, notice) for notice in envelope.notices)
        envelope.notices.clear()
    unfinished = not envelope.whole and isinstance(data, bytes) and not data.rstrip().endswith(b">")
    if not envelope.broken and (envelope.open or (unfinished and b"<" in data)):
        yield place + len(data), CUT_SHORT


def _until_refused(pieces: Iterator[Piece], place: int) -> Iterator[Piece]:
    try:
        for piece in pieces:
            place = piece[0]
            yield piece
    except Damaged as damage:
        yield place, damage.cause


def _format(record: bytes) -> str:
    return next((name for name, mark in _FORMATS if re.search(mark, record)), "")


def split_xml(chunks: Iterable[bytes], place: int, encoding: str, wanted: str | None) -> tuple[str, Iterator[Piece]]:
    """The format, told by the first records, and the records, each in an element that declares its prefixes."""
    envelope = _Envelope()
    pieces, first = _records(chunks, place, encoding, envelope), []
    for piece in pieces:
        first.append(piece)
        data = piece[1]
        if isinstance(data, bytes) and (name := wanted or _format(data)):
            return name, chain(first, _until_refused(pieces, piece[0]))
        if len(first) > 9 or data is TOO_LARGE:
            break
    if first and isinstance(cause := first[0][1], Text):
        if cause is CUT_SHORT and envelope.root in _EMPTY_ROOTS:
            return wanted or "marcxml", iter(first)
        raise Damaged(_("no record: {cause}", cause=cause))
    if first or envelope.root not in _EMPTY_ROOTS:
        raise Damaged(_NO_RECORDS)
    return wanted or "marcxml", iter(())
