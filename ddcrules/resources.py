"""Where the corpus and the notebooks are: inside an installed package or beside it in a checkout, and on the web."""

import os
from pathlib import Path
from typing import Literal

from .text import Lang

LINKS = "DDCRULES_LINKS"
"""The variable in which `workbench` and the site say where they serve a notebook, as `/notebooks/{}.html`."""


def folder(name: Literal["corpus", "notebooks"]) -> Path:
    package = Path(__file__).parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent / name


def link(notebook: str, lang: Lang) -> str | None:
    """The address of a notebook such as `guideline/08_spans.ipynb` in a language, if anything serves the notebooks."""
    name = ("de/" if lang == "de" else "") + notebook.removesuffix(".ipynb")
    return os.environ.get(LINKS, "").replace("{}", name) or None
