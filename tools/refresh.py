"""Run notebooks and store their outputs: all of them, or those that are named."""

import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def all_notebooks() -> list[Path]:
    return sorted(path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)


def _without_widget_ids(notebook: nbformat.NotebookNode) -> None:
    """A stored widget is dead. Without its id, every viewer shows the example state, and reruns give no diff."""
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(notebook, resources=resources, record_timing=False, store_widget_state=False).execute()
    _without_widget_ids(notebook)
    notebook.metadata.update(METADATA)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ["LANGUAGE"] = "en"
    for each in [Path(name) for name in sys.argv[1:]] or all_notebooks():
        print(each.name, flush=True)
        refresh(each)
