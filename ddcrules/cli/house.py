"""`ddcrules house`: test a house file, and fill it from a review."""

from pathlib import Path

import click

from ..formats.table import text_of
from ..house.examples import record_faults, row_faults
from ..house.reading import VERSION, read_house
from ..house.sheet import with_answers
from ..scheme import Scheme
from ..text import _, printable
from . import language, options
from .inputs import say
from .writing import writing_to


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--answers", metavar="LIST", help="First write a filled-in list of `review` into FILE, which may be new.")
@click.option("--by", "checked_by", metavar="NAME", help="Who looked the rows up, where the list does not say.")
@click.option("--on", "checked_on", metavar="DATE", help="When, such as 2026-03-02.")
@click.option("--edition", metavar="NAME", help="In which edition, such as DDC23ger.")
@options.scheme
@options.lang
def house(file: Path, answers: str | None, scheme: Scheme | None, **checked: str | None) -> None:
    """Look for mistakes in a house file, and run its examples as tests.

    Exit status: 0 all examples hold, 1 one does not, 2 the file has a mistake.
    """
    if answers:
        before = text_of(file.read_bytes()) if file.exists() else f"version = {VERSION}\n"
        after, rights = with_answers(before, str(file), answers, checked)
        with writing_to(file, answers) as stream:
            stream.write(after.encode())
        say(_("rows confirmed: {right}; withdrawn: {wrong}", right=sum(rights), wrong=rights.count(False)).at(file))
    own, lang = read_house(file), language()
    tests = [(row.id, list(row_faults(row, own))) for row in own.rows if row.example]
    tests += [(each.title.to(lang), list(record_faults(each, own, scheme))) for each in own.examples]
    for name, faults in tests:
        for fault in faults:
            click.echo(printable(fault.at(name).to(lang)))
    held = sum(not faults for __, faults in tests)
    say(_("no mistake in the file; examples that hold: {held} of {all}", held=held, all=len(tests)).at(file))
    click.get_current_context().exit(int(held < len(tests)))
