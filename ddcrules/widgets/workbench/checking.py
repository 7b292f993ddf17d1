"""The view that checks what is pasted or uploaded."""

import re

from ipywidgets import HTML, Button, Checkbox, FileUpload, Select, Textarea

from ...corpus import Case, case
from ...dewey.lexicon import Lexicon
from ...formats import parse
from ...record import Record
from ...rules.finding import LEVEL_STYLES
from ...scheme import Scheme
from ...text import Error, Lang, _, printable
from ..views import fields_html, hint_html
from .pieces import aside, folded, heading, supposed_html
from .report import record_html, suggestions_html
from .upload import Upload, check_upload
from .view import View, box, offer, show, usual_edition

EXAMPLE = "einzelablage-2.models-unsplit"
MOST_PASTED = 10
MOST_FIELDS = 60
_BARE = re.compile(r"(?:\[(\w+)\]\s*)?([0-9]{3}(?:[./'][0-9./']*)?)")
_BEGUN = re.compile(r"(?:\n5(?:4[0-5]?)?|(?:\A|\n)54[0-5][0-4](?: (?:\[\w*\]?|-?(?:T[1-6]?[ABC]?-*)?))?)\Z")
"""A last line that ends before its notation begins."""
_OPEN = _("Open a file")
_HOW = _(
    "Paste or type fields, one on each line, such as 5400 [DDC23ger]636.700943, then 5401 636.7, then 5403 "
    "-T2--43. A bare number, such as 346.43045, gets suggestions for its components."
)


class Checking(View):
    title = _("Check")

    def __init__(self, lang: Lang, scheme: Scheme | None, lexicon: Lexicon | None) -> None:
        super().__init__(lang)
        self._scheme, self._lexicon = scheme, lexicon
        self._supposed: Scheme | None = None
        self._upload: Upload | None = None
        self._picked: Record | None = None
        self.fields = self.control(
            Textarea(rows=9, _dom_classes=["ddc-fields"]),
            self._edited,
            description=_("Fields from WinIBW, or a bare number"),
        )
        self.file = self.control(FileUpload(icon=""), self._uploaded, description=_OPEN, tooltip=_OPEN)
        self.clear = self.control(Button(), self._cleared, description=_("Clear"))
        self.corrected = self.control(
            Checkbox(True, indent=False),
            description=_("Apply the proposed correction"),
        )
        self.supposed = self.control(
            Checkbox(True, indent=False),
            description=_("Use what the example knows of WebDewey"),
        )
        self.summary = HTML()
        self.records = self.control(Select(rows=9), self._pick, description=_("Records of the file"))
        buttons = box("ddc-row", self.file, self.clear)
        side = box("ddc-side", self.fields, buttons, self.corrected, self.supposed, self.summary, self.records)
        self.children = [box("ddc-split", side, box("ddc-main", self.result))]
        self.take(case(EXAMPLE))

    def take(self, example: Case) -> None:
        def load() -> None:
            self._cleared()
            self.fields.value, self._supposed, self.supposed.value = example.input, example.webdewey, True

        self.update(load)

    def _edited(self) -> None:
        self._picked = self.records.value = None

    def _cleared(self) -> None:
        self._upload = self._picked = self._supposed = None
        self.fields.value, self.summary.value, self.records.options = "", "", ()

    def _uploaded(self) -> None:
        for file in self.file.value:
            self._cleared()
            self.result.value = hint_html(self.say(_("The file is being checked …")))
            self._upload = check_upload(file["name"], bytes(file["content"]), file["size"], self._scheme)
            self._list(self._upload, 0 if self._upload.listed else None)
            self._pick()
        self.file.value = ()

    def _pick(self) -> None:
        if self._upload and self.records.value is not None:
            self._picked = self._upload.listed[self.records.value][0]
            self.fields.value = str(self._picked)

    def _list(self, upload: Upload, chosen: int | None) -> None:
        labels = []
        for record, findings in upload.listed:
            found = dict.fromkeys(f"{LEVEL_STYLES[each.level][0].to(self.lang)} {each.rule}" for each in findings)
            labels.append(f"{printable(record.name)}: {', '.join(found) or self.say(_('no findings'))}")
        offer(self.records, [(label, at) for at, label in enumerate(labels)], chosen)
        errors, warnings, infos = (upload.levels[level] for level in LEVEL_STYLES)
        counts = self.say(
            _(
                "Records: {count}<br>Errors: {errors}, warnings: {warnings}, infos: {infos}",
                count=upload.count,
                errors=errors,
                warnings=warnings,
                infos=infos,
            ),
        )
        notes = "".join(hint_html(note.to(self.lang)) for note in upload.notes)
        self.summary.value = heading(upload.name) + f"<p>{counts}</p>" * bool(upload.count) + notes

    def draw(self) -> str:
        show(self.supposed, self._supposed)
        show(self.records, self._upload and self._upload.listed)
        if self._upload:
            self._list(self._upload, self.records.value)
        text, html, scheme = self.fields.value, "", self._scheme
        if self._supposed and self.supposed.value:
            html, scheme = supposed_html(self.lang), self._supposed
        if not self._picked and (begun := _BEGUN.search(text)):
            text = text[: begun.start()]
            note = self.say(
                _("The last line is not finished, and not checked yet."),
            )
            html += hint_html(note)
        return html + self._answer(text.strip(), scheme)

    def _answer(self, text: str, scheme: Scheme | None) -> str:
        how = hint_html(_HOW.to(self.lang))
        if bare := _BARE.fullmatch(text):
            return suggestions_html(bare[2], bare[1] or usual_edition(scheme), 1, self.lang, scheme, self._lexicon)
        try:
            records = [self._picked] if self._picked else parse(text)
        except Error as error:
            cause = error.text.to(self.lang).removeprefix("<input>: ")
            return how + aside(f"{self.say(_('Not readable so far'))}: {cause}") * bool(text)
        records = [record for record in records if record.fields or record.problems]
        if len(records) < 2:
            return self._report(records[0], scheme) if records else how
        html = "".join(
            folded(printable(self.say(_("Record ")) + record.name), self._report(record, scheme), True)
            for record in records[:MOST_PASTED]
        )
        more = self.say(
            _(
                "The first {most_pasted} of {count} records are shown. Open them as a file to check them all.",
                most_pasted=MOST_PASTED,
                count=len(records),
            ),
        )
        return hint_html(more) * (len(records) > MOST_PASTED) + html

    def _report(self, record: Record, scheme: Scheme | None) -> str:
        if (count := len(record.fields)) > MOST_FIELDS:
            return hint_html(
                self.say(
                    _(
                        "This record has {count} classification fields; up to "
                        "{most_fields} are shown here. Is the empty "
                        "line between records missing?",
                        count=count,
                        most_fields=MOST_FIELDS,
                    ),
                )
            )
        return record_html(record, self.lang, scheme, self.corrected.value) + "".join(
            suggestions_html(
                str(group.number),
                group.edition or usual_edition(scheme),
                group.position,
                self.lang,
                scheme,
                self._lexicon,
            )
            for group in record.groups
            if len(group.fields) == 1 and group.number and group.number.well_formed
        )

    def still(self) -> str:
        return f"{fields_html(self.fields.value)}{self.result.value}"
