"""`ddcrules workbench`: the no-code page, on a small local server."""

import os
import sys
import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from threading import Thread

import click

from .. import links, resources
from ..advice.lexicon import Lexicon
from ..course import read_progress
from ..dewey.house import House
from ..scheme import Scheme
from ..text import _, locale_lang
from . import options, serving


@click.command()
@options.scheme
@options.lexicon
@options.house
@click.option(
    "--progress",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Remember the solved exercises here.  [default: in your settings]",
)
@click.option("--host", default=serving.LOOPBACK, show_default=True, help="Serve on this address. There is no login.")
@serving.port
@serving.no_browser
@click.option("--theme", type=click.Choice(["light", "dark"]), help="Colours.  [default: the browser's]")
@options.lang
def workbench(
    scheme: Scheme | None,
    lexicon: Lexicon | None,
    house: House | None,
    progress: Path | None,
    host: str,
    port: int | None,
    no_browser: bool,
    theme: str | None,
) -> None:
    """Check and build numbers, and take the course, in the browser and without code."""
    from ..workbench.page import page
    from ..workbench.server import listen
    from ..workbench.visit import Setup

    if progress is None and host == serving.LOOPBACK:  # several visitors would share one file
        progress = Path(click.get_app_dir("ddcrules"), "course.json")
    if progress:
        read_progress(progress)  # a bad file stops the command, and not the page
    if sys.path[0] in ("", os.getcwd()):  # `python -m` put it there, and would take an nbconvert.py in it for nbconvert
        del sys.path[0]
    lang = click.get_current_context().meta.get("lang")  # without --lang, the browser's language holds
    rulebook = "/notebooks/{}.html" if find_spec("nbconvert") else ""
    os.environ.update({resources.LINKS: rulebook, links.WORKBENCH: "/"})
    html = page("server", lang=lang, theme=theme, rulebook=rulebook)
    with listen(host, port, html, Setup(scheme, lexicon, progress, house), bool(rulebook)) as server:
        click.echo(_("The workbench is at {address} (Ctrl+C ends it)", address=server.url).to(lang or locale_lang()))
        screen = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
        if screen and not no_browser:
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.serve_forever()
