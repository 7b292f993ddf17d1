"""The executable rulebook for how the German National Library stores Dewey numbers and their components."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .notation import Number, Span, TableNumber
from .oldpaths import Finder
from .record import Field, Group, OtherScheme, Record
from .text import Error, Text

if TYPE_CHECKING:
    from .advice.lexicon import read_lexicon
    from .batch import audit
    from .building.build import build
    from .building.explain import explain
    from .building.learn import learn
    from .building.suggest import suggest
    from .checking import RULES, Finding, check, fix
    from .dewey.draft import QuestionError
    from .formats import dumps, parse, read, write
    from .formats.webdewey import read_scheme
    from .house import read_house
    from .search import find

_HOMES = {  # imported on first use, so that a command loads only what it needs
    "batch": ("audit",),
    "dewey.draft": ("QuestionError",),
    "building.build": ("build",),
    "building.explain": ("explain",),
    "building.learn": ("learn",),
    "advice.lexicon": ("read_lexicon",),
    "building.suggest": ("suggest",),
    "formats": ("dumps", "parse", "read", "write"),
    "formats.webdewey": ("read_scheme",),
    "checking": ("RULES", "Finding", "check", "fix"),
    "house": ("read_house",),
    "search": ("find",),
}

__all__ = [
    "RULES", "Error", "Field", "Finding", "Group", "Number", "OtherScheme", "QuestionError", "Record", "Span",
    "TableNumber", "Text", "audit", "build", "check", "dumps", "explain", "find", "fix", "learn", "parse", "read",
    "read_house", "read_lexicon", "read_scheme", "suggest", "write",
]  # fmt: skip

if not TYPE_CHECKING:
    sys.meta_path.append(Finder)

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
