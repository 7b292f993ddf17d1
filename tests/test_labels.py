"""Plain labels, and how the strip shows them."""

import re
import tomllib
from html import unescape

import pytest
from labels import with_names

from ddcrules import render
from ddcrules.dewey.labels import FILE, label, look_up, named
from ddcrules.dewey.strip import Segment
from ddcrules.notation import parse_notation
from ddcrules.render.terminal import WIDEST
from ddcrules.render.terminal import strip as strip_lines

DOGS = [
    Segment("6367", "base", parse_notation("636.7")),
    Segment("09", "bridge"),
    Segment("43", "table", parse_notation("T2--43")),
]


def test_the_names_of_iso_codes_are_babels():
    text = FILE.read_text("utf-8")
    assert with_names(text) == text, "run python tools/labels.py"
    assert with_names('44 = { iso = "FR" }') == '44 = { iso = "FR", en = "France", de = "Frankreich" }'


def test_each_row_has_both_languages_or_points_to_one_that_has():
    for rows in tomllib.loads(FILE.read_text("utf-8")).values():
        for digits, row in rows.items():
            assert not row or {"en", "de"} <= set(rows[row.get("within", digits)]), digits


@pytest.mark.parametrize(
    ("notation", "en"),
    [
        ("T2--43", "Germany"),
        ("T2--435954", "within: Lower Saxony"),
        ("T2--43858", "within: Poland"),  # though it begins with Germany's digits
        ("T2--43648", "Liechtenstein"),
        ("T2--747", "within: United States"),
        ("T2--74", "within: United States"),
        ("T6--9435", "Turkish"),
        ("780", "music"),
        ("781.2", "within: music"),
        ("700", "art and leisure"),
        ("700.4", "within: art and leisure"),
        ("004", "within: general and reference works, computing"),
        ("T2--6294", None),  # Sudan in one edition, South Sudan in the other
        ("T5--99", None),
        ("T2--43x", None),
        ("T7--1", None),
    ],
)
def test_a_number_has_its_label_or_its_parents_or_none(notation, en):
    found = label(parse_notation(notation))
    assert (found and found.en) == en


@pytest.mark.parametrize(
    ("typed", "notation"),
    [("Frankreich", "T2--44"), (" france ", "T2--44"), ("THUERINGEN", "T2--4322"), ("Sachsen", "T2--4321")],
)
def test_a_name_in_either_language_finds_its_number(typed, notation):
    assert list(map(str, named(typed))) == [notation] == list(map(str, look_up(typed)[:1]))


def test_the_beginning_of_a_word_is_enough_to_look_up():
    assert {"T2--4321", "T2--4318"} <= set(map(str, look_up("sachs")))
    assert named("sachs") == look_up("") == look_up("xyzzy") == []


def strip_html(segments, lang="en"):
    return render.html("results.html", "strip", lang, segments).replace("\n", "")


def test_the_strip_marks_its_labels_as_unofficial_and_a_caption_wins():
    assert re.search("Deutschland.*inoffiziell", strip_html(DOGS, "de").partition(">")[2])
    html = strip_html([DOGS[2]._replace(caption="<b>Beta")])
    assert "&lt;b&gt;Beta" in html and "Germany" not in html and "unofficial" not in html


def test_in_text_labels_stand_only_where_the_strip_stays_narrow():
    assert strip_lines(DOGS)[-1] == "(unofficial) T2--43 Germany"
    wide = strip_lines(DOGS + [Segment(n, "table", parse_notation(f"T2--{n}")) for n in ("4317", "4355", "4343")])
    assert "Germany" not in "".join(wide) and max(map(len, wide)) <= WIDEST


def test_the_html_carries_the_aligned_text():
    assert unescape(re.search('data-text="(.*?)"', strip_html(DOGS))[1]).splitlines() == strip_lines(DOGS)


def test_doubtful_digits_have_a_question_mark_in_every_form():
    sure, doubtful = Segment("00", "facet"), Segment("00", "facet", doubtful=True)
    assert strip_lines([doubtful]) == ["00", "??", "zero?"]
    assert ">00?<" in strip_html([doubtful]) and "?" not in strip_html([sure])
    assert doubtful.as_dict() == sure.as_dict() | {"doubtful": True} and "doubtful" not in sure.as_dict()
