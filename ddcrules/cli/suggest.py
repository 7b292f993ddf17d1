"""`ddcrules suggest`: the components of a bare number."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import IO, Any

import click

from ..building.candidates import Suggestions
from ..building.suggest import suggest as candidates_for
from ..formats.table import csv_line
from ..record import Group
from ..render.words import CAVEAT, NO_PATTERN
from ..reports import baseline, worklist
from ..text import Error, Lang, Text, _, printable
from . import language, options
from .inputs import Inputs, input_options, say
from .numbers import Asked, Numbers
from .writing import put, put_json, wants_colour, writing_to

COLUMNS = ("record", "number", "rank", "confidence", "base", "schedule", "tables", "fields", "error")


Answers = Iterator[tuple[Asked, Suggestions | Text]]
"""For each number its candidates, or why it is refused."""


def _list(stream: IO[bytes], form: str, answers: Answers, lang: Lang) -> None:
    stream.write(csv_line(COLUMNS).encode() if form == "csv" else b"")
    for asked, found in answers:
        candidates, error = ([], found.to(lang)) if isinstance(found, Text) else (found, "")
        if form == "jsonl":
            row = ({"record": asked.record} if asked.record else {}) | {"number": asked.number}
            answer = {"candidates": [each.as_dict() for each in candidates]}
            put_json(stream, row | answer | ({"error": error} if error else {}))
        elif form == "csv":
            rows: list[list[Any]] = [] if candidates else [[*[None] * 6, error or NO_PATTERN.to(lang)]]
            for rank, each in enumerate(candidates, 1):
                parts = each.group.bases, each.group.schedule, each.group.tables, each.group.fields
                rows.append([rank, each.confidence, *([*map(str, part)] for part in parts), None])
            stream.write("".join(csv_line([asked.record, asked.number, *cells]) for cells in rows).encode())
        elif not isinstance(found, Text):
            head = f"{_('record').to(lang)} {printable(asked.record)}\n" if asked.record else ""
            put(stream, head + found.text(lang, wants_colour(stream)) + "\n")


def _rows(answers: Answers, inputs: Inputs, known: baseline.Lines, lang: Lang) -> Iterator[list[str]]:
    for asked, found in answers:
        if not asked.source:
            raise Error(_("a work list is made of records; for bare numbers, use --format csv"))
        if not isinstance(found, Text):
            key, row = worklist.suggestion(inputs.name, *asked.source, found, lang)
            yield from [] if key in known else [row]


@click.command()
@click.argument("arguments", metavar="NUMBER... | FILE...", nargs=-1, required=True)
@click.option("--column", metavar="NAME|N", help="The column of a CSV or xlsx file that holds the numbers.")
@click.option("--id-column", metavar="NAME|N", help="The one that holds the record numbers.")
@options.lexicon
@options.scheme
@options.house
@click.option("--limit", type=click.IntRange(1), default=3, show_default=True, metavar="N", help="Candidates a number.")
@options.edition
@options.group
@options.formats("text", "jsonl", "csv", "xlsx", help="xlsx is a work list, which `fix --decisions` reads back.")
@options.baseline("Leave out of a work list what is noted there as right as it stands.")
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
    earlier: str | None,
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

    def answers() -> Answers:
        for asked in numbers:
            own = asked.edition if asked.edition and (not scheme or scheme.covers(asked.edition)) else None
            try:
                found = candidates(asked.number, edition=edition or own, position=asked.position or position)
            except Error as error:
                say(error.text.at(asked.place) if asked.place.en else error.text)
                count["refused"] += 1
                yield asked, error.text
                continue
            is_own_base = asked.source and isinstance(asked.source[1], Group) and asked.source[1].is_bare
            if not is_own_base or (found and not found[0].group.is_bare):
                count["numbers"] += 1
                yield asked, found

    with writing_to(output, *numbers.files, earlier) as stream:
        if form == "xlsx":
            worklist.write(stream, _rows(answers(), numbers.inputs, baseline.read(earlier), lang), lang, CAVEAT.to)
        else:
            _list(stream, form, answers(), lang)
    if not count:
        say(_("Nothing was suggested: the input holds no number that lacks its components."))
    elif form != "jsonl" and count["numbers"]:
        say(CAVEAT)
    numbers.inputs.unreadable += count["refused"]
    numbers.inputs.finish()
