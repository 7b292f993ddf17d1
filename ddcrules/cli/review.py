"""`ddcrules review`: the rows that are worth looking up in WebDewey."""

import json
from pathlib import Path

import click

from ..dewey.house import House
from ..formats.table import csv_line
from ..house import sheet
from ..house.review import Review
from ..scheme import Scheme
from . import language, options
from .inputs import Inputs, input_options, say
from .writing import put, writing_to


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.formats("text", "jsonl", "xlsx", "csv")
@options.house
@options.scheme
@input_options
@options.output
@options.lang
def review(files: tuple[str, ...], form: str, house: House | None, scheme: Scheme | None, output: Path | None) -> None:
    """List the unconfirmed rows of our table that a catalogue's groups rest on, the most used first.

    Look them up in WebDewey and note the answers in the spreadsheet (-o review.xlsx); `ddcrules house FILE --answers
    review.xlsx` then writes them into your house file.
    """
    records, lang = Inputs(files, classified_only=True), language()
    with writing_to(output, *files) as stream:
        found = Review(records, house, scheme)
        if form == "xlsx":
            sheet.write(stream, found, lang)
        elif form == "csv":
            headings = [column.heading.to(lang) for column in sheet.COLUMNS.values()]
            stream.write("".join(map(csv_line, [headings, *sheet.cells(found, lang)])).encode("utf-8-sig"))
        else:
            for at, usage in enumerate(found.usages, 1):
                put(stream, json.dumps(usage.as_dict(lang)) if form == "jsonl" else f"{at}. {usage.text(lang)}\n")
    for line in found.summary():
        say(line)
    records.finish()
