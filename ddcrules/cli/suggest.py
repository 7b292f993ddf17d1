"""`ddcrules suggest`: the components of a bare number."""

from collections import Counter
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import click

from ..building.candidates import Suggestions
from ..building.suggest import suggest as candidates_for
from ..formats.files import open_output
from ..render.words import CAVEAT
from ..reports.lines import csv_line
from ..text import Error, _, printable
from . import language, options
from .inputs import input_options, say
from .numbers import Asked, Numbers
from .writing import put, put_json, wants_colour

COLUMNS = ("record", "number", "rank", "confidence", "base", "schedule", "tables", "fields", "error")


def _csv(asked: Asked, found: Suggestions | None, error: str = "") -> bytes:
    """A row for each candidate, or one that says why there is none."""
    rows: list[list[Any]] = []
    for rank, each in enumerate(found or (), 1):
        parts = each.group.bases, each.group.schedule, each.group.tables, each.group.fields
        rows.append([rank, each.confidence, *([*map(str, part)] for part in parts), None])
    return "".join(csv_line([asked.record, asked.number, *row]) for row in rows or [[None] * 6 + [error]]).encode()


@click.command()
@click.argument("arguments", metavar="NUMBER... | FILE...", nargs=-1, required=True)
@click.option("--column", metavar="NAME|N", help="The column of a CSV or xlsx file that holds the numbers.")
@click.option("--id-column", metavar="NAME|N", help="The one that holds the record numbers.")
@options.lexicon
@options.scheme
@click.option("--limit", type=click.IntRange(1), default=3, show_default=True, metavar="N", help="Candidates a number.")
@options.edition
@options.group
@options.formats("text", "jsonl", "csv")
@input_options
@options.output
@options.lang
def suggest(
    arguments: tuple[str, ...],
    column: str | None,
    id_column: str | None,
    edition: str | None,
    position: int,
    form: str,
    output: Path | None,
    **more: Any,
) -> None:
    """Suggest the fields for numbers that have no stored components.

    FILE holds records in any format, or a table, or one number a line. It may be - for standard input.
    Whatever is no Dewey number is named on standard error, and gives status 1.
    """
    lang, numbers, scheme = language(), Numbers(arguments, column, id_column), more["scheme"]
    candidates = lru_cache(1024)(partial(candidates_for, **more))
    count: Counter[str] = Counter()
    with open_output(output, [*numbers.files, *options.also_read()]) as stream:
        stream.write(csv_line(COLUMNS).encode() if form == "csv" else b"")
        for asked in numbers:
            row = ({"record": asked.record} if asked.record else {}) | {"number": asked.number}
            own = asked.edition if asked.edition and (not scheme or scheme.covers(asked.edition)) else None
            try:
                found = candidates(asked.number, edition=edition or own, position=asked.position or position)
            except Error as error:
                say(error.text.at(asked.place) if asked.place.en else error.text)
                count["refused"] += 1
                if form == "jsonl":
                    put_json(stream, row | {"candidates": [], "error": error.text.to(lang)})
                stream.write(_csv(asked, None, error.text.to(lang)) if form == "csv" else b"")
                continue
            if asked.is_own_base and (not found or found[0].group.is_bare):
                continue
            count["numbers"] += 1
            if form == "jsonl":
                put_json(stream, row | {"candidates": [each.as_dict() for each in found]})
            elif form == "csv":
                stream.write(_csv(asked, found, _("No pattern fits this number.").to(lang)))
            else:
                head = f"{_('record').to(lang)} {printable(asked.record)}\n" if asked.record else ""
                put(stream, head + found.text(lang, wants_colour(stream)) + "\n")
    if not count:
        say(_("Nothing was suggested: the input holds no number that lacks its components."))
    elif form != "jsonl" and count["numbers"]:
        say(CAVEAT)
    numbers.inputs.unreadable += count["refused"]
    numbers.inputs.finish()
