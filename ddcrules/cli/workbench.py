"""`ddcrules workbench`: the no-code page, served by Voilà."""

from pathlib import Path

import click

from ..course import read_progress
from ..dewey.lexicon import read_lexicon
from ..formats.marc.webdewey import read_scheme
from . import language, options, serving

# Voilà's page without its links to a CDN. The browser reads and sends only the start of a large file.
_TEMPLATE = """\
{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}
{% for line in super().splitlines() if 'href="https://' not in line %}{{ line }}
{% endfor %}
<script>
const readWhole = FileReader.prototype.readAsArrayBuffer;
FileReader.prototype.readAsArrayBuffer = function (file) { readWhole.call(this, file.slice(0, LARGEST_UPLOAD)); };
</script>
{%- endblock notebook_css -%}
{%- block html_head_js_mermaidjs -%}{%- endblock html_head_js_mermaidjs -%}
""".replace("LARGEST_UPLOAD", str(serving.LARGEST_UPLOAD))
_FILE = click.Path(dir_okay=False, path_type=Path)


def _program(scheme: Path | None, lexicon: Path | None, progress: Path | None) -> str:
    """What each visit runs. The files are read here first, so that a bad one stops the command and not the page."""
    arguments = [f"lang={language()!r}"]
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
    import nbformat
    from voila.app import Voila

    if progress is None and host == serving.LOOPBACK:  # several visitors would share one file
        progress = Path(click.get_app_dir("ddcrules"), "course.json")
    cell = nbformat.v4.new_code_cell(_program(scheme, lexicon, progress))
    metadata = {"title": "ddcrules", "kernelspec": {"name": "python3", "display_name": "", "language": "python"}}
    with serving.own_kernel() as data:
        nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=metadata), data / "workbench.ipynb")
        template = data / "voila" / "templates" / "ddcrules"
        template.mkdir(parents=True)
        (template / "conf.json").write_text('{"base_template": "lab"}', encoding="utf-8")
        (template / "index.html.j2").write_text(_TEMPLATE, encoding="utf-8")
        arguments = [str(data / "workbench.ipynb"), "--template=ddcrules", f"--theme={theme}"]
        Voila.launch_instance([*arguments, *serving.server_options("Voila", host, port, no_browser)])
