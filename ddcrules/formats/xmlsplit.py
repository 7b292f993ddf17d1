"""Cut XML into its records. A <record> that holds fields is one; any other is part of the envelope.

The cutting is exact: outside comments, CDATA and processing instructions, `<` can only start a tag. It reads no
content. The envelope (collection, SRU, OAI-PMH or one's own) goes through expat here, and each record is verified when
it is decoded. Entity declarations are refused, and nothing is ever fetched.
"""

import re
from collections.abc import Iterator
from itertools import chain
from xml.parsers import expat

from ..text import Text, _
from .syntax import CUT_SHORT, TOO_LARGE, Damaged, Note, Piece, not_read, to_text

MAX_DEPTH = 256

_PREFIX = rb"(?:[^\s<>:/!?]{1,99}+:)?"
_FIELD = rb"(?:leader[\s/>]|(?:controlfield|datafield|subfield|subf|tag)\s(?=[^<>]*(?:tag|id|code)\s*=)[^<>]*)"
_START = re.compile(rb"""<(%brecord)(?=[\s/>])(?>(?:[^<>"']++|"[^<"]*+"|'[^<']*+'){0,999})>?""" % _PREFIX)
_CHILD = re.compile(rb"<[!?]|(<%b%b)|</?%brecord[\s/>]" % (_PREFIX, _FIELD, _PREFIX))
_MARKUP = re.compile(rb"<(?:[!?]|%brecord[\s/>])" % _PREFIX)
_STRAY = re.compile(rb"<%b(?:datafield|controlfield|subfield|subf)\s|\x1e.{0,9}\x1f" % _PREFIX)
_ENDS = {  # an opening, what ends it, and what shows that it was left open
    b"<!--": re.compile(rb"(-->)|--[^>]"),
    b"<![CDATA[": re.compile(rb"(\]\]>)|<!\[CDATA\["),
    b"<?": re.compile(rb"(\?>)|<\?"),
    b"<!": re.compile(rb"(>)"),
}
_EMPTY_ROOTS = ("collection", "searchretrieveresponse", "oai-pmh")
_FOREIGN = {
    rb"mabxml|[<:]datensatz": _("MAB2 in XML"),
    b"<oai_marc": _("Aleph's oai_marc"),
    b"<html": _("an HTML page"),
}

_ESCAPED = _("the record is packed as a string; from SRU, ask for recordPacking=xml")
_OUTSIDE = _("its fields stand outside any <record>")
TOO_DEEP = _("XML is nested deeper than {max_depth}", max_depth=MAX_DEPTH)


def not_well_formed(error: expat.ExpatError) -> Text:
    return _("the XML is not well-formed ({cause})", cause=expat.ErrorString(error.code))


def _past_markup(data: bytes, at: int, final: bool) -> int:
    """The end of the comment, CDATA section, instruction or declaration that starts here; 0 if it goes on.

    One that was left open ends with its opening, so that it does not swallow the records after it.
    """
    opening = next(each for each in _ENDS if data.startswith(each, at))
    found = _ENDS[opening].search(data, at + len(opening))
    return found.end() if found and found[1] else at + len(opening) if found or final else 0


def _next(pattern: re.Pattern[bytes], data: bytes, at: int, final: bool) -> re.Match[bytes] | None:
    """The next tag that matches. The pattern also finds where markup opens, which is passed over."""
    while at and (found := pattern.search(data, at)):
        if found[0] not in (b"<!", b"<?"):
            return found
        at = _past_markup(data, found.start(), final)
    return None


def end_of(data: bytes, start: int, final: bool) -> int:
    """The end of the record that starts here, or of the stretch of envelope."""
    if data.startswith((b"<!", b"<?"), start):
        return _past_markup(data, start, final)
    if (tag := _START.match(data, start)) and not tag[0].endswith(b"/>"):
        if not (child := _next(_CHILD, data, tag.end(), final)):
            return 0
        if child[1]:  # it ends with its end tag or, if that is missing, before the next record
            stops = re.compile(rb"<(?:[!?]|/%b\s*+>\s{0,99}|(?=%b[\s/>]))" % (re.escape(tag[1]), re.escape(tag[1])))
            stop = _next(stops, data, tag.end(), final)
            return (stop.start() if stop[0] == b"<" else stop.end()) if stop else 0
    following = _MARKUP.search(data, start + 1)
    return following.start() if following else data.rfind(b">", start) + 1


def _first_field(piece: bytes) -> bytes:
    """The start tag of a record's first field. Nothing if the piece is no record."""
    child = (tag := _START.match(piece)) and _next(_CHILD, piece, tag.end(), True)
    return (child[1] or b"") if child else b""


def _format(record: bytes) -> str:
    """By its namespace or its first field."""
    if re.match(rb"<%b(?:tag|subf)\s" % _PREFIX, field := _first_field(record)):
        return "ppxml"
    has_pica_tag = re.search(rb"""\stag\s*=\s*["'][012][0-9][0-9][A-Z@]["']""", field)
    return "picaxml" if has_pica_tag or re.match(rb"[^>]*picaXML", record) else "marcxml"


class _Envelope:
    """Follows all that is not a record, to know whether the document is whole and what the server had to say."""

    def __init__(self) -> None:
        self.open: list[tuple[str, int, bool]] = []
        """Each element's name in lower case, the records before it, and whether it brings a namespace of its own."""
        self.root, self.records, self.broken, self.has_strangers = "", 0, False, False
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

    def _inside(self, *names: str) -> bool:
        return any(each[0] in names for each in self.open)

    def _is_payload(self) -> bool:
        parent = self.open[-1][0] if self.open else ""
        return parent == "recorddata" or (parent == "metadata" and self._inside("oai-pmh"))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        local = name.rpartition(":")[2].lower()
        self.root = self.root or local
        if local == "diagnostic" or (local == "error" and attributes.get("code", "noRecordsMatch") != "noRecordsMatch"):
            self.said = [attributes.get("code", ""), " "]
        namespaces = "".join(value for key, value in attributes.items() if key.startswith("xmlns"))
        self.open.append((local, self.records, bool(namespaces) and not re.search("(?i)marc|pica", namespaces)))
        if len(self.open) > MAX_DEPTH:
            raise Damaged(TOO_DEEP)

    def _end(self, name: str) -> None:
        local, records, is_foreign = self.open.pop() if self.open else ("", -1, False)
        self._text(" ")
        if self.said is not None and local in ("diagnostic", "error"):
            notice = _("the server sent an error: {words}", words=" ".join("".join(self.said).split())[:300])
            self.notices.append(notice if self._inside("recorddata") else Note(*notice))
            self.said = None
        elif self.open and records == self.records and local not in ("collection", "diagnostics"):
            notice = _("<{name}> is no record in MARCXML, PICA XML or PPXML", name=name[:40])
            if self._is_payload():
                self.notices.append(notice)
            elif self.open[-1][0] == "collection":
                self.has_strangers = True
                self.notices += [] if is_foreign else [Note(*notice)]

    def _text(self, text: str) -> None:
        if self.said is not None and len(self.said) < 99:
            self.said.append(text[:300])
        elif "<" in text and self._is_payload() and self.notices[-1:] != [_ESCAPED]:
            self.notices.append(_ESCAPED)

    def _feed(self, data: bytes, encoding: str) -> None:
        if data.startswith(b"<!DOCTYPE") and b"[" in data:
            raise Damaged(_("XML with its own DTD or entities is refused"))
        if not data.startswith((b"<!", b"<?")) and _STRAY.search(data):
            self.broken = True
            self.notices.append(_OUTSIDE)
        if self.broken or re.match(rb"(?i)<\?xml\s|<!DOCTYPE", data):
            return
        try:  # expat would wait for the end of markup that was left open
            self.parser.Parse(to_text(b"<<" if data in _ENDS else data, encoding, [])[0])
        except expat.ExpatError as error:
            self.broken = True
            self.notices.append(Note(*_("outside the records, {fault}", fault=not_well_formed(error))))

    def around(self, pieces: Iterator[Piece], encoding: str) -> Iterator[Piece]:
        """The records, each as it stands within `<w>` and `</w>`, and what there is to say between them."""
        at, data, last = 0, b"", None
        try:
            for at, piece in pieces:
                if not isinstance(piece, bytes):
                    self.broken, last = True, _OUTSIDE  # what is left of a large record will be taken for envelope
                    yield at, piece
                elif _first_field(data := piece):
                    if self._inside("extrarecorddata", "extraresponsedata", "about") and not self.broken:
                        continue
                    self.records, last = self.records + 1, None
                    yield at, b"<w>%b</w>" % data.rstrip()
                elif not data.isspace():
                    self._feed(data, encoding)
                    for notice in self.notices:
                        if not (notice is last is _OUTSIDE):
                            yield at, notice
                        last = notice
                    self.notices.clear()
        except Damaged as damage:
            yield at, damage.cause
            return
        is_reported = self.broken or (_first_field(data) and not data.rstrip().endswith(b"record>"))
        if not is_reported and (self.open or data.rfind(b"<") > data.rfind(b">")):
            yield at + len(data), CUT_SHORT


def records_in(pieces: Iterator[Piece], head: bytes, encoding: str, wanted: str | None) -> tuple[str, Iterator[Piece]]:
    """The format, told by the first record, and the records."""
    envelope = _Envelope()
    pieces, first = envelope.around(pieces, encoding), []
    for piece in pieces:
        first.append(piece)
        if isinstance(piece[1], bytes):
            return wanted or _format(piece[1][3:]), chain(first, pieces)
        if len(first) > 99 or piece[1] is TOO_LARGE:
            break
    cause = first[0][1] if first else None
    if envelope.root in _EMPTY_ROOTS and (cause is CUT_SHORT or not (cause or envelope.has_strangers)):
        return wanted or "marcxml", iter(first)
    for pattern, what in _FOREIGN.items():
        if re.search(pattern, head[:2000].lower()):
            raise not_read(what)
    no_records = _("this is XML, but it holds no MARCXML, PICA XML or PPXML")
    raise Damaged(_("no record: {cause}", cause=cause) if cause else no_records)
