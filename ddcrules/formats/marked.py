"""Write a record from one text, in which 1F opens each subfield and 1E ends each field.

Normalized PICA+ is such a text, and ISO 2709 nearly so. A record that passes through is thus never taken apart into
fields, which would take most of the time. A MARC field is its tag, followed by what ISO 2709 holds of it.
"""

import json
import re
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate

from ..text import _
from .marc.fields_in import LEADER, whole_leader
from .syntax import CACHE, Damaged, RawField

_MARKS = re.compile("(\x1f.|\x1e[^\x1e\x1f]*\x1f.)", re.DOTALL)
_CODE = re.compile("\x1f(.)", re.DOTALL)


def of_marc(fields: list[RawField]) -> str:
    texts = [("\x1f" * bool(extra)).join([tag + extra, *map("".join, subfields)]) for tag, extra, subfields in fields]
    return "\x1e".join([*texts, ""])


def json_line(value: object) -> str:
    """JSON that stays one line even for readers that break lines at U+0085 and U+2028."""
    line = json.dumps(value, ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u2028\u2029]", lambda match: f"\\u{ord(match[0]):04x}", line) + "\n"


def _picajson(text: str) -> str:
    fields = map(_CODE.split, text.split("\x1e")[:-1])
    return json_line([[head[:4], head[5:-1] or None, *rest] for head, *rest in fields])


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _attributes(**values: str) -> str:
    return "".join(f' {key}="{_escaped(value).replace(chr(34), "&quot;")}"' for key, value in values.items() if value)


def _markup(is_marc: bool) -> Callable[[str], str]:
    @lru_cache(maxsize=CACHE)
    def markup(mark: str) -> str:
        """What ends one subfield and opens the next, in the same field or in a new one."""
        head, field = mark[1:-2], ""
        if mark[0] == "\x1e":
            more = {"ind1": head[3:4], "ind2": head[4:5]} if is_marc else {"occurrence": head[5:-1]}
            field = f"  </datafield>\n  <datafield{_attributes(tag=head[: 4 - is_marc], **more)}>\n"
        return f"</subfield>\n{field}    <subfield{_attributes(code=mark[-1])}>"

    return markup


_PICA_MARKUP, _MARC_MARKUP = _markup(is_marc=False), _markup(is_marc=True)


def _datafields(text: str, markup: Callable[[str], str]) -> str:
    if not text:
        return ""
    parts = _MARKS.split(f"\x1e{text[:-1]}")
    parts[::2] = _escaped("\x1e".join(parts[::2])).split("\x1e")
    parts[1::2] = map(markup, parts[1::2])
    return "".join(parts).removeprefix("</subfield>\n  </datafield>\n") + "</subfield>\n  </datafield>\n"


def _marcxml(text: str) -> str:
    """The leader and the control fields come first."""
    start = text.rfind("\x1e", 0, text.find("\x1f") if "\x1f" in text else None) + 1
    lines = ["<record>\n"]
    for field in text[:start].split("\x1e")[:-1]:
        name, tag = ("leader", "") if field[:3] == "LDR" else ("controlfield", field[:3])
        lines.append(f"  <{name}{_attributes(tag=tag)}>{_escaped(field[3:])}</{name}>\n")
    return f"{''.join(lines)}{_datafields(text[start:], _MARC_MARKUP)}</record>\n"


def _iso2709(text: str) -> str:
    """With its lengths counted in bytes of UTF-8."""
    fields = text.split("\x1e")[:-1]
    leader = whole_leader(fields.pop(0)[3:] if text.startswith("LDR") else LEADER)
    sizes = [len(field.encode(errors="replace")) - 2 for field in fields]
    *offsets, end = accumulate(sizes, initial=0)
    base = 25 + 12 * len(fields)
    if base + end >= 99_999 or max(sizes, default=0) > 9_999:
        raise Damaged(_("ISO 2709 holds no record over 99,999 bytes and no field over 9,999; MARCXML does"))
    directory = "".join(map("%.3s%04d%05d".__mod__, zip(fields, sizes, offsets, strict=True)))
    contents = "\x1e".join([directory, *[field[3:] for field in fields], "\x1d"])
    return f"{base + end + 1:05}{leader[5:12]}{base:05}{leader[17:]}{contents}"


WRITERS: dict[str, Callable[[str], str]] = {
    "plain": lambda text: text.replace("$", "$$").replace("\x1f", "$").replace("\x1e", "\n"),
    "normalized": lambda text: text + "\n",
    "picajson": _picajson,
    "picaxml": lambda text: f"<record>\n{_datafields(text, _PICA_MARKUP)}</record>\n",
    "marcxml": _marcxml,
    "marc": _iso2709,
}
