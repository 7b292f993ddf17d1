"""A finding: one fault in one record, as text, as HTML and as data."""

from collections import Counter
from dataclasses import dataclass
from html import escape
from typing import Any

from ..citation import cite
from ..dewey.explanation import Explanation
from ..dewey.strip import strip_html, strip_lines
from ..dewey.table import GROUNDS
from ..record import Field
from ..registry import RULES, Level
from ..repair import Repair
from ..text import Lang, Text, _, no_formulas, printable

LEVEL_STYLES = {  # label, terminal colour, colour on a page
    "error": (_("error"), 31, "#e0443e"),
    "warning": (_("warning"), 31, "#e0443e"),
    "info": (_("info"), 36, "#2f7ed8"),
}
QUESTION_STYLE = _("question"), 33, "#d98e04"
LONGEST = 400
"""Characters of a message or value that are shown. Only a damaged field has more."""

NotEvaluated = Counter[tuple[str, Text]]
"""How often each rule could not be evaluated, by rule and reason."""


def _clip(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[: LONGEST // 2]} … {text[-LONGEST // 2 :]}"


@dataclass(frozen=True, slots=True, repr=False)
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
    rests_on: tuple[str, ...] = ()
    """The ids of the rows of the table that it depends on."""

    @property
    def source(self) -> Text:
        return cite(self.clause)

    @property
    def title(self) -> Text:
        return RULES[self.rule].title

    @property
    def is_question(self) -> bool:
        return RULES[self.rule].question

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
            "value": _clip(field.content) if field and field.subfields else None,
            "message": _clip(self.message.to(lang)),
            "source": self.source.en,
            "clause": self.clause,
            "fix": None if self.fix is None else [str(each) for each in self.fix],
            "certain": self.certain,
            "title": self.title.to(lang),
            "question": self.is_question,
            "ground": self.ground or None,
            "also": [{"field": str(old), "fix": [str(each) for each in new]} for old, new in self.also],
            "repairs": [each.as_dict(lang) for each in self.repairs],
        }

    @property
    def _style(self) -> tuple[Text, int, str]:
        return QUESTION_STYLE if self.is_question else LEVEL_STYLES[self.level]

    def _place(self, lang: Lang) -> str:
        field = f"{self.field.spec.pica3} ({self.field.pica_plus})" if self.field else ""
        origin = self.origin and (f"MARC {self.origin}" if self.origin.isdigit() else f"K10plus {self.origin}")
        return "  ".join(filter(None, [f"{_('record').to(lang)} {_clip(self.record)}", field, origin]))

    def _advice(self, lang: Lang) -> tuple[str, str]:
        """The correction, if there is one, and the source."""
        source = f"{_('source').to(lang)}: {self.source.to(lang)}"
        if self.ground:
            source += f"; {_('rests on {ground}', ground=GROUNDS[self.ground]).to(lang)}"
        if self.fix is None:
            return "", source
        label = _("fix") if self.certain else _("proposal")
        changes = [" | ".join(map(str, self.fix)) or _("remove the field").to(lang)]
        for old, new in self.also:
            fields = " | ".join(map(str, new))
            change = _("{fields} for {old}", fields=fields, old=old) if new else _("remove {old}", old=old)
            changes.append(change.to(lang) if old.subfields else fields)
        return f"{label.to(lang)}: {_clip('; '.join(changes))}", source

    def text(self, lang: Lang = "en", colour: bool = False) -> str:
        code = self._style[1]
        head = f"{LEVEL_STYLES[self.level][0].to(lang)}[{self.rule}]"
        strip = strip_lines(self.explanation.segments, lang, colour) if self.explanation else []
        return "\n".join(
            [
                printable(self._place(lang)),
                (f"\x1b[1;{code}m{head}\x1b[0m" if colour else head) + f": {printable(_clip(self.message.to(lang)))}",
                *(f"    {line}" for line in strip),
                "  " + printable("        ".join(filter(None, self._advice(lang)))),
            ]
        )

    def html(self, lang: Lang = "en", link: str = "") -> str:
        """Needs no style sheet, and takes the page's text colour. `link` is the address of its section's page."""
        label, __, colour = self._style
        fix, source = (escape(printable(part)) for part in self._advice(lang))
        title = escape(self.title.to(lang))
        if link:
            title = f'<a href="{escape(link)}" style="color:inherit;text-decoration:underline">{title}</a>'
        return (
            f'<div class="ddc-finding" style="border-left:4px solid {colour};background:{colour}14;padding:.35em .8em;'
            f'margin:.4em 0;line-height:1.5;overflow-wrap:anywhere"><div><b>{label.to(lang)}: {title}</b></div>'
            f"<div>{escape(printable(_clip(self.message.to(lang))))}</div>"
            + (strip_html(self.explanation.segments, lang) if self.explanation else "")
            + (f'<div style="font-family:monospace">{fix}</div>' if fix else "")
            + f'<div style="font-size:.85em;opacity:.8">{escape(printable(self._place(lang)))} · {source} · '
            f"<code>{self.rule}</code></div></div>"
        )

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return no_formulas(self.html())


def not_evaluated_lines(counts: NotEvaluated, lang: Lang = "en") -> list[str]:
    """One line for each reason, with the rules that it held up and how often."""
    rules: dict[Text, list[str]] = {}
    for (rule, reason), count in sorted(counts.items()):
        rules.setdefault(reason, []).append(f"{rule} ({count})")
    label = _("not evaluated").to(lang)
    return [f"{label}, {reason.to(lang)}: {', '.join(names)}" for reason, names in sorted(rules.items())]


class Findings(list[Finding]):
    """A list of findings that also knows which rules could not be evaluated."""

    def __init__(self, findings: list[Finding], not_evaluated: NotEvaluated, asked: bool = True) -> None:
        super().__init__(findings)
        self.not_evaluated = not_evaluated
        self._asked = asked  # whether the rules that raise questions were run

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self)) or "[]"

    def html(self, lang: Lang = "en", brief: bool = False) -> str:
        """`brief` leaves out what could not be evaluated."""
        colour, nothing = (
            ("#2e9e5b", _("No findings."))
            if self._asked
            else ("#888888", _("No findings at this level; questions were not asked."))
        )
        found = "".join(finding.html(lang) for finding in self) or (
            f'<div style="border-left:4px solid {colour};background:{colour}14;padding:.35em .8em;margin:.4em 0">'
            f"{nothing.to(lang)}</div>"
        )
        if brief or not (count := len({rule for rule, __ in self.not_evaluated})):
            return found
        label = _("Rules that could not be evaluated: {count}", count=count)
        lines = "".join(f"<div>{escape(line)}</div>" for line in not_evaluated_lines(self.not_evaluated, lang))
        return (
            f'{found}<details style="font-size:.85em;opacity:.8"><summary>{label.to(lang)}</summary>{lines}</details>'
        )

    def _repr_html_(self) -> str:
        return no_formulas(self.html())
