"""The clauses of the documents, and the cases that test them. docs/corpus.md describes the files."""

from .cases import Case, case, cases, example_scheme, load_cases
from .clauses import Clause, Section, clauses, sections
from .conformance import differences
from .exporting import export
from .protocol import answer, conform

__all__ = [
    "Case",
    "Clause",
    "Section",
    "answer",
    "case",
    "cases",
    "clauses",
    "conform",
    "differences",
    "example_scheme",
    "export",
    "load_cases",
    "sections",
]
