"""The rules, in a module for each section of the guideline and each field. They do no I/O and know no format."""

from importlib import import_module

from ..registry import RULES as RULES
from ..registry import Rule as Rule
from .checker import Checker as Checker
from .checker import check as check
from .finding import Finding as Finding
from .finding import Findings as Findings
from .fixing import fix as fix

_SECTIONS = (
    "input", "field_54x0", *(f"einzelablage_{number:02}" for number in range(1, 5)), "digits",
    *(f"einzelablage_{number:02}" for number in range(5, 12)), "field_54x3", "field_54x4", "groups", "field_5450",
)  # fmt: skip
"""In the order in which findings come. Nos. 12 and 13 forbid nothing that a record could show, so they have no rule."""

for _section in _SECTIONS:
    import_module(f"{__name__}.{_section}")
