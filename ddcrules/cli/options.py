"""Options that several commands share, so that they are spelled and explained alike."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import click

from ..record import DEFAULT_EDITION
from ..text import Error, _

Command = TypeVar("Command", bound=Callable[..., Any])
_SUFFIXES = {"htm": ["html"], "ndjson": ["jsonl"], "json": ["dvrf", "jsonl"]}
"""Those that are not the name of their format."""


def _remember_lang(ctx: click.Context, __: click.Parameter, value: str | None) -> None:
    ctx.meta["lang"] = value


def also_read() -> list[str]:
    """The scheme and the lexicon of this run, which its output must not replace."""
    names: list[str] = click.get_current_context().meta.setdefault("read", [])
    return names


def _load(__: click.Context, parameter: click.Parameter, value: str | None) -> object:
    if value is None:
        return None
    also_read().append(value)
    return getattr(import_module("ddcrules"), f"read_{parameter.name}")(value)


def formats(*choices: str, help: str = "Output format.") -> Callable[[Command], Command]:
    """--format, as the argument `form`. Without it the name of the output decides, or else the first choice holds."""

    def choose(ctx: click.Context, __: click.Parameter, value: str | None) -> str:
        output = ctx.params.get("output")
        suffix = Path(output.name.lower().removesuffix(".gz")).suffix[1:] if isinstance(output, Path) else ""
        if not value and suffix in ("xls", "xlsx", "ods") and suffix not in choices:
            formats = ", ".join(choices)
            raise Error(_("this command writes no .{suffix}, but {formats}", suffix=suffix, formats=formats).at(output))
        return value or next((each for each in (suffix, *_SUFFIXES.get(suffix, ())) if each in choices), choices[0])

    help += f"  [default: by the name of --output, or {choices[0]}]"
    return click.option("--format", "form", type=click.Choice(choices), callback=choose, help=help)


def baseline(help: str) -> Callable[[Command], Command]:
    return click.option("--baseline", "earlier", metavar="FILE", help=help)


def write_baseline(help: str) -> Callable[[Command], Command]:
    def own(ctx: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
        output = ctx.params.get("output")
        if path and path.resolve() == (output if isinstance(output, Path) else Path("-")).resolve():
            raise Error(_("--write-baseline needs a file of its own"))
        return path

    return click.option("--write-baseline", type=click.Path(path_type=Path), metavar="FILE", callback=own, help=help)


lang = click.option(
    "--lang",
    type=click.Choice(["en", "de"]),
    callback=_remember_lang,
    expose_value=False,
    is_eager=True,
    help="Language of the messages.  [default: the locale's]",
)
scheme = click.option("--scheme", metavar="FILE", callback=_load, help="Your WebDewey export (MARCXML, gzip).")
house = click.option("--house", metavar="FILE", callback=_load, help="Your house file: own rows, labels and rules.")
lexicon = click.option("--lexicon", metavar="FILE", callback=_load, help="What `ddcrules learn` made of a catalogue.")
output = click.option(
    "--output", "-o", type=click.Path(path_type=Path), is_eager=True, help="Write to this file, whole or not at all."
)
text_or_jsonl = formats("text", "jsonl")
edition = click.option(
    "--edition", metavar="NAME", help=f"Such as DDC23ger.  [default: the scheme's, or {DEFAULT_EDITION}]"
)
group = click.option(
    "--group", "position", type=click.IntRange(1, 5), default=1, metavar="N", help="1 for 540X, 2 for 541X, and so on."
)


class WithNotations(click.Command):
    """A command whose arguments may be pasted as -T2--43."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [re.sub(r"(?i)^-(?=T[1-6])", "", each) for each in args])
