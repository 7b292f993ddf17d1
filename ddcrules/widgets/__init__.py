"""What the notebooks and the workbench show. Needs ipywidgets, which the extras `lab` and `workbench` install."""

from .clauses import show_clause, show_clauses, show_source
from .explorer import Explorer
from .explorers import build_explorer, check_explorer
from .forms import forms_explorer, show_forms
from .language import set_language
from .numbers import reading_explorer, suggest_explorer
from .searching import search_explorer, show_keys
from .show import show_case, show_cases
from .upload import sample_file, upload_explorer
from .workbench import Workbench

__all__ = [
    "Explorer", "Workbench", "build_explorer", "check_explorer", "forms_explorer", "reading_explorer",
    "sample_file", "search_explorer", "set_language", "show_case", "show_cases", "show_clause", "show_clauses",
    "show_forms", "show_keys", "show_source", "suggest_explorer", "upload_explorer",
]  # fmt: skip
