"""`ddcrules fix`: the corrections that need no judgement."""

from collections import Counter
from pathlib import Path

import click

from ..formats.files import name_of, open_output
from ..formats.rewrite import pica_patch, rewrite
from ..record import Changes, Record
from ..rules import Checker
from ..rules.fixing import corrections
from ..scheme import Scheme
from ..text import Error, Text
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
    inputs, checker = Inputs([file], classified_only=True), Checker(scheme=scheme, level="info")
    count: Counter[str] = Counter()

    def changes(record: Record) -> Changes:
        found = corrections(record, checker)
        count.update(fields=len(found), records=bool(found))
        return found

    def reported_changes(record: Record) -> Changes:
        inputs.report(record)
        return changes(record)

    with open_output(output, [file]) as stream:
        if form == "file":
            inputs.name = name_of(file)
            rewrite(file, stream, reported_changes, **inputs.options)
        for record in inputs if form == "patch" else ():
            if found := changes(record):
                try:
                    put(stream, pica_patch(record, found))
                except Error as error:
                    say(error.text)
                    count.subtract({"fields": len(found), "records": 1})
                    inputs.unreadable += 1
    fields, records = count["fields"], count["records"]
    say(
        Text(
            f"fields corrected: {fields}, in records: {records}",
            f"korrigierte Felder: {fields}, in Datensätzen: {records}",
        )
    )
    inputs.finish()
