import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import RULES, Error, Group, check, fix, parse
from ddcrules.corpus import case, example_scheme

TAGS = ["5400", "5401", "5402", "5403", "5404", "5410", "5413", "5450"]
PIECES = [
    "[DDC22ger]",
    "-T1--",
    "-T2--",
    "T5-",
    "-T3C--",
    "$E",
    "$a",
    "0",
    "09",
    "015",
    "43",
    "920",
    ".",
    "-",
    " ",
    "–",
    "²",
    "x",
]


def undecided(findings):
    return {rule: reason.en for rule, reason in findings.not_evaluated}


def test_a_finding_names_record_field_value_cause_clause_and_fix():
    (finding,) = check(parse("0100 123\n5410 [DDC22ger]636.700944\n5411 636.7\n5413 -T2--43"))
    assert finding.as_dict() == {
        "record": "123",
        "group": 2,
        "rule": "component-mismatch",
        "level": "warning",
        "field": "5413",
        "pica": "045G/03",
        "origin": None,
        "value": "-T2--43",
        "message": "T2--43 does not fit 636.700944, which has T2--44. Only the book can tell which field is wrong",
        "source": "Einzelablage 4",
        "clause": "einzelablage-4.whole",
        "fix": ["5413 -T2--43"],
        "certain": False,
        "title": "Component does not fit",
        "question": False,
        "ground": None,
        "also": [{"field": "5410 [DDC22ger]636.700944", "fix": ["5410 [DDC22ger]636.700943"]}],
        "repairs": [
            {"number": "636.700943", "base": ["636.7"], "schedule": [], "tables": [["T2", "43"]],
             "why": "if the book is about Germany (T2--43), 5410 has a wrong digit"},
            {"number": "636.700944", "base": ["636.7"], "schedule": [], "tables": [["T2", "44"]],
             "why": "if the book is about France (T2--44), 5413 has a wrong digit"},
        ],
        "rests_on": ["add-09-place"],
    }  # fmt: skip
    assert finding.text("de").splitlines()[:11] == [
        "Datensatz 123  5413 (045G/03)",
        "Warnung[component-mismatch]: T2--43 passt nicht zu 636.700944; dort steht T2--44. "
        "Welches Feld falsch ist, lässt sich nur anhand der Vorlage entscheiden",
        "    636.7          0     09           44",
        "                                      ^^",
        "    636.7                             T2--44?",
        "    Grundnotation  Null  Überleitung  unerklärt",
        "    (inoffiziell) T2--44 Frankreich",
        "  Vorschlag 1: 5410 [DDC22ger]636.700943 statt 5410 [DDC22ger]636.700944",
        "    wenn es im Buch um „Deutschland“ geht (T2--43): in 5410 ist eine Ziffer falsch",
        "  Vorschlag 2: 5413 -T2--44 statt 5413 -T2--43",
        "    wenn es im Buch um „Frankreich“ geht (T2--44): in 5413 ist eine Ziffer falsch",
    ]


def test_a_finding_on_marc_names_the_marc_field():
    text = case("marc.today").input.replace(
        '<subfield code="b">636.7</subfield>', '<subfield code="s">636.7</subfield>'
    )
    (finding,) = check(parse(text))
    assert repr(finding).startswith("record #1  5401 (045F/01)  MARC 085\nerror[base-missing]")


def test_what_is_lacking_is_counted_not_passed():
    group = Group.of("296.0711", "296", "T1--0711")
    assert undecided(check(group, level="info"))["record-type-unusual"] == "the record has no PICA record type"
    assert undecided(check(group))["component-built"] == "no WebDewey export (--scheme)"
    assert undecided(check(group, level="info"))["stored-differently"] == "no lexicon of the catalogue (--lexicon)"
    assert undecided(check(group, scheme=example_scheme()))["double-missing"] == "the record has no date of entry"
    other_edition = replace(example_scheme(), edition="23")
    assert undecided(check(group, scheme=other_edition))["component-built"] == "the export is of another edition"


@pytest.mark.parametrize(("entered", "rules"), [("28-02-15", []), ("01-03-15", ["double-missing"])])
def test_the_double_binds_from_march_2015(entered, rules):
    records = parse(f"0200 0000:{entered}\n5400 [DDC22ger]296.0711\n5401 296\n5403 -T1--0711")
    assert [finding.rule for finding in check(records, scheme=example_scheme())] == rules


def test_the_double_is_checked_with_an_export_that_has_no_765():
    entries = {notation: entry._replace(parts=()) for notation, entry in example_scheme().entries.items()}
    scheme = replace(example_scheme(), entries=entries)
    assert [finding.rule for finding in check(case("einzelablage-6.plain-only").records, scheme=scheme)] == [
        "double-missing"
    ]
    assert check(case("einzelablage-6.food-single").records, scheme=scheme) == []


def test_a_number_that_only_shares_the_digits_of_a_listed_one_needs_no_double():
    records = parse("0200 0000:01-06-16\n5400 [DDC22ger]330.015195\n5401 330\n5402 519.5\n5403 -T1--015")
    assert check(records, scheme=example_scheme()) == []


@pytest.mark.parametrize(
    ("group", "proposal"),
    [("362.196462 362.19 6462", "5402 616.462"), ("914.400222 914 T2--44 T1--00222", "5403 -T1--0222")],
)
def test_a_malformed_component_gets_what_the_number_has(group, proposal):
    assert [f.as_dict()["fix"] for f in check(Group.of(*group.split()), select=["component-malformed"])] == [[proposal]]


def test_a_foreign_group_is_judged_by_the_ddc_but_not_by_dnbs_habits():
    habit, mismatch = Group.of("920.043", "920.0", "T2--43"), Group.of("636.700944", "636.7", "T2--43")
    findings = check(replace(habit, foreign=True))
    assert (findings, undecided(findings)["final-zero"]) == ([], "the group was not made by DNB's rules")
    assert [finding.rule for finding in check(replace(mismatch, foreign=True))] == ["component-mismatch"]


def test_select_and_ignore():
    group = Group.of("631.64", [], "T2--43", "T2--43")
    assert [finding.rule for finding in check(group, select=["component-repeated"])] == ["component-repeated"]
    assert check(group, ignore=["base-missing"]) == []
    with pytest.raises(Error, match=r"no rule “base-mising” \(base-missing\?\)"):
        check(group, ignore=["base-mising"])


def test_users_text_stays_text():
    (finding,) = check(Group.of("636.7", "<b>\x1b[2J"))
    assert "\x1b" not in finding.text()
    assert "<b>\\x1b" not in finding.html()
    assert "&lt;b&gt;\\x1b" in finding.html()


@given(
    st.lists(st.tuples(st.sampled_from(TAGS), st.lists(st.sampled_from(PIECES), max_size=6)), min_size=1, max_size=6)
)
def test_any_fields_get_findings_in_both_languages_and_a_stable_fix(lines):
    (record,) = parse("\n".join(f"{tag} {''.join(pieces)}" for tag, pieces in lines), format="pica3")
    for finding in check(record, level="info", scheme=example_scheme()):
        assert finding.rule in finding.text("de")
        assert finding.rule in finding.html("en")
    assert fix(fix(record)) == fix(record)


def test_the_rule_reference(cli):
    rows = [json.loads(line) for line in cli("rules", "--format", "jsonl").stdout.splitlines()]
    assert [row["rule"] for row in rows] == list(RULES)
    assert [row["rule"] for row in rows if row["since"] == "2015-03-01"] == ["double-missing"]
    assert all(name in cli("rules", name, "--lang", "de").stdout for name in RULES)
    assert "    5401 920.0\n" in cli("rules", "final-zero").stdout
    assert cli("rules", "no-such-rule").exit_code == 2
