"""`ddcrules lab`: the rulebook in JupyterLab."""

from pathlib import Path

import click

from .. import resources
from ..formats.files import open_output
from ..text import Text, _
from . import language, options, serving

START = "00_start.ipynb"
WORKING_FOLDER = Path("ddcrules-notebooks")
_NO_NEWS = '{"disabledExtensions": {"@jupyterlab/apputils-extension:announcements": true}}'


@click.command()
@click.argument("folder", required=False, type=click.Path(file_okay=False, path_type=Path))
@serving.port
@serving.no_browser
@options.lang
def lab(folder: Path | None, port: int | None, no_browser: bool) -> None:
    """Open the rulebook's notebooks in JupyterLab.

    The notebooks are copied to FOLDER (default: ./ddcrules-notebooks); files that are there already are never
    overwritten. In a checkout and without FOLDER, the checkout's own notebooks are opened.
    """
    serving.require("lab", "jupyterlab", "ipywidgets", "ipykernel")
    from jupyterlab.labapp import LabApp

    source = resources.folder("notebooks")
    if folder is None:
        folder = source if (source.parent / "pyproject.toml").is_file() else WORKING_FOLDER
    if folder.resolve() != source.resolve():
        click.echo(_copy(source, folder).to(language()), err=True)
    _trust(source)
    with serving.own_kernel() as data:
        (data / "labconfig").mkdir()
        (data / "labconfig" / "page_config.json").write_text(_NO_NEWS, encoding="utf-8")
        LabApp.launch_instance(
            [
                *serving.server_options("ServerApp", serving.LOOPBACK, port, no_browser),
                f"--ServerApp.root_dir={folder.resolve()}",
                "--ServerApp.allow_root=True",
                f"--LabApp.default_url=/lab/tree/{START}",
                "--LabApp.extension_manager=readonly",
            ]
        )


def _files(folder: Path) -> list[Path]:
    """The files below a folder, relative to it, without checkpoints and caches."""
    paths = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    return [path for path in paths if not any(part.startswith((".", "__")) for part in path.parts)]


def _copy(source: Path, folder: Path) -> Text:
    copied = differing = 0
    for name in _files(source):
        target = folder / name
        if target.exists() or target.is_symlink():
            differing += not target.is_file() or target.read_bytes() != (source / name).read_bytes()
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        with open_output(target) as stream:  # half a copy would later pass for an edit
            stream.write((source / name).read_bytes())
        copied += 1
    if differing:
        return _(
            "{folder}: {copied} copied, {differing} kept as changed (delete a file to get the original again)",
            folder=folder,
            copied=copied,
            differing=differing,
        )
    return _("{folder}: {copied} copied", folder=folder, copied=copied)


def _trust(source: Path) -> None:
    """Sign the project's notebooks, or JupyterLab strips the styles from their outputs. Copies share the signature."""
    import nbformat.sign

    notary = nbformat.sign.NotebookNotary()
    for name in _files(source):
        if name.suffix == ".ipynb":
            try:
                notary.sign(nbformat.read(source / name, as_version=4))
            except (ValueError, nbformat.ValidationError):
                continue  # JupyterLab says what is wrong with it when it is opened
    notary.store.close()
