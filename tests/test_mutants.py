"""The mutation test catches what changes a result, and only that."""

import ast
import os
import subprocess
import sys

import mutants
import pytest
from contents import ROOT
from mutations import SWITCHED_OFF, mutations

from ddcrules.checking import RULES

TRIAL = """
import mutants, sys
from mutations import mutations
bench = mutants.Bench("guideline.no13_history", ["from ddcrules.widgets import *", sys.argv[1]])
wanted = "HISTORY: '940-990' -> '940-980'", "period_not_appended: switched off"
print(*(bench.run(each) for each in mutations(bench.tree) if each.name in wanted))
"""


def names(source):
    return [each.name for each in mutations(ast.parse(source))]


def test_both_ends_of_a_range_move_both_ways():
    moved = [name.split("-> ")[1] for name in names('PERIODS = Span.of("T1--0901-0905")')]
    assert moved == ["'T1--0900-0905'", "'T1--0902-0905'", "'T1--0901-0904'", "'T1--0901-0906'"]


def test_each_member_of_a_list_is_struck():
    assert {"TRAVEL: without '04'", "TRAVEL: without '06'"} <= set(names('TRAVEL = "04", "06"'))


def test_wording_is_not_changed():
    assert names('def f(x: "T") -> "U":\n    """Title"""\n    return _("message {x}", x=x)') == []


def test_every_rule_is_switched_off_once():
    paths = [ROOT.joinpath("ddcrules", *name.split(".")).with_suffix(".py") for name in mutants.SECTIONS]
    off = [name for path in paths for name in names(path.read_bytes()) if name.endswith(SWITCHED_OFF)]
    assert sorted(name.split(":")[0].replace("_", "-") for name in off) == sorted(RULES)


def test_a_listing_is_no_example():
    cells = mutants.examples("guideline/13_history.ipynb")
    assert any("show_case(" in cell for cell in cells) and not any("show_source(" in cell for cell in cells)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the tool forks")
@pytest.mark.parametrize(
    ("case", "outcomes"), [("list-994", "changed changed"), ("list-943", "same changed"), ("city", "same same")]
)
def test_only_an_example_that_needs_the_code_catches_its_mutant(case, outcomes):
    command = [sys.executable, "-c", TRIAL, f'show_case("einzelablage-13.{case}")']
    done = subprocess.run(command, cwd=ROOT / "tools", capture_output=True, text=True, check=True)
    assert done.stdout.strip() == outcomes


def test_a_survivor_needs_a_reason_and_a_silent_rule_can_have_none(monkeypatch):
    known = {("m", name): "a reason" for name in ("f: known", "f: gone", f"f: {SWITCHED_OFF}")}
    monkeypatch.setattr(mutants, "known_survivors", lambda: known)
    results = [(name, 1, mutants.SAME) for name in ("f: known", "f: new", f"f: {SWITCHED_OFF}")]
    said = [line.split("f: ")[1] for line in mutants.complaints("m", results, quick=False)]
    assert said == ["new", SWITCHED_OFF, "gone"]
