"""`ddcrules explain`: which digits come from which component."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from ..building.explain import explain as explain_group
from ..building.steps import notation_of
from ..notation import pasted_number
from ..record import Group, Record
from ..text import Error, _, printable
from . import language, options
from .inputs import Inputs, input_options, say
from .writing import put, put_json, wants_colour, writing_to


def _typed(typed: str, *components: str) -> Group:
    __, number = pasted_number(typed)
    if not components:
        raise Error(
            _("{number} needs its base and components; `ddcrules suggest {number}` guesses them", number=number)
        )
    bases, others = components[0].split("+"), components[1:]
    return Group.of(
        number.text, [str(notation_of(base)) for base in bases], *(str(notation_of(each)) for each in others)
    )


@click.command(cls=options.WithNotations)
@click.argument("arguments", metavar="FILE... | NUMBER BASE COMPONENT...", nargs=-1, required=True)
@options.text_or_jsonl
@options.scheme
@options.house
@input_options
@options.output
@options.lang
def explain(arguments: tuple[str, ...], form: str, output: Path | None, **knowledge: Any) -> None:
    """Show which digits come from which component. FILE may be - for standard input.

    \b
        ddcrules explain 550.604341 550 T1--06 T2--4341
        ddcrules explain 296.0711 296+296.0711 T1--0711      (two bases)

    The verdict is exact, plausible (with its assumptions) or conflict. A group that cannot be explained at all is
    named on standard error, and gives status 1.
    """
    typed = re.fullmatch(r"(\[\w*\])?[0-9][0-9.,/']*", arguments[0]) and not Path(arguments[0][:200]).exists()
    files = () if typed else arguments
    inputs, lang = Inputs(files, classified_only=True), language()
    records: Iterable[Record] = [Record((_typed(*arguments),))] if typed else inputs
    with writing_to(output, *files) as stream:
        for name, group in ((record.name, group) for record in records for group in record.groups):
            place = printable(f"{name}  54{group.position - 1}0")
            try:
                found = explain_group(group, **knowledge)
            except Error as error:
                if typed:
                    raise
                say(error.text.at(f"{inputs.name}  {place}"))
                inputs.unreadable += 1
                continue
            if form == "jsonl":
                put_json(stream, {"record": name, "group": group.position, **found.as_dict(lang)})
            else:
                strip = found.text(lang, wants_colour(stream))
                put(stream, strip if typed else f"{place}  {strip}\n")
    inputs.finish()
