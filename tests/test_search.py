"""Index keys and queries."""

import json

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
