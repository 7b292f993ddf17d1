"""Tell a file's encoding and format from its first bytes."""

import codecs
import re
from typing import NamedTuple

from ..text import Text, _
from .syntax import UTF8_SEQUENCE, Damaged

BOM = codecs.BOM_UTF8
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_INDENT = rb"[ \t\f\xc2\xa0]{0,99}+"
_BULLET = rb"(?m)^[ \t\f>*\x80-\xff]{0,99}+(?:(?:[^\w\s#]|o|[0-9]{1,2}[.)])[ \t]++)?"
_BREAKS = re.compile(rb"\v|\r(?=[^\r\n])|\xc2\x85|\xe2\x80[\xa8\xa9]")
_PICA_TAG = rb"[012][0-9][0-9][A-Z@](?:/[0-9]{2,3})?"
_LEADER = rb"(?:[0-9 ]{5}[a-z ][a-z ].{5}[0-9 ]{5}.{7}[0-9A-Za-z]{3}|.{0,40}?[0-9]{15})[0-9]{9}(?:\w{3}[0-9]{9})*\x1e"
_PLAIN = re.compile(_BULLET + _PICA_TAG + _INDENT + rb"(?:\$|\xc6\x92|[\x83\x9f\xc4])")
_PICA3 = re.compile(_BULLET + rb"(?:54[0-9][0-9](?![0-9,;])|(?:0[125]00|1100|4000|5010)[ \t\xc2\xa0]++\S|005 T)")
_GROUP = re.compile(_BULLET + rb"(?:54[0-4][0-4][ \t\xc2\xa0]*+(?:\[|[0-9]{3}|-T)|045[F-J])")
_MARC_VIEW = re.compile(
    _BULLET + rb"(?:[0-9]{1,12} |[=.])?(?:(?i:LDR|LEADER)\b|(?:000\W++)?[0-9]{5}[a-z]{3}.{16}\r?$|00[58]\W++[0-9]{6}"
    rb"|(?:08[2-5]|245)[ \t:.]*(?:[0-9#_\\.] ?){0,2}[ \t]*(?:L )?(?:[$|_*^]|\xe2\x80\xa1|\xc7\x82|\x87|\x1f)"
    rb"|08[23][ \t]++[017][ \t]*+[04#_ ]\s)"
)
_TAGGED = re.compile(_BULLET + rb"(?:[0-9]{3}|SET:|Eingabe:)")
_ONE_LINE = rb"(?m)^" + _INDENT + rb"(54[0-4]0|045[F-J]) [^\n]*\n\s*\n" + _INDENT + rb"(54[0-4]1|045[F-J]/01) "

_FOREIGN = (
    (rb"%PDF", _("a PDF")),
    (rb"\xd0\xcf\x11\xe0", _("an Excel spreadsheet or a Word document")),
    (rb"BZh[1-9]|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!|\x04\x22\x4d\x18|\x1f\x9d",
     _("packed, but not with gzip, bz2, xz, zip or tar")),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", _("a picture")),
    (rb"\{\\rtf", _("an RTF document")),
    (rb"\s*(?:### )?[0-9]{5}[a-z]M2\.0|\s*### ", _("MAB2")),
    (rb"(?s)\s*<.{0,1999}(?:mabxml|<(?:\w+:)?datensatz\b)", _("MAB2 in XML")),
    (rb"(?s)\s*<.{0,1999}<oai_marc\b", _("Aleph's oai_marc")),
    (rb"[0-9]{9} (?:FMT|LDR|001)   L ", _("Aleph sequential MARC")),
    (rb'(?:```|//|/\*|#)[^\n]*\n\s*[\[{][\s\[{]*"', _("JSON with a line of other text before it")),
    (rb"(?i)\s*(?:<!doctype html|<html)", _("an HTML page")),
    (rb"(?s)(?!.{0,2000}\x1e)(?:[^\n]*\n)?[ \t]*" + _PICA_TAG + rb" \$0 [^\n]*\n[^\n$]* \$[a-z0-9] ",
     _("the display of `pica print`")),
)  # fmt: skip


class Found(NamedTuple):
    format: str
    start: int = 0
    """Where the first record begins, after a title or a comment."""


def wide_encoding(head: bytes) -> str:
    """UTF-16 or UTF-32, by the byte-order mark or by the zero bytes between ASCII characters."""
    for encoding in _WIDE:
        sample = head[:200].decode(encoding, "replace")
        if sample[:1] == "\ufeff" or (len(sample) > 3 and sum("\t" <= c < "\x7f" for c in sample) > 0.8 * len(sample)):
            return encoding
    return ""


def narrow_encoding(head: bytes) -> str:
    """UTF-8 or a code page, or nothing if these bytes do not tell."""
    if head.isascii():
        return ""
    if 2 * len(UTF8_SEQUENCE.findall(head, 0, 1 << 20)) > head.decode("utf-8", "replace").count("\ufffd"):
        return "utf-8"
    delimiter = re.search(_PICA_TAG + rb" ([\x9f\xc4])", head)  # WinIBW's ƒ gives the code page away
    return {b"\x9f": "cp850", b"\xc4": "mac-roman"}[delimiter[1]] if delimiter else "cp1252"


def _not_read(what: Text) -> Damaged:
    return Damaged(
        _("this is {what}; ddcrules reads PICA3, PICA+ and MARC 21 (ISO 2709, MARCXML, MARCMaker, JSON)", what=what)
    )


def _line_start(head: bytes, position: int) -> int:
    return head.rfind(b"\n", 0, position) + 1


def _by_lines(head: bytes, wanted: str | None) -> Found | None:
    head = _BREAKS.sub(lambda found: b"\n".rjust(len(found[0])), head)
    if not wanted and _MARC_VIEW.search(head, 0, 1 << 15) and not (_GROUP.search(head) or _PLAIN.search(head)):
        raise _not_read(_("MARC as text"))
    plus, pica3 = len(_PLAIN.findall(head, 0, 1 << 15)), len(_PICA3.findall(head, 0, 1 << 15))
    if not (plus or pica3):  # a long preface
        plus, pica3 = len(_PLAIN.findall(head)), len(_PICA3.findall(head))
    is_pica3 = wanted == "pica3" or (wanted != "plain" and pica3 > plus)
    if download := re.search(rb"(?m)^" + _INDENT + rb"SET:", head):
        return Found("winibw-pica3" if is_pica3 or not (plus or wanted == "plain") else "winibw", download.start())
    if not (tagged := _TAGGED.search(head)) or not (plus or pica3 or wanted):
        return None
    if (spaced := re.search(_ONE_LINE, head)) and not re.search(rb"\S[ \t\r]*\n[ \t]*\S", head[tagged.start() :]):
        line = head.count(b"\n", 0, spaced.start()) + 2
        raise Damaged(
            _(
                "line {line}: every field is followed by an empty line, which ends a record; remove those in a record",
                line=line,
            )
        )
    return Found("pica3" if is_pica3 else "plain", tagged.start())


def _by_marks(head: bytes, wanted: str | None) -> Found | None:
    if wanted == "marc" or (not wanted and re.search(rb"(?:\A|\x1d)\s{0,9}" + _LEADER, head)):
        return Found("marc")
    if not (field := re.search(_PICA_TAG + rb"[ +-]\x1f", head)):
        return Found(wanted) if wanted in ("normalized", "binary", "import") else None
    if wanted == "import" or (
        not wanted and re.search(rb"\x1d[ \t\r]*\n", head) and b"\x1e" not in _line(head, field.end())
    ):
        return Found("import", max(head.find(b"\x1d", 0, field.start()), 0))
    if wanted == "binary" or (not wanted and b"\x1d" in _line(head, field.end())):
        return Found("binary")
    return Found("normalized", _line_start(head, min(field.start(), head.find(b"\x1f"))))


def _line(head: bytes, start: int) -> bytes:
    return head[start:].partition(b"\n")[0]


def _json(head: bytes, wanted: str | None) -> str:
    if not wanted and re.search(rb'"fields"\s*:\s*\[\s*[{\]]', head) and re.search(rb'"(?:leader|[0-9]{3})"\s*:', head):
        wanted = "marcjson"
    elif (
        not wanted
        and not re.search(rb'\[\s*"[012][0-9][0-9][A-Z@]"', head)
        and not re.fullmatch(rb"\s*\[\s*\]\s*", head)
    ):
        raise _not_read(_("JSON, but not PICA JSON or MARC in JSON"))
    line = re.match(rb'\s*((?:\[ ?\[ ?"|\{ ?")[^\n]*[\]}])\s*(?:\n|\Z)', head)
    by_line = line and len(re.findall(rb'"(?:record|fields|003@)"', line[1])) <= 1 + (b'"record"' in line[1])
    return (wanted or "picajson") + ("" if by_line else "-array")


def detect(head: bytes, wanted: str | None) -> Found:
    """The format of a file that starts like this. `wanted` is the user's word for it, which has the last say."""
    if not head.strip():
        raise Damaged(_("the file is empty"))
    for pattern, what in () if wanted else _FOREIGN:
        if re.match(pattern, head):
            raise _not_read(what)
    if wanted in ("marcxml", "picaxml", "ppxml") or (not wanted and re.match(rb"\s*<[?!A-Za-z]", head)):
        return Found("xml", len(head) - len(head.lstrip()))
    if wanted in ("picajson", "marcjson") or (not wanted and re.match(rb'\s*(?:\[\s*[\[\]{]|\{\s*")', head)):
        return Found(_json(head, wanted))
    mrk = re.search(rb"(?m)^[ \t]*+=(?:LDR|[0-9]{3})[ \t\xc2\xa0]", head[:4096])
    if wanted == "mrk" or (mrk and not wanted and not _GROUP.search(head, 0, mrk.start()) and b"\x1e" not in head):
        return Found("mrk", mrk.start() if mrk else 0)
    by_lines = wanted in ("pica3", "plain", "winibw")
    is_text = head.count(0) <= len(head) // 50
    if found := (not by_lines and _by_marks(head, wanted)) or (is_text and _by_lines(head, wanted)):
        return found
    if re.search(rb"[\0-\x08\x0e-\x19]", head):
        raise _not_read(_("a binary file"))
    if re.match(rb"(?:[^\n]*[,;\t][^\n]*\n){2}", head[:4096]):
        raise _not_read(_("a table (CSV) or other text"))
    raise _not_read(_("text without any field such as 5400 or 045F"))
