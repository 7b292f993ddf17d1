"""The input options that commands share, and the records of their FILE arguments."""

from collections.abc import Iterable, Iterator
from typing import Any

import click

from ..formats.blocks import DIALECTS, FORMATS, Block, Input, split, syntax_of
from ..formats.decoding import decode, is_unreadable
from ..formats.files import Source
from ..record import Record
from ..text import Text, _, printable
from . import language
from .options import Command

_DIALECT_NAMES = {"dnb": "DNB", "k10plus": "K10plus"}


def _remember(ctx: click.Context, parameter: click.Parameter, value: str | None) -> None:
    ctx.meta.setdefault("input", {})[str(parameter.name).removeprefix("input_")] = value


def input_options(command: Command) -> Command:
    """Adds --from, --encoding and --dialect. The command gets no arguments for them: `Inputs` knows them."""
    shared: dict[str, Any] = {"callback": _remember, "expose_value": False}
    for option in (
        click.option("--dialect", type=click.Choice(DIALECTS), help="Whose PICA it is.  [default: detected]", **shared),
        click.option("--encoding", metavar="NAME", help="Such as utf-8 or cp850.  [default: detected]", **shared),
        click.option(
            "--from", "input_format", type=click.Choice(FORMATS), help="Input format.  [default: detected]", **shared
        ),
    ):
        command = option(command)
    return command


def say(text: Text) -> None:
    """One line on standard error."""
    click.echo(printable(text.to(language())), err=True)


class Inputs:
    """The records of FILE..., one file after the other. Standard error says how each file was taken.

    Iterating reports each record's problems there too; `finish` then ends with status 1 if one was unreadable.
    A command that reports problems itself takes `blocks` instead.
    """

    def __init__(self, files: Iterable[Source], *, classified_only: bool = False) -> None:
        self.files, self.classified_only = tuple(files), classified_only
        self.options: dict[str, Any] = click.get_current_context().meta.get("input", {})
        """`format`, `encoding` and `dialect`, as `split` takes them."""
        self.name = ""
        """The file that is being read."""
        self.count = 0
        """Records so far, also those that `classified_only` leaves out."""
        self.unreadable = 0
        self.unread: list[Text] = []
        """The files in folders and archives that could not be read, each named with the cause."""

    def announce(self, found: Input) -> None:
        self.name = found.name
        how = found.format.removesuffix("-array")
        if (encoding := found.recoded_from or found.encoding) not in ("", "utf-8"):
            how += f", {encoding}"
        dialect = _DIALECT_NAMES[found.dialect]
        whose = Text("", "") if syntax_of(found.format).family == "marc" else _(", {dialect} dialect", dialect=dialect)
        say(_("{name}: read as {how}{whose}", name=found.name, how=how, whose=whose))
        if found.doubtful:
            say(_("no record shows whose PICA it is; if it is not DNB's, use --dialect k10plus").at(found.name))

    def _pass_over(self, cause: Text) -> None:
        self.unread.append(cause)
        say(_("not read: {cause}", cause=cause))

    def blocks(self, **more: Any) -> Iterator[Block]:
        for file in self.files:
            for block in split(file, on_unread=self._pass_over, **self.options, **more):
                if block.position == 1:
                    self.announce(block.input)
                self.count += len(block.pieces)
                yield block

    def report(self, record: Record) -> None:
        """Say what the reader found wrong with a record."""
        self.unreadable += is_unreadable(record)
        for problem in record.problems:
            place = f"{self.name}  {record.name}  {problem.rule}"
            say(problem.message.at(place))

    def __iter__(self) -> Iterator[Record]:
        for block in self.blocks():
            for record in decode(block, classified_only=self.classified_only):
                self.report(record)
                yield record

    def finish(self) -> None:
        """Call this last, after the output is closed."""
        if self.unreadable or self.unread:
            click.get_current_context().exit(1)
