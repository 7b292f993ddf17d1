"""Index keys and queries."""

import gzip
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Error, Field, Group, OtherScheme, Record
from ddcrules.search import find, index_document, index_keys

OTHER = OtherScheme(
    Field("045Z", "", (("b", "RVK"), ("a", "SS 5514"), ("a", "830.9"), ("E", "f"), ("D", "2019-04-09")))
)
RECORDS = [
    Record((Group.of("550.604341", "550", "T1--06", "T2--4341"),), id="earth"),
    Record((Group.of("551.092", "551", "T1--092"), Group.of("914.3", "914", "T2--43", position=2)), id="two"),
    Record((Group.of("346.43016092", "346.016", "T2--43", "T1--092"),), id="law"),
    Record((Group.of("016.33", "016", "330"),), (OTHER,), id="list"),
    Record((Group.of("327.43", "327.3-327.9"),), id="span"),
    Record(id="none"),
]


def found(query):
    return " ".join(record.name for record in find(query, RECORDS))


def test_index_keys_follow_the_field_descriptions():
    assert index_keys(RECORDS[1]) == {
        "DDO": ["551.092"],
        "DDY": ["551.092", "914.3"],
        "DDH": ["551.092", "551", "T1--092"],
        "DDW": ["914.3", "914", "T2--43"],
        "DDT": ["551.092", "551", "T1--092", "914.3", "914", "T2--43"],
    }
    words = ["RVK", "SS 5514", "830.9"]
    assert index_keys(Record(others=(OTHER,))) == {"KLA": words, "SYS": words, "AKL": ["f"], "DKL": ["2019-04-09"]}


def test_an_index_document_is_flat_and_has_each_value_once():
    document = index_document(Record((Group.of("631.64", "631.64", "330", "T2–43858"),), position=7))
    everything = ["631.64", "330", "T2--43858"]
    assert json.loads(json.dumps(document)) == {
        "id": "#7",
        **{key: ["631.64"] for key in ("ddo", "ddy", "number", "base")},
        **dict.fromkeys(("ddh", "ddt"), everything),
        "schedule": ["330"],
        "table": ["T2--43858"],
    }


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("T2--43", "two law"),
        ("t2—43?", "earth two law"),
        ("T2--*", "earth two law"),
        ("T1--43*", ""),
        ("T2--43* AND T1--092", "two law"),
        ("GROUP(T2--43* AND T1--092)", "law"),
        ("GROUP(T2--43* NOT T1--*)", "two"),
        ("T2--43* und nicht T1--092", "earth"),
        ("T2--43* NOT T1--092", "earth"),
        ("330 OR T1--06 AND 551", "list"),
        ("(330 OR T1--06) AND 550", "earth"),
        ("NOT NOT 330", "list"),
        ("NOT *", "none"),
        ("550", "earth"),
        ("550*", "earth two"),
        ("550.*", "earth"),
        ("500*", "earth two"),
        ("000*", "list"),
        ("00*", ""),
        ("551.0*", "two"),
        ("43*", ""),
        ("base:34*", "law"),
        ("base:346.016 NOT number:346.016*", "law"),
        ("schedule:330", "list"),
        ("base:330", ""),
        ("ddo:914.3", ""),
        ("DDY:914.3", "two"),
        ("ddh:T2--43", "law"),
        ("ddw:T2--43", "two"),
        ("330-349", "law list"),
        ("table:T2--432-439", "earth"),
        ('"327.3-327.9"', "span"),
        ("830.9", ""),
        ("sys:830.9", "list"),
        ('kla:"ss 5514" AND kla:rvk AND akl:f AND dkl:2019*', "list"),
        ('kla:"SS 55"*', "list"),
        ("kla:SS", ""),
    ],
)
def test_queries(query, expected):
    assert found(query) == expected


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("", "position 1: expected a search term, found the end"),
        ("550 AND", "position 8: expected a search term"),
        ("550 551", "position 5: expected AND, OR or NOT, found 551"),
        ("(550", r"position 5: expected AND, OR, NOT or \)"),
        ("550)", "position 4"),
        ("550 OR ddx:5*", "position 8: there is no key ddx"),
        ("base:", "nothing to search for"),
        ('kla:"SS 5', "position 5: the quotation mark"),
        ("34", r"try 34\*"),
        ("3*4", "expected a notation"),
        ("8309*", "expected a notation"),
        ("T9--1*", "expected a notation"),
        ("990-930", "runs backwards"),
        ("(" * 5000, "nested more than 50"),
        ("NOT " * 5000, "nested more than 50"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_query_is_refused_before_anything_is_read(query, message):
    with pytest.raises(Error, match=message):
        find(query, None)


def test_a_long_list_of_alternatives_is_no_nesting():
    assert found(" OR ".join(["999"] * 3000 + ["330"])) == "list"


@given(st.lists(st.sampled_from([*'() "*?:-.', " AND ", " OR ", "NOT ", "GROUP", "550", "T2--", "4", "kla", "\n"])))
def test_any_query_is_refused_or_splits_the_records_in_two(pieces):
    query = "".join(pieces)
    try:
        hits = found(query).split()
    except Error as error:
        assert "position" in error.text.en
    else:
        assert sorted(hits + found(f"NOT ({query})").split()) == sorted(record.name for record in RECORDS)


TITLES = "0100 1\n5400 [DDC22ger]914.3\n5401 914\n5403 -T2--43\n\n0100 2\n5400 [DDC22ger]830.9\n5401 830\n\n0100 3\n"


def test_find_writes_pica3_numbers_or_documents(cli, tmp_path):
    result = cli("find", "T2--4*", "-", stdin=TITLES)
    assert (result.exit_code, result.stdout) == (0, TITLES[: TITLES.index("0100 2")])
    assert "1 of 3 records found" in result.stderr
    assert cli("find", "NOT T2--43", "-", "--format", "ppn", stdin=TITLES).stdout == "2\n3\n"
    cli("find", "830*", "-", "--format", "jsonl", "--output", tmp_path / "hits", stdin=TITLES)
    document = json.loads((tmp_path / "hits").read_text())
    assert (document["record"], document["base"]) == ("2", ["830"])


def test_find_refuses_a_faulty_query_in_the_users_language(cli, tmp_path):
    result = cli("find", "830 UND", "-", "--lang", "de", "--output", tmp_path / "hits", stdin=TITLES)
    assert result.exit_code == 2
    assert result.stderr == "ddcrules: Suchanfrage, Position 8: erwartet: ein Suchbegriff; gefunden: das Ende\n"
    assert not list(tmp_path.iterdir())


def test_an_unreadable_record_is_reported_and_is_no_hit(cli):
    whole = "003@ \x1f01\x1e045F \x1feDDC22ger\x1fa830\x1e\n"
    result = cli("find", "NOT 550", "-", "--format", "ppn", stdin=whole + whole[:-9])
    assert (result.exit_code, result.stdout) == (1, "1\n")
    assert "record 2" in result.stderr


def test_find_agrees_with_a_search_in_the_bytes_of_real_records(cli, shared):
    path = shared / "real" / "dnb-10000.dat.gz"
    lines = gzip.decompress(path.read_bytes()).split(b"\n")
    table = rb"\x1e045[F-J]/03 [^\x1e]*\x1f"
    both = [line for line in lines if re.search(table + b"g43", line) and re.search(table + rb"f092[\x1e\x1f]", line)]
    expected = [re.search(rb"003@ \x1f0(\w+)", line)[1].decode() for line in both]
    assert cli("find", "T2--43* AND T1--092", path, "--format", "ppn").stdout.split() == expected != []
