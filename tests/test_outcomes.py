"""Wrong, a question, or clean: what holds for every group, and for every example of the documents."""

import pytest
from hypothesis import given, settings
from strategies import spoiled

from ddcrules import Error, Group, Record, build, check, explain, fix, learn, parse, suggest
from ddcrules.checking import RULES, checker, judging
from ddcrules.checking.fixing import applied
from ddcrules.checking.screening import SPARED
from ddcrules.corpus import cases

SOUND = {
    each.id: each.group
    for each in cases().values()
    if each.kind != "own" and each.records[0].groups and set(each.findings) <= {"typed-form", "not-appended"}
}


def without(group, component):
    return Group(tuple(field for field in group.fields if component not in field.notations or field.occurrence < "02"))


@pytest.mark.parametrize("name", SOUND)
def test_an_example_of_the_documents_is_clean_and_misses_each_appended_component(name):
    group = SOUND[name]
    assert {finding.rule for finding in check(group, level="info")} <= {"typed-form", "not-appended"}
    for component in {each.component for each in explain(group).segments if each.role in ("schedule", "table")}:
        found = check(without(group, component), level="info")
        assert any(component in each.group.schedule + each.group.tables for each in found[0].repairs), component


@settings(max_examples=300)
@given(spoiled())
def test_a_proposal_gives_a_group_that_passes_and_a_certain_one_an_exact_group(record):
    findings = check(record, level="info")
    for finding in (each for each in findings if each.fix is not None):
        mended = applied(record, finding)
        assert check(mended) == []
        assert not finding.certain or explain(mended.groups[0]).verdict == "exact"
    assert findings or explain(record.groups[0]).verdict == "exact"


def test_a_component_that_was_typed_into_the_next_group_is_moved():
    [record] = parse("5400 [DDC22ger]636.700943\n5401 636.7\n5413 -T2--43")
    [missing] = [each for each in check(record) if each.rule == "component-missing"]
    assert str(applied(record, missing)) == "5400 [DDC22ger]636.700943\n5401 636.7\n5403 -T2--43"
    assert "remove 5413 -T2--43" in missing.text()


def test_several_faults_in_one_group_are_proposed_together():
    record = Record((Group.of("327.4704309044", "327", "T2--7", "T2--3", "T1--9044"),))
    right = sorted(map(str, Group.of("327.4704309044", "327", "T2--47", "T2--43", "T1--09044").fields))
    assert [sorted(map(str, applied(record, each).fields)) for each in check(record)] == [right] * 3


def test_a_question_is_amber_and_a_finding_shows_its_ground():
    [question] = check(Group.of("631.64", "631.64", "T2--43858"), level="info")
    assert question.is_question and "#d98e04" in question.html() and "Rückfrage" in question.html("de")
    [warning] = check(Group.of("230.2", "230"))
    assert (warning.is_question, warning.ground) == (False, "use")
    assert "rests on numbers in use" in warning.text()
    assert '<a href="a&amp;b"' in warning.html(link="a&b")


def test_no_findings_is_not_green_while_questions_were_not_asked():
    group = Group.of("631.64", "631.64", "T2--43858")
    assert "#2e9e5b" not in check(group).html()
    assert "#2e9e5b" in check(Group.of("631.64", "631.64"), level="info").html()


def test_a_catalogue_that_has_the_extra_zero_throughout_silences_the_question():
    groups = [Group.of(f"499.9920{each}", "499.992", f"T1--{each}") for each in ("03", "05", "09")]
    assert [each.rule for each in check(groups[0], level="info")] == ["zeros-unusual"]
    assert check(groups[0], level="info", lexicon=learn(groups)) == []
    assert check(groups[0], level="info", lexicon=learn(groups[:1])) != []


@pytest.mark.parametrize(
    "call",
    [
        lambda group: explain("636.7"),
        lambda group: explain(group, scheme="x.xml"),
        lambda group: check(group, scheme="x.xml"),
        lambda group: check(group, lexicon="x.json"),
        lambda group: build("636.7", scheme="x.xml"),
        lambda group: suggest("636.7", scheme="x.xml"),
        lambda group: fix([group, group]),
    ],
)
def test_a_call_with_the_wrong_kind_of_value_is_told_what_to_give(call):
    with pytest.raises(Error, match="takes"):
        call(Group.of("636.7", "636.7"))


def unscreened(records, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checker, "is_quiet", lambda record: False)
        patch.setattr(judging, "screens", lambda group, supply: ())
        return check(records, level="info", **options)


def test_the_screens_name_rules_and_change_no_case():
    assert set(" ".join(SPARED.values()).split()) <= set(RULES)
    for each in cases().values():
        screened, whole = (
            check(each.records, level="info", scheme=each.webdewey),
            unscreened(each.records, scheme=each.webdewey),
        )
        assert (screened, screened.not_evaluated) == (whole, whole.not_evaluated), each.id


@given(spoiled())
def test_the_screens_change_no_finding(record):
    assert check(record, level="info") == unscreened(record)


@pytest.mark.parametrize(
    "fields",
    ["720.943 720.94 T2--43", "914.3 914.3 T2--43", "327.43044 327.43044 T2--43 T2--44", "305.8924 305.892 T5--924",
     "362.196831 362.1968 616.831", "830.9358 830 T2--358"],
)  # fmt: skip
def test_a_base_that_holds_its_component_or_a_place_for_a_theme_is_not_clean(fields):
    assert check(Group.of(*fields.split()), level="info")


@pytest.mark.parametrize(
    "fields", ["720.944 720.9 T2--44", "720.92 720.9 T1--092", "641.591822 641.591 T2--1822", "943.612 943.6 T2--43612"]
)
def test_a_base_may_end_in_the_beginning_of_a_component(fields):
    assert check(Group.of(*fields.split()), level="info") == []


@pytest.mark.parametrize("number", ["342.4940664", "344.4304232", "346.43550438"])
def test_a_long_number_of_law_is_not_clean_as_its_own_base(number):
    assert [finding.rule for finding in check(Group.of(number, number))] == ["probably-built"]
