"""The view that shows the corpus, section by section."""

from collections.abc import Callable
from html import escape

from ipywidgets import HTML, Button, Select

from ...corpus import Case, case, cases, clauses, sections
from ...corpus.cases import KINDS
from ...text import Lang, _
from ..views import fields_html, strips_html
from .pieces import aside, clause_html, findings_html, folded, heading
from .view import View, box, offer, show

_FURTHER = {
    "errata": _("Misprints in the documents"),
    "pattern": _("Patterns of number building"),
}


class Browsing(View):
    title = _("Examples")

    def __init__(self, lang: Lang, to_check: Callable[[Case], None], to_build: Callable[[Case], None]) -> None:
        super().__init__(lang)
        self.section = self.control(Select(rows=12), description=_("Section"))
        self.case = self.control(Select(rows=12), description=_("Example"))
        self.to_check = self.control(
            Button(),
            lambda: to_check(case(self.case.value)),
            description=_("Edit the fields in “Check”"),
        )
        self.to_build = self.control(
            Button(),
            lambda: to_build(case(self.case.value)),
            description=_("Follow the steps in “Build”"),
        )
        self.head = HTML()
        main = box("ddc-main", self.head, box("ddc-row", self.to_check, self.to_build), self.result)
        self.children = [box("ddc-split", box("ddc-side", self.section, self.case), main)]
        self.update()

    def _choose(self) -> Case:
        titles = {name: each.title for name, each in sections().items()} | _FURTHER
        options = []
        for name, title in titles.items():
            number = name.removeprefix("einzelablage-")
            options.append((f"{number}. " * (number != name) + title.to(self.lang), name))
        offer(self.section, options, self.section.value or options[0][1])
        within = {name: each for name, each in cases().items() if each.section == self.section.value}
        chosen = self.case.value if self.case.value in within else next(iter(within))
        offer(self.case, [(each.title.to(self.lang), name) for name, each in within.items()], chosen)
        return within[chosen]

    def draw(self) -> str:
        shown, lang = self._choose(), self.lang
        show(self.to_build, shown.steps)
        about = f"{shown.id}, {KINDS[shown.kind].to(lang)}"
        if shown.webdewey:
            about += self.say(_("; with what the example knows of WebDewey"))
        self.head.value = f"<h2>{escape(shown.title.to(lang))}</h2>{aside(about)}{fields_html(shown.input)}"
        html = strips_html([group for record in shown.records for group in record.groups], lang, shown.webdewey)
        html += heading(self.say(_("Findings"))) + findings_html(shown.check(), lang)
        if shown.right:
            html += heading(self.say(_("Corrected"))) + fields_html(shown.right)
        if shown.clauses:
            html += heading(self.say(_("What the example shows")))
            html += "".join(clause_html(name, lang) for name in shown.clauses)
        every = "".join(clause_html(name, lang) for name, each in clauses().items() if each.section.id == shown.section)
        return html + folded(self.say(_("All clauses of the section")), every) * bool(every)

    def still(self) -> str:
        return f"{self.head.value}{self.result.value}"
