"""Options that several commands share, so that they are spelled and explained alike."""

from pathlib import Path

import click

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
