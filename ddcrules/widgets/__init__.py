"""What the notebooks and the workbench show. Needs ipywidgets, which the extras `lab` and `workbench` install."""

from .explorer import Explorer
from .explorers import build_explorer, check_explorer
from .show import show_case, show_clauses, show_source

__all__ = ["Explorer", "build_explorer", "check_explorer", "show_case", "show_clauses", "show_source"]
