"""What `audit` gives and `check` ends with: the counts of a run, as text and as the report."""

from collections.abc import Iterator
from functools import partial

from ..registry import LEVELS
from ..render import words
from ..render.terminal import painted
from ..text import Lang, _, no_formulas, printable
from .tally import KINDS, NOUNS, Tally, counted, figure


def _amber(text: str, colour: bool) -> str:
    return painted(text, f"1;{words.KINDS['question'].code}", colour)


class Summary(Tally):
    """The result of `audit`. It prints as a table, shows as the report in Jupyter, and `html()` is the whole page."""

    def _totals(self, lang: Lang, colour: bool) -> str:
        read = counted(self.records, "record", lang)
        if self.unreadable:
            read += f" ({figure(self.unreadable, lang)} {_('unreadable').to(lang)})"
        run = [kind.replace("question", "info") for kind in self._run()]
        found = [counted(self.count(level), level, lang) for level in LEVELS if level in run]
        if listed := sum(count for (__, kind), count in self._found.items() if kind == "question"):
            found[-1] += _(" (of which {questions})", questions=counted(listed, "question", lang)).to(lang)
        if self.questions:
            found.append(_amber(counted(self.questions, "asked", lang), colour))
        return f"{read}, {counted(self.groups, 'group', lang)}: {', '.join(found) or _('no rule').to(lang)}"

    def _notes(self, lang: Lang, colour: bool) -> Iterator[str]:
        amber = partial(_amber, colour=colour)
        if self._unlisted:
            yield amber(_("questions are counted but not listed; --level info lists them").to(lang))
        if self._known:
            yield _("findings hidden by the baseline: {count}", count=figure(self._known, lang)).to(lang)
        yield _(
            "records with groups: {groups}, with only plain Dewey numbers: {plain}, with neither: {neither}",
            groups=figure(self.records_with_groups, lang),
            plain=figure(self.records_plain, lang),
            neither=figure(self.records_without, lang),
        ).to(lang)
        if confirmed := self._confirmed():
            yield confirmed.to(lang)
        yield from words.not_evaluated(self.not_evaluated, lang)
        if missed := self._failures + self.unread:
            causes = [printable(cause.to(lang)) for cause in missed[:3]] + ["…"] * (len(missed) > 3)
            yield amber(_("files that could not be read: {count}", count=len(missed)).to(lang))
            yield from (f"  {cause}" for cause in causes)
        if alarm := self._alarm():
            yield amber(alarm.to(lang))

    def text(self, lang: Lang = "en", colour: bool = False) -> str:
        """The totals, the findings by rule, what the records held, and what was not evaluated."""
        width = len(figure(max(self.findings.values(), default=0), lang))
        rules = []
        for (name, kind), count in sorted(self._found.items(), key=lambda x: (KINDS.index(x[0][1]), -x[1], x[0])):
            line = f"  {figure(count, lang):>{width}} {NOUNS[kind.replace('question', 'info')][0].to(lang)}[{name}]"
            rules.append(_amber(f"{line} ({NOUNS[kind][0].to(lang)})", colour) if kind == "question" else line)
        return "\n".join([self._totals(lang, colour), *rules, *self._notes(lang, colour)])

    def html(self, lang: Lang = "en", *, page: bool = True) -> str:
        """The report as one self-contained page, or with `page=False` as a part of another page."""
        from .page import render  # Jinja is slow to import

        return render(self, lang, page)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return no_formulas(self.html(page=False))
