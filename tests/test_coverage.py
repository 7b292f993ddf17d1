"""The chain from clause to rule to case to notebook has no gap, and a gap would be noticed."""

from dataclasses import replace

import contents
import pytest
import reference
import switch_off
from switch_off import CONTROL, Outcome, Trial

from ddcrules.rules import RULES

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


def test_switching_off_fails_only_a_notebook_that_uses_the_rule(monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    used, unused = (Trial(rule, "fields/54X4_add_tables.ipynb") for rule in ("add-table-stored", "date-malformed"))
    outcomes = switch_off.run([used, unused])
    assert switch_off.as_expected(used, outcomes[used])
    assert not switch_off.as_expected(unused, outcomes[unused])
    assert outcomes[unused] == Outcome(passed=sum(outcomes[used]), noticed=0, broke=0)


@pytest.mark.parametrize(
    ("off", "outcome"),
    [
        (CONTROL, Outcome(passed=0, noticed=0, broke=0)),
        (CONTROL, Outcome(passed=5, noticed=1, broke=0)),
        (CONTROL, Outcome(passed=5, noticed=0, broke=1)),
        ("date-malformed", Outcome(passed=0, noticed=0, broke=6)),
    ],
)
def test_a_failing_control_or_a_dead_kernel_proves_nothing(off, outcome):
    assert not switch_off.as_expected(Trial(off, OTHER_SCHEMES), outcome)


def test_an_unknown_rule_is_named():
    assert "There is no rule date-wrong;" in switch_off.main(["date-malformed", "date-wrong"])
