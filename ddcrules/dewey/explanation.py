"""The result of explaining a number: which digits come from which component."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from .. import render
from ..notation import Notation, Number
from ..text import Lang, Text, _
from .doubts import Doubt
from .rows import Row, Zeros
from .strip import Segment

Verdict = Literal["exact", "plausible", "conflict"]


class Subdivision(NamedTuple):
    """The zeros before a standard subdivision."""

    after: Number
    at: int
    """Where they begin in the number's digits."""
    zeros: int
    usual: Zeros | None
    follows_base: bool

    @property
    def is_odd(self) -> bool:
        return self.zeros not in (self.usual.counts if self.usual else (0,))

    @property
    def is_wrong(self) -> bool:
        """Real groups too often differ by one zero from a recalled row, or lack one after an addition, to say so."""
        if self.usual is None or not self.is_odd:
            return False
        too_many = self.zeros - max(self.usual.counts)
        return too_many > 1 or (self.usual.ground != "recall" and (too_many > 0 or self.follows_base))


@dataclass(frozen=True, repr=False)
class Explanation:
    """The best-supported reading of a group. The segments' digits, joined, are the number without its point."""

    number: Number
    verdict: Verdict
    segments: tuple[Segment, ...]
    unappended: tuple[Notation, ...] = ()
    """Components that are stored but give no digits."""
    wrong_base: Number | None = None
    """The stored base, if the number cannot be built on it."""
    misfits: tuple[tuple[Notation | None, Notation | None], ...] = ()
    """In any other conflict: each stored component that does not fit, with the one that the number has instead.
    The first is None where nothing is stored, the second where the digits imply nothing."""
    ground: str = ""
    """What the instruction rests on that a misfit contradicts."""
    doubts: tuple[Doubt, ...] = field(default=(), compare=False)
    subdivisions: tuple[Subdivision, ...] = field(default=(), compare=False)
    spare: tuple[Notation, ...] = ()
    """Of the unappended, those that could not be appended: malformed ones, and bases that do not begin the number."""
    rows: tuple[Row | Zeros, ...] = field(default=(), compare=False)
    """The rows of the table that the group agrees with."""
    against: tuple[Row | Zeros, ...] = field(default=(), compare=False)
    """Those that it contradicts."""

    @property
    def patterns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(segment.pattern for segment in self.segments if segment.pattern))

    @property
    def assumptions(self) -> tuple[Text, ...]:
        """What a reading takes for granted, unless components or base do not fit."""
        if self.misfits or self.wrong_base:
            return ()
        found = [doubt.assumption for doubt in self.doubts]
        odd = [each for each in self.subdivisions if each.is_odd]
        found += [_("extra zeros after {after}: {count}", after=each.after, count=each.zeros) for each in odd]
        for each in self.unappended:
            only_stored = _("{each} is stored but not appended, as under standing room", each=each)
            found.append(_("{each} has no part in the number", each=each) if each in self.spare else only_stored)
        return tuple(found)

    def as_dict(self, lang: Lang = "en") -> dict[str, Any]:
        """The keys of `explain --format jsonl`."""
        return {
            "number": self.number.text,
            "verdict": self.verdict,
            "unappended": [str(component) for component in self.unappended],
            "segments": [segment.as_dict() for segment in self.segments],
            "assumptions": [text.to(lang) for text in self.assumptions],
        }

    def text(self, lang: Lang = "en", colour: bool = False) -> str:
        return render.terminal.explanation(self, lang, colour)

    def html(self, lang: Lang = "en") -> str:
        return render.html("results.html", "explanation", lang, self)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()
