"""What `suggest` answers."""

from dataclasses import dataclass
from html import escape
from typing import Any

from ..dewey.explanation import Explanation
from ..dewey.strip import strip_html, strip_lines
from ..notation import Number
from ..record import Group
from ..text import Lang, _

CAVEAT = _("Digits cannot show standing room: add by hand what is stored but not appended.")
_NONE = _("No pattern fits this number.")
_CONFIDENCE = _("confidence")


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
        strip = [f"    {line}" for line in strip_lines(self.explanation.segments, lang, colour)]
        return "\n".join([f"{_CONFIDENCE.to(lang)} {self.confidence:.2f}", *strip, str(self.group)])

    def html(self, lang: Lang = "en") -> str:
        return (
            '<div style="display:flex;flex-wrap:wrap;gap:.3em 1.5em;align-items:center;padding:.4em 0;'
            f'border-top:1px solid #8884"><div>{_CONFIDENCE.to(lang)} <b>{self.confidence:.2f}</b></div>'
            '<pre style="margin:0;min-width:20em;font-family:monospace;line-height:1.45;user-select:all">'
            f"{escape(str(self.group))}</pre>{strip_html(self.explanation.segments, lang)}</div>"
        )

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
        blocks = [f"{self.number}, {rank}: {each.text(lang, colour)}" for rank, each in enumerate(self, 1)]
        return "\n\n".join(blocks) or f"{self.number}: {_NONE.to(lang)}"

    def html(self, lang: Lang = "en") -> str:
        note = (CAVEAT if self else _NONE).to(lang)
        return "".join(each.html(lang) for each in self) + f'<div style="font-size:.85em;opacity:.8">{note}</div>'

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()
