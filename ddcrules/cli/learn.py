"""`ddcrules learn`: a lexicon for `suggest` and `check`."""

from pathlib import Path

import click

from ..building.learn import learn as count
from ..formats.files import open_output
from ..text import _
from . import options
from .inputs import Inputs, input_options, say


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@input_options
@options.output
@options.lang
def learn(files: tuple[str, ...], output: Path | None) -> None:
    """Count which bases and components a catalogue uses, for --lexicon. FILE may be - for standard input."""
    records = Inputs(files, classified_only=True)
    with open_output(output, files) as stream:
        lexicon = count(records)
        stream.write(lexicon.dumps().encode())
    groups, skipped = lexicon.groups, lexicon.skipped
    say(_("groups learned: {groups}; skipped as ill-formed or in conflict: {skipped}", groups=groups, skipped=skipped))
    records.finish()
