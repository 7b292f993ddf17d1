"""Cut XML into its records, so that each is parsed alone and a damaged one spoils no other.

The cutting is exact: outside comments, CDATA and processing instructions, `<` can only start a tag. It reads no
content. The envelope (collection, SRU, OAI-PMH) goes through expat here, and each record is verified when it is
decoded. Entity declarations are refused, and nothing is ever fetched.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain
from xml.parsers import expat

from ..text import Text, _
from .syntax import CUT_SHORT, TOO_LARGE, Damaged, Note, Offset, Piece, cut, to_text

MAX_DEPTH = 256

_PREFIX = rb"(?:[^\s<>:/!?]{1,99}+:)?"
_MARKUP = re.compile(rb"<(?:[!?]|" + _PREFIX + rb"record[\s/>])")
_START = re.compile(rb"<(" + _PREFIX + rb"""record)(?=[\s/>])(?>(?:[^<>"']++|"[^<"]*+"|'[^<']*+'){0,999})>?""")
_TAG = re.compile(rb"<(?:[!?]|(/?)" + _PREFIX + rb"([^\s<>:]*+)[\s<>])")
_BLANKS = re.compile(rb"[ \t\r\n]{1,99}")
_ENVELOPE_CHILD = re.compile(rb"record[A-Z]\w+/?|metadata")
_FIELD = re.compile(rb"<" + _PREFIX + rb"(?:datafield|controlfield|subfield|subf)\s|\x1e.{0,9}\x1f")
_ENDS = (  # an opening, what ends it, and what shows that it was left open
    (b"<!--", re.compile(rb"(-->)|--[^>]")),
    (b"<![CDATA[", re.compile(rb"(\]\]>)|<!\[CDATA\[")),
    (b"<?", re.compile(rb"(\?>)|<\?")),
    (b"<!", re.compile(rb"(>)")),
)
_FORMATS = (
    ("ppxml", rb"<" + _PREFIX + rb"(?:global|tag)[\s/>]"),
    ("picaxml", rb"""\stag\s*=\s*["'][012][0-9][0-9][A-Z@]["']|picaXML"""),
    ("marcxml", rb"<" + _PREFIX + rb"(?:leader|controlfield|datafield)[\s/>]|MARC21/slim"),
)
_EMPTY_ROOTS = ("collection", "searchRetrieveResponse", "OAI-PMH")

_NO_RECORDS = _("this is XML, but it holds no MARCXML, PICA XML or PPXML")
_ESCAPED = _("the record is packed as a string; from SRU, ask for recordPacking=xml")
_ENTITIES = _("XML with its own DTD or entities is refused")
_OUTSIDE = _("its fields stand outside any <record>")
TOO_DEEP = _("XML is nested deeper than {max_depth}", max_depth=MAX_DEPTH)


def not_well_formed(error: expat.ExpatError) -> Text:
    return _("the XML is not well-formed ({cause})", cause=expat.ErrorString(error.code))


def _past_markup(data: bytes, at: int, final: bool) -> int:
    """The end of the comment, CDATA section, instruction or declaration that starts here; 0 if it goes on.

    One that was left open ends with its opening, so that it does not swallow the records after it.
    """
    opening, closing = next(each for each in _ENDS if data.startswith(each[0], at))
    found = closing.search(data, at + len(opening))
    return found.end() if found and found[1] else at + len(opening) if found or final else 0


def _tags(data: bytes, at: int, final: bool) -> Iterator[bytes]:
    """The names of the tags from here on, without prefixes; those of end tags begin with `/`."""
    while at and (tag := _TAG.search(data, at)):
        if tag[2] is None:
            at = _past_markup(data, tag.start(), final)
        else:
            yield tag[1] + tag[2]
            at = tag.end() - 1


def _holds_fields(data: bytes, at: int, final: bool) -> bool | None:
    """Is the <record> that opens here a record, rather than SRU's or OAI-PMH's wrapper? None if it cannot yet be told.

    FOLIO's PICA has a header as OAI-PMH has, but its fields stand directly in <metadata>.
    """
    names = _tags(data, at, final)
    if (child := next(names, None)) not in (b"header", b"header/"):
        return None if child is None else not _ENVELOPE_CHILD.fullmatch(child)
    if next((name for name in names if name in (b"metadata", b"/record", b"record")), b"metadata") != b"metadata":
        return False
    return None if (child := next(names, None)) is None else child == b"datafield"


@lru_cache(maxsize=64)
def _stops(record: bytes, parent: str) -> re.Pattern[bytes]:
    """What ends a record: its end tag or, if that is missing, the next record or the end of its parent."""
    name = re.escape(record)
    return re.compile(rb"<(?:[!?]|/%b\s*+>|(?=%b[\s/>]|/%b[\s>]))" % (name, name, re.escape(parent.encode())))


def _end_of_record(data: bytes, name: bytes, at: int, parent: str, final: bool) -> int:
    end = data.find(name, at) + len(name) + 1
    if (  # the usual record: its name comes again only in its end tag, after a field, and it has no comment
        data.endswith(b"</%b>" % name, at, end)
        and b"field>" in data[end - 60 : end].rpartition(b"<")[0].rpartition(b"<")[2]
        and all(data.find(mark, at, end) < 0 or data.find(b"<" + mark, at, end) < 0 for mark in (b"!", b"?"))
    ):
        return end
    while at and (stop := _stops(name, parent).search(data, at)):
        if stop[0] not in (b"<!", b"<?"):
            return stop.start() if stop[0] == b"<" else stop.end()
        at = _past_markup(data, stop.start(), final)
    return 0


class _Envelope:
    """Follows all that is not a record, to know whether the document is whole and what the server had to say."""

    def __init__(self) -> None:
        self.open: list[str] = []
        self.root = ""
        self.at_record = self.whole = self.broken = False
        self.notices: list[Text] = []
        """Each a `Note`, unless it stands in the place of a record."""
        self.said: list[str] | None = None
        """The words of the diagnostic that is open."""
        self.parser = expat.ParserCreate()
        if hasattr(self.parser, "SetReparseDeferralEnabled"):  # newer expats would hold short pieces back
            self.parser.SetReparseDeferralEnabled(False)
        self.parser.Parse("<files>")  # so that several documents may follow each other
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text

    def _is_payload(self) -> bool:
        return bool(self.open) and self.open[-1].endswith(("recordData", "metadata"))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        local = name.rpartition(":")[2]
        self.root = self.root or local
        if local == "diagnostic" or (local == "error" and attributes.get("code", "noRecordsMatch") != "noRecordsMatch"):
            self.said = [attributes.get("code", ""), " "]
        elif self._is_payload() and local not in ("collection", "diagnostics"):
            self.notices.append(_("<{name}> is no record in MARCXML, PICA XML or PPXML", name=name[:40]))
        elif self.open and self.open[-1].endswith("collection") and local != "collection":
            self.notices.append(Note(*_("<{name}> is no record in MARCXML, PICA XML or PPXML", name=name[:40])))
        self.open.append(name)
        if len(self.open) > MAX_DEPTH:
            raise Damaged(TOO_DEEP)

    def _end(self, name: str) -> None:
        del self.open[-1:]
        self._text(" ")
        if self.said is not None and name.endswith(("diagnostic", "error")):
            notice = _("the server sent an error: {words}", words=" ".join("".join(self.said).split())[:300])
            self.notices.append(notice if any(each.endswith("recordData") for each in self.open) else Note(*notice))
            self.said = None

    def _text(self, text: str) -> None:
        if self.said is not None and len(self.said) < 99:
            self.said.append(text[:300])
        elif "<" in text and self._is_payload() and self.notices[-1:] != [_ESCAPED]:
            self.notices.append(_ESCAPED)

    def end_of(self, data: bytes, start: int, final: bool = False) -> int:
        """The end of the record that starts here, or of the stretch of envelope."""
        end = self._end_of(data, start, final)
        self.whole = bool(end)
        return blanks.end() if end and self.at_record and (blanks := _BLANKS.match(data, end)) else end

    def _end_of(self, data: bytes, start: int, final: bool) -> int:
        self.at_record = False
        if data.startswith((b"<!", b"<?"), start):
            return _past_markup(data, start, final)
        if tag := _START.match(data, start):
            if tag[0].endswith(b"/>"):
                self.at_record = True
                return tag.end()
            if (is_record := _holds_fields(data, tag.end(), final)) is None:
                return 0
            if is_record:
                self.at_record = True
                return _end_of_record(data, tag[1], tag.end(), self.open[-1] if self.open else "/", final)
        following = _MARKUP.search(data, start + 1)
        return following.start() if following else max(data.rfind(b"<", start + 1), 0)

    def feed(self, data: bytes, encoding: str) -> None:
        if data.startswith(b"<!DOCTYPE") and b"[" in data:
            raise Damaged(_ENTITIES)
        if not data.startswith((b"<!", b"<?")) and _FIELD.search(data):
            self.broken = True
            self.notices.append(_OUTSIDE)
        if self.broken or re.match(rb"<\?xml\s|<!DOCTYPE", data):
            return
        try:
            if data in (opening for opening, __ in _ENDS):  # it was left open, and expat would wait for its end
                data = b"<<"
            self.parser.Parse(to_text(data, encoding, [])[0])
        except expat.ExpatError as error:
            self.broken = True
            self.notices.append(Note(*_("outside the records, {fault}", fault=not_well_formed(error))))


def _records(chunks: Iterable[bytes], place: Offset, encoding: str, envelope: _Envelope) -> Iterator[Piece]:
    data: bytes | Text = b""
    at: int = place
    last = None
    try:
        for at, data in cut(chunks, place, envelope.end_of, partial(envelope.end_of, final=True)):
            if data is TOO_LARGE:
                envelope.broken, last = True, _OUTSIDE  # what is left of the record will be taken for envelope
                yield at, data
            elif not isinstance(data, bytes) or (envelope.at_record and not envelope.whole):
                yield at, CUT_SHORT if isinstance(data, bytes) else data
                return
            elif envelope.at_record:
                last = None
                yield at, b"<w>%b</w>" % data.rstrip()
            elif not data.isspace():
                envelope.feed(data, encoding)
                for notice in envelope.notices:
                    if not (notice is last is _OUTSIDE):
                        yield at, notice
                    last = notice
                envelope.notices.clear()
    except Damaged as damage:
        yield at, damage.cause
        return
    unfinished = not envelope.whole and isinstance(data, bytes) and not data.rstrip().endswith(b">")
    if not envelope.broken and (envelope.open or (unfinished and b"<" in data)):
        yield at + len(data), CUT_SHORT


def _format(record: bytes) -> str:
    return next((name for name, mark in _FORMATS if re.search(mark, record)), "")


def split_xml(chunks: Iterable[bytes], place: Offset, encoding: str, wanted: str | None) -> tuple[str, Iterator[Piece]]:
    """The format, told by the first records, and the records, each as it stands within `<w>` and `</w>`."""
    envelope = _Envelope()
    pieces, first = _records(chunks, place, encoding, envelope), []
    for piece in pieces:
        first.append(piece)
        data = piece[1]
        if isinstance(data, bytes) and (name := wanted or _format(data)):
            return name, chain(first, pieces)
        if len(first) > 99 or data is TOO_LARGE:
            break
    if first and isinstance(cause := first[0][1], Text):
        if cause is CUT_SHORT and envelope.root in _EMPTY_ROOTS:
            return wanted or "marcxml", iter(first)
        raise Damaged(_("no record: {cause}", cause=cause))
    if first or envelope.root not in _EMPTY_ROOTS:
        raise Damaged(_NO_RECORDS)
    return wanted or "marcxml", iter(())
