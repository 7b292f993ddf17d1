"""Faster ways through regular records. Without this folder, everything gives the same results, only later.

Each looks at a record as a whole and decodes only what is wanted. Whatever it is not sure of is left to the plain
reader. tests/formats/test_fast.py compares the two.
"""

from importlib import import_module

from ..syntax import Shortcuts

_MODULES = {"marc": "iso2709", "marcxml": "marcxml", "normalized": "pica", "binary": "pica", "plain": "pica"}


def shortcuts(format: str) -> Shortcuts:
    return import_module(f"{__name__}.{_MODULES[format]}").SHORTCUTS[format] if format in _MODULES else Shortcuts()
