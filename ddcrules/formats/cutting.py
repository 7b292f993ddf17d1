"""Cut a stream into its records without reading them, so that each is parsed alone and spoils no other."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain

from .syntax import MAX_RECORD, TOO_LARGE, Damaged, EndOf, Offset, Piece, Syntax

AHEAD = 999
"""Bytes. No reader looks further past a place to decide whether a record ends there."""

# For bytes whose encoding may not be known yet
BLANK = rb"(?:[ \t\r\f\x1a>]|\xc2?\xa0)"
BREAK = rb"(?:\v|\r(?=[^\r\n])|\xc2\x85|\xe2\x80[\xa8\xa9])"
"""Word and others end a line with these."""
_NO_CONTENT = rb"(?>(?:\s++|%b|%b|#[^\n]*+){0,9999})" % (BLANK, BREAK)
_INDENT = rb"[ \t\f>*\x80-\xff]{0,99}+(?:- )?"
_OPENING = re.compile(rb"(?:Eingabe:|=?001\s)[^\n]*")
"""A line that may stand alone before a record's lowest tag: WinIBW's header, or MARC's number before the leader."""


def _after(place: int, data: bytes, start: int, end: int, by_line: bool) -> int:
    if type(place) is Offset:
        return Offset.of(place + end - start, place.line + data.count(b"\n", start, end))
    return place + (data.count(b"\n", start, end) if by_line else end - start)


def cut(chunks: Iterable[bytes], place: int, syntax: Syntax) -> Iterator[Piece]:
    """The pieces that, joined, are the stream, but for very long runs of empty lines between them."""
    data, skipping, cause, stream = b"", False, None, iter(chunks)
    ended, searched, by_line = False, 0, syntax.by_line
    while not ended:
        try:
            data, start = data + next(stream), 0
        except (StopIteration, Damaged) as stop:
            ended, cause, start = True, getattr(stop, "cause", None), 0
        if not ended and len(data) < min(2 * searched, MAX_RECORD):
            continue  # a long record is searched anew only when it has doubled
        if len(data) > AHEAD and data.isspace():
            place, start = _after(place, data, 0, len(data), by_line), len(data)
        elif not skipping and len(data) <= MAX_RECORD and (run := syntax.fast.run(data)):
            *places, place = accumulate([1] * len(run) if by_line else map(len, run), initial=place)
            start = sum(map(len, run))
            yield from zip(places, run, strict=True)
        while start < len(data):
            final = ended or len(data) - start > MAX_RECORD
            if not (end := syntax.fast.end_of(data, start) or syntax.end_of(data, start, final)):
                break
            if not skipping:
                yield place, data[start:end] if end - start <= MAX_RECORD else TOO_LARGE
            place, start, skipping = _after(place, data, start, end, by_line), end, False
        data = data[start:]
        if len(data) > MAX_RECORD:
            if not skipping:
                yield place, TOO_LARGE
            place, data, skipping = _after(place, data, 0, len(data) - 64, by_line), data[-64:], True
        searched = len(data)
    if cause or (data and not skipping):
        yield place, cause or data


def past_blanks(chunks: Iterator[bytes]) -> tuple[Offset, Iterator[bytes]]:
    """Where a stream's first content stands, and the stream from there."""
    size, line = 0, 1
    for chunk in chunks:
        blanks = len(chunk) - len(content := chunk.lstrip())
        size, line = size + blanks, line + chunk.count(b"\n", 0, blanks)
        if content:
            return Offset.of(size, line), chain([content], chunks)
    return Offset.of(size, line), chunks


def past(pattern: re.Pattern[bytes], data: bytes, start: int) -> int:
    return found.end() if (found := pattern.match(data, start)) else start


def ending_at(end: bytes, before: bytes = _NO_CONTENT) -> EndOf:
    """A record ends with the first match of `end` after what stands `before` its content."""
    pattern, opening = re.compile(end), re.compile(before)

    def end_of(data: bytes, start: int, final: bool) -> int:
        found = pattern.search(data, past(opening, data, start))
        return found.end() if found and (final or found.end() + AHEAD <= len(data)) else 0

    return end_of


class Lines:
    """Where a record with one field a line ends: at an empty line, or where a tag comes again that it has only `once`.

    `tag` captures what puts fields in their order. Tags that are `inner` begin no record. `line_end` is for those
    formats in which not every `BREAK` is one.
    """

    def __init__(self, tag: bytes, once: bytes, inner: bytes, line_end: bytes = BREAK) -> None:
        self.tagged = re.compile(rb"(?:\A|\n|%b)(%b)%b" % (line_end, _INDENT, tag))
        self.once, self.inner = re.compile(rb"%b(%b)(?![0-9])" % (_INDENT, once)), re.compile(inner)
        self.no_content, end = re.compile(_NO_CONTENT), rb"(?:\n|%b)" % line_end
        self.stops = re.compile(rb"%b(?:(%b{0,999}?%b)|(?=%b))" % (end, BLANK, end, self.once.pattern))

    def __call__(self, data: bytes, start: int, final: bool) -> int:
        begun = paragraph = past(self.no_content, data, start)
        seen = {found[1]: begun} if (found := self.once.match(data, begun)) else {}
        for stop in self.stops.finditer(data, begun):
            if stop[1] and not final and len(data) < stop.end() + 2 * AHEAD:
                return 0
            if stop[1] and stop.start() >= paragraph:
                following = past(self.no_content, data, stop.end())
                if following > stop.end() + AHEAD or not self._goes_on(data, begun, paragraph, stop.start(), following):
                    return stop.end()
                paragraph = following
            found = self.once.match(data, stop.end())
            again = found and seen.setdefault(found[1], found.start()) < found.start()
            if found and again and (end := self._next_record(data[begun : found.end()], seen[found[1]] - begun)):
                return begun + end
        return 0

    def _goes_on(self, data: bytes, begun: int, paragraph: int, end: int, following: int) -> bool:
        """Does the record go on after an empty line? Documents print one after each field, and people leave some."""
        first = self.tagged.search(data[begun : min(end, begun + AHEAD)])
        after = self.tagged.search(data[following : following + AHEAD])
        if after and _OPENING.fullmatch(data, begun, end) and not (first and after[2]):
            return True
        if not first or not after or after[2] <= first[2]:
            return False
        tags = [tag for __, tag in self.tagged.findall(data[paragraph:end])]
        within = after.start() > 0 or self.inner.match(after[2]) is not None  # a value goes on, or a group
        has_leader = not first[2]
        return len(tags) <= 1 or (within and (has_leader or after[2] >= tags[-1]))

    def _next_record(self, text: bytes, first: int) -> int:
        """Where the next record begins in a text that ends with the tag that already stood at `first`.

        That is at the tag with which this record began, or else at the lower tags just before the repeated one.
        """
        lines = [(line[2], line.start(1)) for line in self.tagged.finditer(text)]
        if len(between := [(tag, place) for tag, place in lines if place > first]) < 2:
            return 0
        repeated, at = between.pop()
        if lines[0][0] > repeated:
            return next((place for tag, place in between if tag == lines[0][0]), at)
        while between and between[-1][0] < repeated:
            at = between.pop()[1]
        return at
