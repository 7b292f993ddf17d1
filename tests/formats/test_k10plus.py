"""K10plus's dialect, in which a whole group stands in one 045H."""

import pytest
from formats.samples import converted, one, records, shown
from hypothesis import given

from ddcrules.formats import dumps, parse, read

DNB = (
    "0100 1\n5400 [DDC23ger]331.11423015118\n5401 331.11423\n5402 511.8\n5403 -T1--015\n"
    "5410 [DDC22ger]914.3\n5411 914\n5413 -T2--43\n5450 [rvk]AB 100 $ CD 200\n"
)
FORMS = {
    "plain": "003@ $01\n045H $eDDC23ger$a331.11423015118$c331.11423$d511.8$f015\n"
    "045H/01 $eDDC22ger$a914.3$c914$g43\n045X $irvk$aAB 100$aCD 200\n",
    "pica3": "0100 1\n5400 [DDC23ger]331.11423015118-G--331.11423-H--511.8-T1--015\n"
    "5401 [DDC22ger]914.3-G--914-T2--43\n5060 [rvk]$aAB 100$aCD 200\n",
}


@pytest.mark.parametrize("to", FORMS)
def test_both_ways(to):
    assert converted(one(DNB), to, dialect="k10plus") == (FORMS[to], [])
    record = one(FORMS[to])
    assert record.dialect == "k10plus"
    assert converted(record, "pica3", dialect="dnb") == (DNB, [])


def test_its_groups_are_foreign_and_name_their_field():
    groups = one(FORMS["plain"]).groups
    assert [(group.foreign, group.fields[-1].origin) for group in groups] == [(True, "045H/00"), (True, "045H/01")]


def test_the_dialect_can_be_overridden():
    text = "045H $eDDC23ger$a510"
    assert str(one(text)) == "5420 [DDC23ger]510"
    assert str(one(text, dialect="k10plus")) == "5400 [DDC23ger]510"


def test_the_third_group_of_dnb_is_not_taken_for_k10plus():
    assert one("045H $eDDC23ger$a510.3\n045H/01 $a510\n045H/03 $f03").dialect == "dnb"


@pytest.mark.parametrize(
    "line", ["045F $e23$a510/.92$aB$ALOC", "045G $a510", "045H/00 $c510$f03", "045H $e23sdnb$a510"]
)
def test_its_own_habits_are_no_groups_and_are_kept_or_reported(line):
    record = one(line, dialect="k10plus")
    assert (record.groups, record.problems) == ((), ())
    assert converted(record, "plain") == (line + "\n", [])
    assert converted(record, "plain", dialect="dnb")[1][0].startswith(line)


def test_an_analysis_by_machine():
    assert shown(parse("045H/20 $e23$a709.04$c7$f0904$Acoli-ana")) == "5400 [23]709.04\n5401 700\n5403 -T1--0904\n"


def test_what_045h_holds_only_once_is_reported():
    record = one("5400 [DDC22ger]004.0151\n5401 004.015\n5401 004\n5403 -T5--1\n5403 -T5--2")
    output, losses = converted(record, "plain", dialect="k10plus")
    assert output == "045H $eDDC22ger$a004.0151$c004.015$l1\n"
    assert [loss.partition(":")[0] for loss in losses] == ["5401 004", "5403 -T5--2"]


def test_a_sixth_group_is_reported():
    record = one("".join(f"045H/0{n} $a51{n}$c51{n}\n" for n in range(6)))
    assert converted(record, "pica3", dialect="dnb")[1] == ["515: a DNB record has only five groups"]


def test_other_fields_pass_through_a_change_of_dialect():
    record = one("003@ $01\n021A $aTitle\n045F $a510\n045F/01 $a510\n045X $aPB\n101@ $a1\n203@/01 $07")
    output, [loss] = converted(record, "plain", dialect="k10plus")
    assert output == "003@ $01\n021A $aTitle\n045H $a510$c510\n101@ $a1\n203@/01 $07\n"
    assert loss.startswith("045X $aPB")


@given(records())
def test_a_round_trip_is_exact_or_reports_a_loss(record):
    for to in FORMS:
        output, losses = converted(record, to, dialect="k10plus")
        assert (str(one(output, dialect="k10plus")) == str(record)) == (not losses)


def test_real_groups_come_back_from_the_other_dialect(shared):
    for name, own, other in (("k10plus-winibw.txt", "k10plus", "dnb"), ("dnb-900.dat", "dnb", "k10plus")):
        compared = 0
        for record in (record for record in read(shared / "real" / name) if record.groups):
            output, losses = converted(record, "plain", dialect=other)
            if own == "k10plus" or not losses:
                back = one(dumps(one(output, dialect=other), "plain", dialect=own), dialect=own)
                assert str(back) == str(record)
                compared += 1
        assert compared > 20


def test_the_shape_of_a_group_outweighs_the_other_fields():
    unclassified = "003@ $01\n007G $iGBV$01\n\n" * 30
    assert {each.dialect for each in parse(unclassified)} == {"k10plus"}
    assert {each.dialect for each in parse(unclassified + "007G $iGBV$02\n045F $a510\n045F/01 $a510")} == {"dnb"}


def test_the_real_file_in_dnbs_dialect_is_read_as_that(shared):
    original = list(read(shared / "real" / "k10plus-winibw.txt"))
    again = parse(dumps(original, "plain", dialect="dnb"))
    assert [str(g.number) for r in again for g in r.groups] == [str(g.number) for r in original for g in r.groups]


def test_one_output_has_one_dialect():
    assert dumps([one(FORMS["plain"]), one(DNB)], "plain") == FORMS["plain"] + "\n" + FORMS["plain"]


def test_dnbs_components_in_a_k10plus_file_are_reported():
    [problem] = one("045F $a510\n045F/01 $a510", dialect="k10plus").problems
    assert "DNB's dialect" in problem.message.en
