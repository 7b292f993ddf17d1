"""From clause to rule to case."""

from ..building.decisions import REASONS
from ..checking import RULES, Rule
from .cases import Case, cases
from .clauses import Clause


def rules_of(clause: Clause) -> list[Rule]:
    return [rule for rule in RULES.values() if clause.id in rule.clauses]


def cases_of(clause: Clause) -> list[Case]:
    return [case for case in cases().values() if clause.id in case.clauses and not case.pattern]


def carried_out_by(clause: Clause) -> list[str]:
    """Rules by name, then commands. What only a person can judge is listed as that."""
    if clause.by == "person":
        return ["a person's judgement"]
    commands = ["build"] * (clause.id in REASONS) + [clause.by] * bool(clause.by)
    return [rule.name for rule in rules_of(clause)] + [f"ddcrules {command}" for command in commands]
