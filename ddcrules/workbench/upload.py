"""Check an opened file bit by bit and within limits, so that no file freezes the page; and tabulate its findings."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO, StringIO
from itertools import islice
from time import monotonic

from ..checking import Checker, Finding
from ..checking.fixing import applied
from ..dewey.labels import plain_words
from ..formats import read
from ..record import Record
from ..render.words import style
from ..text import Error, Lang, Text, _, printable
from .report import Outcome, outcome
from .visit import File

MOST_RECORDS = 20_000
SLICE = 0.3
"""Seconds of checking between two reports of progress."""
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
    def tags(self) -> set[str]:
        """The values of the filter that leave it."""
        return {"", self.outcome, *(each.rule for each in self.findings)}

    @cached_property
    def words(self) -> str:
        """What a search looks at."""
        return " ".join(plain_words(f"{self.record.title} {self.record.name} {self.record}"))


def _rank(each: Checked) -> tuple[int, bool]:
    return ("wrong", "open", "right").index(each.outcome), all(found.level != "error" for found in each.findings)


class Upload:
    def __init__(self, file: File, checker: Checker) -> None:
        self.name, self.count, self.done, self.is_cut = file.name, 0, False, False
        self.checked: list[Checked] = []
        """The classified records: those with errors, then warnings, then questions, then the rest."""
        self.error: Text | None = None
        self._checker, self._records = checker, self._read(file)

    def _read(self, file: File) -> Iterator[Record]:
        stream = BytesIO(file.content)
        stream.name = file.name
        last = None  # is held back, since it may be one too many, or cut in two
        try:
            for record in islice(read(stream), MOST_RECORDS + 1):
                if last:
                    yield last
                last = record
        except Error as error:
            self.error = error.text
        self.is_cut = bool(last) and (self.count == MOST_RECORDS or len(file.content) < file.size)
        if last and not self.is_cut:
            yield last

    def go_on(self) -> None:
        end = monotonic() + SLICE
        for record in self._records:
            self.count += 1
            findings, unseen = self._checker.check(record), self._checker.take_not_evaluated()
            if record.fields or findings:
                self.checked.append(Checked(record, findings, outcome(findings, unseen)))
            if monotonic() >= end:
                return
        self.checked.sort(key=_rank)
        self.done = True


def as_table(checked: Iterable[Checked], lang: Lang) -> str:
    """A row for each finding, and for each record that has none, as CSV that a German spreadsheet opens."""
    rows: list[list[str]] = [[each.to(lang) for each in _COLUMNS]]
    for each in checked:
        found = [
            [
                style(one).name.to(lang),
                one.title.to(lang),
                str(one.field or ""),
                one.message.to(lang),
                "" if one.fix is None else " | ".join(map(str, applied(each.record, one).fields)),
                one.source.to(lang),
            ]
            for one in each.findings
        ]
        rows += [[each.record.name, " ".join(each.record.title.split()), *rest] for rest in found or [[""] * 6]]
    text = StringIO()
    no_formula = ([re.sub(r"^(?=\s*[-+=@])", "'", printable(cell)) for cell in row] for row in rows)
    csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL).writerows(no_formula)
    return f"\ufeff{text.getvalue()}"
