"""Options that several commands share, so that they are spelled and explained alike."""

import re
from pathlib import Path

import click

from ..record import DEFAULT_EDITION
from ..scheme import Scheme


def _remember_lang(ctx: click.Context, _: click.Parameter, value: str | None) -> None:
    ctx.meta["lang"] = value


def _load_scheme(_: click.Context, __: click.Parameter, value: str | None) -> Scheme | None:
    if value is None:
        return None
    from ..formats.marc.webdewey import read_scheme

    return read_scheme(value)


lang = click.option(
    "--lang",
    type=click.Choice(["en", "de"]),
    callback=_remember_lang,
    expose_value=False,
    is_eager=True,
    help="Language of the messages.  [default: the locale's]",
)
scheme = click.option("--scheme", metavar="FILE", callback=_load_scheme, help="Your WebDewey export (MARCXML, gzip).")
output = click.option(
    "--output", "-o", type=click.Path(path_type=Path), help="Write to this file, whole or not at all."
)
text_or_jsonl = click.option(
    "--format", "form", type=click.Choice(["text", "jsonl"]), default="text", show_default=True, help="Output format."
)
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
