"""`ddcrules convert`: the same records in another form."""

import json
from collections import Counter
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import IO, Any

import click

from ..formats import write
from ..formats.blocks import DIALECTS
from ..formats.files import open_output
from ..formats.writing import TARGETS, not_carried
from ..record import Dialect, Record
from ..text import Text, _, printable
from . import options
from .inputs import Inputs, input_options, say

SHOWN = 10
"""How many losses of one kind are listed before they are only counted."""


class _Terminal(BytesIO):
    """Spells out control characters, so that a record cannot steer the terminal. It is given whole records."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream

    def write(self, data: Any) -> int:
        return self.stream.write("\n".join(map(printable, data.decode(errors="replace").split("\n"))).encode())


def _write_index(records: Inputs, stream: IO[bytes]) -> None:
    from ..search import index_document

    for record in records:
        if record.fields or record.plain:
            stream.write(json.dumps(index_document(record)).encode() + b"\n")


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--to", required=True, type=click.Choice([*TARGETS, "index"]), help="The form to write.")
@click.option("--to-dialect", type=click.Choice(DIALECTS), help="Whose PICA to write.  [default: the first input's]")
@click.option("--all-losses", is_flag=True, help=f"List every loss, not only the first {SHOWN} of each kind.")
@input_options
@options.output
@options.lang
def convert(files: tuple[str, ...], to: str, to_dialect: Dialect | None, all_losses: bool, output: Path | None) -> None:
    """Write records in another form. FILE may be - for standard input.

    Among the PICA+ forms (plain, normalized, picaxml, picajson), and between marc and marcxml, all other fields pass
    through. Across these families, and from or to pica3, only the record's number, type, dates and classification
    fields (5400-5444, 5450) are carried. Classification that the target cannot hold, such as 54X4 in MARC or a
    doubled base in K10plus's 045H, is reported on standard error, and the other fields that stay behind are counted.

    jsonl gives a line for each group; index gives a document for Solr or Elasticsearch for each classified record.
    """
    records = Inputs(files, classified_only=to == "index")
    losses: Counter[Text] = Counter()
    dropped: Counter[str] = Counter()

    def report(record: Record, loss: Text) -> None:
        kind = Text(loss.en.rpartition(": ")[2], loss.de.rpartition(": ")[2])
        losses[kind] += 1
        if all_losses or losses[kind] <= SHOWN:
            place = f"{records.name}  {record.name}"
            say(_("{place}  lost {loss}", place=place, loss=loss))

    def counted() -> Iterator[Record]:
        for record in records:
            if fields := not_carried(record, to):
                dropped["fields"] += fields
                dropped["records"] += 1
            yield record

    refused = 0
    with open_output(output, files) as file:
        stream = _Terminal(file) if file.isatty() else file
        if to == "index":
            _write_index(records, stream)
        else:
            refused = write(counted(), to, stream, dialect=to_dialect, on_loss=report)
    for kind, count in losses.items():
        if count > SHOWN and not all_losses:
            more = count - SHOWN
            say(_("{more} more lost (see --all-losses): {kind}", more=more, kind=kind))
    if dropped:
        line = _(
            "not carried to {to}: titles and other fields ({fields} in {records} of {count} records)",
            to=to,
            fields=dropped["fields"],
            records=dropped["records"],
            count=records.count,
        )
        say(line)
    records.unreadable += refused
    records.finish()
