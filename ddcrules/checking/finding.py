"""A finding: one fault in one record, as text, as HTML and as data."""

import dataclasses
from collections import Counter
from typing import Any

from .. import render
from ..citation import cite
from ..dewey.explanation import Explanation
from ..dewey.rows import GROUNDS, Row, Zeros
from ..dewey.sentences import basis, sentence
from ..record import Field
from ..registry import RULES, Level
from ..repair import Repair
from ..text import Lang, Text, _, no_formulas

NotEvaluated = Counter[tuple[str, Text]]
"""How often each rule could not be evaluated, by rule and reason."""


@dataclasses.dataclass(frozen=True, slots=True, repr=False)
class Finding:
    record: str
    """The record number, or `#N` for the Nth record of a file."""
    rule: str
    level: Level
    clause: str
    message: Text
    field: Field | None = None
    """The field at fault. It has no subfields if the fault is that it is missing."""
    origin: str = ""
    """The field of the input, if that is MARC or K10plus."""
    fix: tuple[Field, ...] | None = None
    """The fields that should take its place, where they are known."""
    certain: bool = False
    """The fix needs no judgement."""
    explanation: Explanation | None = None
    also: tuple[tuple[Field, tuple[Field, ...]], ...] = ()
    """Other fields that must change with it, each with those that take its place."""
    ground: str = ""
    """What the fact about the DDC rests on, if the finding depends on one."""
    repairs: tuple[Repair, ...] = ()
    """What the group may have been meant to be: at most three, the best first. `fix` and `also` describe the first."""
    table_rows: tuple[Row | Zeros, ...] = dataclasses.field(default=(), compare=False)
    """The rows of the table that it depends on."""
    typed: str = ""
    """What stands in the `origin`, for a fault that lies in none of DNB's fields."""

    @property
    def rests_on(self) -> tuple[str, ...]:
        """The ids of these rows."""
        return tuple(row.id for row in self.table_rows)

    @property
    def rows(self) -> tuple[Text, ...]:
        """Each of them as a sentence, with what it rests on."""
        return tuple(_("{text} ({detail})", text=sentence(row), detail=basis(row)) for row in self.table_rows)

    @property
    def source(self) -> Text:
        return cite(self.clause)

    @property
    def basis(self) -> Text | None:
        """Its ground in words."""
        return GROUNDS[self.ground] if self.ground else None

    @property
    def title(self) -> Text:
        return RULES[self.rule].title

    @property
    def is_question(self) -> bool:
        return RULES[self.rule].question and self.level == "info"

    @property
    def ours(self) -> bool:
        """It rests on our estimate, and not on DNB's documents alone."""
        return RULES[self.rule].ours

    def as_dict(self, lang: Lang = "en") -> dict[str, Any]:
        """The keys of `check --format jsonl`. A list of these makes a pandas or Polars frame."""
        field = self.field
        return {
            "record": self.record,
            "group": field.spec.group if field else None,
            "rule": self.rule,
            "level": self.level,
            "field": field.spec.pica3 if field else None,
            "pica": field.pica_plus if field else None,
            "origin": self.origin or None,
            "value": render.words.clip(field.content)
            if field and field.subfields
            else render.words.clip(self.typed) or None,
            "message": render.words.clip(self.message.to(lang)),
            "source": self.source.en,
            "clause": self.clause,
            "fix": None if self.fix is None else [str(each) for each in self.fix],
            "certain": self.certain,
            "title": self.title.to(lang),
            "question": self.is_question,
            "ground": self.ground or None,
            "also": [{"field": str(old), "fix": [str(each) for each in new]} for old, new in self.also],
            "repairs": [each.as_dict(lang) for each in self.repairs],
            "rests_on": list(self.rests_on),
        }

    def text(self, lang: Lang = "en", colour: bool = False, *, repairs: bool = True) -> str:
        return render.terminal.finding(self, lang, colour, repairs)

    def html(self, lang: Lang = "en", link: str = "", *, repairs: bool = True) -> str:
        """Needs no style sheet, and takes the page's text colour. `link` is the address of its section's page."""
        return render.html("results.html", "finding", lang, self, link, repairs)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return no_formulas(self.html())


class Findings(list[Finding]):
    """A list of findings that also knows which rules could not be evaluated."""

    def __init__(self, findings: list[Finding], not_evaluated: NotEvaluated, asked: bool = True) -> None:
        super().__init__(findings)
        self.not_evaluated = not_evaluated
        self._asked = asked  # whether the rules that raise questions were run

    def __repr__(self) -> str:
        return render.terminal.findings(self) or "[]"

    def html(self, lang: Lang = "en", brief: bool = False) -> str:
        """`brief` leaves out what could not be evaluated."""
        return render.html("results.html", "findings", lang, self, brief, self._asked)

    def _repr_html_(self) -> str:
        return no_formulas(self.html())
