"""`ddcrules check`: the findings of files of any size."""

from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path

import click

from .. import batch
from ..formats.blocks import Block
from ..formats.files import open_output
from ..registry import LEVELS, Level
from ..reports.lines import FORMATS, Style
from ..reports.summary import Summary
from ..scheme import Scheme
from ..text import Error
from . import language, options
from .inputs import Inputs, input_options, say
from .progress import Progress
from .writing import wants_colour


def _names(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [name for value in values for name in value.replace(",", " ").split()]


def _blocks(files: tuple[str, ...], summary: Summary, progress: Progress) -> Iterator[Block]:
    """A file that cannot be read is named, and the next is taken."""
    for file in files:
        try:
            with progress.reading(file) as source:
                yield from Inputs([source]).blocks(size=batch.BLOCK)
        except Error as error:
            summary._failures.append(error.text)
            say(error.text.at("ddcrules"))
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
    batch.tune_process()
    lang, summary = language(), Summary(batch.chosen(level, select, ignore))
    progress = Progress(files, lang)
    _, head, between, tail = FORMATS.get(form) or (None, "", "", "")
    with open_output(output, files) as stream, ExitStack() as stack:
        terminal, started = stream.isatty(), False
        plan = batch.Plan(scheme, summary.rules, form, Style(lang, wants_colour(stream)))
        stack.callback(progress.clear)
        for result in stack.enter_context(closing(batch.results(plan, _blocks(files, summary, progress), jobs))):
            summary._add(result.summary)
            if result.written:
                if terminal:
                    progress.clear()
                stream.write((between if started else head).encode() + result.written)
                started = True
                if output is None:
                    stream.flush()
            progress.show(summary)
        progress.clear()
        stream.write((summary.html(lang) if form == "html" else tail if started else head + tail).encode())
    click.echo(summary.text(lang), err=True)
    if summary._failures or summary.count("error") or summary.unreadable:
        click.get_current_context().exit(2 if summary._failures else 1)
