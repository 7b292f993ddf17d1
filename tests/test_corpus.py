import json

import pytest

from ddcrules import RULES, Error
from ddcrules.building.decisions import REASONS
from ddcrules.corpus import Case, cases, clauses, load_cases
from ddcrules.corpus.conformance import differences
from ddcrules.dewey.patterns import patterns

STORED = """version = 1
[cases."mine.dogs"]
kind = "own"
en = "Dogs"
de = "Hunde"
clauses = ["einzelablage-4.base"]
input = "5400 [DDC23ger]636.7"
findings = ["base-missing"]
"""


@pytest.mark.parametrize("name", cases())
def test_case(name):
    assert differences(cases()[name]) == []


@pytest.mark.parametrize("name", RULES)
def test_a_rule_has_two_faulty_cases_and_an_innocent_look_alike(name):
    innocent = [case for case in cases().values() if name in case.innocent]
    assert sum(name in case.findings for case in cases().values()) >= 2
    assert innocent
    assert not any(name in case.findings for case in innocent)


def test_every_pattern_has_a_case():
    assert {case.pattern for case in cases().values()} - {None} == set(patterns())


def test_whatever_is_cited_exists():
    cited = {clause for holder in (*RULES.values(), *cases().values()) for clause in holder.clauses} | set(REASONS)
    assert cited <= set(clauses())
    assert {rule for case in cases().values() for rule in case.innocent + case.undecided} <= set(RULES)


@pytest.mark.parametrize(
    "wrong",
    [
        {"findings": ["base-missing"]},
        {"cut": "636 7"},
        {"steps": ["636.8"]},
        {"verdict": "conflict"},
        {"undecided": ["base-missing"]},
        {"right": "5400 [DDC22ger]636.7"},
        {"marc": ["082 04"]},
        {"keys": {"DDO": ["636"]}},
    ],
    ids=lambda wrong: next(iter(wrong)),
)
def test_a_wrong_expectation_is_noticed(wrong):
    right = {
        "kind": "own",
        "en": "",
        "de": "",
        "clauses": [],
        "input": "5400 [DDC22ger]636.7\n5401 636.7",
        "findings": [],
    }
    assert differences(Case("x", **right)) == []
    assert differences(Case("x", **right | wrong))


def test_a_case_file_of_version_1_opens(tmp_path):
    (path := tmp_path / "mine.toml").write_text(STORED)
    assert differences(load_cases(path)["mine.dogs"]) == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "version 2"),
        ("version = 1", "version =", "not TOML"),
        ("findings", "finding", "case mine.dogs.*finding"),
        ('"own"', '"mine"', "kind must be"),
    ],
)
def test_a_bad_case_file_is_named_with_the_cause(tmp_path, old, new, message):
    (path := tmp_path / "mine.toml").write_text(STORED.replace(old, new))
    with pytest.raises(Error, match=f"mine.toml.*{message}"):
        load_cases(path)


def test_the_export_is_enough_to_rebuild_every_case(cli):
    data = json.loads(cli("corpus").stdout)
    assert [clause["id"] for clause in data["clauses"]] == list(clauses())
    assert [repr(Case(**case).as_dict()) for case in data["cases"]] == [repr(c.as_dict()) for c in cases().values()]
    assert data["levels"]["base-missing"] == "error"
    assert data["scheme"]["marked"]["T1--015118"] == ["T1--015", "511.8"]
