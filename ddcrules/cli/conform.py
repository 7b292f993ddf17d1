"""`ddcrules conform`: run another program over the cases."""

import json
import os
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, Queue
from tempfile import TemporaryFile
from threading import Thread
from typing import IO

import click

from ..corpus.cases import TIERS, Case
from ..corpus.exporting import FORMS
from ..corpus.protocol import AS_STORED, Message, Outcome, Report, answer, requests
from ..formats.files import open_output
from ..text import Error, _
from . import language, options
from .writing import put, put_json

LONGEST_LINE = 1 << 20


@contextmanager
def _started(program: str, asked: list[Message]) -> Iterator["subprocess.Popen[bytes]"]:
    """The requests come from a file, so a program may read and write in any rhythm. Nothing of it outlives this."""
    with TemporaryFile() as stdin:
        for request in asked:
            put_json(stdin, request)
        stdin.seek(0)
        try:
            command = program if sys.platform == "win32" else shlex.split(program) or [""]
            process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, start_new_session=True)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise Error(_("the program cannot be started: {cause}", cause=cause)) from None
        try:
            yield process
        finally:
            with suppress(OSError, AttributeError):  # Windows has no process groups
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            process.wait()


def _listen(stream: IO[bytes], lines: "Queue[bytes]", count: int) -> None:
    """Pass on so many lines that are not blank, and an empty one for each that is lacking."""
    with stream:
        written = filter(bytes.strip, iter(lambda: stream.readline(LONGEST_LINE), b""))
        for __ in range(count):
            lines.put(next(written, b""))


def _outcomes(program: str, asked: list[tuple[Case, Message]], timeout: float) -> Iterator[Outcome]:
    lines: Queue[bytes] = Queue()
    with _started(program, [request for __, request in asked]) as process:
        Thread(target=_listen, args=(process.stdout, lines, len(asked) + 1), daemon=True).start()
        try:
            for count, (case, request) in enumerate(asked):
                place = _("case {name}", name=request["id"])
                if not (line := lines.get(timeout=timeout)):
                    message = _(
                        "the program ended with status {status} after {count} of {total} answers",
                        status=process.wait(timeout), count=count, total=len(asked),
                    )  # fmt: skip
                    raise Error(message.at(place))
                try:
                    given = json.loads(line)
                except (ValueError, RecursionError):
                    got = line.decode(errors="replace").strip()[:200]
                    raise Error(_("the answer is not one line of JSON: {got}", got=got).at(place)) from None
                yield Outcome.of(case, request, given)
            place = _("after the last case")
            if lines.get(timeout=timeout):
                raise Error(_("the program wrote more answers than there are cases").at(place))
            if status := process.wait(timeout):
                raise Error(_("the program ended with status {status}", status=status).at(place))
        except (Empty, subprocess.TimeoutExpired):
            message = _("the program neither answered nor ended in {seconds} s (--timeout)", seconds=f"{timeout:g}")
            raise Error(message.at(place)) from None


def _answer_requests(stream: IO[bytes]) -> None:
    for number, line in enumerate(sys.stdin.buffer, 1):
        try:
            if line.strip():
                put_json(stream, answer(json.loads(line)))
                stream.flush()
        except (ValueError, LookupError, TypeError, AttributeError):
            raise Error(_("line {number} is not a request of `ddcrules conform`", number=number)) from None
        except Error as error:
            raise Error(error.text.at(_("line {at}", at=number))) from None


@click.command()
@click.option("--program", metavar="CMD", help="The checker to test, with its arguments. No shell runs it.")
@click.option("--tier", "tiers", type=click.Choice(TIERS), multiple=True, help="Only this tier. Repeatable.")
@click.option("--section", "sections", metavar="ID", multiple=True, help="Only this one, such as 5450. Repeatable.")
@click.option("--case", "ids", metavar="ID", multiple=True, help="Only this case, shown in full. Repeatable.")
@click.option("--blind", is_flag=True, help="Send ids that tell nothing, in another order.")
@click.option(
    "--input", "given", type=click.Choice([*FORMS, AS_STORED]), default="pica3", show_default=True,
    help="The form of the records. Cases that it cannot hold are left out.",
)  # fmt: skip
@click.option(
    "--timeout", type=click.FloatRange(0, 86400, min_open=True), default=30, show_default=True, metavar="SECONDS",
    help="How long to wait for the next answer.",
)  # fmt: skip
@click.option("--requests", "listing", is_flag=True, help="Only write what a program would be sent.")
@click.option("--answer", "answering", is_flag=True, help="Be the program: answer the requests on standard input.")
@options.text_or_jsonl
@options.output
@options.lang
def conform(
    program: str | None,
    tiers: tuple[str, ...],
    sections: tuple[str, ...],
    ids: tuple[str, ...],
    blind: bool,
    given: str,
    timeout: float,
    listing: bool,
    answering: bool,
    form: str,
    output: Path | None,
) -> None:
    """Test another checker with the cases of the corpus, and report by tier and clause.

    The program reads one JSON object a line, with the record in "input", and writes one line for each, such as
    {"valid": true}, {"valid": null} or {"valid": false, "faults": [{"clause": "54X1.required", "field": "5401"}]}.

    Exit status: 0 all passed, 1 a case failed, 2 the program did not follow the protocol.
    """
    if (program is not None) + listing + answering != 1:
        raise click.UsageError("Give one of --program, --requests and --answer.")
    with open_output(output) as stream:
        if answering:
            return _answer_requests(stream)
        asked = requests(given, tiers, sections, ids, blind)
        try:
            report = Report(() if program is None else _outcomes(program, asked, timeout))
        except Error as error:
            raise Error(error.text.at(program or "--program")) from None
        if listing or form == "jsonl":
            for each in [request for __, request in asked] if listing else [one.as_dict(language()) for one in report]:
                put_json(stream, each)
        else:
            put(stream, report.text(language(), every=bool(ids)))
            if count := len(requests(AS_STORED, tiers, sections, ids)) - len(asked):
                put(stream, _("Left out, as {form} cannot hold them: {count}", form=given, count=count).to(language()))
    if report.failed:
        sys.exit(1)
