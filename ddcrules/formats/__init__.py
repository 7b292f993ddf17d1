"""Bytes to records and back: PICA3, PICA+ and MARC 21 in their serialisations and dialects."""

from .reading import parse, read
from .writing import dumps, from_pymarc, marc_lines, to_pymarc, write

__all__ = ["dumps", "from_pymarc", "marc_lines", "parse", "read", "to_pymarc", "write"]
