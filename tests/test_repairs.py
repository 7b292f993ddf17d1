"""Repairs lead back to what was meant. A group is written as its number, its bases joined by +, and its components."""

import pytest
from hypothesis import given, settings
from strategies import spoiled

from ddcrules import Error, Group, Record, build, check, explain, fix, parse, suggest
from ddcrules.advice import slips
from ddcrules.checking.fixing import applied
from ddcrules.notation import Number, parse_notation
from ddcrules.scheme import Entry, Scheme


def group(text):
    number, bases, *components = text.split()
    return Group.of(number, [] if bases == "-" else bases.split("+"), *components)


def meaning(found):
    return found.number, set(found.bases), set(found.schedule), set(found.tables)


def repairs(text, **options):
    return next((each.repairs for each in check(group(text), level="info", **options) if each.repairs), ())


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("330.943 330 T2--43", "330.943 330.9 T2--43"),  # a sound full number is the last thing to change
        ("320.944 320 T2--44", "320.944 320.9 T2--44"),
        ("660.605 660.6 T2--05", "660.605 660.6 T1--05"),  # the smallest slip, and no invented place
        ("943.55 343 T2--4355", "943.55 943 T2--4355"),
        ("914.304 916 T2--43", "914.304 914 T2--43"),  # an add table's digits are no part of a base
        ("616.705 616.7 T1--05", "616.7005 616.7 T1--05"),
        ("616.1330151 616.133 510 T1--015", "616.13300151 616.133 510 T1--015"),
        ("371.192060943 371.192060943", "371.192060943 371.192 T1--06 T2--43"),
        ("947.00431092 947 T5--31", "947.00431092 947 T5--31 T1--092"),
        ("636.70043 636.7 T2--43", "636.700943 636.7 T2--43"),
        ("720.44 720 T2--44", "720.944 720 T2--44"),
        ("636.7009073 636.7 T2--73", "636.700973 636.7 T2--73"),
        ("636.7 636.700943 T2--43", "636.700943 636.7 T2--43"),
        ("636.700943 - T2--43", "636.700943 636.7 T2--43"),
        ("636.700934155 636.7 T2--43155", "636.700943155 636.7 T2--43155"),
        ("346.04544 346.045 T2--44", "346.44045 346.045 T2--44"),  # in law the place goes inside
        ("016.6367 636.7", "016.6367 016 636.7"),  # the subject was taken for the base
        ("016.6367 636.7 016", "016.6367 016 636.7"),
        ("362.196994 362.19 699.4", "362.196994 362.19 616.994"),  # only the appended end was stored
        ("362.196994220092 362.19 T1--092", "362.196994220092 362.19 616.994 611.22 T1--092"),
        ("636.7 636.7 T2--43 T1--05", "636.70094305 636.7 T2--43 T1--05"),  # 5400 is still the copy of the base
        ("943 943+943.086", "943.086 943.086"),  # a period is never deleted (no. 13)
        ("940 940+940.53", "940.53 940.53"),
        ("942.1 942.081 T2--421", "942.1081 942.081 T2--421"),
        ("943.4355 943 T2--4355", "943.55 943 T2--4355"),  # the component was appended whole
        ("759.43 759 T2--43", "759.3 759 T2--43"),
        ("362.19616994 362.19 616.994", "362.196994 362.19 616.994"),
        ("346.0160943 346.016 T2--43", "346.43016 346.016 T2--43"),  # 09, where the class has its own instruction
        ("378.0943 378 T2--43", "378.43 378 T2--43"),
        ("342.0943 342 T2--43", "342.43 342 T2--43"),
        ("344.010943 344.01 T2--43", "344.4301 344.01 T2--43"),
        ("327.430944 327 T2--43 T2--44", "327.43044 327 T2--43 T2--44"),
        ("540.60943 540 T1--06 T2--43", "540.6043 540 T1--06 T2--43"),
        ("635.9090943 635.9 T2--43", "635.90943 635.9 T2--43"),
        ("635.909430 635.9 T2--43", "635.90943 635.9 T2--43"),
        ("4.092 4 T1--092", "004.092 004 T1--092"),  # a spreadsheet dropped the zeros
        ("16.6367 16 636.7", "016.6367 016 636.7"),
        ("780.92 780.92", "780.92 780 T1--092"),
        ("306.094309045 306 T2--4309045", "306.094309045 306 T2--43 T1--09045"),
        ("943.6135005 943.6 T2--436135", "943.6135005 943.6 T2--436135 T1--05"),  # the base may stay
        ("346.02 346.02 T2--44", "346.4402 346.02 T2--44"),
        ("943 943 T2--4355", "943.55 943 T2--4355"),
        ("616.2406 616.1-616.9", "616.2406 616.24"),
    ],
)
def test_the_first_repair(typed, meant):
    assert meaning(repairs(typed)[0].group) == meaning(group(meant))


def test_where_only_the_book_can_tell_it_says_so_and_offers_both_sides():
    [finding] = check(group("342.42 342 T2--43"))
    assert "Only the book can tell" in finding.message.en and not finding.certain
    assert {(str(each.group.number), each.why.en) for each in finding.repairs} == {
        ("342.43", "if the book is about Germany (T2--43), 5400 has a wrong digit"),
        ("342.42", "if the book is about England and Wales (T2--42), 5403 has a wrong digit"),
    }


@pytest.mark.parametrize("typed", ["327.43044 327 T2--43044", "635.9 635.9 635.9", "306.0943 306 306 T2--43"])
def test_what_is_stored_twice_or_joined_is_not_clean(typed):
    assert check(group(typed), level="info")


@pytest.mark.parametrize("typed", ["306.0943 306 T2--43 T2--44", "780.92 780 T1--092 T1--09", "016.78 016 780 780.92"])
def test_what_cannot_follow_is_not_appended(typed):
    assert repairs(typed) == ()


def test_zeros_that_the_export_has_are_not_judged():
    scheme = Scheme({Number("330.9"): Entry("marked"), Number("330"): Entry()})
    assert check(group("330.943 330 T2--43"), scheme=scheme) == []


def test_standing_room_is_named_as_the_reason_to_leave_a_number_alone():
    [repair] = repairs("631.64 631.64 T2--43858")
    assert repair.why.en == "if the topic is not in standing room, 5400 lacks T2--43858"


@pytest.mark.parametrize("typed", ["636.700943 636.7 T2--43 T1--0905", "720.905 720 T1--0905"])
def test_a_period_for_the_present_is_never_appended_or_changed_by_a_repair(typed):
    assert check(group(typed), level="info") and repairs(typed) == ()


@settings(max_examples=150)
@given(spoiled())
def test_each_repair_passes_and_the_findings_agree_on_them(record):
    findings = [each for each in check(record, level="info") if each.repairs]
    assert len({tuple(meaning(each.group)[0] for each in found.repairs) for found in findings}) <= 1
    for finding in findings:
        assert len(finding.repairs) <= 3
        for choice, repair in enumerate(finding.repairs):
            [mended] = applied(record, finding, choice).groups
            assert meaning(mended) == meaning(repair.group)
            assert check(mended) == []


@settings(max_examples=150)
@given(spoiled())
def test_what_the_strip_implies_is_in_a_repair(record):
    for finding in (each for each in check(record) if each.explanation and each.repairs):
        implied = {segment.implied for segment in finding.explanation.segments if segment.implied}
        keeping = [each.group for each in finding.repairs if each.group.number == finding.explanation.number]
        assert not keeping or any(implied <= {*each.bases, *each.schedule, *each.tables} for each in keeping)


def test_a_recalled_row_gives_neither_an_error_nor_a_certain_fix_and_the_export_outranks_it():
    typed = group("833.914093529924 833 T3C--3529924")
    [finding] = check(typed)
    assert (finding.level, finding.certain, finding.ground) == ("warning", False, "recall")
    assert "may itself be what is wrong" in finding.message.en and finding.rests_on
    assert check(typed, level="error") == [] and fix(typed) == Record((typed,))
    scheme = Scheme({parse_notation("T3C--3529924"): Entry()})
    assert "table-number-unsplit" not in [each.rule for each in check(typed, scheme=scheme, level="info")]


def test_a_group_that_is_as_the_export_has_it_is_not_judged_by_our_table():
    typed, parts = group("636.7005 636.7 T2--5"), (Number("636.7"), parse_notation("T2--5"))
    assert check(typed)
    assert check(typed, scheme=Scheme({typed.number: Entry("marked", parts)})) == []


@pytest.mark.parametrize("head", ["", "0200 0000:01-02-10\n", "0200 0000:01-02-20\n"])
def test_both_halves_of_a_missing_double_are_judged_alike(head):
    halves = "5401 296.0711", "5401 296\n5403 -T1--0711"
    found = [check(parse(f"{head}5400 [DDC22ger]296.0711\n{each}"), level="info") for each in halves]
    expected = {"": ["double-undated"], "10": [], "20": ["double-missing"]}[head[-3:-1]]
    assert [[finding.rule for finding in each] for each in found] == [expected, expected]


def test_beyond_its_budget_a_group_is_not_evaluated():
    places = [f"T{table}--{'3' * size}" for table in "25" for size in (5, 6, 8, 9, 15, 18, 19, 22, 23)]
    hard = Group.of("909." + "3" * 60 + "1", "909", "333.333333333333", "333.33333333333333333", *places)
    assert "the group allows too many readings" in {why.en for rule, why in check(hard).not_evaluated}
    with pytest.raises(Error, match="too many readings"):
        explain(hard)


@pytest.mark.parametrize("number", ["494.35331", "833.914093543", "616.9940072", "943.155087", "338.47004", "016.9143"])
def test_no_suggestion_draws_a_warning(number):
    found = suggest(number, limit=5)
    assert found and [finding for each in found for finding in check(each.group)] == []


@pytest.mark.parametrize(
    ("steps", "number"), [("494.35 T4--3 T6--31", "494.35331"), ("495.6 T4--3 T6--21", "495.6321")]
)
def test_a_bilingual_dictionary_is_built_and_suggested(steps, number):
    built = build(*steps.split()).group()
    assert built.number.text == number and meaning(suggest(number)[0].group) == meaning(built)


@pytest.mark.parametrize(
    ("typed", "meant", "kind"),
    [
        ("4315", "4355", slips.WRONG_DIGIT), ("3455", "4355", slips.SWAPPED), ("435", "4355", slips.CUT_SHORT),
        ("43551", "4355", slips.TOO_LONG), ("355", "4355", slips.ONLY_END), ("455", "4355", slips.DIGIT_LOST),
        ("43355", "4355", slips.DIGIT_TWICE), ("41355", "4355", slips.DIGIT_MORE), ("7005", "705", slips.ZERO_MORE),
        ("705", "7005", slips.ZERO_LOST), ("743", "70943", slips.BRIDGE_LOST), ("1234", "4355", None),
    ],
)  # fmt: skip
def test_the_kind_of_a_slip(typed, meant, kind):
    assert slips.in_digits(typed, meant) == kind
