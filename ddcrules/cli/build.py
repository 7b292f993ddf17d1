"""`ddcrules build`: the fields to store."""

from pathlib import Path
from typing import Any

import click

from ..building.build import build as start
from ..citation import cite
from . import language, options
from .writing import put, put_json, writing_to


@click.command(cls=options.WithNotations)
@click.argument("base")
@click.argument("steps", metavar="COMPONENT...", nargs=-1)
@click.option("--standing-room", is_flag=True, help="The topic stands in the base (Stehplatz): only store.")
@click.option("--reprint", is_flag=True, help="The work is a reprint, so it gets its period.")
@click.option("--earlier-period", is_flag=True, help="The work looks back, as a later report of a journey does.")
@click.option("--travel-guide", is_flag=True, help="04 follows the place in 913-919.")
@click.option("--exhibition", metavar="PLACE", help="The work is the catalogue of an exhibition at this T2 place.")
@click.option("--script", is_flag=True, help="Store the bridges, as the transfer script may.")
@options.edition
@options.group
@options.scheme
@options.house
@options.text_or_jsonl
@options.output
@options.lang
def build(base: str, steps: tuple[str, ...], form: str, output: Path | None, **situation: Any) -> None:
    """Build a number, and give the fields to store. The clause behind each goes to standard error.

    \b
    A COMPONENT, in the order of building, is one of
      511.8  T1--015     a schedule or table number
      T1--05,zeros=1     with extra zeros before it
      615.854,drop=4     without its first digits
      +04                an entry of an internal add table
      +00222=T1--0222    one that mirrors Table 1
      +007=own           one that looks like Table 1, but is the add table's own
      standing-room      what follows is stored, but not appended
      listed             WebDewey lists the number so far, without the symbol for built numbers

    With --scheme, BASE may be a built number that your export takes apart.
    """
    built, lang = start(base, *steps, **situation).result(), language()
    with writing_to(output) as stream:
        if form == "text":
            put(stream, str(built.group))
        else:
            decisions = [
                each._asdict() | {"source": cite(each.clause).en, "reason": each.reason.to(lang)}
                for each in built.decisions
            ]
            notes = [note.to(lang) for note in built.notes]
            fields = [str(field) for field in built.group.fields]
            more = {"fields": fields, "decisions": decisions, "notes": notes, "uncertain": built.uncertain}
            put_json(stream, built.group.as_dict() | more)
    if form == "text":
        click.echo(f"\n{built.text(lang)}", err=True)
