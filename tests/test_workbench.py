"""The workbench without a browser: requests are made as the page makes them, and the HTML is read."""

import csv
import gzip
import json
import re
from base64 import b64decode, b64encode
from pathlib import Path
from urllib.parse import parse_qsl

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import RULES, Number, TableNumber, learn, links, parse, read_house, suggest
from ddcrules.corpus import case, cases, clauses
from ddcrules.resources import LINKS
from ddcrules.scheme import Entry, Scheme
from ddcrules.widgets import Workbench
from ddcrules.workbench import listing, upload
from ddcrules.workbench.page import answer
from ddcrules.workbench.report import FORMS
from ddcrules.workbench.visit import Setup

SAMPLE = Path(__file__).resolve().parents[1] / "corpus" / "samples" / "titles.pica3"
MARKUP = '<img src=x onerror="alert(1)">'
RIGHT = "5400 [DDC23ger]720.944\n5401 720\n5403 -T2--44"
FINAL_ZERO = "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43"
SLIP = "5400 [DDC23ger]342.42\n5401 342\n5403 -T2--43"
PLAIN = Setup()


class View:
    """Keeps the state between requests, as the page does."""

    def __init__(self, view, lang="en", setup=PLAIN, **state):
        self.request, self.setup, self.state = {"view": view, "lang": lang}, setup, state
        self.ask()

    def ask(self, **more):
        self.reply = json.loads(answer(json.dumps({**self.request, "state": self.state, **more}), self.setup))
        assert "error" not in self.reply, self.reply
        self.state = self.reply["state"]
        self.tree = lxml.html.fragment_fromstring(self.reply["html"], create_parent=True)
        return self

    def set(self, **controls):
        self.state |= controls
        return self.ask()

    def press(self, label):
        [button] = self.tree.xpath("//button[@name='do'][contains(concat(., @aria-label), $label)]", label=label)
        return self.ask(action=button.get("value"))

    def open(self, name, content, size=None):
        self.ask(
            action="open", file={"name": name, "size": size or len(content), "content": b64encode(content).decode()}
        )
        while self.reply["again"]:
            self.ask()
        return self

    def pick(self, line):
        """The option that brings this line."""
        [radio] = self.tree.xpath("//label[.//ins/text() = $line]/input", line=line)
        return self.set(**{radio.name: radio.get("value")})

    def texts(self, style):
        return [" ".join(each.text_content().split()) for each in self.tree.find_class(style)]

    @property
    def text(self):
        return " ".join(self.tree.text_content().split())

    @property
    def colours(self):
        return [each.get("class").split()[1] for each in self.tree.find_class("verdict")]

    @property
    def rules(self):
        return self.tree.xpath("//*[@data-rule][not(ancestor::*[@class='left'])]/@data-rule")

    @property
    def copy(self):
        return "".join(each.text_content() for each in self.tree.xpath("//*[@class='copy']/pre"))

    @property
    def box(self):
        [area] = self.tree.xpath("//textarea")
        return area.name, area.text.removeprefix("\n")

    @property
    def saved(self):
        return self.reply["download"]["name"], b64decode(self.reply["download"]["content"]).decode()


def check(fields, **options):
    return View("check", fields=fields, **options)


# Check


def test_it_opens_empty_and_its_samples_are_what_they_say():
    view = View("check")
    assert view.box == ("fields", "") and not view.colours
    samples = [dict(parse_qsl(link[1:])) for link in view.tree.xpath("//*[@class='samples']/a/@href")]
    assert [View(**each).colours for each in samples] == [["right"], ["wrong"], ["open"]]


@pytest.mark.parametrize(
    ("fields", "colour"),
    [
        (RIGHT, "right"),
        (f"4000 Bauten\n{RIGHT}", "right"),
        ("5400 [DDC23ger]720.944\n5401 720\n5403 -T1--09\n5403 -T2--44", "right"),  # a tolerated bridge
        ("5400 [DDC23ger]631.64\n5401 631.64\n5403 -T2--43858", "open"),  # standing room
        (SLIP, "wrong"),
        (FINAL_ZERO, "wrong"),
        ("045H/00 $eDDC23ger$a720.944$c720$g44$ADE-7", "open"),  # another library's, so not judged
    ],
)
def test_only_clean_fields_are_green(fields, colour):
    assert check(fields).colours == check(fields + " ").colours == [colour]


@pytest.mark.parametrize(
    "line", ["543 -T2--43", "540 720", "4503 -T2--43", "504 -T2--44", "T2--43", "5403", "5403 -T2--"]
)
def test_a_line_that_is_not_checked_is_named_and_nothing_is_green(line):
    view = check(f"{RIGHT}\n{line}")
    assert view.colours == ["open"] and f"Line 4 was not checked: {line}" in view.text
    assert "Ready to copy" not in view.text and not view.rules


@pytest.mark.parametrize("typed", ["4000 Titel", "0100 123", "Hunde", "54", "636."])
def test_where_nothing_was_checked_it_says_so(typed):
    view = check(typed)
    assert view.colours == ["open"] and "Nothing has been checked" in view.text and not view.copy


def test_a_record_without_dewey_fields_among_others_is_named():
    assert "Record 2 has no Dewey field" in check(f"0100 1\n{RIGHT}\n\n0100 2\n4000 Titel").text


def test_a_repair_is_applied_only_when_she_picks_it():
    view = check(SLIP)
    assert view.copy == SLIP and "Still with errors" in view.text
    assert view.pick("5403 -T2--42").copy == SLIP.replace("--43", "--42") and "Corrected, ready" in view.text
    assert view.box[1] == SLIP and view.colours == ["wrong"]
    assert view.pick("5400 [DDC23ger]342.43").copy == SLIP.replace(".42", ".43")


def test_a_pick_does_not_pass_to_other_fields():
    other = SLIP.replace(".42", ".44")
    assert check(SLIP).pick("5403 -T2--42").set(fields=other).copy == other


def test_a_certain_fix_is_applied_unless_she_declines():
    view = check(FINAL_ZERO)
    assert view.copy == FINAL_ZERO.replace("920.0\n", "920\n")
    [name] = set(view.tree.xpath("//fieldset//input/@name"))
    assert view.set(**{name: ""}).copy == FINAL_ZERO and "Still with errors" in view.text


def test_each_group_has_its_own_choice():
    view = check(f"{SLIP}\n5410 [DDC23ger]720.944\n5411 720\n5413 -T2--45").pick("5413 -T2--44")
    assert view.copy == f"{SLIP}\n5410 [DDC23ger]720.944\n5411 720\n5413 -T2--44" and "still open" in view.text
    assert "Corrected, ready" in view.pick("5403 -T2--42").text


def test_each_form_can_be_copied_and_pasted_back():
    view = check(RIGHT)
    pica3, plus, marc = (view.set(_form=form).copy for form in FORMS)
    assert (pica3, plus) == (RIGHT, "045F $eDDC23ger$a720.944\n045F/01 $a720\n045F/03 $g44")
    assert marc.endswith("$z2$s44") and check(marc).copy == check(plus).copy == RIGHT


def test_fields_with_empty_lines_between_them_are_one_record():
    assert check(RIGHT.replace("\n", "\n\n")).colours == ["right"]


def test_what_was_not_evaluated_is_said_in_plain_words():
    shown = check(RIGHT).text
    assert "Not checked: whether WebDewey has these notations" in shown
    assert "--scheme" not in shown and not any(name in shown for name in RULES)


def test_a_finding_links_to_its_section_and_unfolds_its_rule(monkeypatch):
    monkeypatch.delenv(LINKS, raising=False)
    view = check(FINAL_ZERO, **{"_why.final-zero": "1"})
    assert set(view.tree.xpath("//@href")) == {"#lang=en&view=examples&section=einzelablage-8"}
    assert clauses()["einzelablage-8.zero"].text.en in view.text and len(view.texts("ddc-fields")) == 2
    monkeypatch.setenv(LINKS, "../{}.html")
    assert set(check(FINAL_ZERO, lang="de").tree.xpath("//@href")) == {"../de/guideline/08_spans.html"}


@pytest.mark.parametrize(
    "typed", ["346.43045", " 346.43/045\n", "346,43045", "[DDC23ger]346.43045", "5400 [DDC23ger]346.43045"]
)
def test_a_bare_number_gets_suggestions(typed):
    view = check(typed)
    assert view.colours != ["right"] and ("not a comma" in view.text) == ("," in typed)
    assert view.pick("5401 346.045").copy == "5400 [DDC23ger]346.43045\n5401 346.045\n5403 -T2--43"
    assert "To copy once you have looked it up" in view.text


def test_each_suggestion_can_be_copied_and_none_is_chosen_for_her():
    view, expected = check("296.0711"), [str(each.group) for each in suggest("296.0711", edition="DDC23ger")]
    [name] = set(view.tree.xpath("//fieldset//input/@name"))
    assert len(expected) > 1 and not view.copy
    assert [view.set(**{name: str(at)}).copy for at in range(len(expected))] == expected


def test_scheme_and_lexicon_are_used():
    fields = "0200 0000:01-06-16\n5400 [DDC22ger]510.3\n5401 510\n5403 -T1--03"
    listed = Scheme({Number("510.3"): Entry("unmarked", (Number("510"), TableNumber("T1", "03")))})
    assert "double-missing" in check(fields, setup=Setup(listed)).rules
    assert "double-missing" not in check(fields).rules
    taught = Setup(lexicon=learn(parse(f"{case('einzelablage-6.seminaries').input}\n" * 5)))
    assert "5401 296 add 5401 296.0711" in check("296.0711", setup=taught).texts("option")[0]


@given(st.sampled_from(list(cases().values())), st.data(), st.sampled_from(["en", "de"]))
def test_any_half_typed_case_gets_an_answer(example, data, lang):
    typed = example.input[: data.draw(st.integers(0, len(example.input)))] + data.draw(st.text(max_size=4))
    view = check(typed, lang=lang)
    assert view.colours or not typed.strip()


def test_much_pasted_text_is_capped():
    view = check("5400 [DDC23ger]510\n5401 510\n\n" * 25)
    assert "first 10 of 25 records" in view.text and len(view.colours) == 10
    assert "has 500 classification fields" in check("5401 510\n" * 500).text


@pytest.mark.parametrize(
    "template",
    ["x {}", "5400 [{0}]{0}\n5401 {0}\n5403 -T2--{0}\n5450 [{0}]{0}", "0100 {0}\n5401 1\n\n0100 {0}\n5401 2"],
)
def test_pasted_markup_stays_text(template):
    view = check(template.format(MARKUP) + "\n</textarea><img>")
    assert not view.tree.xpath("//img") and MARKUP in view.texts("judgement")[0]


@pytest.mark.parametrize("view", ["check", "build", "examples"])
@pytest.mark.parametrize("value", [MARKUP, "", "0", "²", "54X3.dogs"])
def test_whatever_a_link_holds_stays_text_and_gets_an_answer(view, value):
    keys = "fields example section search base edition position exhibition kind1 step1 zeros1 mirrors1 listed1"
    for key in keys.split():
        assert not View(view, **{"base": "636.7", "step1": "43", key: value}).tree.xpath("//img")


def test_a_link_holds_its_keys_up_to_a_size(monkeypatch):
    assert dict(parse_qsl(links.fragment("check", "de", fields=SLIP)[1:])) == {
        "lang": "de",
        "view": "check",
        "fields": SLIP,
    }
    monkeypatch.setenv(links.WORKBENCH, "/bench/")
    assert links.workbench_link("course", "en") == "/bench/#lang=en&view=course"
    assert links.workbench_link("check", "en", fields="5" * links.LONGEST) == ""


# A file

TITLES = f"0100 11\n4000 Bücher  über\tBauten\n{RIGHT}\n\n0100 22\n4000 =1+1; Lebensläufe\n{FINAL_ZERO}\n".encode()


def listed(view):
    return view.tree.xpath("//*[@class='list']/label/code/text()")


def test_a_file_lists_its_records_with_errors_first():
    view = View("check").open("titles.gz", gzip.compress(SAMPLE.read_bytes()))
    marks = view.tree.xpath("//*[@class='list']/label/*[@role='img']/@aria-label")
    assert "Records: 8" in view.text and (marks[0], marks[-1]) == ("wrong", "nothing to correct")
    view.set(_search="900000055")
    assert "5401 920.0" in view.box[1] and view.rules == ["final-zero"]


def test_nothing_that_she_typed_is_lost_over_a_file():
    view = check(SLIP).open("list.pdf", b"%PDF-1.7")
    assert "list.pdf: this is a PDF" in view.text and view.box == ("fields", SLIP)
    name, text = view.open("titles", TITLES).box
    mended = text.replace("920.0\n", "920\n")
    assert view.set(**{name: mended}).colours == ["right"]
    assert view.set(_search="bauten").box == (name, mended)
    assert view.set(_record="1").box[1].endswith(RIGHT) and view.set(_record="2").box == (name, mended)
    assert view.open("list.pdf", b"%PDF-1.7").box == (name, mended)
    assert view.press("Close the file").box == ("fields", SLIP)


def test_the_address_holds_the_record_of_a_file_which_so_outlasts_it():
    view = View("check").open("titles", TITLES).set(_file="forgotten")
    assert "open the file again" in view.text and view.box == ("fields", f"0100 22\n{FINAL_ZERO}")


@pytest.mark.parametrize(
    "record",
    [
        "003@ $01\n045H/00 $eDDC23ger$a720.944$c720$g4x$ADE-7",
        "003@ $01\n045H/00 $eDDC23ger$a72.0944$ADE-7",
        "003@ $01\n045F $a72.0944",
        "=LDR  00000nam a2200000 c 4500\n=001  1\n=082  04$a72.0944$223",
    ],
)
def test_another_librarys_record_shows_its_faulty_field_and_keeps_its_verdict_when_touched(record):
    view = View("check").open("other", f"{record}\n".encode())
    (name, text), before = view.box, (view.colours, view.rules)
    assert view.rules and re.search("4x|72.0944", text) and not view.tree.xpath("//textarea/@readonly")
    view.set(**{name: f"4000 Titel\n{text} " if text[:2] == "54" else f"{text}\n# seen"})
    assert (view.colours, view.rules) == before


@pytest.mark.parametrize(
    ("control", "value", "left"),
    [
        ("_filter", "", ["22", "11"]),
        ("_filter", "right", ["11"]),
        ("_filter", "final-zero", ["22"]),
        ("_filter", "open", []),
        ("_search", "buecher", ["11"]),
        ("_search", "920.04", ["22"]),
        ("_search", "T2--44", ["11"]),
    ],
)
def test_the_list_and_its_export_follow_the_filter(control, value, left):
    view = View("check").open("titles.pica3", TITLES).set(**{control: value})
    assert listed(view) == left
    assert view.press("record numbers").saved == ("titles-numbers.txt", "".join(f"{each}\r\n" for each in left))


def test_the_table_has_titles_as_text():
    view = View("check").open(MARKUP, TITLES)
    assert "Bücher über Bauten" in view.text and MARKUP in view.text
    head, wrong, right = csv.reader(view.press("table").saved[1].removeprefix("\ufeff").splitlines(), delimiter=";")
    row = dict(zip(head, wrong, strict=True))
    assert (row["Title"], row["Field"]) == ("'=1+1; Lebensläufe", "5401 920.0")
    assert row["Fields with the proposal"] == "5400 [DDC23ger]920.043 | 5401 920 | 5403 -T2--43"
    assert right[:3] == ["11", "Bücher über Bauten", ""]


def test_a_large_file_shows_progress_is_capped_and_says_so(monkeypatch):
    for module, name, value in ((upload, "MOST_RECORDS", 5), (upload, "SLICE", 0), (listing, "MOST_LISTED", 3)):
        monkeypatch.setattr(module, name, value)
    content = SAMPLE.read_bytes()
    view = View("check").ask(file={"name": "titles", "size": len(content), "content": b64encode(content).decode()})
    assert view.reply["again"] and "records so far" in view.text and not view.colours
    view.open("titles", content)
    assert "only its first 5 records" in view.text and "3 of 5 records are listed" in view.text
    assert len(listed(view)) == 3


def test_the_record_in_which_the_browser_cut_a_file_is_not_judged():
    view = View("check").open("titles", b"5400 [DDC23ger]510\n5401 510\n\n5400 [DDC23", size=10**9)
    assert "only its first 1 records" in view.text and view.colours == ["right"]


# Build


def test_the_number_grows_step_by_step():
    view = View("build")
    assert "Begin with the base" in view.text
    view.set(base="720", step1="44").press("Add a step").set(step2="T1--074")
    assert view.tree.xpath("//select[@name='kind2']")[0].value == "T1"
    numbers = [each.text_content() for each in view.tree.xpath("//ol//*[@class='ddc-number']")]
    assert numbers == ["720", "720.944", "720.944074"]
    assert view.press("Remove step 1").copy == "5400 [DDC23ger]720.74\n5401 720\n5403 -T1--074" and view.reply["undo"]


def test_the_samples_of_build_are_ready():
    for link in View("build").tree.xpath("//*[@class='samples']/a/@href"):
        assert "Ready to copy" in View(**dict(parse_qsl(link[1:]))).text


def test_the_situation_is_stated_by_switches():
    view = View("build", base="631.64", step1="43858", standing_room="1", exhibition="43155", position="2")
    assert view.copy == "5410 [DDC23ger]631.64\n5411 631.64\n5413 -T2--43858\n5413 -T1--074\n5413 -T2--43155"
    assert "standing room: stored, but not appended" in view.text


@pytest.mark.parametrize(
    ("lang", "control"), [("en", "Step 1: .*“First digits left off: 1”"), ("de", "Schritt 1: .*„Anfangsz")]
)
def test_a_question_names_the_step_and_the_control_that_answers_it(lang, control):
    view = View("build", lang, base="636.7", step1="512.5")
    [asked] = view.texts("verdict")
    assert re.search(control, asked) and "drop" not in asked and view.tree.xpath("//details[@open]//*[@name='drop1']")
    assert view.set(drop1="2").copy.startswith("5400 [DDC23ger]636.725\n")


def test_the_question_about_an_entry_names_the_controls_that_answer_it():
    view = View("build", base="914", step1="44", kind2="entry", step2="00222")
    assert "“Means the same as T1--0222”" in view.text and "“Has a meaning of its own”" in view.text
    assert "5403 -T1--0222" in view.set(mirrors2="0222").copy
    assert view.set(own2="1").copy == "5400 [DDC23ger]914.400222\n5401 914\n5403 -T2--44"


def test_after_a_note_of_build_the_fields_are_not_called_ready():
    view = View("build", base="510", step1="T1--03")
    assert "Ready to copy" in view.text
    assert "Ready to copy" not in view.set(reprint="1").text  # which needs a period


@pytest.mark.parametrize("name", ["Frankreich", "france"])
def test_a_name_finds_its_notation_and_its_table(name):
    view = View("build", base="720", kind1="T1", step1=name)
    assert view.copy == RIGHT and "France" in view.texts("so-far")[1]


def test_a_part_of_a_name_is_never_guessed_but_offers_its_hits():
    view = View("build", base="720", step1="Sachs")
    assert not view.copy and view.press("Saxony-Anhalt").copy.startswith("5400 [DDC23ger]720.94318\n")
    assert "look the notation up" in view.set(step1="Xyzzy").text


def test_build_asks_whether_webdewey_lists_the_number_and_keeps_the_answer_to_that_number():
    view = View("build", base="253", step1="T1--05")
    assert "Does WebDewey list 253.05" in view.text
    assert view.set(listed1="253.05").copy == "5400 [DDC23ger]253.05\n5401 253\n5401 253.05\n5403 -T1--05"
    assert view.set(step1="03").copy.count("5401") == 1 and not view.tree.xpath("//*[@name='listed1'][@checked]")
    assert "Does WebDewey list" not in view.set(standing_room="1").text


def test_every_prefix_of_a_step_gets_an_answer():
    view = View("build")
    for control, whole in [("base", "327.3-327.9"), ("step1", "-T1--0603-0609"), ("exhibition", "T2--43")]:
        for end in range(1, len(whole) + 1):
            assert view.set(**{control: whole[:end]}).colours or view.copy


# Examples


@pytest.mark.parametrize("typed", ["296.0711", "rabbinerseminare", "einzelablage-6.seminaries", "T1—0711 296"])
def test_examples_can_be_searched(typed):
    view = View("examples", search=typed)
    names = view.tree.xpath("//*[@name='example']/@value")
    assert "einzelablage-6.seminaries" in names and "einzelablage-9.mines" not in names
    assert "Nothing fits." in view.set(search="xyzzy").text


@pytest.mark.parametrize("typed", ["Bibliographie", "Bibliografie", "Geographie", "Nachdruck"])
def test_the_search_knows_other_spellings(typed):
    assert View("examples", "de", search=typed).state["example"]


def test_every_case_is_listed_and_arrives_whole_in_check_and_in_build():
    view, seen = View("examples"), []
    for section in view.tree.xpath("//select/option/@value"):
        seen += view.set(section=section).tree.xpath("//*[@name='example']/@value")
    assert sorted(seen) == sorted(cases())
    for name, each in cases().items():
        rules = [finding.rule for finding in each.check()]
        assert View("examples", example=name).rules == rules, name
        assert sorted(View("check", example=name).rules) == sorted(rules), name
        if each.steps:
            built = View("build", example=name)
            assert built.copy == str(each.build().group()), name
            for asked in re.findall(r"Does WebDewey list ([\d.]+),", built.text):
                assert str(each.build().group().number).startswith(asked), name


def test_an_example_whose_fault_the_checker_cannot_see_is_not_green():
    assert View("examples", example="einzelablage-9.mines-appended").colours == ["open"]


def test_what_an_example_supposes_goes_with_it():
    example = case("einzelablage-6.plain-only")
    view = View("check", example=example.id)
    assert "double-missing" in view.rules and "It supposes" in view.text
    assert view.set(fields=example.right).colours == ["right"] and "It supposes" in view.text
    assert "whether WebDewey has" in view.set(unsupposed="1").text
    assert view.set(unsupposed="", fields=RIGHT).colours == ["right"] and not view.state["example"]

    view = View("build", example="einzelablage-1.not-listed")
    assert "It supposes" in view.text and "not in WebDewey" in view.text
    assert "supposes" not in view.set(base="510").text and "not in WebDewey" not in view.text


# A house file

HOUSE = f'''version = 1
[[row]]
id = "own-toys"
to = "688.72"
first = "8"
add = "T2"
[[notation]]
number = "688.72"
label = '{MARKUP}'
[[rule]]
name = "no-france"
find = "T2--44"
level = "warning"
message = "Ask the head of department."
[[example]]
title = "Our French building"
fields = """{RIGHT}"""
findings = ["house-no-france"]
'''


@pytest.fixture
def house(tmp_path):
    (tmp_path / "house.toml").write_text(HOUSE, encoding="utf-8")
    return Setup(house=read_house(tmp_path / "house.toml"))


def test_her_rules_and_examples_are_among_the_workbenchs(house):
    view = View("examples", setup=house)
    assert "Your library's examples" in view.text and "Our French building" in view.text
    assert view.rules == ["house-no-france"]
    [link] = view.tree.xpath("//a[@class='button']/@href")
    view = View(setup=house, **dict(parse_qsl(link[1:])), **{"_why.house-no-france": "1"})
    assert view.box[1] == RIGHT and view.colours == ["wrong"] and "Ask the head" in view.text
    assert "House rule (1)" in view.open("titles", TITLES).text


def test_her_rows_build_and_check_and_a_finding_reads_its_row_aloud(house):
    view = View("build", setup=house, base="688.72", step1="43")
    assert view.copy.startswith("5400 [DDC23ger]688.72843\n") and MARKUP in view.text and not view.tree.xpath("//img")
    assert check(view.copy, setup=house).colours == ["right"] != check(view.copy).colours
    [finding] = check(view.copy.replace("--43", "--45"), setup=house).texts("ddc-finding")
    assert "own-toys" in finding and "to 688.72" in finding


# The frame


@pytest.mark.parametrize(
    ("view", "state"),
    [("check", {}), ("check", {"fields": f"{SLIP}\n543 1"}), ("build", {"example": "54X3.dogs"}), ("examples", {})],
)
def test_german_is_german(view, state):
    assert not re.findall(r"\b(?:the|and|of|is|not)\b(?!-)", View(view, "de", **state).text)


def test_a_request_that_makes_no_sense_gets_an_error_and_changes_nothing():
    for request in ("", "[]", '{"lang": "en", "view": "os"}'):
        assert list(json.loads(answer(request, PLAIN))) == ["error"]


def test_the_widget_answers_a_request_that_comes_in_pieces():
    __, inbox, outbox = Workbench(lang="de").children
    request = json.dumps({"lang": "de", "view": "check", "state": {"fields": FINAL_ZERO}})
    for id, piece in enumerate((request[:20], request[20:])):
        inbox.value = json.dumps({"id": id, "first": id == 0, "last": id == 1, "piece": piece})
    assert "falsch abgelegt" in json.loads(lxml.html.fromstring(outbox.value).get("data-reply"))["html"]


@pytest.mark.parametrize("option", ["--scheme", "--lexicon", "--house", "--progress"])
def test_the_command_refuses_a_bad_file_before_it_serves(cli, option):
    result = cli("workbench", option, SAMPLE)
    assert result.exit_code == 2 and result.stderr.startswith(f"ddcrules: {SAMPLE}")


def test_a_finding_states_its_ground_once():
    [finding] = View("check", "de", fields=SLIP).texts("ddc-finding")
    assert finding.count("beruht auf") == finding.count("tatsächlich vergebenen Notationen") == 1


@pytest.mark.parametrize(
    ("base", "step", "fields"),
    [
        ("636,7", "43", "5401 636.7 5403 -T2--43"),
        ("016", "636,2", "5401 016 5402 636.2"),
        ("5401 550", "5403 -T1--03", "5401 550 5403 -T1--03"),
    ],
)
def test_build_takes_a_comma_for_the_point_and_a_pasted_line_for_its_notation(base, step, fields):
    assert fields in View("build", "de", base=base, step1=step).texts("copy")[0]


@pytest.mark.parametrize(("lang", "control"), [("en", "Extra zeros"), ("de", "„Zusatznullen“")])
def test_a_note_names_the_control_for_zeros_and_not_the_syntax(lang, control):
    notes = " ".join(View("build", lang, base="016", step1="44").texts("note"))
    assert control in notes and "zeros=" not in notes
