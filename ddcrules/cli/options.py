"""Options that several commands share, so that they are spelled and explained alike."""

from pathlib import Path

import click

from ..record import DEFAULT_EDITION
from ..scheme import Scheme


def _remember_lang(ctx: click.Context, _: click.Parameter, value: str | None) -> None:
    ctx.meta["lang"] = value


def _load_scheme(_: click.Context, __: click.Parameter, value: str | None) -> Scheme | None:
    if value is None:
        return None
    from ..formats.webdewey import read_scheme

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
    "--edition", default=DEFAULT_EDITION, show_default=True, metavar="NAME", help="Such as DDC23ger."
)
group = click.option(
    "--group", "position", type=click.IntRange(1, 5), default=1, metavar="N", help="1 for 540X, 2 for 541X, and so on."
)
WITH_NOTATIONS = {"ignore_unknown_options": True}
"""For a command whose arguments may be pasted as -T2--43."""
