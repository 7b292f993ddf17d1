"""Bytes to records and back: PICA3, PICA+ and MARC 21 in their serialisations and dialects."""

from .reading import parse, read
from .writing import dumps, marc_lines, write

__all__ = ["dumps", "marc_lines", "parse", "read", "write"]
