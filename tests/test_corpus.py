import json

import pytest
from jsonschema import Draft202012Validator

from ddcrules import RULES, Error
from ddcrules.building.decisions import REASONS
from ddcrules.corpus import Case, cases, clauses, export, load_cases
from ddcrules.corpus.conformance import differences
from ddcrules.dewey.rows import patterns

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
    assert {case.pattern for case in cases().values()} - {None} == set(patterns()) - {"own-instruction"}  # a house's


def test_whatever_is_cited_exists():
    cited = {clause for holder in (*RULES.values(), *cases().values()) for clause in holder.clauses} | set(REASONS)
    cited |= {fault["clause"] for case in cases().values() for fault in case.faults}
    cited |= {clause.repeats for clause in clauses().values() if clause.repeats}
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
        ("version = 1", "version = 3", "version 3"),
        ("version = 1", 'version = "2"', "version '2'"),
        ("version = 1", "", "version = 2 is missing"),
        ("version = 1", "version =", "not TOML"),
        ("findings", "finding", "case mine.dogs.*finding"),
        ('"own"', '"mine"', "kind must be"),
        ("kind", "valid = true\nkind", "tier must be"),
        ("kind", 'tier = "record"\nkind', "either valid"),
        ("kind", 'tier = "record"\nvalid = "yes"\nkind', "either valid"),
        ("kind", 'tier = "record"\nvalid = true\nfaults = ["54X0.once 5400"]\nkind', "either valid"),
        ("kind", 'tier = "record"\nfaults = "54X0.once 5400"\nkind', "faults must be a list"),
    ],
)
def test_a_bad_case_file_is_named_with_the_cause(tmp_path, old, new, message):
    (path := tmp_path / "mine.toml").write_text(STORED.replace(old, new))
    with pytest.raises(Error, match=f"mine.toml.*{message}"):
        load_cases(path)


def test_a_file_states_shared_keys_once(tmp_path):
    shared = '[defaults]\nkind = "printed"\ntier = "record"\nfaults = ["einzelablage-4.base 5401"]\n'
    (path := tmp_path / "mine.toml").write_text(STORED + shared)
    [case] = load_cases(path).values()
    assert (case.kind, case.tier, case.valid) == ("own", "record", False)
    assert case.faults == [{"clause": "einzelablage-4.base", "field": "5401"}]


@pytest.fixture(scope="module")
def exported():
    return export()


@pytest.fixture
def validator(cli):
    schema = json.loads(cli("corpus", "--schema").stdout)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def test_the_export_follows_its_schema(exported, validator):
    validator.validate(exported)
    described = validator.schema["$defs"]
    assert {key for case in exported["cases"] for key in case} == set(described["case"]["properties"])
    assert {key for clause in exported["clauses"] for key in clause} == set(described["clause"]["properties"])


@pytest.mark.parametrize(
    "wrong",
    [{"valid": "yes"}, {"valid": False}, {"tier": None}, {"inputs": {}}, {"faults": [{"clause": "x"}]}],
    ids=str,
)
def test_the_schema_refuses_a_wrong_case(exported, validator, wrong):
    right = next(case for case in exported["cases"] if case["valid"])
    assert validator.is_valid(exported | {"cases": [right]})
    assert not validator.is_valid(exported | {"cases": [right | wrong]})


def test_the_export_defines_every_name_that_it_uses(exported):
    used = [case.get(key, []) for case in exported["cases"] for key in ("findings", "innocent", "undecided")]
    assert {name for names in used for name in names} <= set(exported["rules"])
    assert all(rule["summary"]["en"] != rule["summary"]["de"] for rule in exported["rules"].values())


def test_every_case_is_decided():
    assert [case.id for case in cases().values() if not case.tier] == [], "give `tier`, and `valid` or `faults`"
    assert [case.id for case in cases().values() if case.tier == "record" and case.scheme is not None] == []
    supplied = [case for case in cases().values() if case.scheme is not None or case.situation]
    assert [case.id for case in cases().values() if case.tier == "webdewey" and case not in supplied] == []


def test_an_open_case_says_what_a_person_would_have_to_know():
    assert [case.id for case in cases().values() if case.valid is None and not case.note] == []


def outcomes_of(names):
    return {each.outcome for name in names for each in clauses()[name].breach}


def test_no_verdict_goes_beyond_what_its_clauses_say():
    for case in cases().values():
        assert all("ruled-out" in outcomes_of([fault["clause"]]) for fault in case.faults), case.id
        if case.valid is None and case.tier in ("record", "webdewey"):
            assert "person" in outcomes_of(case.clauses), case.id


@pytest.mark.parametrize("name", [name for name, clause in clauses().items() if not clause.repeats])
def test_each_outcome_of_a_clause_has_a_case_with_that_verdict(name):
    def is_among(names):
        return name in {clauses()[each].repeats or each for each in names}

    verdicts = {case.valid for case in cases().values() if is_among(case.clauses)}
    shown = {
        "ruled-out": any(is_among(fault["clause"] for fault in case.faults) for case in cases().values()),
        "tolerated": True in verdicts,
        "person": None in verdicts or clauses()[name].by == "person",
        "none": clauses()[name].by in ("convert", "find"),
    }
    assert outcomes_of([name]) and all(shown[outcome] for outcome in outcomes_of([name]))
    assert all(each.when.en != each.when.de for each in clauses()[name].breach)


def test_a_clause_says_what_follows_from_breaking_it():
    assert [each.text.de for each in clauses()["54X1.required"].breach] == ["Unzulässig: eine Feldgruppe ohne 54X1."]
    assert [each.outcome for each in clauses()["einzelablage-11.place"].breach] == ["ruled-out", "person"]


def test_a_case_is_given_in_each_form_that_can_hold_it(exported):
    inputs = {case["id"]: case["inputs"] for case in exported["cases"]}
    assert inputs["einzelablage-8.societies-zero"]["plain"].split("\n")[:4] == [
        "045F $eDDC22ger$a550.604341", "045F/01 $a550", "045F/03 $f060", "045F/03 $g4341",
    ]  # fmt: skip
    assert '<subfield code="s">060</subfield>' in inputs["einzelablage-8.societies-zero"]["marcxml"]
    assert inputs["54X4.therapy"]["marcxml"] is None  # MARC has no place for 5404
    assert inputs["marc.wrong-link"]["pica3"] is None
    assert all("Ausstellungskatalog" in text for text in inputs["einzelablage-11.no-place"].values())
    for name, forms in inputs.items():
        assert len({"Ausstellungskatalog" in text for text in forms.values() if text}) < 2, name
        assert not name.startswith("einzelablage-") or (forms["pica3"] and forms["plain"]), name


def test_the_export_is_enough_to_rebuild_every_case(cli):
    data = json.loads(cli("corpus").stdout)
    assert [clause["id"] for clause in data["clauses"]] == list(clauses())
    assert [Case(**case).as_dict() for case in data["cases"]] == data["cases"]
    assert [case | {"inputs": 0} for case in data["cases"]] == [c.as_dict() | {"inputs": 0} for c in cases().values()]
    assert data["levels"]["base-missing"] == "error"
    assert data["scheme"]["marked"]["T1--015118"] == ["T1--015", "511.8"]
