"""The view that shows the corpus, section by section."""

from collections.abc import Callable
from functools import cache
from html import escape

from ipywidgets import HTML, Button, Select
from ipywidgets import Text as Line

from ...corpus import Case, case, cases, clauses, sections
from ...corpus.cases import KINDS
from ...dewey.labels import label, plain_words
from ...text import Lang, _
from ..views import fields_html, strips_html
from .pieces import aside, clause_html, findings_html, folded, heading, matches
from .verdict import unseen_html, verdict_html
from .view import View, box, offer, show

_FURTHER = {
    "errata": _("Misprints in the documents"),
    "plain": _("Dewey numbers without components"),
    "pattern": _("Patterns of number building"),
}


@cache
def _words(each: Case) -> str:
    """What a search looks at: titles, fields, and the labels of the table numbers, in both languages."""
    tables = (table for record in each.records for group in record.groups for table in group.tables)
    texts = [each.title, *filter(None, map(label, tables)), *(clauses()[name].section.title for name in each.clauses)]
    return " ".join(plain_words(" ".join([each.id, each.input, each.right or "", *(" ".join(text) for text in texts)])))


class Browsing(View):
    def __init__(self, lang: Lang, open_in: Callable[[str, Case], None]) -> None:
        super().__init__(lang)
        self.search = self.control(Line(), description=_("Search: word or notation"))
        self.section = self.control(Select(rows=9), description=_("Section"))
        self.case = self.control(Select(rows=9), description=_("Example"))
        self.to_check = self.control(
            Button(), lambda: open_in("check", case(self.case.value)), description=_("Edit the fields in “Check”")
        )
        self.to_build = self.control(
            Button(), lambda: open_in("build", case(self.case.value)), description=_("Follow the steps in “Build”")
        )
        self.head = HTML()
        main = box("ddc-main", self.head, box("ddc-row", self.to_check, self.to_build), self.result)
        self.children = [box("ddc-split", box("ddc-side", self.search, self.section, self.case), main)]
        self.update()

    def state(self) -> dict[str, str]:
        return {"example": self.case.value} if self.case.value else {}

    def restore(self, state: dict[str, str]) -> None:
        in_section = (each for each in cases().values() if each.section == state.get("section"))
        if wanted := cases().get(state.get("example", "")) or next(in_section, None):
            self.search.value, self.section.value = "", wanted.section
            offer(self.case, [("", wanted.id)], wanted.id)

    def _choose(self) -> Case | None:
        titles = {name: each.title for name, each in sections().items()} | _FURTHER
        options = []
        for name, title in titles.items():
            number = name.removeprefix("einzelablage-")
            options.append((f"{number}. " * (number != name) + title.to(self.lang), name))
        offer(self.section, options, self.section.value or options[0][1])
        typed, fits = self.search.value.strip(), matches(self.search.value)
        show(self.section, not typed)
        self.case.rows = 18 if typed else 9
        within = {
            name: each
            for name, each in cases().items()
            if (fits(_words(each)) if typed else each.section == self.section.value)
        }
        chosen = self.case.value if self.case.value in within else next(iter(within), "")
        offer(self.case, [(each.title.to(self.lang), name) for name, each in within.items()], chosen or None)
        return within.get(chosen)

    def draw(self) -> str:
        shown, lang = self._choose(), self.lang
        show(self.to_check, shown)
        show(self.to_build, shown and shown.steps)
        if not shown:
            self.head.value = ""
            return aside(self.say(_("Nothing fits.")))
        about = f"{shown.id}, {KINDS[shown.kind].to(lang)}"
        if shown.webdewey:
            about += self.say(_("; with what the example knows of WebDewey"))
        self.head.value = f"<h2>{escape(shown.title.to(lang))}</h2>{aside(about)}{fields_html(shown.input)}"
        html = strips_html([group for record in shown.records for group in record.groups], lang, shown.webdewey)
        findings = shown.check()
        html += heading(self.say(_("Findings"))) + verdict_html(findings, lang)
        html += unseen_html(findings.not_evaluated, lang) + findings_html(findings, lang)
        if shown.right:
            html += heading(self.say(_("Corrected"))) + fields_html(shown.right)
        if shown.clauses:
            html += heading(self.say(_("What the example shows")))
            html += "".join(clause_html(name, lang) for name in shown.clauses)
        every = "".join(clause_html(name, lang) for name, each in clauses().items() if each.section.id == shown.section)
        return html + folded(self.say(_("All clauses of the section")), every) * bool(every)

    def still(self) -> str:
        return f"{self.head.value}{self.result.value}"
