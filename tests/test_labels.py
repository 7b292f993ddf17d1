"""Plain labels, and how the strip shows them."""

import gzip
import re
from html import unescape

import pytest
from labels import headings, with_names

from ddcrules import render
from ddcrules.dewey.labels import GND, OURS, known_classes, label, labelled, labelling, look_up, named
from ddcrules.dewey.strip import Segment
from ddcrules.notation import parse_notation
from ddcrules.render.terminal import WIDEST
from ddcrules.render.terminal import strip as strip_lines
from ddcrules.text import Text

DOGS = [
    Segment("6367", "base", parse_notation("636.7")),
    Segment("09", "bridge"),
    Segment("43", "table", parse_notation("T2--43")),
]


def test_the_names_of_iso_codes_are_babels():
    text = OURS.read_text("utf-8")
    assert with_names(text) == text, "run python tools/labels.py"
    assert with_names("44 | | | FR") == "44 | France | Frankreich | FR"


def test_each_line_has_one_of_the_stated_forms_and_points_to_a_label():
    for part in OURS.read_text("utf-8").split("\n\n")[1:]:
        head, *lines = part.splitlines()
        assert len({line.split()[0] for line in lines}) == len(lines)
        for line in lines:
            found = re.fullmatch(r"\d+(?: \| > (\d+)|(?: \| [^|;]+){2,3})?", line)
            assert found and found[1] in [None, *labelled(head.strip("[]"))], line


def test_every_state_of_the_german_speaking_countries_has_a_label():
    names = (
        "Baden-Württemberg, Bayern, Berlin, Bremen, Hamburg, Hessen, Mecklenburg-Vorpommern, Niedersachsen, Saarland, "
        "Nordrhein-Westfalen, Rheinland-Pfalz, Sachsen, Sachsen-Anhalt, Schleswig-Holstein, Thüringen, Burgenland, "
        "Kärnten, Niederösterreich, Oberösterreich, Land Salzburg, Steiermark, Tirol, Vorarlberg, Wien, Tessin, Uri"
    )
    assert [name for name in names.split(", ") if len(named(name)) != 1] == []


@pytest.mark.parametrize(
    ("notation", "de", "source"),
    [
        ("510", "Mathematik (GND)", "gnd"),  # exact
        ("636.7", "Hund, Kynologie u. a. (GND)", "gnd"),  # close, so perhaps narrower than the class
        ("741.5", "Comic, Cartoon u. a. (GND)", "gnd"),
        ("618.2", "gehört zu: Medizin (GND)", "gnd"),
        ("327.99", "gehört zu: Politik", "ours"),  # 327 has only a close heading, which need not cover it
        ("T1--0712", "an weiterführenden Schulen", "ours"),  # and not the close "High school"
        ("T2--162", "gehört zu: Arten von Regionen", "ours"),  # a place takes no heading
    ],
)
def test_a_gnd_heading_is_marked_and_claims_no_more_than_its_link(notation, de, source):
    found = labelling(parse_notation(notation))
    assert (found.text.de, found.source) == (de, source)
    assert "GND" not in found.text.en + found.name.de


def test_a_label_of_the_house_wins_for_its_number_and_below():
    house = {parse_notation("636.7"): Text("dogs", "Hunde"), parse_notation("T2--411"): Text("Alba", "Alba")}
    assert labelling(parse_notation("636.7"), house) == (Text("dogs", "Hunde"), "house", False, Text("dogs", "Hunde"))
    assert label(parse_notation("636.799"), house).de == "gehört zu: Hunde"
    assert label(parse_notation("T2--412"), house).en == "within: Alba"
    assert label(parse_notation("636.1"), house).de.startswith("Pferd")
    assert named("alba", house) == [parse_notation("T2--411")] and look_up("dog", house)[0].text == "636.7"


def test_the_search_finds_every_heading_of_a_number():
    assert str(look_up("hund")[0]) == "636.7"
    assert list(map(str, look_up("Apfelweinlokal"))) == ["647.95"] and named("Apfelweinlokal") == []
    assert {"6367", "610"} <= known_classes("6") and "510" not in known_classes("6")


def test_the_headings_are_rebuilt_from_their_source(tmp_path):
    rows = ["number\tmatch\theading", "636.7\tclose\tJagdhund", "636.7\tclose\tHund", "1--03\texact\tLexikon"]
    (source := tmp_path / "gnd.tsv").write_text("\n".join(rows), "utf-8")
    assert headings(source).endswith("\n[6]\n6367 |  | Hund; Jagdhund\n\n[T1]\n03 | Lexikon | \n")
    source.write_text("\n".join([*rows, "63x\tclose\tKatze"]), "utf-8")
    with pytest.raises(SystemExit, match="line 5"):
        headings(source)


def test_the_shipped_headings_carry_their_credit():
    assert re.search("(?s)CrissCross.*CC0", gzip.decompress(GND.read_bytes()).decode().partition("\n\n")[0])


@pytest.mark.parametrize(
    ("notation", "en"),
    [
        ("T2--43", "Germany"),
        ("T2--43599", "within: Lower Saxony"),
        ("T2--43866", "within: Poland"),  # though it begins with Germany's digits
        ("T2--43648", "Liechtenstein"),
        ("T2--748", "within: United States"),
        ("T2--74", "within: United States"),
        ("T6--9435", "Turkish"),
        ("780", "music"),
        ("781.2", "within: music"),
        ("700", "art and leisure"),
        ("700.4", "within: art and leisure"),
        ("004", "within: general and reference works, computing"),
        ("T2--5986", None),  # with East Timor in one edition, and without it in the other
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


def test_the_shipped_headings_are_those_of_the_source(shared):
    assert gzip.decompress(GND.read_bytes()).decode() == headings(shared / "real" / "gnd-headings.tsv.gz")
