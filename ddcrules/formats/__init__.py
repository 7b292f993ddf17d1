"""Bytes to records and back: PICA3, PICA+ and MARC 21 in their serialisations and dialects."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .decoding import parse, read

__all__ = ["dumps", "from_pymarc", "marc_lines", "parse", "read", "to_pymarc", "write"]

if TYPE_CHECKING:
    from .writing import dumps, from_pymarc, marc_lines, to_pymarc, write
else:

    def __getattr__(name: str) -> Any:
        """The writers are imported on first use, since `check` needs none."""
        if name in __all__:
            return getattr(import_module(f"{__name__}.writing"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
