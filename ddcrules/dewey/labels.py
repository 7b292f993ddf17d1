"""What common numbers mean, in plain and unofficial words. labels.toml holds them."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

from ..notation import Notation, Number, TableNumber, significant
from ..text import Text, _

FILE = Path(__file__).with_name("labels.toml")
_SCHEDULES = "schedules"


@cache
def _tables() -> dict[str, dict[str, dict[str, str]]]:
    return tomllib.loads(FILE.read_text("utf-8"))


def label(notation: Notation) -> Text | None:
    """A number's own label, or else the one that it lies within."""
    if not notation.well_formed:
        return None
    rows, digits = _tables()[notation.table or _SCHEDULES], significant(notation)
    above = next((digits[:end] for end in range(len(digits), 0, -1) if digits[:end] in rows), "")
    if not (row := rows.get(above)):
        return None
    named = rows[row.get("within", above)]
    text = Text(named["en"], named["de"])
    return text if above == digits and named is row else _("within: {label}", label=text)


def plain_words(text: str) -> list[str]:
    """The words of a text as a search compares them: Thüringen, thuringen and THUERINGEN are the same."""
    bare = "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))
    return re.findall(r"\w+", re.sub("(?<=[aou])e", "", bare))


@cache
def _index() -> list[tuple[Notation, list[str]]]:
    return [
        (Number.from_digits(digits) if table == _SCHEDULES else TableNumber(table, digits), plain_words(row[lang]))
        for table, rows in _tables().items()
        for digits, row in rows.items()
        for lang in ("en", "de")
        if lang in row
    ]


def named(name: str) -> list[Notation]:
    """The numbers whose label, in either language, is just this."""
    words = plain_words(name)
    return list(dict.fromkeys(notation for notation, each in _index() if each == words))


def look_up(typed: str) -> list[Notation]:
    """The numbers whose label has words that begin as the typed ones do, the shortest labels first."""
    words = plain_words(typed)
    found = [pair for pair in _index() if words and all(any(w.startswith(word) for w in pair[1]) for word in words)]
    return list(dict.fromkeys(notation for notation, __ in sorted(found, key=lambda pair: len("".join(pair[1])))))
