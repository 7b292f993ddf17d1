"""What a run found, in counts and a few examples. Its size does not grow with the input."""

from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath
from typing import NamedTuple

from ..record import Group, Record
from ..registry import LEVELS, RULES, Level
from ..rules import Finding
from ..rules.finding import NotEvaluated, not_evaluated_lines
from ..text import Lang, Text, _, no_formulas, printable

EXAMPLES = 3
"""How many findings of each rule are kept."""
NOUNS = {  # one, many
    "record": (_("record"), _("records")),
    "group": (_("group"), _("groups")),
    "finding": (_("finding"), _("findings")),
    "error": (_("error"), _("errors")),
    "warning": (_("warning"), _("warnings")),
    "info": (_("info"), _("infos")),
}


def figure(count: int, lang: Lang) -> str:
    return f"{count:,}".replace(",", "." if lang == "de" else ",")


def counted(count: int, noun: str, lang: Lang) -> str:
    return f"{figure(count, lang)} {NOUNS[noun][count != 1].to(lang)}"


def short(file: str) -> str:
    """A file's name for a report that is passed on: an absolute path is cut to its last part."""
    return printable(PurePath(file).name if PurePath(file).anchor else file)


def _main_class(group: Group) -> str:
    digit = group.number.text[:1] if group.number else ""
    return digit if "0" <= digit <= "9" else ""


class Example(NamedTuple):
    file: str
    finding: Finding
    fields: str
    """The group in which it lies, as PICA3."""


class Summary:
    """The result of `audit`. It prints as a table, shows as the report in Jupyter, and `html()` is the whole page.

    Its names with an underscore serve the batch runner and the report, and are not promised to programs.
    """

    def __init__(self, rules: Iterable[str] = ()) -> None:
        self.rules = tuple(rules)
        """The names of the rules that were run."""
        self.records = 0
        self.unreadable = 0
        self.findings: Counter[str] = Counter()
        """How many there are of each rule."""
        self.not_evaluated: NotEvaluated = Counter()
        self._files: Counter[str] = Counter()
        self._failures: list[Text] = []
        self._flagged = 0
        self._certain: Counter[str] = Counter()
        self._examples: dict[str, dict[Text, Example]] = {}
        self._cells: Counter[tuple[str, str, int | None]] = Counter()
        """By what is counted (`groups`, `flagged` groups, or findings of a level), main class and year entered."""

    @property
    def groups(self) -> int:
        return sum(count for (what, *__), count in self._cells.items() if what == "groups")

    def count(self, level: Level) -> int:
        """How many findings there are of a level."""
        if level not in LEVELS:
            raise ValueError(f"the level {level!r} is none of {LEVELS}")
        return sum(count for rule, count in self.findings.items() if RULES[rule].level == level)

    def _note(self, file: str, record: Record, findings: list[Finding]) -> None:
        year = record.entered.year if record.entered else None
        for group in record.groups:
            self._cells["groups", _main_class(group), year] += 1
        if not findings:
            return
        self._flagged += 1
        groups, flagged = {group.position: group for group in record.groups}, {}
        for finding in findings:
            within = groups.get(finding.field.spec.group or 0) if finding.field else None
            if within:
                flagged[within.position] = _main_class(within)
            self._cells[finding.level, _main_class(within) if within else "", year] += 1
            self.findings[finding.rule] += 1
            self._certain[finding.rule] += finding.certain
            if len(kept := self._examples.setdefault(finding.rule, {})) < EXAMPLES and finding.message not in kept:
                kept[finding.message] = Example(file, finding, str(within or finding.field or ""))
        self._cells.update(("flagged", main_class, year) for main_class in flagged.values())

    def _add(self, later: "Summary") -> None:
        """Take in the summary of the records that follow."""
        self.records += later.records
        self.unreadable += later.unreadable
        self._flagged += later._flagged
        self.findings.update(later.findings)
        self.not_evaluated.update(later.not_evaluated)
        self._files.update(later._files)
        self._certain.update(later._certain)
        self._cells.update(later._cells)
        for rule, examples in later._examples.items():
            kept = self._examples.setdefault(rule, {})
            for message, example in examples.items():
                if len(kept) < EXAMPLES:
                    kept.setdefault(message, example)

    def _levels(self) -> list[Level]:
        """Those of the rules that were run: of the others, nothing is known."""
        return [level for level in LEVELS if any(RULES[rule].level == level for rule in self.rules)]

    def _ranked(self) -> list[str]:
        """The rules with findings, the gravest and then the most frequent first."""
        return sorted(self.findings, key=lambda rule: (LEVELS.index(RULES[rule].level), -self.findings[rule], rule))

    def _totals(self, lang: Lang) -> str:
        read = counted(self.records, "record", lang)
        if self.unreadable:
            read += f" ({figure(self.unreadable, lang)} {_('unreadable').to(lang)})"
        found = ", ".join(counted(self.count(level), level, lang) for level in self._levels())
        return f"{read}, {counted(self.groups, 'group', lang)}: {found or _('no rule').to(lang)}"

    def text(self, lang: Lang = "en") -> str:
        """The totals, the findings by rule, and what was not evaluated."""
        width = len(figure(max(self.findings.values(), default=0), lang))
        rules = [
            f"  {figure(self.findings[rule], lang):>{width}} {NOUNS[RULES[rule].level][0].to(lang)}[{rule}]"
            for rule in self._ranked()
        ]
        return "\n".join([self._totals(lang), *rules, *not_evaluated_lines(self.not_evaluated, lang)])

    def html(self, lang: Lang = "en", *, page: bool = True) -> str:
        """The report as one self-contained page, or with `page=False` as a part of another page."""
        from .page import render

        return render(self, lang, page)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return no_formulas(self.html(page=False))
