"""`ddcrules workbench`: the no-code page, served by Voilà."""

from pathlib import Path

import click

from ..course import read_progress
from ..dewey.lexicon import read_lexicon
from ..formats.marc.webdewey import read_scheme
from . import options, serving

_FILE = click.Path(dir_okay=False, path_type=Path)


def _program(scheme: Path | None, lexicon: Path | None, progress: Path | None) -> str:
    """What each visit runs. The files are read here first, so that a bad one stops the command and not the page."""
    lang = click.get_current_context().meta.get("lang")  # without --lang, the browser's language holds
    arguments = [f"lang={lang!r}"] if lang else []
    for name, read, path in (("scheme", read_scheme, scheme), ("lexicon", read_lexicon, lexicon)):
        if path:
            read(path)
            arguments.append(f"{name}=ddcrules.{read.__name__}({str(path.resolve())!r})")
    if progress:
        read_progress(progress)
        arguments.append(f"progress={str(progress.resolve())!r}")
    return f"import ddcrules.widgets\nddcrules.widgets.Workbench({', '.join(arguments)})"


@click.command()
@click.option("--scheme", type=_FILE, help="Your WebDewey export (MARCXML, gzip).")
@click.option("--lexicon", type=_FILE, help="What `ddcrules learn` wrote; it improves the suggestions.")
@click.option("--progress", type=_FILE, help="Remember the solved exercises here.  [default: in your settings]")
@click.option("--host", default=serving.LOOPBACK, show_default=True, help="Serve on this address. There is no login.")
@serving.port
@serving.no_browser
@click.option("--theme", type=click.Choice(["light", "dark"]), default="light", show_default=True, help="Colours.")
@options.lang
def workbench(
    scheme: Path | None,
    lexicon: Path | None,
    progress: Path | None,
    host: str,
    port: int | None,
    no_browser: bool,
    theme: str,
) -> None:
    """Check and build numbers, and take the course, in the browser and without code."""
    serving.require("workbench", "voila", "ipywidgets", "ipykernel")
    from .voila_server import serve

    if progress is None and host == serving.LOOPBACK:  # several visitors would share one file
        progress = Path(click.get_app_dir("ddcrules"), "course.json")
    program = _program(scheme, lexicon, progress)
    serve(program, host, [f"--theme={theme}", *serving.server_options("Voila", host, port, no_browser)])
