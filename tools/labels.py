"""Renew the labels' data: the names of the ISO codes in labels.txt and, from a source file, the GND's headings.

The source is a table, parted by tabs and perhaps gzipped, with the columns number (636.7 or 1--0711), match (exact or
close: CrissCross's degrees of determinacy 4 and 3) and heading.
"""

import argparse
import csv
import gzip
import re
from collections import Counter, defaultdict
from itertools import groupby
from pathlib import Path

from babel import Locale

from ddcrules.dewey.labels import GND, OURS
from ddcrules.notation import Notation, parse_notation

HEAD = """\
# German subject headings of the Gemeinsame Normdatei (GND), by the Dewey number that DNB's cataloguers linked to them
# in the project CrissCross. They are not the DDC's captions. The GND and the links are those of the Deutsche
# Nationalbibliothek, under CC0. Links from gbv/cocoda-mappings, headings from invenio-subjects-gnd 2022.6.28.
# Written by tools/labels.py, in parts by main class and table:  digits | exact headings | close headings
"""


def _named(line: re.Match[str]) -> str:
    digits, code = line.groups()
    en, de = ((each.languages if code.islower() else each.territories)[code] for each in (Locale("en"), Locale("de")))
    return f"{digits} | {en} | {de} | {code}"


def with_names(text: str) -> str:
    """Babel has the names, but is not there in the browser."""
    return re.sub(r"(?m)^(\d+) \|.*\|.*\| (\w+)$", _named, text)


def _part(notation: Notation) -> str:
    return notation.table or notation.digits[0]


def headings(source: Path) -> str:
    """A number's broadest heading comes first: the one with which most other headings end, and then the shortest."""
    found: dict[Notation, dict[str, set[str]]] = defaultdict(lambda: {"exact": set(), "close": set()})
    with (gzip.open if source.suffix == ".gz" else open)(source, "rt", encoding="utf-8", newline="") as file:
        for line, row in enumerate(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE), 2):
            notation, match, heading = parse_notation(row.get("number") or ""), row.get("match"), row.get("heading")
            if not (notation.well_formed and match in ("exact", "close") and re.fullmatch("[^|;]+", heading or "")):
                raise SystemExit(f"{source}, line {line}: expected a number, exact or close, and a heading")
            found[notation][match].add(heading)
    names = {name.lower() for matches in found.values() for each in matches.values() for name in each}
    endings = Counter(name[start:] for name in names for start in range(len(name)))

    def listed(names: set[str]) -> str:
        return "; ".join(sorted(names, key=lambda name: (-endings[name.lower()], len(name), name)))

    text = HEAD
    for part, notations in groupby(sorted(found, key=lambda each: (_part(each), each.digits)), _part):
        text += f"\n[{part}]\n"
        text += "".join(" | ".join([each.digits, *map(listed, found[each].values())]) + "\n" for each in notations)
    return text


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?", type=Path, help="the table of GND headings")
    if source := parser.parse_args().source:
        GND.write_bytes(gzip.compress(headings(source).encode(), mtime=0))
    OURS.write_text(with_names(OURS.read_text("utf-8")), "utf-8")
