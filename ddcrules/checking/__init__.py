"""The checker: it runs the rules on records. It does no I/O and knows no format."""

from importlib import import_module

from ..registry import RULES as RULES
from ..registry import Rule as Rule
from .checker import Checker as Checker
from .checker import check as check
from .finding import Finding as Finding
from .finding import Findings as Findings
from .fixing import fix as fix

_SECTIONS = (
    "fieldrules.input", "fieldrules.field_54x0", "guideline.no01_when_to_store", "advice.built_numbers",
    "guideline.no02_built_table_numbers", "guideline.no03_bridges", "guideline.no04_whole_and_unbuilt",
    "fieldrules.field_54x1", "advice.questions", "advice.subdivisions", "guideline.no05_several_schedule_numbers",
    "guideline.no06_two_bases", "guideline.no07_add_tables", "guideline.no08_spans", "guideline.no09_standing_room",
    "guideline.no10_periods", "guideline.no11_exhibitions", "guideline.no12_travel", "guideline.no13_history",
    "fieldrules.field_54x3", "fieldrules.field_54x4", "fieldrules.groups", "fieldrules.field_5450",
    "fieldrules.plain_numbers",
)  # fmt: skip
"""In the order in which findings come, whichever module was imported first."""

for _module in [import_module(f"ddcrules.{section}").__name__ for section in _SECTIONS]:
    for _name in [name for name, rule in RULES.items() if rule.function.__module__ == _module]:
        RULES[_name] = RULES.pop(_name)
