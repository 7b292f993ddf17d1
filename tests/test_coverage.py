"""The chain from clause to rule to case to notebook has no gap, and a gap would be noticed."""

from dataclasses import replace

import contents
import pytest
import reference

from ddcrules.checking import RULES
from ddcrules.corpus import load_cases

OTHER_SCHEMES = "fields/5450_other_schemes.ipynb"


@pytest.fixture
def run():
    return contents.cases_run()


@pytest.fixture
def shown():
    return contents.findings_shown()


def test_there_is_no_gap(run, shown):
    assert list(reference.gaps(run, shown)) == []


@pytest.mark.parametrize("name", ["rules.md", "patterns.md", "coverage.md"])
def test_the_generated_page_is_current(name):
    page = getattr(reference, f"{name.removesuffix('.md')}_page")()
    assert (contents.ROOT / "docs" / name).read_text(encoding="utf-8") == page, "run `make notebooks`"


def test_a_clause_that_its_notebook_leaves_out_is_a_gap(run, shown):
    run[OTHER_SCHEMES] -= {"5450.repeated", "5450.repeated-capitals"}
    assert f"clause 5450.legacy has no case in {OTHER_SCHEMES}" in reference.gaps(run, shown)


def test_a_printed_example_that_no_notebook_runs_is_a_gap(run, shown):
    without = {name: ids - {"5450.udc"} for name, ids in run.items()}
    assert "example 5450.udc is in no notebook" in reference.gaps(without, shown)


def test_a_new_rule_without_a_notebook_section_is_a_gap(run, shown, monkeypatch):
    monkeypatch.setitem(RULES, "new-rule", replace(RULES["date-malformed"], name="new-rule"))
    assert f"rule new-rule shows no finding in {OTHER_SCHEMES}" in reference.gaps(run, shown)


def test_a_clause_that_loses_its_rule_is_a_gap(run, shown, monkeypatch):
    monkeypatch.setitem(RULES, "date-malformed", replace(RULES["date-malformed"], clauses=("5450.entry",)))
    assert "clause 5450.date is carried out by nothing" in reference.gaps(run, shown)


def test_every_member_of_a_list_and_every_near_miss_is_in_a_notebook(run):
    files = contents.ROOT / "corpus" / "cases"
    wanted = {name for path in [*files.glob("ranges-*"), files / "near-misses.toml"] for name in load_cases(path)}
    assert wanted and wanted - set().union(*run.values()) == set()


def test_a_case_that_is_only_mentioned_is_not_run(monkeypatch):
    cells = [
        {"cell_type": "markdown", "source": ['"5450.udc"']},
        {"cell_type": "code", "source": ['# show_case("5450.z")\n', 'show_case("5450.lcc")']},
    ]
    monkeypatch.setattr(contents, "notebooks", lambda: {"x.ipynb": cells})
    assert contents.cases_run() == {"x.ipynb": {"5450.lcc"}}


def test_what_only_a_person_can_judge_is_listed_as_that():
    [row] = [line for line in reference.coverage_page().split("\n") if line.startswith("| `groups.serials`")]
    assert "| a person's judgement | `groups.journal` |" in row
