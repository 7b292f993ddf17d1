"""Faster ways through regular records. Without this folder, everything gives the same results, only later.

Each looks at a record as a whole and decodes only what is wanted. Whatever it is not sure of is left to the plain
reader. tests/formats/test_fast.py compares the two.
"""

from importlib import import_module

from ..syntax import Syntax

_MODULES = {"marc": "iso2709", "marcxml": "marcxml", "normalized": "pica", "binary": "pica", "plain": "pica"}


def faster(format: str, plain: Syntax) -> Syntax:
    """A format's reader with its short cuts."""
    if format not in _MODULES:
        return plain
    syntax: Syntax = import_module(f"{__name__}.{_MODULES[format]}").faster(format, plain)
    return syntax
