"""MARC-8, by pymarc's tables. Its own decoder would turn what it does not know into blanks, and say nothing."""

import re
from unicodedata import normalize

REFERENCE = r"(?:&#x|\{U\+)(?!0*[0-7]?\w\W|[Dd][89A-Fa-f]..\W)([0-9A-Fa-f]{2,5})[;}]"
"""To any character but ASCII, which holds the marks of all formats, and the surrogates."""
_ASCII, _ANSEL, _EAST_ASIAN = b"BE1"
_ESCAPE = re.compile(rb"\x1b(?:([gbps])|(?:\$?[(,]|\$?([)-])|\$)!?([0-~]))")
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}  # the non-sort marks and the joiners


def decode(data: bytes) -> str:
    """Composed text, with U+FFFD for each byte that means nothing."""
    from pymarc.marc8_mapping import CODESETS

    sets, text, marks, at = [_ASCII, _ANSEL], [], "", 0
    while at < len(data):
        byte, width = data[at], 1
        if byte == 0x1B and (escape := _ESCAPE.match(data, at)):
            sets[bool(escape[2])], at = _ASCII if escape[1] == b"s" else (escape[1] or escape[3])[0], escape.end()
            continue
        if byte < 0x20:  # each subfield starts anew, and a diacritic at its end has no letter
            text.append("\ufffd" * len(marks) + ("\ufffd" if byte == 0x1B else chr(byte)))
            sets, marks, at = [_ASCII, _ANSEL], "", at + 1
            continue
        table = CODESETS.get(sets[byte >> 7], {})
        if byte == 0x20 or byte in _CONTROLS:
            point, combining = ord(_CONTROLS.get(byte, " ")), 0
        elif byte == ord("&") and sets[0] == _ASCII and (reference := re.match(REFERENCE.encode(), data[at : at + 9])):
            point, combining, width = int(reference[1], 16), 0, len(reference[0])
        elif sets[byte >> 7] == _EAST_ASIAN:
            width = len(re.split(rb"[\0-\x1f]", data[at : at + 3])[0])
            point, combining = table.get(int.from_bytes(data[at : at + width]) & 0x7F7F7F, (0xFFFD, False))
        else:  # a set may be put into either half of the byte's range
            point, combining = table.get(byte) or (byte & 0x7F > 0x20 and table.get(byte ^ 0x80)) or (0xFFFD, False)
        if combining:  # it precedes its letter, and in Unicode follows it
            marks += chr(point)
        else:
            text.append(chr(point) + marks)
            marks = ""
        at += width
    return normalize("NFC", "".join(text) + "\ufffd" * len(marks))
