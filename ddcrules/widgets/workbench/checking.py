"""The view that checks what is pasted or uploaded."""

import re
from time import monotonic

from ipywidgets import Button, Checkbox, Textarea

from ...checking import Checker, Findings, check
from ...checking.finding import NotEvaluated
from ...corpus import Case, case
from ...dewey.lexicon import Lexicon
from ...formats import parse
from ...record import Record
from ...scheme import Scheme
from ...text import Error, Lang, _, printable
from ..explorers import USE_WEBDEWEY
from ..views import fields_html, hint_html
from .listing import Listing
from .pieces import aside, folded, supposed_html, words_html
from .report import record_html, suggestions_html
from .upload import check_upload
from .verdict import unseen_html, verdict_html
from .view import View, box, show, usual_edition

EXAMPLE = "einzelablage-2.models-unsplit"
MOST_PASTED = 10
MOST_FIELDS = 60
_BARE = re.compile(r"(?:\[(\w+)\]\s*)?([0-9]{3}(?:[./'][0-9./']*)?)")
_BEGUN = re.compile(r"(?:\n5(?:4[0-5]?)?|(?:\A|\n)54[0-5][0-4](?: (?:\[\w*\]?|-?(?:T[1-6]?[ABC]?-*)?))?)\Z")
"""A last line that ends before its notation begins."""
_HOW = _(
    "Paste or type fields, one on each line, such as 5400 [DDC23ger]636.700943, then 5401 636.7, then 5403 "
    "-T2--43. A bare number, such as 346.43045, gets suggestions for its components."
)


class Checking(View):
    def __init__(self, lang: Lang, scheme: Scheme | None, lexicon: Lexicon | None) -> None:
        super().__init__(lang)
        self._scheme, self._lexicon = scheme, lexicon
        self._supposed: Scheme | None = None
        self._picked: Record | None = None
        self.fields = self.control(
            Textarea(rows=9, _dom_classes=["ddc-fields"]),
            self._edited,
            description=_("Fields from WinIBW, or a bare number"),
        )
        self.file = self.file_button(_("Open a file"), self._uploaded)
        self.clear = self.control(Button(), self._cleared, description=_("Clear"))
        self.corrected = self.control(Checkbox(True, indent=False), description=_("Apply the proposed correction"))
        self.supposed = self.control(Checkbox(True, indent=False), description=USE_WEBDEWEY)
        self.listing = Listing(self, self._pick)
        buttons = box("ddc-row", self.file, self.clear)
        side = box("ddc-side", self.fields, buttons, self.corrected, self.supposed)
        self.children = [self.listing.box, box("ddc-split", side, box("ddc-main", self.result))]
        self.take(case(EXAMPLE))

    def take(self, example: Case) -> None:
        def load() -> None:
            self._cleared()
            self.fields.value, self._supposed, self.supposed.value = example.input, example.webdewey, True

        self.update(load)

    def _edited(self) -> None:
        self._picked = None
        self.listing.release()

    def _cleared(self) -> None:
        self._picked = self._supposed = None
        self.fields.value = ""
        self.listing.open(None)

    def _uploaded(self, name: str, content: bytes, size: int) -> None:
        told = 0.0

        def progress(count: int) -> None:
            nonlocal told
            if monotonic() - told > 0.25:
                told, said = monotonic(), self.say(_("The file is being checked: {count} records so far", count=count))
                self.result.value = f'<label class="ddc-progress">{said}<progress></progress></label>'

        self._cleared()
        self.listing.draw()
        progress(0)
        checker = Checker(scheme=self._scheme, lexicon=self._lexicon, level="info")
        self.listing.open(check_upload(name, content, size, checker, progress))

    def _pick(self, record: Record) -> None:
        self._picked, self.fields.value = record, str(record)

    def draw(self) -> str:
        show(self.supposed, self._supposed)
        self.listing.draw()
        text, html, scheme = self.fields.value, "", self._scheme
        if self._supposed and self.supposed.value:
            html, scheme = supposed_html(self.lang), self._supposed
        if begun := not self._picked and _BEGUN.search(text):
            text = text[: begun.start()]
            html += hint_html(self.say(_("The last line is not finished, and not checked yet.")))
        answer = self._answer(text.strip(), scheme, not begun)
        return html + answer + words_html(self.lang) * ("ddc-strip" in answer)

    def _answer(self, text: str, scheme: Scheme | None, finished: bool) -> str:
        how = hint_html(_HOW.to(self.lang))
        if bare := _BARE.fullmatch(text):
            return suggestions_html(bare[2], bare[1] or usual_edition(scheme), 1, self.lang, scheme, self._lexicon)
        try:
            records = [self._picked] if self._picked else parse(text)
        except Error as error:
            cause = error.text.to(self.lang).removeprefix("<input>: ")
            return how + aside(f"{self.say(_('Not readable so far'))}: {cause}") * bool(text)
        records = [record for record in records if record.fields or check(record, level="info")]
        if not records:
            return how
        found = [check(each, scheme=scheme, lexicon=self._lexicon, level="info") for each in records[:MOST_PASTED]]
        unseen = unseen_html(sum((each.not_evaluated for each in found), NotEvaluated()), self.lang)
        if len(records) == 1:
            return self._report(records[0], found[0], scheme, finished, unseen)
        html = unseen
        for record, findings in zip(records, found, strict=False):
            report = self._report(record, findings, scheme, finished or record is not records[-1])
            html += folded(printable(f"{self.say(_('Record'))} {record.name}"), report, opened=True)
        more = _(
            "The first {most_pasted} of {count} records are shown. Open them as a file to check them all.",
            most_pasted=MOST_PASTED,
            count=len(records),
        )
        return hint_html(self.say(more)) * (len(records) > MOST_PASTED) + html

    def _report(
        self, record: Record, findings: Findings, scheme: Scheme | None, finished: bool, unseen: str = ""
    ) -> str:
        if (count := len(record.fields)) > MOST_FIELDS:
            too_many = _(
                "This record has {count} classification fields; up to {most_fields} are shown here. Is the empty "
                "line between records missing?",
                count=count,
                most_fields=MOST_FIELDS,
            )
            return hint_html(self.say(too_many))
        html = verdict_html(findings, self.lang, finished) + unseen
        html += record_html(record, findings, self.lang, scheme, self._lexicon, self.corrected.value)
        for group in record.groups:
            if len(group.fields) == 1 and group.number and group.number.well_formed:
                edition = group.edition or usual_edition(scheme)
                html += suggestions_html(str(group.number), edition, group.position, self.lang, scheme, self._lexicon)
        return html

    def still(self) -> str:
        return f"{fields_html(self.fields.value)}{self.result.value}"
