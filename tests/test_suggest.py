import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Error, Group, Record, check, learn, read_lexicon, suggest
from ddcrules.corpus import case, example_scheme

VERSION_1 = """{"format": "ddcrules-lexicon", "version": 1, "groups": 2, "skipped": 1,
"bases": {"296": 2}, "components": {"T1--0711": 2}, "built": {"296.07": 2}, "doubles": {"296.0711": 2}}"""


def first(number, **given):
    group = suggest(number, **given)[0].group
    return " ".join(map(str, (*group.bases, *group.schedule, *group.tables)))


def lexicon_of(*groups):
    return learn(Record((group,)) for group in groups)


@pytest.mark.parametrize(
    ("number", "components"),
    [
        ("346.43045", "346.045 T2--43"),
        ("636.700943", "636.7 T2--43"),
        ("636.7/00943", "636.7 T2--43"),
        ("327.4704309044", "327 T2--47 T2--43 T1--09044"),
        ("943.155085", "943.085 T2--43155"),
        ("340.54007449472", "340.54 T1--074 T2--49472"),
        ("016.6367", "016 636.7"),
        ("511.8", "511.8"),
    ],
)
def test_the_patterns_alone(number, components):
    assert first(number) == components


def test_a_lexicon_teaches_the_base_and_the_double():
    seminaries = Group.of("297.0711", ["297", "297.0711"], "T1--0711")
    assert first("297.071143", lexicon=lexicon_of(seminaries)) == "297 297.0711 T1--0711 T2--43"
    assert first("297.071143") != "297 297.0711 T1--0711 T2--43"


def test_what_the_guideline_says_of_a_number_needs_no_lexicon():
    assert first("296.071143") == "296 296.0711 T1--0711 T2--43"


@pytest.mark.parametrize(
    ("number", "components"),
    [
        ("330.0151", "330 330.0151 510 T1--015"),
        ("305.89435", "305.8 T5--943 T6--9435"),
        ("253.092", "253 253.092 T1--092"),
    ],
)
def test_a_scheme_gives_parts_and_doubles(number, components):
    assert first(number, scheme=example_scheme()) == components


def test_a_complete_scheme_rules_out_what_it_lacks():
    scheme = case("einzelablage-1.not-listed").webdewey
    assert first("362.196994220092", scheme=scheme) == "362.19 616.994 611.22 T1--092"
    assert suggest("636.7", scheme=scheme) == []


@given(st.from_regex(r"[0-9]{3}(\.[0-9]{0,12}[1-9])?", fullmatch=True))
def test_every_candidate_passes_check_and_is_explained(number):
    candidates = suggest(number, limit=5)
    confidences = [candidate.confidence for candidate in candidates]
    assert confidences == sorted(confidences, reverse=True)
    assert 0 < sum(confidences) <= 1
    for candidate in candidates:
        unlikely = ["probably-built"] * (candidate is not candidates[0])  # check may well prefer a likelier one
        assert check(candidate.group, ignore=unlikely) == []
        assert candidate.explanation.verdict != "conflict"


def test_learning_skips_what_is_wrong():
    wrong = [
        ("636.700944", "636.7", "T2--43"),
        ("920.043", "920.0", "T2--43"),
        ("720.943", "720", "T1--0943"),
        ("510", []),
    ]
    lexicon = lexicon_of(Group.of("636.700943", "636.7", "T2--43"), *(Group.of(*each) for each in wrong))
    assert (lexicon.groups, lexicon.skipped) == (1, 4)
    assert (lexicon.bases, lexicon.components, lexicon.built) == ({"636.7": 1}, {"T2--43": 1}, {"636.7009": 1})


def test_a_lexicon_of_version_1_opens_whole(tmp_path):
    (path := tmp_path / "lexicon").write_text(VERSION_1)
    assert json.loads(read_lexicon(path).dumps()) == json.loads(VERSION_1) | {"version": 2, "ways": {}, "zeros": {}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (VERSION_1[:60], "not a lexicon"),
        ("[]", "not a lexicon"),
        (VERSION_1.replace('"version": 1', '"version": 3'), "version 3 is not known"),
        (VERSION_1.replace('{"296": 2}', '{"296": "2"}'), "“bases” does not hold counts"),
    ],
)
def test_a_bad_lexicon_is_named(tmp_path, content, message):
    (path := tmp_path / "lexicon").write_text(content)
    with pytest.raises(Error, match=message):
        read_lexicon(path)


@pytest.mark.parametrize("name", ["lexicon.json", "lexicon.json.gz"])
def test_learn_then_suggest(cli, tmp_path, name):
    learned = cli("learn", "-", "-o", tmp_path / name, stdin=case("einzelablage-6.seminaries").input)
    assert "groups learned: 1" in learned.stderr
    result = cli(
        "suggest", "-", "--lexicon", tmp_path / name, "--format", "jsonl", stdin="\ufeff2--43\r\n\r\n296.0711\r\n"
    )
    refused, row = map(json.loads, result.stdout.splitlines())
    assert (result.exit_code, refused["candidates"]) == (1, [])
    assert "line 1: “2--43” is not a Dewey number" in result.stderr
    assert (row["candidates"][0]["base"], row["candidates"][0]["tables"]) == (["296", "296.0711"], [["T1", "0711"]])


def test_the_text_says_what_digits_cannot_show(cli):
    result = cli("suggest", "346.43045", "--limit", "1")
    assert "5400 [DDC22ger]346.43045\n5401 346.045\n5403 -T2--43\n" in result.stdout
    assert "standing room" in result.stderr


def test_the_strip_shows_the_parts_that_a_scheme_gave():
    [found] = suggest("296.0711", scheme=example_scheme(), limit=1)
    assert [segment.digits for segment in found.explanation.segments] == ["296", "0711"]


def test_a_pasted_edition_is_kept():
    assert suggest("[DDC23ger]636.7/00943")[0].group.fields[0].content == "[DDC23ger]636.700943"


def test_a_missing_lexicon_is_named(tmp_path):
    with pytest.raises(Error, match="absent: no such file"):
        read_lexicon(tmp_path / "absent")


@pytest.mark.parametrize("number", ["973.3", "931.1", "943.3051", "954.0358", "944.082", "343.0946"])
def test_no_period_is_guessed_without_its_zero_and_no_place_after_a_topic_of_law(number):
    candidates = suggest(number, limit=5)
    assert not [each for each in candidates if check(each.group, ignore="probably-built")]
    assert "T2--46" not in str([each.group for each in candidates])
