"""What numbers mean, in unofficial words: a library's own labels, the GND's headings, and ours.

labels.txt holds ours, and gnd-headings.txt.gz the headings. Each is in parts, and a part is read when first needed.
"""

import re
import unicodedata
import zlib
from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from ..notation import TABLES, Notation, Number, TableNumber, significant
from ..text import Text, _, verbatim

OURS = Path(__file__).with_name("labels.txt")
GND = Path(__file__).with_name("gnd-headings.txt.gz")
CREDIT = _("GND headings that DNB's project CrissCross linked to the number (CC0), not the DDC's captions")
LONGEST = 36
"""A second heading is shown only if both fit in so many letters."""
House = Mapping[Notation, Text]
Source = Literal["house", "gnd", "ours"]


class Label(NamedTuple):
    name: Text
    """The bare words. A GND heading is German only; the English is then ours, as far as we have one."""
    source: Source
    """Where the German comes from."""
    within: bool
    """The words name a broader number, in which this one lies."""
    text: Text
    """The words as they can stand alone: “gehört zu: Judentum (GND)”."""


@cache
def _text(file: Path) -> str:
    return zlib.decompress(file.read_bytes(), wbits=31).decode() if file is GND else file.read_text("utf-8")


@cache
def _part(file: Path, name: str) -> dict[str, str]:
    lines = _text(file).partition(f"\n[{name}]\n")[2].partition("\n\n")[0].splitlines()
    return {digits: rest for digits, __, rest in (line.partition(" | ") for line in lines)}


def labelled(table: str) -> Collection[str]:
    """The digits that have a label of our own in a table such as T2, or in "schedules"."""
    return [digits for digits, row in _part(OURS, table).items() if " | " in row]


@cache
def known_classes(first_digit: str) -> frozenset[str]:
    """The digits of the numbers in a main class that have a GND heading."""
    return frozenset(_part(GND, first_digit))


def _notation(table: str, digits: str) -> Notation:
    return TableNumber(table, digits) if table in TABLES else Number.from_digits(digits)


def _label(name: Text, source: Source, within: bool) -> Label:
    text = _("{heading} (GND)", heading=name) if source == "gnd" else name
    return Label(name, source, within, _("within: {label}", label=text) if within else text)


def _heading(notation: Notation, only_exact: bool) -> str:
    """A close heading may be narrower than its class, so it is given as one among others."""
    exact, __, close = _part(GND, notation.table or notation.digits[0]).get(notation.digits, "").partition(" | ")
    if exact or only_exact or not close:
        return exact.split("; ")[0]
    first, *more = close.split("; ")
    more = [each for each in more if first.lower() not in each.lower() and len(first + each) <= LONGEST]
    return ", ".join([first, *more[:1]]) + " u. a."


def _nearest(table: str, digits: str, house: House, with_gnd: bool) -> Label | None:
    """Only an exact heading stands for the numbers below it, or in place of a label of ours."""
    for end in range(len(digits), 0, -1):
        above, within = _notation(table, digits[:end]), end < len(digits)
        row = _part(OURS, table or "schedules").get(digits[:end])
        if above in house:
            return _label(house[above], "house", within)
        if with_gnd and (heading := _heading(above, only_exact=within or row is not None)):
            return _label(verbatim(heading), "gnd", within)
        if row and row.startswith("> "):
            found = _nearest(table, row[2:], house, with_gnd)
            return found and _label(found.name, found.source, within=True)
        if row is not None:
            return _label(Text(*row.split(" | ")[:2]), "ours", within) if row else None
    return None


def labelling(notation: Notation, house: House | None = None) -> Label | None:
    """The label of the number, or else of the nearest one above it, and whose it is."""
    if not notation.well_formed:
        return None
    place = notation.table, significant(notation), house or {}
    found = _nearest(*place, with_gnd=notation.table != "T2")
    if found and found.source == "gnd" and (ours := _nearest(*place, with_gnd=False)):
        return found._replace(name=Text(ours.name.en, found.name.de), text=Text(ours.text.en, found.text.de))
    return found


def label(notation: Notation, house: House | None = None) -> Text | None:
    """A number's label as it can stand alone."""
    found = labelling(notation, house)
    return found and found.text


def _folded(text: str) -> str:
    return re.sub("[\u0300-\u036f]|(?<=[aou])e", "", unicodedata.normalize("NFKD", text.casefold()))


def plain_words(text: str) -> list[str]:
    """The words of a text as a search compares them: Thüringen, thuringen and THUERINGEN are the same."""
    return re.findall(r"\w+", _folded(text))


@cache
def _index(file: Path) -> list[tuple[str, str, str]]:
    """The part, the digits and the folded words of each name in a file."""
    rows = [(part, *row) for part in re.findall(r"(?m)^\[(\w+)\]", _text(file)) for row in _part(file, part).items()]
    folded = _folded("\n".join(names for *__, names in rows)).split("\n")
    return [
        (part, digits, name)
        for (part, digits, __), names in zip(rows, folded, strict=True)
        if " | " in names
        for name in "; ".join(names.split(" | ")[:2]).split("; ")
    ]


def _matches(typed: str, house: House | None, *files: Path) -> list[tuple[Notation, list[str]]]:
    """The names in which the typed words occur, each with its number and its words."""
    if not (words := plain_words(typed)):
        return []
    found = [(notation, plain_words(name)) for notation, text in (house or {}).items() for name in text]
    for file in files:
        found += [(_notation(part, key), plain_words(name)) for part, key, name in _index(file) if words[0] in name]
    return [pair for pair in found if all(any(each.startswith(word) for each in pair[1]) for word in words)]


def named(name: str, house: House | None = None) -> list[Notation]:
    """The numbers whose label, in either language, is just this. A GND heading is only offered, by `look_up`."""
    words = plain_words(name)
    return list(dict.fromkeys(notation for notation, each in _matches(name, house, OURS) if each == words))


def look_up(typed: str, house: House | None = None) -> list[Notation]:
    """The numbers whose label or GND heading has words that begin as the typed ones do, the shortest names first."""
    found = sorted(_matches(typed, house, OURS, GND), key=lambda pair: len("".join(pair[1])))
    return list(dict.fromkeys(notation for notation, __ in found))
