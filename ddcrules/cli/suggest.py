"""`ddcrules suggest`: the components of a bare number."""

import sys
from collections.abc import Iterator
from io import TextIOWrapper
from pathlib import Path
from typing import Any

import click

from ..building.candidates import CAVEAT
from ..building.suggest import suggest as candidates_for
from ..dewey.lexicon import read_lexicon
from ..formats.detect import wide_encoding
from ..formats.files import open_output
from ..text import Error, Text, _
from . import language, options
from .inputs import say
from .writing import put, put_json, wants_colour


def _numbers(arguments: tuple[str, ...]) -> Iterator[tuple[Text, str]]:
    """Each number, and for a message the line that it came from."""
    for argument in arguments:
        if argument != "-":
            yield Text("", ""), argument
            continue
        stdin: Any = sys.stdin.buffer
        wide = wide_encoding(stdin.peek(64)) if hasattr(stdin, "peek") else ""
        for at, line in enumerate(TextIOWrapper(stdin, wide or "utf-8", "replace"), 1):
            if number := line.strip().strip('\ufeff"'):
                yield _("line {at}: ", at=at), number


@click.command()
@click.argument("numbers", metavar="NUMBER...", nargs=-1, required=True)
@click.option("--lexicon", metavar="FILE", help="What `ddcrules learn` made of a catalogue.")
@options.scheme
@click.option("--limit", type=click.IntRange(1), default=3, show_default=True, metavar="N", help="Candidates a number.")
@options.edition
@options.group
@options.text_or_jsonl
@options.output
@options.lang
def suggest(numbers: tuple[str, ...], lexicon: str | None, form: str, output: Path | None, **more: Any) -> None:
    """Suggest the fields for numbers that have no stored components. NUMBER may be - for one a line on standard input.

    Whatever is no Dewey number is named on standard error, and gives status 1.
    """
    lang, refused, known = language(), 0, read_lexicon(lexicon) if lexicon else None
    with open_output(output, [name for name in (lexicon, "-" * ("-" in numbers)) if name]) as stream:
        for place, number in _numbers(numbers):
            try:
                found = candidates_for(number, lexicon=known, **more)
            except Error as error:
                say(Text(place.en + error.text.en, place.de + error.text.de))
                refused += 1
                if form == "jsonl":
                    put_json(stream, {"number": number, "candidates": [], "error": error.text.to(lang)})
                continue
            if form == "jsonl":
                put_json(stream, {"number": number, "candidates": [each.as_dict() for each in found]})
            else:
                put(stream, found.text(lang, wants_colour(stream)) + "\n")
    if form == "text":
        say(CAVEAT)
    if refused:
        click.get_current_context().exit(1)
