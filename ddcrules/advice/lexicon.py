"""The lexicon: which bases and components a catalogue uses, and how often. It is stored as versioned JSON."""

import gzip
import json
import zlib
from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import log
from os import PathLike
from pathlib import Path

from ..dewey.explanation import Explanation
from ..dewey.moves import MOST_ZEROS
from ..notation import Notation, Number, significant
from ..record import Group
from ..text import Error, _, file_error

FORMAT, VERSION = "ddcrules-lexicon", 2
_COUNTS = {
    1: ("bases", "components", "built", "doubles"),
    2: ("bases", "components", "built", "doubles", "ways", "zeros"),
}
"""What each version of the file holds."""


@dataclass(eq=False, repr=False)
class Lexicon:
    """Counts by notation, as `str()` prints it."""

    bases: Counter[str] = field(default_factory=Counter)
    components: Counter[str] = field(default_factory=Counter)
    built: Counter[str] = field(default_factory=Counter)
    """Numbers one digit beyond their base. They were built, so neither they nor any below them is likely a base."""
    doubles: Counter[str] = field(default_factory=Counter)
    """The built one of two bases (guideline no. 6)."""
    ways: Counter[str] = field(default_factory=Counter)
    """How each number is stored, without what is not appended: `636.700943 = 636.7 T2--43`."""
    zeros: Counter[str] = field(default_factory=Counter)
    """The extra zeros that follow each class: `636.7 1`."""
    groups: int = 0
    skipped: int = 0
    """Groups that were left out, being ill-formed or in conflict."""

    def __repr__(self) -> str:
        return f"<lexicon of {self.groups} groups: {len(self.bases)} bases, {len(self.components)} other components>"

    @cached_property
    def classes(self) -> frozenset[str]:
        """The digits of every schedule number that was seen, and of the classes above it."""
        seen = [text.replace(".", "") for text in (*self.bases, *self.components) if text[:1] != "T"]
        return frozenset(digits[:end] for digits in seen for end in range(3, len(digits) + 1))

    @cached_property
    def thoroughness(self) -> float:
        """How surprising a base is that it has not seen, judged by the share of bases seen just once (Good-Turing)."""
        once = sum(count == 1 for count in self.bases.values())
        return -log((once + 1) / (self.bases.total() + 2))

    @cached_property
    def _sorted_ways(self) -> list[str]:
        return sorted(self.ways)

    def ways_of(self, number: Notation) -> Counter[tuple[str, ...]]:
        first, end = (bisect(self._sorted_ways, f"{number} {mark}") for mark in "=>")
        return Counter({tuple(way.split()[2:]): self.ways[way] for way in self._sorted_ways[first:end]})

    def usual_zeros(self, number: Number) -> int | None:
        """The count that at least three groups have after this class, and at least three in four."""
        counts = [self.zeros[f"{number} {count}"] for count in range(MOST_ZEROS + 1)]
        return counts.index(max(counts)) if max(counts) >= max(3, 0.75 * sum(counts)) else None

    def add(self, group: Group, reading: Explanation) -> None:
        number = reading.number
        self.ways[f"{number} = {' '.join(way_of(group, reading))}"] += 1
        self.zeros.update(f"{each.after} {each.zeros}" for each in reading.subdivisions)
        self.groups += 1
        base, *doubles = sorted(set(group.bases), key=lambda each: len(significant(each)))
        self.bases[base.text] += 1
        self.doubles.update(double.text for double in doubles)
        self.components.update({str(component) for component in (*group.schedule, *group.tables)})
        start = significant(base)
        if number.digits.startswith(start) and (rest := number.digits[len(start) :].lstrip("0")):
            self.built[Number.from_digits(number.digits[: len(number.digits) - len(rest) + 1]).text] += 1

    def dumps(self) -> str:
        counts = {name: dict(sorted(getattr(self, name).items())) for name in _COUNTS[VERSION]}
        head = {"format": FORMAT, "version": VERSION, "groups": self.groups, "skipped": self.skipped}
        return json.dumps(head | counts, indent=0) + "\n"


def way_of(group: Group, reading: Explanation) -> tuple[str, ...]:
    """The plainest base and the components that give digits. Bridges and doubles may be stored or not."""
    used = [each.component for each in reading.segments if each.role in ("schedule", "table")]
    leads_on = [first for first, second in pairwise(reading.segments) if second.pattern == "stored-bridge"]
    added = {str(each) for each in used if each not in [segment.component for segment in leads_on]}
    return min(group.bases, key=lambda base: len(significant(base))).text, *sorted(added)


def require_lexicon(lexicon: object) -> None:
    if not isinstance(lexicon, Lexicon | None):
        raise Error(_("lexicon takes what learn(records) or read_lexicon(path) gives, not {value!r}", value=lexicon))


def read_lexicon(path: str | PathLike[str]) -> Lexicon:
    """Read what `ddcrules learn` wrote, plain or gzipped."""
    try:
        raw = Path(path).read_bytes()
    except OSError as error:
        raise file_error(path, error) from None
    try:
        data = json.loads(gzip.decompress(raw) if raw.startswith(b"\x1f\x8b") else raw)
    except (ValueError, OSError, EOFError, RecursionError, zlib.error):
        data = None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise Error(_("{path}: not a lexicon, or one cut short; `ddcrules learn` makes one", path=path))
    if (version := data.get("version")) not in tuple(_COUNTS):
        raise Error(
            _(
                "{path}: lexicon version {version} is not known; this release reads up to version {other_version}",
                path=path,
                version=version,
                other_version=VERSION,
            )
        )
    names = _COUNTS[data["version"]]
    for name in names:
        if not isinstance(data.get(name), dict) or not all(type(n) is int and n >= 0 for n in data[name].values()):
            raise Error(_("{path}: “{name}” does not hold counts", path=path, name=name))
    counts: dict[str, Counter[str]] = {name: Counter(data[name]) for name in names}
    return Lexicon(**counts, groups=data.get("groups", 0), skipped=data.get("skipped", 0))
