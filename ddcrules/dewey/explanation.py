"""The result of explaining a number: which digits come from which component."""

from dataclasses import dataclass
from os.path import commonprefix
from typing import Any, Literal, NamedTuple

from .. import render
from ..notation import Notation, Number
from ..text import Lang, Text
from .strip import Segment
from .zeros import Zeros

Verdict = Literal["exact", "plausible", "conflict"]

_INSIDE = "place-in-history", "place-in-law"


class Doubt(NamedTuple):
    """Digits that may be right, but only by something that the table of instructions does not have."""

    kind: Literal["finer", "loose", "unlisted", "guessed", "chained", "bypassed"]
    after: Number
    """The number before them."""
    digits: str
    component: Notation | None = None
    ground: str = ""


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
    assumptions: tuple[Text, ...] = ()
    """What a `plausible` reading takes for granted."""
    wrong_base: Number | None = None
    """The stored base, if the number cannot be built on it."""
    misfits: tuple[tuple[Notation | None, Notation | None], ...] = ()
    """In any other conflict: each stored component that does not fit, with the one that the number has instead.
    The first is None where nothing is stored, the second where the digits imply nothing."""
    ground: str = ""
    """What the instruction rests on that a misfit contradicts."""
    doubts: tuple[Doubt, ...] = ()
    subdivisions: tuple[Subdivision, ...] = ()

    @property
    def patterns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(segment.pattern for segment in self.segments if segment.pattern))

    def swallowed_by(self, base: Number) -> Notation | None:
        """The first component, if the base holds more of it than a class that is not built does.

        Such a class may end in the beginning of a standard subdivision (720.9 and T1--092), in one digit of anything
        else (641.591 and T2--1822), or in the country of a place (943.6 and T2--43612).
        """
        at = 0
        for each in self.segments:
            if each.component and each.role != "base":
                held = len(commonprefix([base.digits, self.number.digits])) - at
                most = len(each.digits) - 1 if each.component.table == "T1" or each.pattern in _INSIDE else 1
                return each.component if held > (0 if "bridge" in each.pattern else most) else None
            at += len(each.digits)
        return None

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
