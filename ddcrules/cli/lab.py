"""`ddcrules lab`: the rulebook in JupyterLab."""

import shutil
from pathlib import Path

import click

from .. import render, resources
from . import copies, language, options, serving

START = "00_start.ipynb"
WORKING_FOLDER = Path("ddcrules-notebooks")
_NO_NEWS = '{"disabledExtensions": {"@jupyterlab/apputils-extension:announcements": true}}'


@click.command()
@click.argument("folder", default=WORKING_FOLDER, type=click.Path(file_okay=False, path_type=Path))
@serving.port
@serving.no_browser
@options.lang
def lab(folder: Path, port: int | None, no_browser: bool) -> None:
    """Open the rulebook's notebooks in JupyterLab, at the start page of your language.

    The notebooks are copied to FOLDER (default: ./ddcrules-notebooks); files that are there already are never
    overwritten. To work on a checkout's own notebooks, name its folder `notebooks`.
    """
    serving.require("lab", "jupyterlab", "ipywidgets", "ipykernel")
    from jupyterlab.labapp import LabApp

    source = resources.folder("notebooks")
    if folder.resolve() != source.resolve():
        for line in copies.copy(source, folder):
            click.echo(line.to(language()), err=True)
    _trust(source)
    start = f"de/{START}" if language() == "de" else START
    with serving.own_kernel() as data:
        (data / "labconfig").mkdir()
        (data / "labconfig" / "page_config.json").write_text(_NO_NEWS, encoding="utf-8")
        shutil.copy(render.STATIC / "look.css", data / "custom.css")
        LabApp.launch_instance(
            [
                *serving.server_options("ServerApp", serving.LOOPBACK, port, no_browser),
                f"--ServerApp.root_dir={folder.resolve()}",
                "--ServerApp.allow_root=True",
                "--ServerApp.contents_manager_class=ddcrules.cli.lab_contents.Contents",
                f"--LabApp.default_url=/lab/tree/{start}",
                "--LabApp.custom_css=True",
                "--LabApp.extension_manager=readonly",
            ]
        )


def _trust(source: Path) -> None:
    """Sign the project's notebooks, or JupyterLab strips the styles from their outputs. Copies share the signature."""
    import nbformat.sign

    notary = nbformat.sign.NotebookNotary()
    for name in copies.files(source):
        if name.endswith(".ipynb"):
            try:
                notary.sign(nbformat.read(source / name, as_version=4))
            except (ValueError, nbformat.ValidationError):
                continue  # JupyterLab says what is wrong with it when it is opened
    notary.store.close()
