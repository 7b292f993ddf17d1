from dataclasses import FrozenInstanceError

import pytest

from ddcrules import Group, Number, Span, TableNumber
from ddcrules.notation import parse_notation
from ddcrules.text import locale_lang


@pytest.mark.parametrize("typed", ["T2--43", "-T2--43", "t2—43", "–T2 -- 43", "2--43"])
def test_a_table_number_is_read_as_meant(typed):
    assert parse_notation(typed) == TableNumber("T2", "43")


@pytest.mark.parametrize("typed", ["63", "6367", "636.", "636,7", "６３６", "T1--9044", "T1--0", "T3--1", "T2--4x"])
def test_a_malformed_notation_is_kept_as_typed(typed):
    notation = parse_notation(typed)
    assert (str(notation), notation.well_formed) == (typed, False)


@pytest.mark.parametrize(
    ("span", "inside", "outside", "parent"),
    [
        ("327.3-327.9", "327.94", "327.2", Number("327")),
        ("930-990", "998", "929.9", None),
        ("T1--0603-T1--0609", "T1--06043", "T2--0604", TableNumber("T1", "06")),
    ],
)
def test_spans(span, inside, outside, parent):
    assert parse_notation(inside) in Span.of(span)
    assert parse_notation(outside) not in Span.of(span)
    assert Span.of(span).parent == parent


def test_a_group_is_immutable_and_shows_as_pica3():
    group = Group.of("004", "<i>", "T1--05", position=2)
    assert repr(group) == "5410 [DDC22ger]004\n5411 <i>\n5413 -T1--05"
    assert "5411 &lt;i&gt;" in group._repr_html_()
    with pytest.raises(FrozenInstanceError):
        group.position = 1


@pytest.mark.parametrize(("value", "lang"), [("de_AT.UTF-8", "de"), ("fr_FR", "en"), ("C", "en")])
def test_the_language_follows_the_locale(monkeypatch, value, lang):
    monkeypatch.delenv("LANGUAGE")
    monkeypatch.setenv("LC_ALL", value)
    assert locale_lang() == lang
