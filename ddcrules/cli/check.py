"""`ddcrules check`: the findings of files of any size."""

import os
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import click

from .. import batch
from ..formats.blocks import Block
from ..formats.files import open_output
from ..reports.lines import FORMATS, Style
from ..reports.summary import Summary
from ..rules.registry import LEVELS, Level
from ..scheme import Scheme
from ..text import Error, Text
from . import language, options
from .inputs import Inputs, input_options, say


def _names(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [name for value in values for name in value.replace(",", " ").split()]


def _blocks(files: tuple[str, ...], summary: Summary) -> Iterator[Block]:
    """A file that cannot be read is named, and the next is taken."""
    for file in files:
        try:
            yield from Inputs([file]).blocks(size=batch.BLOCK)
        except Error as error:
            summary._failures.append(error.text)
            say(Text(f"ddcrules: {error.text.en}", f"ddcrules: {error.text.de}"))
    if len(summary._failures) == len(files):
        click.get_current_context().exit(2)


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--format",
    "form",
    type=click.Choice([*FORMATS, "html"]),
    default="text",
    show_default=True,
    help="ppn lists the records that have findings; html is a report with charts and examples.",
)
@click.option(
    "--level", type=click.Choice(LEVELS), default="warning", show_default=True, help="Run the rules down to this level."
)
@click.option(
    "--select", metavar="RULE,...", multiple=True, callback=_names, help="Run only these rules, whatever their level."
)
@click.option("--ignore", metavar="RULE,...", multiple=True, callback=_names, help="Leave these rules out.")
@options.scheme
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(1, 61),  # the most that Windows allows
    metavar="N",
    help=f"Processes for a large input.  [default: one for each core, up to {batch.MOST_JOBS}]",
)
@input_options
@options.output
@options.lang
def check(
    files: tuple[str, ...],
    form: str,
    level: Level,
    select: list[str],
    ignore: list[str],
    scheme: Scheme | None,
    jobs: int | None,
    output: Path | None,
) -> None:
    """Check records against the rules. FILE may be - for standard input.

    The findings go to standard output. The summary goes to standard error, and names the rules that could not be
    evaluated. `ddcrules rules` lists the rules.

    Exit status: 0 no errors, 1 errors found or a record unreadable, 2 could not run or a file could not be read.
    """
    lang, summary = language(), Summary(batch.chosen(level, select, ignore))
    with open_output(output, files) as stream:
        colour = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        plan = batch.Plan(scheme, summary.rules, form, Style(lang, colour))
        _, head, between, tail = FORMATS.get(form) or (None, "", "", "")
        started = False
        with closing(batch.results(plan, _blocks(files, summary), jobs)) as results:
            for result in results:
                summary._add(result.summary)
                if result.written:
                    stream.write((between if started else head).encode() + result.written)
                    stream.flush()
                    started = True
        stream.write((summary.html(lang) if form == "html" else tail if started else head + tail).encode())
    click.echo(summary.text(lang), err=True)
    click.get_current_context().exit(
        2 if summary._failures else int(bool(summary.count("error") or summary.unreadable))
    )
