"""Check an uploaded file within limits, so that no file freezes the page; then filter and export its findings."""

import csv
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO, StringIO
from itertools import islice

from ...checking import Checker, Finding
from ...checking.fixing import applied
from ...dewey.labels import plain_words
from ...formats import read
from ...formats.decoding import title_of
from ...record import Record
from ...render import words
from ...text import Error, Lang, Text, _, printable
from .verdict import Outcome, outcome

MOST_BYTES = 50_000_000
MOST_RECORDS = 20_000
_STEP = 100
"""Records between two reports of progress."""
_COLUMNS = (
    _("Record"),
    _("Title"),
    _("Level"),
    _("Finding"),
    _("Field"),
    _("Message"),
    _("Fields with the proposal"),
    _("Source"),
)


@dataclass
class Checked:
    record: Record
    findings: list[Finding]
    outcome: Outcome

    @cached_property
    def title(self) -> str:
        return " ".join(title_of(self.record).split())

    @cached_property
    def words(self) -> str:
        """What a search looks at."""
        return " ".join(plain_words(f"{self.title} {self.record.name} {self.record}"))


@dataclass
class Upload:
    name: str
    count: int = 0
    checked: list[Checked] = field(default_factory=list)
    """The classified records: those with errors, then warnings, then questions, then the rest."""
    notes: list[Text] = field(default_factory=list)


def _rank(each: Checked) -> tuple[int, bool]:
    return ("wrong", "open", "right").index(each.outcome), all(found.level != "error" for found in each.findings)


def check_upload(name: str, content: bytes, size: int, checker: Checker, progress: Callable[[int], None]) -> Upload:
    """`content` is less than `size` if the browser sent only the start of the file."""
    upload, stream = Upload(name), BytesIO(content)
    stream.name = name

    def take(record: Record) -> None:
        upload.count += 1
        findings, unseen = checker.check(record), checker.take_not_evaluated()
        if record.fields or findings:
            upload.checked.append(Checked(record, findings, outcome(findings, unseen)))
        if not upload.count % _STEP:
            progress(upload.count)

    last = None  # is held back, since it may be one too many, or cut in two
    try:
        for record in islice(read(stream), MOST_RECORDS + 1):
            if last:
                take(last)
            last = record
    except Error as error:
        upload.notes.append(error.text)
    if last and (upload.count == MOST_RECORDS or len(content) < size):
        upload.notes.append(
            _(
                "The file is large: only its first {count} records were checked. The command “ddcrules check” "
                "takes files of any size.",
                count=upload.count,
            )
        )
    elif last:
        take(last)
    upload.checked.sort(key=_rank)
    return upload


def as_table(checked: Iterable[Checked], lang: Lang) -> str:
    """A row for each finding, and for each record that has none, as CSV that a German spreadsheet opens."""
    rows: list[list[str]] = [[each.to(lang) for each in _COLUMNS]]
    for each in checked:
        found = [
            [
                words.style(one).name.to(lang),
                one.title.to(lang),
                str(one.field or ""),
                one.message.to(lang),
                "" if one.fix is None else " | ".join(map(str, applied(each.record, one).fields)),
                one.source.to(lang),
            ]
            for one in each.findings
        ]
        rows += [[each.record.name, each.title, *rest] for rest in found or [[""] * 6]]
    text = StringIO()
    no_formula = ([re.sub(r"^(?=\s*[-+=@])", "'", printable(cell)) for cell in row] for row in rows)
    csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL).writerows(no_formula)
    return f"\ufeff{text.getvalue()}"
