"""`ddcrules fix`: the corrections that need no judgement, and those that a person accepted."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryFile
from types import SimpleNamespace
from typing import IO, Any, AnyStr, cast

import click

from ..checking import Checker
from ..checking.fixing import corrections, with_fields
from ..formats.blocks import Block, split
from ..formats.correcting import changes_between, corrected, pica_patch
from ..formats.decoding import decode, line_of
from ..formats.files import Source, chunks_of, name_of
from ..formats.rewrite import changeable, rewrite
from ..record import Record
from ..repair import changed
from ..reports import baseline
from ..reports.decisions import Decisions, part_of
from ..text import Error, Text, _, verbatim
from . import options
from .inputs import Inputs, input_options, say
from .writing import put, writing_to


class Run:
    """Decides what becomes of each record, and says so."""

    def __init__(self, checker: Checker, right: baseline.Lines, work_list: str | None) -> None:
        self.inputs, self.checker, self.right = Inputs([]), checker, right
        self.fields = self.records = self.not_applied = 0
        self.decisions = Decisions(work_list, checker, self.complain) if work_list else None

    def complain(self, text: Text) -> None:
        say(text)
        self.not_applied += 1

    def blocks(self, source: Source) -> Iterator[Block]:
        self.inputs.files = (source,)
        return self.inputs.blocks()

    def _wanted(self, record: Record) -> Record:
        if not (findings := self.checker.check(record)) and not self.decisions:
            return record
        judged = [each for each in findings if self.right and baseline.key(record, each) in self.right]
        right = {part_of(each.field) for each in judged if each.field}
        accepted, spared = self.decisions.follow(record, right) if self.decisions else ([], right)
        groups = tuple(group for group in record.groups if group.position not in spared)
        free = replace(record, groups=groups, others=tuple(each for each in record.others if each.field not in spared))
        return with_fields(record, changed(record.fields, [*corrections(free, self.checker), *accepted]))

    def change(self, record: Record, write: Callable[[Record, Record], AnyStr]) -> AnyStr | None:
        self.inputs.report(record)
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
            say((_("added {lines}", lines=lines) if old in new or not old.subfields else exchanged).at(place))
        self.fields += len(changes)
        self.records += 1
        return written


def _meet(decisions: Decisions, file: str, stack: ExitStack) -> Source:
    """Read the records a first time, and give them again. What comes from a pipe is kept in a temporary file."""
    source, kept = cast(Source, file), None
    if file == "-" or not (os.path.isfile(file) or os.path.isdir(file)):
        kept = stack.enter_context(TemporaryFile())  # noqa: SIM115
        kept.writelines(chunks_of(file))
        kept.seek(0)
        source = cast(IO[bytes], SimpleNamespace(name=name_of(file), read=kept.read))
    blocks = split(source, on_unread=str, **Inputs([]).options)
    decisions.meet(record for block in blocks for record in decode(block, classified_only=True))
    if kept:
        kept.seek(0)
    return source


@click.command()
@click.argument("file")
@options.formats("file", "patch", help="A copy of the file in which all else is unchanged, or a PICA Patch.")
@click.option("--decisions", "work_list", metavar="FILE", help="A work list from `check` or `suggest`, filled in.")
@options.baseline("Leave alone what is noted there as right as it stands.")
@options.write_baseline("Add what the work list calls right as it stands to this baseline, which may be new.")
@options.scheme
@options.house
@options.lexicon
@input_options
@options.output
@options.lang
def fix(
    file: str,
    form: str,
    work_list: str | None,
    earlier: str | None,
    write_baseline: Path | None,
    output: Path | None,
    **knowledge: Any,
) -> None:
    """Make the corrections that are certain. FILE itself is never changed; it may be - for standard input.

    These are typed forms, final zeros, unsplit table numbers, and spans whose class above is clear. What the
    guideline tolerates stays, and so does whatever needs judgement, unless a person accepted it in a work list.
    Each change is listed on standard error.

    Exit status: 1 if a record was unreadable, or a correction or a decision could not be applied.
    """
    hidden = baseline.read(earlier)
    known = hidden | baseline.read(write_baseline, to_replace=True) | baseline.judged(hidden)
    run = Run(Checker(level="info", **knowledge), baseline.judged(known), work_list)
    with ExitStack() as stack:
        memory = stack.enter_context(writing_to(write_baseline, file, work_list)) if write_baseline else None
        stream = stack.enter_context(writing_to(output, file, work_list, earlier))
        source = _meet(run.decisions, file, stack) if run.decisions else file
        if form == "file":
            rewrite(source, stream, lambda record: run.change(record, corrected), run.blocks, classified_only=True)
        else:
            for block in changeable(run.blocks(source), as_patch=True):
                for record in decode(block, classified_only=True):
                    if patch := run.change(record, pica_patch):
                        put(stream, patch)
        right = run.decisions.right if run.decisions else {}
        if memory:
            memory.write(baseline.dump(known | right))
    if run.decisions:
        say(_("accepted in the work list: {count}", count=sum(bool(row.choice) for row in run.decisions.rows)))
    if right:
        kept = _("kept in {file}", file=write_baseline) if memory else _("not kept; add --write-baseline FILE")
        say(_("right as it stands: {count} ({kept})", count=len(right), kept=kept))
    if run.not_applied:
        say(_("not applied: {count}", count=run.not_applied))
    say(_("fields corrected: {fields}, in records: {records}", fields=run.fields, records=run.records))
    run.inputs.unreadable += run.not_applied
    run.inputs.finish()
