"""The result of explaining a number: which digits come from which component."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..notation import Notation, Number
from ..text import Lang, Text
from .strip import strip_html, strip_text

Verdict = Literal["exact", "plausible", "conflict"]
SegmentRole = Literal["base", "schedule", "table", "bridge", "facet", "add-table", "unknown"]


class Segment(NamedTuple):
    """A run of digits with one role."""

    digits: str
    role: SegmentRole
    component: Notation | None = None
    """The stored component that gives the digits."""
    pattern: str = ""
    """The name of the pattern under which they stand here."""
    implied: Notation | None = None
    """For digits that nothing stored explains: the component that the number itself implies, if any."""
    caption: str = ""
    """The component's caption, from the user's scheme."""

    def as_dict(self) -> dict[str, Any]:
        more = {key: str(value) for key in ("pattern", "implied", "caption") if (value := getattr(self, key))}
        return {"digits": self.digits, "role": self.role, "component": self.component and str(self.component), **more}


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

    @property
    def patterns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(segment.pattern for segment in self.segments if segment.pattern))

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
        return strip_text(self, lang, colour)

    def html(self, lang: Lang = "en") -> str:
        return strip_html(self, lang)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()
