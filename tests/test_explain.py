import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import digits, steps

from ddcrules import Error, Group, Number, build, check, explain, read
from ddcrules.scheme import AddNote, Entry, Scheme

anything = st.one_of(
    st.builds("T{}--{}".format, st.sampled_from(["2", "3C", "4", "5", "6"]), digits(1, 4)),
    digits(1, 3).map("T1--0{}".format),
    st.from_regex(r"[0-9]{3}(\.[0-9]{1,3})?", fullmatch=True),
)


def group(text):
    return Group.of(*text.split())


def test_the_strip_reads_without_colour():
    assert repr(explain(group("550.604341 550 T1--06 T2--4341"))).splitlines()[:4] == [
        "550.604341: exact",
        "  55    0.6     0     4341",
        "  550   T1--06        T2--4341",
        "  base  table   zero  table",
    ]


def test_colour_only_repeats_the_text():
    found = explain(group("636.700944 636.7 T2--43"))
    coloured = found.text(colour=True)
    assert "\x1b[31m" in coloured
    for code in (0, 31, 34, 36):
        coloured = coloured.replace(f"\x1b[{code}m", "")
    assert coloured == repr(found)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("005.432 005.432 T1--05", "plausible"),  # the 05 inside the base is not the stored T1--05
        ("636.70094 636.7 T2--43", "plausible"),  # stored more finely than appended
        ("515.3512 515.35", "plausible"),  # perhaps an add table
        ("515.3505 515.35", "conflict"),  # this is Table 1
        ("616.99424 616.994 611.36", "conflict"),  # the instruction is known, and takes another number
        ("636.700943 636.7 T2--3", "conflict"),  # no tail after a bridge
        ("346.44045 346.045", "conflict"),
        ("657.8302 657.83 658.2", "plausible"),  # an unknown instruction may take one digit after a zero
        ("759.9485 759 T2--485", "plausible"),  # the base stops short of its 9 for places
        ("551.46214 551.462 T2--164", "exact"),
        ("433.41 433 T6--41", "exact"),
        ("914.504 914 T2--44", "conflict"),  # Italy's number with France as its place
        ("338.476292 338.47 629.3", "conflict"),  # one digit off what a known instruction takes
        ("305.8924 305.8 T5--927", "conflict"),
        ("944.5 944 T2--443", "conflict"),
        ("553.28 553 T2--43", "plausible"),  # 553 is no place's geology
        ("759.4 759 T2--4", "conflict"),  # only the appended end is stored, in four kinds of pattern
        ("362.196462 362.19 646.2", "conflict"),
        ("305.89435 305.8 T5--943 T6--5", "conflict"),
        ("914.35954 914 T2--35954", "conflict"),
        ("720.94315507443155 720 T2--43155 T1--074", "exact"),  # Berlin's architecture, shown in Berlin
    ],
)
def test_verdict(text, verdict):
    assert explain(group(text)).verdict == verdict


@pytest.mark.parametrize(("text", "base"), [("914.304 916 T2--43", "914"), ("943.55 343 T2--4355", "943")])
def test_the_base_that_is_implied_holds_no_entry_and_is_not_the_class_above(text, base):
    assert explain(group(text)).segments[0].implied == Number(base)


def test_each_lost_digit_is_paired_with_the_component_that_the_number_implies():
    found = explain(group("327.4704309044 327 T2--7 T2--3 T1--9044"))
    assert [tuple(map(str, pair)) for pair in found.misfits] == [
        ("T2--7", "T2--47"),
        ("T2--3", "T2--43"),
        ("T1--9044", "T1--09044"),
    ]


def test_a_scheme_makes_an_unknown_instruction_exact_and_shows_its_captions_as_text():
    stored = group("636.718 636.7 511.8")
    scheme = Scheme(
        {Number("511.8"): Entry(caption="<b>x</b>")}, notes=(AddNote(Number("636.7"), "", "51", "511", "519"),)
    )
    found = explain(stored, scheme=scheme)
    assert (explain(stored).verdict, found.verdict) == ("plausible", "exact")
    assert "511.8: <b>x</b>" in repr(found)
    assert "511.8: &lt;b&gt;x" in found._repr_html_()


@given(steps, st.lists(anything, max_size=2), st.randoms(use_true_random=False))
def test_the_order_of_components_never_matters(chosen, more, random):
    built = build(*chosen).group()
    stored = Group.of(built.number.text, chosen[0], *map(str, built.schedule + built.tables), *more)
    shuffled = replace(stored, fields=tuple(random.sample(stored.fields, len(stored.fields))))
    assert explain(shuffled) == explain(stored)
    assert sorted(map(repr, check(shuffled, level="info"))) == sorted(map(repr, check(stored, level="info")))


@given(st.from_regex(r"[0-9]{3}\.[0-9]{1,12}", fullmatch=True), st.integers(3, 6), st.lists(anything, max_size=4))
def test_the_segments_always_join_to_the_number(number, length, components):
    found = explain(Group.of(number, number[:length].rstrip("."), *components))
    assert "".join(segment.digits for segment in found.segments) == number.replace(".", "")
    assert found.verdict != "exact" or all(segment.role != "unknown" for segment in found.segments)


@pytest.mark.parametrize(
    "stored", [Group.of("000." + "0" * 61, "000"), Group.of("327." + "1" * 61, "327", *["T2--1"] * 23)]
)
def test_the_largest_input_is_answered(stored):
    assert sum(len(segment.digits) for segment in explain(stored).segments) == 64


@pytest.mark.parametrize("stored", [Group.of("327." + "1" * 62, "327"), Group.of("327.1", "327", *["T2--1"] * 24)])
def test_beyond_the_limits_it_refuses_and_check_does_not_pass_it(stored):
    with pytest.raises(Error, match="the limits are 64 and 24"):
        explain(stored)
    assert "component-mismatch" in {rule for rule, _ in check(stored).not_evaluated}


def test_the_command_takes_a_number_or_a_file(cli):
    typed = cli("explain", "296.0711", "296+296.0711", "-T1--0711", "--format", "jsonl")
    piped = cli(
        "explain", "-", "--format", "jsonl", stdin="5400 [DDC22ger]296.0711\n5401 296\n5401 296.0711\n5403 -T1--0711"
    )
    assert typed.stdout == piped.stdout
    row = json.loads(typed.stdout)
    assert (row["record"], row["group"], row["verdict"], row["unappended"]) == ("#1", 1, "exact", [])
    assert [(s["digits"], s["role"], s["component"]) for s in row["segments"]] == [
        ("296", "base", "296"),
        ("0711", "table", "T1--0711"),
    ]


def test_a_group_that_cannot_be_explained_is_named_and_the_others_are(cli):
    result = cli("explain", "-", stdin="0100 1\n5400 [DDC22ger]63x\n\n0100 2\n5400 [DDC22ger]636\n5401 636\n")
    assert result.exit_code == 1
    assert "1  5400: “63x” is not a Dewey number" in result.stderr
    assert result.stdout.startswith("2  5400  636: exact")


def test_a_bare_number_is_sent_to_suggest(cli):
    result = cli("explain", "346.43045")
    assert result.exit_code == 2
    assert "ddcrules suggest 346.43045" in result.stderr


def test_real_records_draw_few_warnings_and_the_known_errors_are_among_them(shared):
    records = list(read(shared / "real" / "dnb-10000.dat.gz"))
    flagged = {(finding.record, finding.field.spec.group): finding.rule for finding in check(records)}
    assert flagged["1007871814", 2] == "base-missing"
    assert flagged["988574128", 2] == "number-missing"
    assert flagged["979686040", 1] == "component-mismatch"
    assert len(flagged) <= 0.03 * 723


def test_the_command_takes_what_is_pasted_from_the_fields(cli):
    assert cli("explain", "[DDC22ger]636.7/00943", "636.7", "-T2--43").stdout.startswith("636.700943: exact")


@pytest.mark.parametrize(("last", "message"), [("foo", "'foo' is not a notation"), ("--fromat", "No such option")])
def test_the_command_gives_no_verdict_on_bad_arguments(cli, last, message):
    result = cli("explain", "636.700943", "636.7", last)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
