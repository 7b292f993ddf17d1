"""The summary of a run as an HTML report: no script, no request, and about the same size for any input."""

import os
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .. import links
from ..citation import cite
from ..corpus import clauses
from ..registry import RULES
from ..render import environment, words
from ..text import Lang, _, printable
from .tally import EXAMPLES, KINDS, NOUNS, Tally, counted, figure, short

FILES = 12
"""How many files are named."""
YEARS = 30
"""The most rows in the chart of years. The first row takes in all earlier ones."""
FEW = 10
"""With fewer groups, a share gets no bar: one faulty group of one would dwarf the rest."""
NO_NUMBER = _("no number")
LINES = 15
"""The most fields that an example shows of its group."""
COLOURS = {kind: style.colour for kind, style in words.KINDS.items()} | {"error": "#a81d18"}
"""Errors are darker than warnings here, so that a chart tells them apart."""


class Row(NamedTuple):
    """A main class or a year, with its `groups`, its `flagged` groups, and its findings of each kind."""

    label: str
    counts: Counter[str]

    @property
    def findings(self) -> int:
        return sum(self.counts[kind] for kind in KINDS)

    @property
    def share(self) -> float:
        return self.counts["flagged"] / (self.counts["groups"] or 1)

    @property
    def telling(self) -> bool:
        """Whether its share can be compared with others."""
        return self.counts["groups"] >= FEW and self.label not in NO_NUMBER


def _rows(summary: Tally, place: Callable[[str, int | None], tuple[int, str]]) -> list[Row]:
    """`place` gives the rank and the label of the row to which a main class and year belong."""
    rows: dict[tuple[int, str], Counter[str]] = {}
    for (what, main_class, year), count in summary._cells.items():
        rows.setdefault(place(main_class, year), Counter())[what] += count
    return [Row(label, counts) for (__, label), counts in sorted(rows.items())]


def _by_class(summary: Tally, lang: Lang) -> list[Row]:
    none = 10, NO_NUMBER.to(lang)
    return _rows(summary, lambda digit, __: (int(digit), f"{digit}00–{digit}99") if digit else none)


def _by_year(summary: Tally, lang: Lang) -> list[Row]:
    years = sorted({year for __, __, year in summary._cells if year})
    cut = years[-YEARS] if len(years) > YEARS else 0

    def place(__: str, year: int | None) -> tuple[int, str]:
        if year is None:
            return 10_000, _("no date").to(lang)
        return (cut, _("up to {cut}", cut=cut).to(lang)) if year <= cut else (year, str(year))

    return _rows(summary, place)


def _percent(share: float, lang: Lang) -> str:
    """Never rounds a few to none, or nearly all to all."""
    text = "< 0.1" if 0 < share < 0.001 else "> 99.9" if 0.999 < share < 1 else f"{100 * share:.1f}"
    return f"{text.replace('.', ',')}\u00a0%" if lang == "de" else f"{text}%"


def _fields(text: str) -> str:
    lines = [printable(line) for line in text.split("\n")]
    shown = [line if len(line) <= words.LONGEST else f"{line[: words.LONGEST]} …" for line in lines[:LINES]]
    return "\n".join(shown + ["…"] * (len(lines) > LINES))


def render(summary: Tally, lang: Lang, page: bool) -> str:
    reasons: dict[str, list[tuple[str, int]]] = {}
    for (rule, reason), count in sorted(summary.not_evaluated.items()):
        reasons.setdefault(reason.to(lang), []).append((rule, count))
    found: Counter[str] = Counter()
    certain: Counter[str] = Counter()
    for (__, kind), count in summary._found.items():
        found[kind] += count
    for rule in summary.findings:
        certain[summary._kind(rule)] += summary._certain[rule]
    classes = _by_class(summary, lang)
    template = environment(lang).get_template("report.html")
    text = template.render(
        found_of=found,
        certain_of=certain,
        kinds=summary._run(),
        kind_of=summary._kind,
        summary=summary,
        workbench=os.environ.get(links.WORKBENCH) or links.LOCAL,
        page=page,
        classes=classes,
        years=_by_year(summary, lang),
        whole=Row("", sum((row.counts for row in classes), Counter())),
        reasons=sorted(reasons.items(), key=lambda pair: (-sum(count for __, count in pair[1]), pair[0])),
        figure=partial(figure, lang=lang),
        counted=partial(counted, lang=lang),
        percent=partial(_percent, lang=lang),
        cite=cite,
        clauses=clauses(),
        short=short,
        fields=_fields,
        RULES=RULES,
        COLOURS=COLOURS,
        NOUNS=NOUNS,
        FILES=FILES,
        FEW=FEW,
        EXAMPLES=EXAMPLES,
    )
    return text.lstrip() + "\n"
