"""Tell a file's encoding and format from its first bytes. Declarations, marks and tags decide; values never do."""

import re

from ..text import _
from .cutting import BREAK
from .syntax import Damaged, Guess, count_utf8, not_read

_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_INDENT = rb"[ \t\f\xc2\xa0]{0,99}+"
_LINE = rb"(?m)^[ \t\f>*\x80-\xff]{0,99}+(?:(?:[^\w\s#]|o|[0-9]{1,2}[.)])[ \t]++)?"
"""Its start, with any indent and bullet."""
_PICA_TAG = rb"[012][0-9][0-9][A-Z@](?:/[0-9]{2,3})?"
_LEADER = rb"(?:[0-9 ]{5}[a-z ][a-z ].{5}[0-9 ]{5}.{7}[0-9A-Za-z]{3}|[^\x1e\x1f]{0,40}?[0-9]{15})[0-9]{9}\w*+\x1e"
_FIELDS = {
    "mrk": rb"=(?:LDR|[0-9]{3})[ \t\xc2\xa0]",
    "plain": _PICA_TAG + _INDENT + rb"(?:\$|\xc6\x92|[\x83\x9f\xc4])",
    "pica3": rb"(?:54[0-9][0-9](?![0-9,;])|(?:0[125]00|1100|4000|5010)[ \t\xc2\xa0]++\S|005 T)",
}
"""How a line begins that is a field of this format."""
_GROUP = rb"(?:54[0-4][0-4][ \t\xc2\xa0]*+(?:\[|[0-9]{3}|-T)|045[F-J])"
_MARC_TEXT = rb"(?:08[2-5]|245)[ \t][0-9#_\\ ]{2}[ \t]?\$\w\S"
_OTHER_MARC_TEXT = (
    rb"(?:(?![0-9]{4} )[0-9]{1,12} |[=.])?(?:(?i:LDR|LEADER)\b|(?:000\W++)?[0-9]{5}[a-z]{3}.{16}\r?$"
    rb"|(?:08[2-5]|245)[ \t:.]*(?:[0-9#_\\.] ?){0,2}[ \t]*(?:L )?(?:[$|_*^]|\xe2\x80\xa1|\xc7\x82|\x87|\x1f)"
    rb"|00[58](?!\.)\W++[0-9]{6}|08[23][ \t]++[017][ \t]*+[04#_ ]\s)"
)
_PICA_PRINT = rb"(?s)(?!.{0,2000}\x1e)(?:[^\n]*\n)?[ \t]*%b \$0 [^\n]*\n[^\n$]* \$[a-z0-9] " % _PICA_TAG
_JSON = rb'\s*(?:(?:```|//|/\*|#)[^\n]*\n\s*)?(?:\[\s*[\[\]{]|\{\s*")'
_FOREIGN = {
    rb"%PDF": _("a PDF"),
    rb"\xd0\xcf\x11\xe0": _("an Excel spreadsheet or a Word document"),
    rb'BZh[1-9]|\(\xb5/\xfd|7z\xbc\xaf|Rar!|\x04"M\x18|\x1f\x9d': _("packed, but not with gzip, bz2, xz, zip or tar"),
    rb"\x89PNG|\xff\xd8\xff|GIF8": _("a picture"),
    rb"\{\\rtf": _("an RTF document"),
    rb"\s*(?:### )?[0-9]{5}[a-z]M2\.0|\s*### ": _("MAB2"),
    rb"[0-9]{9} (?:FMT|LDR|001)   L ": _("Aleph sequential MARC"),
    rb"""[\s\[]*b?["']<[?A-Za-z]""": _("XML in quotation marks, as Python prints a string"),
    _PICA_PRINT: _("the display of `pica print`"),
}
Found = tuple[str, int]
"""A format, and where its first record begins, after a title or a comment."""


def wide_encoding(head: bytes) -> str:
    """UTF-16 or UTF-32, by the byte-order mark or by the zero bytes between ASCII characters."""
    for encoding in _WIDE if b"\0" in head[:200] else ():
        sample = head[:200].decode(encoding, "replace")
        if sample[:1] == "\ufeff" or (len(sample) > 3 and sum("\t" <= c < "\x7f" for c in sample) > 0.8 * len(sample)):
            return encoding
    return ""


def narrow_encoding(head: bytes) -> str:
    """UTF-8 or a code page, or nothing if these bytes do not tell."""
    fitting, unfitting = count_utf8(head)
    if 2 * fitting >= unfitting:
        return "utf-8" if fitting else ""
    delimiter = re.search(_LINE + _PICA_TAG + rb" ([\x9f\xc4])", head)  # WinIBW's ƒ gives the code page away
    return Guess({b"\x9f": "cp850", b"\xc4": "mac-roman"}[delimiter[1]] if delimiter else "cp1252")


def _by_marks(head: bytes, wanted: str | None) -> Found | None:
    """The formats with control characters. Those in a line that begins as a field of text are part of its value."""
    if wanted == "marc":
        return "marc", 0
    leader = re.match(rb"\s{0,9}" + _LEADER, head)
    field = None if leader and not wanted else re.search(_PICA_TAG + rb"[ +-]\x1f", head)
    line = head.rfind(b"\n", 0, len(re.split(rb"[\x1e\x1f]", head, maxsplit=1)[0])) + 1
    if not wanted and any(re.match(_LINE + each, head[line:]) for each in _FIELDS.values()):
        return None
    if not wanted and (leader or re.search(rb"\x1d\s{0,9}" + _LEADER, head)):
        return "marc", 0
    if not field:
        return (wanted, 0) if wanted else None
    rest = head[field.end() :]
    if wanted == "import" or (not wanted and re.match(rb"[^\x1e\n]*\n", rest) and re.search(rb"\x1d[ \t\r]*\n", head)):
        return "import", max(head.find(b"\x1d", 0, field.start()), 0)
    end = re.search(rb"\x1e[ \t\r]*[\x1d\n]", rest) or re.search(rb"[\x1d\n]", rest)
    return ("binary", 0) if wanted == "binary" or (not wanted and end and 0x1D in end[0]) else ("normalized", line)


def _most_lines(head: bytes) -> str:
    for sample in (head[: 1 << 15], head):  # a preface may be long
        votes = {name: len(re.findall(_LINE + field, sample)) for name, field in _FIELDS.items()}
        if any(votes.values()):
            return max(votes, key=votes.__getitem__)
    return ""


def _by_lines(head: bytes, wanted: str | None) -> Found | None:
    """The formats with one field a line."""
    head = re.sub(BREAK, lambda found: b"\n".rjust(len(found[0])), head)
    name = wanted if wanted and wanted != "winibw" else _most_lines(head)
    if not wanted and name in ("", "pica3") and not re.search(_LINE + _GROUP, head):
        if re.search(_LINE + _MARC_TEXT, head):
            name = "marctext"
        elif re.search(_LINE + _OTHER_MARC_TEXT, head[: 1 << 15]):
            raise not_read(_("MARC as text"))
    if name not in ("mrk", "marctext") and (download := re.search(rb"(?m)^" + _INDENT + rb"SET:", head)):
        return "winibw" if name == "plain" else "winibw-pica3", download.start()
    first = re.search(_LINE + (_FIELDS[name] if name == "mrk" else rb"(?:[0-9]{3}|LDR |Eingabe:)"), head)
    return (name, first.start()) if name and first and b"\0" not in head[: first.start()] else None


def detect(head: bytes, wanted: str | None) -> Found:
    """The format of a file that starts like this. `wanted` is the user's word for it, which has the last say."""
    if not head.strip():
        raise Damaged(_("the file is empty"))
    if wanted in ("marcxml", "picaxml", "ppxml") or (not wanted and re.match(rb"[\s\[(]*<[?!A-Za-z]", head)):
        return "xml", len(head) - len(head.lstrip())
    for pattern, what in () if wanted else _FOREIGN.items():
        if re.match(pattern, head):
            raise not_read(what)
    if wanted in ("picajson", "marcjson") or (not wanted and re.match(_JSON, head)):
        from .jsonsplit import format_of

        return format_of(head, wanted), 0
    has_marks = wanted in ("marc", "normalized", "binary", "import") or (not wanted and re.search(rb"[\x1e\x1f]", head))
    if found := (has_marks and _by_marks(head, wanted)) or _by_lines(head, wanted):
        return found
    if not wanted and (preface := re.match(rb'(?s)[^<"\0]*+(?=<.*<[\w:]*subfield code="\w)', head)):
        return "xml", preface.end()
    if re.search(rb"[\0-\x08\x0e-\x19]", head):
        raise not_read(_("a binary file"))
    if re.match(rb"(?:[^\n]*[,;\t][^\n]*\n){2}", head[:4096]):
        raise not_read(_("a table (CSV) or other text"))
    raise not_read(_("text without any field such as 5400 or 045F"))
