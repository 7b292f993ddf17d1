"""What `suggest` answers."""

from dataclasses import dataclass
from typing import Any

from .. import render
from ..dewey.explanation import Explanation
from ..notation import Number
from ..record import Group
from ..text import Lang


@dataclass(frozen=True, repr=False)
class Candidate:
    group: Group
    """The fields, ready to paste."""
    confidence: float
    """The estimated chance that DNB would store just these components."""
    explanation: Explanation

    def as_dict(self) -> dict[str, Any]:
        """The keys of a candidate in `suggest --format jsonl`."""
        stored = self.group.as_dict()
        return {key: stored[key] for key in ("base", "schedule", "tables")} | {
            "confidence": self.confidence,
            "fields": [str(field) for field in self.group.fields],
            "segments": [segment.as_dict() for segment in self.explanation.segments],
        }

    def text(self, lang: Lang = "en", colour: bool = False) -> str:
        return render.terminal.candidate(self, lang, colour)

    def html(self, lang: Lang = "en") -> str:
        return render.html("results.html", "candidate", lang, self)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()


class Suggestions(list[Candidate]):
    """Candidates for one number, the likeliest first."""

    def __init__(self, number: Number, candidates: list[Candidate]) -> None:
        super().__init__(candidates)
        self.number = number

    def text(self, lang: Lang = "en", colour: bool = False) -> str:
        return render.terminal.suggestions(self, lang, colour)

    def html(self, lang: Lang = "en") -> str:
        return render.html("results.html", "suggestions", lang, self)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()
