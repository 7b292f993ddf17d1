"""Check an uploaded file within limits, so that no file freezes the page."""

from collections import Counter
from dataclasses import dataclass, field
from io import BytesIO
from itertools import islice

from ...formats import read
from ...record import Record
from ...rules import Checker, Finding
from ...scheme import Scheme
from ...text import Error, Text, _

MOST_RECORDS = 20_000
MOST_LISTED = 200


@dataclass
class Upload:
    name: str
    count: int = 0
    levels: Counter[str] = field(default_factory=Counter)
    listed: list[tuple[Record, list[Finding]]] = field(default_factory=list)
    """Records with their findings: those with errors, then warnings, then the rest."""
    notes: list[Text] = field(default_factory=list)


def _rank(findings: list[Finding]) -> list[bool]:
    levels = {finding.level for finding in findings}
    return [level not in levels for level in ("error", "warning", "info")]


def check_upload(name: str, content: bytes, size: int, scheme: Scheme | None) -> Upload:
    """`content` is less than `size` if the browser sent only the start of the file."""
    upload, checker, records = Upload(name), Checker(scheme=scheme, level="info"), list[Record]()
    stream = BytesIO(content)
    stream.name = name
    try:
        records += islice(read(stream), MOST_RECORDS + 1)
    except Error as error:
        upload.notes.append(error.text)
    if records and (len(records) > MOST_RECORDS or len(content) < size):
        records.pop()  # one too many, or cut in two
        upload.notes.append(
            _(
                "The file is large: only its first {count} records were checked. The command “ddcrules check” "
                "takes files of any size.",
                count=len(records),
            )
        )
    checked = [(record, checker.check(record)) for record in records if record.fields or record.problems]
    upload.count = len(records)
    upload.levels.update(finding.level for __, findings in checked for finding in findings)
    upload.listed = sorted(checked, key=lambda pair: _rank(pair[1]))[:MOST_LISTED]
    if len(checked) > MOST_LISTED:
        upload.notes.append(
            _(
                "{most_listed} of {count} classified records are listed, the gravest first.",
                most_listed=MOST_LISTED,
                count=len(checked),
            )
        )
    return upload
