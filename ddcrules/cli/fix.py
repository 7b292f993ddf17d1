"""`ddcrules fix`: the corrections that need no judgement."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import IO

import click

from ..formats.decoding import decode
from ..formats.files import open_output
from ..formats.rewrite import changeable, pica_patch, rewrite
from ..record import Changes, Record
from ..rules import Checker
from ..rules.fixing import corrections
from ..scheme import Scheme
from ..text import Error, _
from . import options
from .inputs import Inputs, input_options, say
from .writing import put


@click.command()
@click.argument("file")
@click.option(
    "--format",
    "form",
    type=click.Choice(["file", "patch"]),
    default="file",
    show_default=True,
    help="A copy of the file in which every other byte is unchanged, or a PICA Patch.",
)
@options.scheme
@input_options
@options.output
@options.lang
def fix(file: str, form: str, scheme: Scheme | None, output: Path | None) -> None:
    """Make the corrections that are certain. FILE itself is never changed; it may be - for standard input.

    These are typed forms, final zeros, unsplit table numbers, and spans whose class above is clear. What the
    guideline tolerates stays, and so does whatever needs judgement: `ddcrules check` shows those proposals.
    """
    inputs, checker = Inputs([file]), Checker(scheme=scheme, level="info")
    count: Counter[str] = Counter()

    def changes(record: Record) -> Changes:
        inputs.report(record)
        found = corrections(record, checker)
        if form == "patch":  # how a PICA3 line was typed does not show in PICA+
            found = [(old, new) for old, new in found if new != (replace(old, typed=""),)]
        count.update(fields=len(found), records=min(len(found), 1))
        return found

    def patch(record: Record, stream: IO[bytes]) -> None:
        if found := changes(record):
            try:
                put(stream, pica_patch(record, found))
            except Error as error:
                say(error.text)
                count.subtract({"fields": len(found), "records": 1})
                inputs.unreadable += 1

    with open_output(output, [file]) as stream:
        if form == "file":
            rewrite(inputs.blocks(), stream, changes)
        else:
            for block in changeable(inputs.blocks()):
                for record in decode(block, classified_only=True):
                    patch(record, stream)
    fields, records = count["fields"], count["records"]
    say(_("fields corrected: {fields}, in records: {records}", fields=fields, records=records))
    inputs.finish()
