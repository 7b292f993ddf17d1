"""Where the corpus and the notebooks are: inside an installed package, or beside it in a checkout."""

from pathlib import Path
from typing import Literal


def folder(name: Literal["corpus", "notebooks"]) -> Path:
    package = Path(__file__).parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent / name
