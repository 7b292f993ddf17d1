"""`ddcrules fix`: the corrections that need no judgement, and the proposals that a person accepted."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import click

from ..checking import Checker, Finding
from ..checking.fixing import corrections, with_fields
from ..dewey.lexicon import Lexicon
from ..formats.blocks import Block
from ..formats.decoding import decode, line_of
from ..formats.files import Source, open_output
from ..formats.rewrite import changeable, changes_between, corrected, pica_patch, rewrite
from ..record import Field, Record
from ..reports.decisions import Decisions
from ..scheme import Scheme
from ..text import Error, Text, _, verbatim
from . import options
from .inputs import Inputs, input_options, say
from .writing import put

Written = TypeVar("Written", bytes, str)


class Sparing(Checker):
    """Keeps silent about whatever would change a field whose finding a person rejected."""

    rejected: frozenset[Field | None] = frozenset()

    def check(self, record: Record) -> list[Finding]:
        found = super().check(record)
        return [each for each in found if self.rejected.isdisjoint([each.field, *(old for old, __ in each.also)])]


class Run:
    """Decides what becomes of each record, and says so."""

    def __init__(self, file: str, checker: Sparing, work_list: str | None) -> None:
        self.inputs, self.checker = Inputs([file]), checker
        self.count: Counter[str] = Counter()
        self.decisions = Decisions(work_list, self.complain) if work_list else None

    def complain(self, text: Text) -> None:
        say(text)
        self.count["left"] += 1

    def _wanted(self, record: Record) -> Record:
        self.checker.rejected = frozenset()
        if self.decisions:
            record, rejected = self.decisions.follow(record, self.checker)
            if rejected is None:
                return record
            self.checker.rejected = frozenset(rejected)
        new = {id(old): fields for old, fields in corrections(record, self.checker)}
        return with_fields(record, [each for field in record.fields for each in new.get(id(field), (field,))])

    def change(self, record: Record, write: Callable[[Record, Record], Written]) -> Written | None:
        self.inputs.report(record)
        if not record.fields and not self.decisions:
            return None
        wanted = self._wanted(record)
        try:
            if not (changes := changes_between(record, wanted)) or not (written := write(record, wanted)):
                return None
        except Error as error:
            self.complain(_("{cause} (the record stays as it is)", cause=error.text))
            return None
        if isinstance(written, str):  # how a PICA3 line was typed does not show in a patch
            changes = [(old, new) for old, new in changes if new != (replace(old, typed=""),)]
        for old, new in changes:
            line, added = line_of(record, old), [field for field in new if field != old]
            place = f"{self.inputs.name}{f':{line}' if line else ''}  {record.name}"
            lines = verbatim(" | ").join(added) if added else _("removed")
            exchanged = verbatim(" -> ").join([old.typed or old, lines])
            say((_("added {lines}", lines=lines) if old in new else exchanged).at(place))
        self.count.update(fields=len(changes), records=1)
        return written


def _patch(record: Record, wanted: Record) -> str:
    return pica_patch(record, changes_between(record, wanted))


@click.command()
@click.argument("file")
@options.formats("file", "patch", help="A copy of the file in which all else is unchanged, or a PICA Patch.")
@click.option(
    "--decisions",
    "work_list",
    metavar="FILE",
    help="A work list from `check --format xlsx`: also apply the proposals that were accepted in it.",
)
@options.scheme
@options.lexicon
@input_options
@options.output
@options.lang
def fix(
    file: str, form: str, work_list: str | None, scheme: Scheme | None, lexicon: Lexicon | None, output: Path | None
) -> None:
    """Make the corrections that are certain. FILE itself is never changed; it may be - for standard input.

    These are typed forms, final zeros, unsplit table numbers, and spans whose class above is clear. What the
    guideline tolerates stays, and so does whatever needs judgement, unless a person accepted it in a work list.
    Each change is listed on standard error.

    Exit status: 1 if a record was unreadable, or a correction or a decision could not be applied.
    """
    run = Run(file, Sparing(scheme=scheme, lexicon=lexicon, level="info"), work_list)
    with open_output(output, [file, *filter(None, [work_list]), *options.also_read()]) as stream:
        if form == "file":

            def cut(source: Source) -> Iterator[Block]:
                run.inputs.files = (source,)
                return run.inputs.blocks()

            rewrite(file, stream, lambda record: run.change(record, corrected), cut, classified_only=not work_list)
        else:
            for block in changeable(run.inputs.blocks(), as_patch=True):
                for record in decode(block, classified_only=not work_list):
                    if patch := run.change(record, _patch):
                        put(stream, patch)
    if run.decisions:
        run.decisions.finish()
        say(_("accepted in the work list: {count}", count=run.decisions.accepted))
    if run.count["left"]:
        say(_("not applied: {count}", count=run.count["left"]))
    fields, records = run.count["fields"], run.count["records"]
    say(_("fields corrected: {fields}, in records: {records}", fields=fields, records=records))
    run.inputs.unreadable += run.count["left"]
    run.inputs.finish()
