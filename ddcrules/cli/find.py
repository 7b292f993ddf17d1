"""`ddcrules find`: records by component and index key."""

import json
from collections.abc import Callable
from pathlib import Path

import click

from .. import search
from ..formats.decoding import is_unreadable
from ..formats.files import open_output
from ..record import Record
from ..text import _, printable
from . import options
from .inputs import Inputs, input_options, say
from .writing import put


def _shown(record: Record) -> str:
    lines = [*str(record).split("\n"), *map(str, record.plain)]
    return "".join(printable(line) + "\n" for line in lines if line)


_FORMATS: dict[str, Callable[[Record], str]] = {
    "text": _shown,
    "jsonl": lambda record: json.dumps({"record": record.name} | search.index_document(record)),
    "ppn": lambda record: printable(record.name),
}


@click.command(cls=options.WithNotations)
@click.argument("query")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--format",
    "form",
    type=click.Choice(list(_FORMATS)),
    default="text",
    show_default=True,
    help="PICA3, index documents, or record numbers.",
)
@input_options
@options.output
@options.lang
def find(query: str, files: tuple[str, ...], form: str, output: Path | None) -> None:
    """Select records by component and index key. FILE may be - for standard input.

    \b
    'T2--43* AND T1--092'       T2--43 or below, and T1--092, anywhere in the record
    'GROUP(T2--43* AND 330*)'   both in the same group
    'base:34* NOT (T1--* OR T2--*)'
    'ddo:830.9 OR kla:"SS 5514"'

    Keys: number, base, schedule, table; ddo, ddy, ddh, ddw, ddt (the default); kla, sys, akl, hkl, dkl (5450).
    A final * or ? takes in all that lies below: 550* is 550-559, 550.* is 550 and its subdivisions.
    """
    finds_unclassified = any(search.find(query, [Record()]))
    records = Inputs(files, classified_only=not finds_unclassified)
    found = 0
    with open_output(output, files) as stream:
        for record in search.find(query, (record for record in records if not is_unreadable(record))):
            put(stream, _FORMATS[form](record))
            found += 1
    say(_("{found} of {count} records found", found=found, count=records.count))
    records.finish()
