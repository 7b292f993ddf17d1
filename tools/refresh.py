"""Run notebooks and their German twins, and store the outputs: of all, or of those that are named.

The English notebook is the source. Its twin under `notebooks/de/` owns only its prose, cell by cell under the same ids.
Each German cell records which English text it renders; after renewing the German, say so with `--renewed`.
"""

import argparse
import os
import sys
from copy import deepcopy
from hashlib import sha256
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from ddcrules.resources import LINKS

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
GERMAN = NOTEBOOKS / "de"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def english_notebooks() -> list[Path]:
    paths = sorted(NOTEBOOKS.rglob("*.ipynb"))
    return [path for path in paths if GERMAN not in path.parents and ".ipynb_checkpoints" not in path.parts]


def twin_of(path: Path) -> Path:
    return GERMAN / path.relative_to(NOTEBOOKS)


def fingerprint(text: str) -> str:
    """Wrapping the lines anew does not change it."""
    return sha256(" ".join(text.split()).encode()).hexdigest()[:12]


def fold(cell: NotebookNode) -> None:
    """Hide the code, in JupyterLab and on the site, unless the tag `show-input` says that it is for the reader."""
    tags = [tag for tag in cell.metadata.get("tags", ()) if tag != "hide-input"]
    if "show-input" in tags:
        cell.metadata = NotebookNode(tags=tags)
    else:
        cell.metadata = NotebookNode(tags=[*tags, "hide-input"], jupyter={"source_hidden": True})


def in_step(english: NotebookNode, german: NotebookNode, renewed: bool = False) -> NotebookNode:
    """The English notebook's cells with the German one's prose. A cell that has no German yet stays English."""
    twin, prose = deepcopy(english), {cell.id: cell for cell in german.cells if cell.cell_type == "markdown"}
    for cell in twin.cells:
        if cell.cell_type == "code":
            cell.source = cell.source.replace('set_language("en")', 'set_language("de")')
        elif (own := prose.get(cell.id)) and own.source != cell.source:
            cell.metadata["renders"] = fingerprint(cell.source) if renewed else own.metadata.get("renders", "")
            cell.source = own.source
    return twin


def stale(english: NotebookNode, german: NotebookNode) -> list[str]:
    """The ids of the English cells of prose whose German is missing, or renders an earlier text."""
    rendered = {cell.id: cell.metadata.get("renders") for cell in german.cells}
    prose = (cell for cell in english.cells if cell.cell_type == "markdown")
    return [cell.id for cell in prose if rendered.get(cell.id) != fingerprint(cell.source)]


def run(notebook: NotebookNode, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(notebook, resources=resources, record_timing=False, store_widget_state=False).execute()
    # A stored widget is dead. Without its id, every viewer shows the example state, and reruns give no diff.
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    notebook.metadata.update(METADATA)
    nbformat.write(notebook, path)


def refresh(path: Path, renewed: bool = False) -> list[str]:
    """Returns the ids of the cells whose German is to be renewed."""
    english, twin = nbformat.read(path, as_version=4), twin_of(path)
    for cell in english.cells:
        if cell.cell_type == "code":
            fold(cell)
    german = in_step(english, nbformat.read(twin, as_version=4) if twin.exists() else english, renewed)
    run(english, path)
    run(german, twin)
    return stale(english, german)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="either language stands for both")
    parser.add_argument("--renewed", action="store_true", help="the German of these notebooks renders today's English")
    options = parser.parse_args()
    if options.renewed and not options.notebooks:
        parser.error("name the notebooks whose German you have renewed")
    english = {each: path for path in english_notebooks() for each in (path, twin_of(path))}
    if unknown := [str(path) for path in options.notebooks if path.resolve() not in english]:
        parser.error(f"not a notebook of the rulebook: {', '.join(unknown)}")
    os.environ.pop(LINKS, None)  # stored links are relative
    status = 0
    for path in dict.fromkeys([english[path.resolve()] for path in options.notebooks] or english.values()):
        print(path.name, flush=True)
        if cells := refresh(path, options.renewed):
            print(f"  renew the German of the cells {', '.join(cells)}, then run this with --renewed", flush=True)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
