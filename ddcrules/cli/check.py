"""`ddcrules check`: the findings of files of any size."""

import sys
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from io import BytesIO
from pathlib import Path
from typing import IO

import click

from .. import batch
from ..advice.lexicon import Lexicon
from ..dewey.house import House
from ..formats.blocks import Block
from ..registry import LEVELS, Level
from ..reports import baseline, worklist
from ..reports.lines import FORMATS, Style
from ..reports.summary import Summary
from ..scheme import Scheme
from ..text import Error, _
from . import language, options
from .inputs import Inputs, input_options, say
from .progress import Progress
from .writing import wants_colour, writing_to


def _names(ctx: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [name for value in values for name in value.replace(",", " ").split()]


def _blocks(files: tuple[str, ...], summary: Summary, progress: Progress) -> Iterator[Block]:
    """A file that cannot be read is named, and the next is taken."""
    for file in files:
        try:
            with progress.reading(file) as source:
                inputs = Inputs([source])
                inputs.unread = summary.unread
                yield from inputs.blocks(size=batch.BLOCK)
        except Error as error:
            summary._failures.append(error.text)
            say(error.text.at("ddcrules"))
    if len(summary._failures) == len(files):
        click.get_current_context().exit(2)


def _list(stream: IO[bytes], form: str, results: Iterator[batch.Result], progress: Progress) -> None:
    __, head, between, tail = FORMATS.get(form) or (None, "", "", "")
    started = False
    for result in results:
        if result.written:
            if stream.isatty():
                progress.clear()
            stream.write((between if started else head).encode() + result.written)
            sys.stdout.flush()
            started = True
    stream.write((tail if started else head + tail).encode())


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.formats(
    *FORMATS,
    "html",
    "xlsx",
    help="ppn lists the records that have findings; html is a report with charts; xlsx is a work list for cataloguers.",
)
@click.option(
    "--level", type=click.Choice(LEVELS), default="warning", show_default=True, help="Run the rules down to this level."
)
@click.option(
    "--select", metavar="RULE,...", multiple=True, callback=_names, help="Run only these rules, whatever their level."
)
@click.option("--ignore", metavar="RULE,...", multiple=True, callback=_names, help="Leave these rules out.")
@options.scheme
@options.house
@options.lexicon
@click.option("--strict", is_flag=True, help="Status 1 also for warnings, and for a run that checked nothing.")
@options.baseline("Hide the findings that --write-baseline noted there.")
@options.write_baseline("Note all findings of this run, the hidden ones too. It may be the file of --baseline.")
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
    lexicon: Lexicon | None,
    house: House | None,
    strict: bool,
    earlier: str | None,
    write_baseline: Path | None,
    jobs: int | None,
    output: Path | None,
) -> None:
    """Check records against the rules. FILE may be a folder, an archive, or - for standard input.

    The findings go to standard output. The summary goes to standard error: it counts the groups with questions, says
    what the records held, and names the rules that could not be evaluated. `ddcrules rules` lists the rules.

    Exit status: 0 no errors, 1 errors found or a record unreadable, 2 could not run or a file could not be read.
    """
    batch.tune_process()
    lang = language()
    plan = batch.Plan(scheme, lexicon, house, *batch.chosen(level, select, ignore, house), form)
    summary, progress = Summary(plan.rules, plan.quiet, house), Progress(files, lang)
    known, replaced = baseline.read(earlier), baseline.read(write_baseline, to_replace=True)
    kept = baseline.judged(known) | baseline.judged(replaced)
    unseen = replaced.keys() - kept.keys()
    plan = plan._replace(known=frozenset(known), remember=bool(write_baseline))

    def results(plan: batch.Plan) -> Generator[batch.Result]:
        with closing(batch.results(plan, _blocks(files, summary, progress), jobs)) as run:
            for result in run:
                summary._add(result.summary)
                memory.write(baseline.beyond(result.remembered, kept, unseen))
                yield result
                progress.show(summary)

    with writing_to(write_baseline, *files) if write_baseline else BytesIO() as memory:
        memory.write(baseline.dump(kept))
        with writing_to(output, *files, earlier) as stream, ExitStack() as running:
            running.callback(progress.clear)
            run = running.enter_context(closing(results(plan._replace(style=Style(lang, wants_colour(stream))))))
            if form == "xlsx":
                worklist.write(stream, (row for result in run for row in result.rows), lang, summary.text)
            else:
                _list(stream, form, run, progress)
                stream.write(summary.html(lang).encode() if form == "html" else b"")
        click.echo(summary.text(lang, wants_colour(sys.stderr.buffer)), err=True)
        if write_baseline and (summary._failures or summary.unread or summary._unchecked()):
            raise Error(_("not written, as the check is incomplete").at(write_baseline))
        if summary.unreadable and unseen:
            cause = _("not written, as it would lose findings while records are unreadable; name a new file")
            raise Error(cause.at(write_baseline))
    failed = summary.count("error") or summary.unreadable or summary.unread
    if summary._failures or failed or (strict and (summary.count("warning") or summary._unchecked())):
        click.get_current_context().exit(2 if summary._failures else 1)
