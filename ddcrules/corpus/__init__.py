"""The clauses of the documents, and the cases that test them. docs/corpus.md describes the files."""

from .cases import Case, case, cases, example_scheme, load_cases
from .clauses import Clause, Section, clauses, sections
from .conformance import differences

__all__ = [
    "Case",
    "Clause",
    "Section",
    "case",
    "cases",
    "clauses",
    "differences",
    "example_scheme",
    "load_cases",
    "sections",
]
