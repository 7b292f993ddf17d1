"""The checker, and the rules of the field descriptions. Rules do no I/O and know no format."""

from importlib import import_module

from ..registry import RULES as RULES
from ..registry import Rule as Rule
from .checker import Checker as Checker
from .checker import check as check
from .finding import Finding as Finding
from .finding import Findings as Findings
from .fixing import fix as fix

_SECTIONS = (
    "rules.input", "rules.field_54x0", "guideline.no01_when_to_store", "guideline.no02_built_table_numbers",
    "guideline.no03_bridges", "guideline.no04_whole_and_unbuilt", "rules.field_54x1", "rules.subdivisions",
    "guideline.no05_several_schedule_numbers", "guideline.no06_two_bases", "guideline.no07_add_tables",
    "guideline.no08_spans", "guideline.no09_standing_room", "guideline.no10_periods", "guideline.no11_exhibitions",
    "guideline.no12_travel", "guideline.no13_history", "rules.field_54x3", "rules.field_54x4", "rules.groups",
    "rules.field_5450", "rules.plain_numbers",
)  # fmt: skip
"""In the order in which findings come, whichever module was imported first."""

for _module in [import_module(f"ddcrules.{section}").__name__ for section in _SECTIONS]:
    for _name in [name for name, rule in RULES.items() if rule.function.__module__ == _module]:
        RULES[_name] = RULES.pop(_name)
