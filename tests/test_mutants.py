"""The mutation test catches what changes a result, and only that."""

import ast
import os
import subprocess
import sys

import mutants
import pytest
from contents import ROOT
from mutations import FREE, SWITCHED_OFF, mutations

from ddcrules.checking import RULES
from ddcrules.dewey.costs import Cost
from ddcrules.registry import CLAUSE_OF

TRIAL = """
import mutants, sys
from mutations import mutations
module = "guideline.no13_history"
bench = mutants.Bench(module, mutants.from_cells(module, ["from ddcrules.widgets import *", sys.argv[1]]))
wanted = "HISTORY: '940-990' -> '940-980'", "period_not_appended: switched off"
print(*(bench.run(each) for each in mutations(bench.tree) if each.name in wanted))
"""
TRIAL_BY_TEST = """
import mutants, sys
from ddcrules import Group, build, explain
from mutations import mutations
def test():
    assert eval(sys.argv[3])
bench = mutants.Bench(sys.argv[1], [mutants.traced(test, [sys.argv[1]])])
print(*(bench.run(each) for each in mutations(bench.tree) if each.name == sys.argv[2]))
"""
forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="the tool forks")


def tried(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, cwd=ROOT / "tools", capture_output=True, text=True, check=True).stdout.strip()


def names(source):
    return [each.name for each in mutations(ast.parse(source))]


def test_both_ends_of_a_range_move_both_ways():
    moved = [name.split("-> ")[1] for name in names('PERIODS = Span.of("T1--0901-0905")')]
    assert moved == ["'T1--0900-0905'", "'T1--0902-0905'", "'T1--0901-0904'", "'T1--0901-0906'"]


def test_each_member_of_a_list_is_struck():
    assert {"TRAVEL: without '04'", "TRAVEL: without '06'"} <= set(names('TRAVEL = "04", "06"'))


def test_wording_is_not_changed():
    assert names('def f(x: "T") -> "U":\n    """Title"""\n    return _("message {x}", x=x)') == []


def test_the_quick_part_switches_off_every_rule_clause_and_cost():
    chosen = [name for __, each in mutants.choose(mutants.MODULES, True, None, 1) for name in each]
    functions = [*(rule.function for rule in RULES.values()), *CLAUSE_OF]
    off = {name.split(":")[0] for name in chosen if name.endswith(SWITCHED_OFF)}
    assert off == {function.__name__ for function in functions}
    assert {name.split()[1] for name in chosen if name.endswith(FREE)} == set(filter(str.isupper, vars(Cost)))


def test_a_sample_depends_on_its_seed_alone():
    first, again, other = (mutants.choose(["dewey.history", "dewey.groups"], False, 9, seed) for seed in (1, 1, 2))
    assert first == again != other
    assert sum(len(chosen) for __, chosen in first) == 9


def test_each_row_of_a_table_is_a_call():
    @pytest.mark.parametrize("c", [5, 6])
    @pytest.mark.parametrize(("a", "b"), [(1, 2), (3, 4)])
    def test(a, b, c):
        return f"{a}{b}{c}"

    assert [call() for call in mutants.calls(test)] == ["125", "126", "345", "346"]


def test_a_listing_is_no_example():
    cells = mutants.examples("guideline/13_history.ipynb")
    assert any("show_case(" in cell for cell in cells) and not any("show_source(" in cell for cell in cells)


@forks
@pytest.mark.parametrize(
    ("case", "outcomes"), [("list-994", "changed changed"), ("list-943", "same changed"), ("city", "same same")]
)
def test_only_an_example_that_needs_the_code_catches_its_mutant(case, outcomes):
    assert tried(TRIAL, f'show_case("einzelablage-13.{case}")') == outcomes


@forks
@pytest.mark.parametrize(
    ("module", "mutant", "test"),
    [
        (  # an attribute of a class that others have imported
            "dewey.costs",
            f"Cost: UNKNOWN {FREE}",
            "explain(Group.of('515.3512', '515.35')).verdict == 'plausible'",
        ),
        (  # a method whose answers are remembered
            "dewey.table",
            "Table: row.id not in gone -> row.id in gone",
            "explain(Group.of('636.700943', '636.7', 'T2--43')).verdict == 'exact'",
        ),
        (  # what the registry holds of a clause
            "guideline.no03_bridges",
            "script_stores_bridge: overrides nothing",
            "len(build('636.7', 'T1--09', 'T2--43', script=True).group().tables) == 2",
        ),
    ],
)
def test_a_change_reaches_those_who_hold_the_old_code(module, mutant, test):
    assert tried(TRIAL_BY_TEST, module, mutant, test) == mutants.CHANGED


@pytest.mark.parametrize(
    ("module", "said"),
    [("guideline.m", ["new", FREE, SWITCHED_OFF, "gone"]), ("dewey.m", [FREE, SWITCHED_OFF, "gone"])],
)
def test_a_survivor_needs_a_reason_and_a_silent_rule_can_have_none(monkeypatch, module, said):
    known = {(module, name): "a reason" for name in ("f: known", "f: gone", f"f: {SWITCHED_OFF}")}
    monkeypatch.setattr(mutants, "known_survivors", lambda: known)
    results = [(f"f: {name}", 1, mutants.SAME) for name in ("known", "new", FREE, SWITCHED_OFF)]
    assert [line.split("f: ")[1] for line in mutants.complaints(module, results, whole=True)] == said
