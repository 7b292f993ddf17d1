import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import steps

from ddcrules import Error, QuestionError, build, check, explain
from ddcrules.corpus import example_scheme
from ddcrules.notation import parse_notation
from ddcrules.scheme import AddNote, Entry, Scheme


def decided(builder):
    return [(each.subject, each.stored, each.clause) for each in builder.result().decisions]


def test_the_builder_chains_and_each_step_is_a_new_value():
    start = build("331.11423")
    group = start.add("T1--015").add("511.8").group()
    assert str(group) == "5400 [DDC22ger]331.11423015118\n5401 331.11423\n5402 511.8\n5403 -T1--015"
    assert str(start.group()) == "5400 [DDC22ger]331.11423\n5401 331.11423"
    assert check(group) == []


@pytest.mark.parametrize(
    ("builder", "decision"),
    [
        (build("331.11423", "T1--015118"), ("5402 511.8", True, "einzelablage-2.schedule")),
        (build("305.8", "T5--943", "T6--9435"), ("5403 -T6--9435", True, "einzelablage-2.table")),
        (build("720", "T2--44"), ("T1--09", False, "einzelablage-3.bridge")),
        (build("720", "T2--44", script=True), ("5403 -T1--09", True, "einzelablage-3.script")),
        (build("720", "T1--09"), ("5403 -T1--09", True, "einzelablage-3.alone")),
        (build("296", "T1--0711").listed(), ("5401 296.0711", True, "einzelablage-6.double")),
        (build("253.092", scheme=example_scheme()), ("5400 [DDC22ger]253.092", True, "einzelablage-1.unmarked")),
        (build("914", "T2--43").entry("00222", mirrors="T1--0222"), ("5403 -T1--0222", True, "einzelablage-7.mirror")),
        (build("616.241").entry("06"), ("06", False, "einzelablage-7.other")),
        (build("725.21", "T2--44", "T1--022"), ("022", False, "einzelablage-7.alike")),
        (build("920.0", "T2--43"), ("5401 920", True, "einzelablage-8.zero")),
        (build("327.3-327.9", "T2--43"), ("5401 327", True, "einzelablage-8.span")),
        (build("631.64").standing_room().add("T2--43"), ("5403 -T2--43", True, "einzelablage-9.stored")),
        (build("720", "T1--0905"), ("T1--0905", False, "einzelablage-10.present")),
        (build("720", "T1--09034", reprint=True), ("5403 -T1--09034", True, "einzelablage-10.reprint")),
        (build("720", exhibition="T2--43"), ("5403 -T2--43", True, "einzelablage-11.place")),
        (build("914", "T2--44", "944.084", travel_guide=True), ("944.084", False, "einzelablage-12.current")),
        (build("943.085", "T2--4315", "T1--05", standing_room=True), ("5403 -T1--05", True, "einzelablage-13.after")),
    ],
    ids=lambda value: value[2] if isinstance(value, tuple) else "",
)
def test_each_field_and_each_omission_names_its_clause(builder, decision):
    assert decision in decided(builder)


@pytest.mark.parametrize(
    ("given_steps", "number"),
    [
        ("940.5318 T2--44", "940.53180944"),  # a period of Europe is not opened like one of a country
        ("940.5421 T2--44", "940.54214"),
        ("347.05 T2--44 T1--05", "347.440505"),  # the base's 05 is no standard subdivision
        ("346 T2--44 T1--05", "346.44005"),
        ("709.04 T1--09045", "709.045"),
        ("306 T2--44", "306.0944"),  # 306 does not end in T1--06
        ("809 808.839 T3C--353", "809.39353"),
        ("700.4 T3C--353", "700.453"),
        ("384.2 384.15,drop=4", "384.25"),
        ("700 T1--05,zeros=0", "705"),
        ("759 T2--52", "759.952"),
    ],
)
def test_digits(given_steps, number):
    assert str(build(*given_steps.split()).group().number) == number


@pytest.mark.parametrize(
    ("given_steps", "question"),
    [
        ("636.7 511.8", "how is 511.8 added to 636.7"),
        ("914 T2--44 +04 943.085", "how is 943.085 added"),  # a German period does not go on France
        ("700 T1--05", "how many extra zeros"),
        ("616.07 T1--071", "is the 07 at the end of 616.07"),
        ("843 T3C--353", "can follow 843 as"),
    ],
)
def test_it_asks_where_the_schedules_decide(given_steps, question):
    with pytest.raises(QuestionError, match=question):
        build(*given_steps.split(), earlier_period=True).group()


def test_a_reprint_without_a_period_is_said():
    assert "a reprint gets the period" in str(build("540", reprint=True).result().notes[0])
    assert not build("540", "T1--09034", reprint=True).result().notes


def test_a_second_place_after_09_is_not_appended_in_silence():
    assert "a further one needs an instruction" in str(build("636.7", "T2--43", "T2--44").result().notes[0])


def test_digits_that_rest_on_no_evidence_are_marked():
    built = build("499.992", "T1--05").result()
    assert built.uncertain == (6,)
    assert built.text().splitlines()[:2] == [built.text().splitlines()[0], " " * len("5400 [DDC22ger]499.992") + "?"]
    assert "whether the standard subdivisions of 499.992 begin with 0;" in str(built.notes[0])
    assert "<b style" in built.html()


@pytest.mark.parametrize("given_steps", ["499.992 T1--05,zeros=0", "636.7 T2--43", "330 T1--05", "914 T2--44 T1--0222"])
def test_build_is_quiet_where_it_has_evidence_or_was_told(given_steps):
    built = build(*given_steps.split()).result()
    assert (built.notes, built.uncertain) == ((), ())


@pytest.mark.parametrize(
    ("given_steps", "number"),
    [
        ("780 T5--05", "780.8905"),
        ("759 T2--492", "759.9492"),
        ("646.4 T1--092", "646.40092"),
        ("973 T1--05", "973.05"),
        ("973 T5--96", "973.0496"),
        ("333.31 T2--8", "333.318"),
        ("299 T5--931", "299.31"),
        ("324.9 T1--0904", "324.904"),
        ("796.98 T2--4", "796.98094"),
        ("914 T2--435954 +00222=own", "914.3595400222"),
    ],
)
def test_numbers_that_were_published_or_follow_from_the_guideline(given_steps, number):
    assert build(*given_steps.split()).group().number.text == number


@pytest.mark.parametrize("base", ["230", "470", "646.7", "900", "947"])
def test_build_asks_where_a_class_has_two_sets_of_standard_subdivisions(base):
    with pytest.raises(QuestionError, match="how many extra zeros"):
        build(base, "T1--05").group()


def test_build_asks_whether_an_entry_mirrors_table_1():
    with pytest.raises(QuestionError, match="mean the same as T1--0222"):
        build("914", "T2--435954", "+00222").group()


@pytest.mark.parametrize(
    ("given_steps", "situation", "message"),
    [
        ("6367", {}, "not a notation"),
        ("T2--43", {}, "must come from the schedules"),
        ("913-919", {}, "which class stands above"),
        ("636.7 T1--05,zero=1", {}, "not a step"),
        ("636.7 511.8,drop=4", {}, "leaves nothing"),
        ("636.7", {"travel_guide": True}, "built on 913-919"),
        ("636.7", {"exhibition": "943"}, "comes from Table 2"),
        ("914 T2--52", {}, "T2--52 lies outside 914"),
        ("943 T2--73", {}, "T2--73 lies outside 943"),
        ("636.7", {"position": 6}, "groups 1-5"),
    ],
)
def test_bad_steps(given_steps, situation, message):
    with pytest.raises(Error, match=message):
        build(*given_steps.split(), **situation).group()


def test_a_scheme_supplies_instructions_and_says_when_it_lacks_the_parts():
    note = AddNote(parse_notation("636.7"), "", "51", "511", "519")
    assert str(build("636.7", "511.8", scheme=Scheme(notes=(note,))).group().number) == "636.718"
    with pytest.raises(QuestionError, match="no field 765"):
        build("636.7009", scheme=Scheme({parse_notation("636.7009"): Entry("marked")})).group()


@given(steps, st.booleans())
def test_what_build_produces_check_accepts(chosen, script):
    assert check(build(*chosen, script=script).group()) == []


@given(steps.filter(lambda chosen: "T1--022" not in chosen))  # after a place it is not stored (no. 7)
def test_explain_recovers_what_build_did(chosen):
    base, *added = chosen
    cut = added.index("standing-room") if "standing-room" in added else len(added)
    found = explain(build(*chosen).group())
    assert found.verdict == ("exact" if cut == len(added) else "plausible")
    assert sorted(map(str, found.unappended)) == sorted(added[cut + 1 :])
    assert list(dict.fromkeys(str(s.component) for s in found.segments if s.component)) == list(
        dict.fromkeys([base, *added[:cut]])
    )


def test_the_command_keeps_the_fields_apart_from_their_reasons(cli):
    result = cli("build", "720", "-T2--44", "--edition", "DDC23ger", "--group", "2", "--lang", "de")
    assert result.stdout == "5410 [DDC23ger]720.944\n5411 720\n5413 -T2--44\n"
    assert "nicht abgelegt: T1--09" in result.stderr
    row = json.loads(cli("build", "631.64", "T2--43858", "--standing-room", "--format", "jsonl").stdout)
    assert (row["number"], row["tables"], row["decisions"][-1]["source"]) == (
        "631.64",
        [["T2", "43858"]],
        "Einzelablage 9",
    )


def test_a_question_is_one_line_and_status_2(cli):
    result = cli("build", "636.7", "511.8")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)


def test_the_edition_is_the_schemes_unless_it_is_stated():
    scheme = Scheme(edition="23")
    assert build("510", scheme=scheme).group().edition == "DDC23ger"
    assert build("510", scheme=scheme, edition="DDC23eng").group().edition == "DDC23eng"
    with pytest.raises(Error, match="of edition 23, not of DDC22ger"):
        build("510", scheme=scheme, edition="DDC22ger")


@pytest.mark.parametrize("edition", ["23", "", "DDC23ger]x"])
def test_an_edition_that_check_would_not_accept_is_refused(edition):
    with pytest.raises(Error, match="no edition like"):
        build("510", edition=edition)


@pytest.mark.parametrize(
    ("steps", "number"),
    [
        ("016 914 T2--43", "016.9143"),
        ("016 943.087 T2--43155", "016.943155087"),
        ("026 346.02 T2--43", "026.3464302"),
        ("070.449 914 T2--44 T1--05", "070.4499144005"),
        ("430 +004 T4--554", "430.04554"),
    ],
)
def test_a_place_goes_inside_an_appended_number_and_a_lead_may_follow_a_filling_zero(steps, number):
    group = build(*steps.split()).group()
    assert (group.number.text, explain(group).verdict, check(group, level="info")) == (number, "exact", [])


@pytest.mark.parametrize("base", ["914.3 22", "51 0", 636.7])
def test_a_base_is_neither_glued_together_nor_a_float(base):
    with pytest.raises(Error, match="not a notation"):
        build(base, "T1--03")


def test_the_blanks_of_the_printed_ddc_are_read():
    assert build("616.994 22").group().number.text == "616.99422"
