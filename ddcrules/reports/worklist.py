"""The work list: findings as a spreadsheet, with a column in which a cataloguer decides."""

from collections.abc import Iterable
from typing import IO, Any, NamedTuple

from ..checking import Finding
from ..dewey.strip import Segment
from ..formats.decoding import line_of, title_of
from ..record import Record
from ..render.words import ROLES
from ..text import Lang, Text, _, printable
from . import baseline
from .tally import NOUNS, group_of, kind_of, short

VERSION = "v1"
"""Each row's code starts with it, so that it survives sorting, copying and saving in another format."""
MOST_ROWS = 1_000_000
"""A sheet holds hardly more. The list goes on in the next."""
LONGEST = 2000
"""Characters in a cell."""
ACCEPT, REJECT = _("accept"), _("reject")


class Column(NamedTuple):
    heading: Text
    width: int


RECORD = Column(_("Record"), 13)
PROPOSAL = Column(_("Proposal"), 25)
DECISION = Column(_("Decision"), 15)
CODE = Column(_("Code (do not change)"), 40)
COLUMNS = (
    RECORD, Column(_("Title"), 28), Column(_("Full number"), 22), Column(_("Stored"), 33), Column(_("Level"), 11),
    Column(_("Finding"), 48), PROPOSAL, DECISION, Column(_("Remark"), 24), Column(_("Rule"), 26),
    Column(_("Source"), 20), Column(_("File"), 22), Column(_("Line"), 9), CODE,
)  # fmt: skip
_WIDTHS = tuple(column.width for column in COLUMNS)
_LETTERS = {column: chr(ord("A") + at) for at, column in enumerate(COLUMNS)}


def proposal(finding: Finding, lang: Lang) -> str:
    """The fields that would go and come."""
    if finding.fix is None or not finding.field:
        return ""
    lines = []
    for old, new in ((finding.field, finding.fix), *finding.also):
        lines += [_("remove: {field}", field=old.typed or old)] if old.subfields and old not in new else []
        lines += [_("add: {field}", field=field) for field in new if field != old]
    return _lines([line.to(lang) for line in lines])


def _lines(lines: list[str]) -> str:
    text = "\n".join(map(printable, lines))
    return text if len(text) <= LONGEST else f"{text[:LONGEST]} …"


def _source(segment: Segment, lang: Lang) -> str:
    name = segment.component if segment.component and segment.role != "base" else ROLES[segment.role][0].to(lang)
    return f"{name}{'?' * segment.doubtful}"


def _digits(finding: Finding, lang: Lang) -> list[str]:
    """The digit strip in one line, as a cell cannot align it."""
    segments = finding.explanation.segments if finding.explanation else ()
    parts = [f"{each.digits} ({_source(each, lang)})" for each in segments]
    return [" · ".join(parts)] if parts else []


def rows(file: str, record: Record, findings: list[Finding], lang: Lang) -> list[list[str]]:
    """One for each finding of a record, in the order of `COLUMNS`."""
    name, now, found = _lines([" ".join(title_of(record).split())]), baseline.state(record), []
    for finding in findings:
        group = group_of(record, finding)
        stored = group.fields if group else [finding.field] if finding.field else []
        found.append(
            [
                _lines([record.name]),
                name,
                _lines([str(group.number)] if group and group.number else []),
                _lines([field.typed or str(field) for field in stored]),
                NOUNS[kind_of(finding.rule)][0].to(lang),
                _lines([finding.title.to(lang), finding.message.to(lang), *_digits(finding, lang)]),
                proposal(finding, lang),
                "",
                _("Certain: is corrected unless you reject it.").to(lang) if finding.certain else "",
                finding.rule,
                finding.source.to(lang),
                short(file),
                str(line_of(record, finding.field) or ""),
                f"{VERSION}-{now}-{baseline.key(record, finding)}",
            ]
        )
    return found


class WorkList:
    """Takes rows as they come and holds none in memory. Every cell is text, so 920.0 stays and no formula runs."""

    def __init__(self, lang: Lang) -> None:
        from ..formats.table import spreadsheets

        self.book, self.lang, self.count = spreadsheets().Workbook(write_only=True), lang, 0
        from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill

        for name, font, fill in (("head", Font("Calibri", 11, b=True), "DDDDDD"), ("body", Font("Calibri", 11), ""),
                                 ("decision", Font("Calibri", 11), "FFF2CC")):  # fmt: skip
            style = NamedStyle(name, font, number_format="@", alignment=Alignment(vertical="top", wrap_text=True))
            style.fill = PatternFill("solid", fill) if fill else PatternFill()
            self.book.add_named_style(style)
        self.sheet: Any = None
        self.row = 0
        """The last that was written in the last sheet."""

    def _append(self, sheet: Any, values: list[str], styles: list[str], widths: Iterable[int] = _WIDTHS) -> None:
        """The row's height is estimated, as LibreOffice does not fit it to the text on opening."""
        from openpyxl.cell import WriteOnlyCell

        cells = [WriteOnlyCell(sheet, value or None) for value in values]
        for cell, style in zip(cells, styles, strict=False):
            cell.data_type, cell.style = "s", style
        lines = max(
            sum(len(line) // (width - 2) + 1 for line in value.split("\n"))
            for value, width in zip(values, widths, strict=True)
        )
        self.row += 1
        sheet.row_dimensions[self.row].height = min(15 * lines + 4, 400)
        sheet.append(cells)
        sheet.row_dimensions.clear()

    def _new_sheet(self, name: Text) -> Any:
        self.row = 0
        return self.book.create_sheet(name.to(self.lang))

    def _begin(self) -> None:
        from openpyxl.worksheet.datavalidation import DataValidation

        self.sheet = sheet = self._new_sheet(_("Work list"))
        for column, letter in _LETTERS.items():
            sheet.column_dimensions[letter].width = column.width
        sheet.freeze_panes = "B2"
        choice = f'"{ACCEPT.to(self.lang)},{REJECT.to(self.lang)}"'
        cells = f"{_LETTERS[DECISION]}2:{_LETTERS[DECISION]}{MOST_ROWS + 1}"
        sheet.data_validations.append(DataValidation("list", choice, allow_blank=True, sqref=cells))
        self._append(sheet, [column.heading.to(self.lang) for column in COLUMNS], ["head"] * len(COLUMNS))

    def add(self, rows: list[list[str]]) -> None:
        styles = ["decision" if column is DECISION else "body" for column in COLUMNS]
        for row in rows:
            if not self.count % MOST_ROWS:
                self._begin()
            self._append(self.sheet, row, styles)
            self.count += 1
            self.sheet.auto_filter.ref = f"A1:{_LETTERS[CODE]}{self.row}"

    def save(self, stream: IO[bytes], summary: str) -> None:
        """A last sheet says how to use the list, and what the run covered."""
        from shutil import copyfileobj
        from tempfile import TemporaryFile

        if not self.count:
            self._begin()
        sheet = self._new_sheet(_("About this check"))
        sheet.column_dimensions["A"].width = 130
        advice = _(
            "Choose “{accept}” or “{reject}” in the column “{decision}”. `ddcrules fix FILE --decisions THIS-LIST` "
            "applies the accepted proposals to the records that have not changed since. A proposal that you edit is "
            "not applied: correct such a record by hand.",
            accept=ACCEPT,
            reject=REJECT,
            decision=DECISION.heading,
        )
        for text in [advice.to(self.lang), "", *summary.split("\n")]:
            self._append(sheet, [_lines([text])], ["body"], [130])
        with TemporaryFile() as file:  # zipfile goes back in what it has written, which not every stream can
            self.book.save(file)
            file.seek(0)
            copyfileobj(file, stream)

    def close(self) -> None:
        """End the sheets of a list that was not saved, which openpyxl would complain of at exit."""
        for sheet in self.book.worksheets:
            if not sheet.closed:
                sheet.close()
