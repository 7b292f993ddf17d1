"""The workbench without a browser: its controls are set, and its HTML is read."""

import csv
import gzip
import json
import re
from base64 import b64decode
from datetime import UTC, datetime
from pathlib import Path

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import RULES, Number, TableNumber, learn, parse, suggest
from ddcrules.cli.serving import LARGEST_UPLOAD
from ddcrules.corpus import case, cases, clauses
from ddcrules.resources import LINKS
from ddcrules.scheme import Entry, Scheme
from ddcrules.widgets import Workbench
from ddcrules.widgets.workbench import listing, upload
from ddcrules.widgets.workbench.report import proposal

SAMPLE = Path(__file__).resolve().parents[1] / "corpus" / "samples" / "titles.pica3"
MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def bench():
    return Workbench()


@pytest.fixture(scope="module")
def reused():
    return Workbench()


def tree(widget):
    assert "internal error" not in widget.value and "interner Fehler" not in widget.value
    return lxml.html.fragment_fromstring(widget.value, create_parent=True)


def text(widget):
    return tree(widget).text_content()


def forms(view):
    """PICA3, PICA+ and MARC, as they would be copied."""
    return [block.text_content() for block in tree(view.result).xpath("//*[@class='ddc-copy']/pre")]


def paste(bench, fields):
    bench.check.fields.value = fields
    return text(bench.check.result)


def send(bench, name, content, size=None):
    file = {"name": name, "type": "", "size": size or len(content), "content": memoryview(content)}
    bench.check.file.value = [file | {"last_modified": datetime.now(UTC)}]
    return text(bench.check.listing.summary)


def found(view, lang="en"):
    """The rules whose findings are shown, known by what “Why?” unfolds."""
    whys = tree(view.result).xpath("//*[@class='ddc-finding']/following-sibling::*[1][self::details]/p[1]")
    return [name for why in whys for name, rule in RULES.items() if rule.summary.to(lang) == why.text_content()]


def colours(view):
    return [each.get("class").split()[0] for each in tree(view.result).find_class("ddc-status")]


def saved(bench):
    [link] = tree(bench.check.listing.saved).xpath("//a")
    return link.get("download"), b64decode(link.get("href").partition(",")[2]).decode()


def visit(bench, **message):
    """What page.js sends, and what it is told."""
    bench.browser.inbox.value = json.dumps({"ask": "a:1", **message})
    return told(bench)


def told(bench):
    return json.loads(tree(bench.browser.outbox).xpath("//@data-state")[0])


def widgets(parent):
    for child in getattr(parent, "children", ()):
        yield child
        yield from widgets(child)


def test_pasted_fields_get_findings_a_correction_and_three_forms(bench):
    shown = paste(bench, "5400 [DDC23ger]636.700944\n5401 636.7\n5403 -T2--43")
    assert found(bench.check) == ["component-mismatch"] and "check these changes against the work" in shown
    assert [each.text for each in tree(bench.check.result).xpath("//del|//ins")] == ["5403 -T2--43", "5403 -T2--44"]
    pica3, plus, marc = forms(bench.check)
    assert pica3 == "5400 [DDC23ger]636.700944\n5401 636.7\n5403 -T2--44"
    assert plus == "045F $eDDC23ger$a636.700944\n045F/01 $a636.7\n045F/03 $g44"
    assert marc.endswith("$z2$s44")
    bench.check.corrected.value = False
    assert forms(bench.check)[0].endswith("-T2--43")


@pytest.mark.parametrize(
    ("fields", "colour"),
    [
        ("5400 [DDC23ger]720.944\n5401 720\n5403 -T2--44", "right"),
        ("5400 [DDC23ger]720.944\n5401 720\n5403 -T1--09\n5403 -T2--44", "right"),  # a tolerated bridge
        ("5400 [DDC23ger]631.64\n5401 631.64\n5403 -T2--43858", "open"),  # standing room
        ("5400 [DDC23ger]720.944\n5401 720\n5403 -T2--43", "wrong"),
        ("5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43", "wrong"),
        ("045H/00 $eDDC23ger$a720.944$c720$g44$ADE-7", "open"),  # another library's, so not judged
    ],
)
def test_only_clean_fields_are_green(bench, fields, colour):
    paste(bench, fields)
    assert colours(bench.check) == [f"ddc-{colour}"]


def test_what_was_not_evaluated_is_said_once_in_plain_words(bench):
    shown = paste(bench, "5400 [DDC23ger]510\n5401 510\n\n" * 3)
    assert shown.count("Not checked: whether WebDewey has these notations") == 1
    assert "--scheme" not in shown and not any(name in shown for name in RULES)


def test_a_finding_links_to_its_section(bench, monkeypatch):
    fields = "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43"
    paste(bench, fields)
    assert set(tree(bench.check.result).xpath("//@href")) == {"#lang=en&view=examples&section=einzelablage-8"}
    monkeypatch.setenv(LINKS, "../{}.html")
    bench.language.value = "de"
    assert set(tree(bench.check.result).xpath("//@href")) == {"../de/guideline/08_spans.html"}


def test_right_fields_get_their_strip_and_no_correction(bench):
    shown = paste(bench, "5400 [DDC23ger]720.944\n5401 720\n5403 -T1--09\n5403 -T2--44")
    assert "720.944: exact" in shown and "correction" not in shown
    assert "-T1--09" in forms(bench.check)[0]


def test_a_correction_that_leaves_a_finding_says_so(bench):
    assert "not settle every finding" in paste(bench, "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43\n5413 -T1--05")
    assert "not settle every finding" not in paste(bench, "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43")


@pytest.mark.parametrize("name", ["errata.lost-digits", "einzelablage-1.place-forgotten", "54X1.other-topic"])
def test_the_proposal_is_the_corpus_answer(name):
    assert set(map(str, proposal(case(name).records[0], None).fields)) == set(case(name).right.splitlines())


@pytest.mark.parametrize("pasted", ["346.43045", " 346.43/045\n", "[DDC23ger]346.43045", "5400 [DDC23ger]346.43045"])
def test_a_bare_number_gets_suggestions(bench, pasted):
    assert "Suggested components of 346.43045" in paste(bench, pasted)
    assert "5400 [DDC23ger]346.43045\n5401 346.045\n5403 -T2--43" in forms(bench.check)


def test_each_suggestion_can_be_copied_and_none_is_green(bench):
    paste(bench, "296.0711")
    expected = [str(each.group) for each in suggest("296.0711", edition="DDC23ger")]
    assert len(expected) > 1 and forms(bench.check)[::4] == expected and colours(bench.check) == ["ddc-open"]


def test_scheme_and_lexicon_are_used():
    fields = "0200 0000:01-06-16\n5400 [DDC22ger]510.3\n5401 510\n5403 -T1--03"
    listed = Scheme({Number("510.3"): Entry("unmarked", (Number("510"), TableNumber("T1", "03")))})
    for bench, warned in ((Workbench(scheme=listed), True), (Workbench(), False)):
        paste(bench, fields)
        assert ("double-missing" in found(bench.check)) == warned
    taught = Workbench(lexicon=learn(parse(f"{case('einzelablage-6.seminaries').input}\n" * 5)))
    paste(taught, "296.0711")
    assert "5401 296\n5401 296.0711" in forms(taught.check)[0]


def test_every_prefix_of_real_input_gets_an_answer(bench):
    inputs = [case(name).input for name in ("errata.lost-digits", "einzelablage-11.no-place", "5450.german-date")]
    for whole in [*inputs, "045F $eDDC22ger$a636.700943\n045F/01 $a636.7\n045F/03 $g43", "914.3595400222"]:
        for end in range(len(whole) + 1):
            assert paste(bench, whole[:end])
    assert "Paste or type fields" in paste(bench, "54")


@pytest.mark.parametrize("begun", ["5", "540", "5403", "5403 -", "5403 -T2--", "5410 [DDC2"])
def test_a_line_that_is_only_begun_gets_a_hint_and_no_finding(bench, begun):
    shown = paste(bench, f"5400 [DDC23ger]510\n5401 510\n{begun}")
    assert "not finished" in shown and not found(bench.check) and colours(bench.check) == ["ddc-open"]


def test_fields_with_an_error_left_are_not_called_ready(bench):
    shown = paste(bench, "5400 [DDC23ger]510\n5401 510\n5403 -T2--\n")
    assert "still with errors" in shown and "Ready to copy" not in shown


@given(st.sampled_from(list(cases().values())), st.data(), st.sampled_from(["en", "de"]))
def test_any_half_typed_case_gets_an_answer(reused, example, data, lang):
    reused.check.lang = lang
    typed = example.input[: data.draw(st.integers(0, len(example.input)))]
    assert paste(reused, typed + data.draw(st.text(max_size=4)))


@pytest.mark.parametrize(
    "template", ["{}", "5400 [{0}]{0}\n5401 {0}\n5403 -T2--{0}\n5450 [{0}]{0}", "0100 {0}\n5401 1\n\n0100 {0}\n5401 2"]
)
def test_pasted_markup_stays_text(bench, template):
    paste(bench, template.format(MARKUP))
    assert not tree(bench.check.result).xpath("//img")
    assert template == "{}" or MARKUP in text(bench.check.result)


def test_markup_stays_text_in_every_other_control(bench):
    assert MARKUP in send(bench, MARKUP, b"5401 1")
    bench.build.edition.value = MARKUP
    assert "<img" in text(bench.build.result) and "<img" not in bench.build.still()
    bench.build.steps[0].notation.value = MARKUP
    assert MARKUP in text(bench.build.result) and "<img" not in bench.build.still()


def test_much_pasted_text_is_capped(bench):
    assert "first 10 of 25 records" in paste(bench, "5400 [DDC23ger]510\n5401 510\n\n" * 25)
    assert "has 500 classification fields" in paste(bench, "5401 510\n" * 500)


def test_an_upload_lists_its_records_with_errors_first(bench):
    assert "Records: 8" in send(bench, "titles.gz", gzip.compress(SAMPLE.read_bytes()))
    records = bench.check.listing.records
    assert records.options[0][0].startswith("✗ 900000033") and records.options[-1][0].startswith("✓")
    records.index = 1
    assert records.label.startswith("✗ 900000055") and RULES["final-zero"].title.en in records.label
    assert "5401 920.0" in bench.check.fields.value and found(bench.check) == ["final-zero"]
    assert "No findings" in paste(bench, bench.check.fields.value.replace("5401 920.0", "5401 920"))
    assert "your own entry" in records.label
    records.index = 2  # the same record again
    assert found(bench.check) == ["final-zero"] and records.index == 1


TITLES = (
    "0100 11\n4000 Bücher  über\tBauten\n5400 [DDC23ger]720.944\n5401 720\n5403 -T2--44\n\n"
    "0100 22\n4000 =1+1; Lebensläufe\n5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43\n"
).encode()


@pytest.mark.parametrize(
    ("control", "value", "listed"),
    [
        ("filter", "", ["22", "11"]),
        ("filter", "right", ["11"]),
        ("filter", "final-zero", ["22"]),
        ("filter", "open", []),
        ("search", "buecher", ["11"]),
        ("search", "920.04", ["22"]),
        ("search", "T2--44", ["11"]),
    ],
)
def test_the_list_and_its_export_follow_the_filter(bench, control, value, listed):
    send(bench, "titles.pica3", TITLES)
    view = bench.check.listing
    getattr(view, control).value = value
    assert [label.split()[1] for label, __ in view.records.options] == listed
    view.numbers.click()
    assert saved(bench) == ("titles-numbers.txt", "".join(f"{each}\r\n" for each in listed))


def test_the_table_has_titles_as_text(bench):
    send(bench, "titles.pica3", TITLES)
    assert "Bücher über Bauten" in bench.check.listing.records.options[1][0]
    bench.check.listing.table.click()
    head, wrong, right = csv.reader(saved(bench)[1].removeprefix("\ufeff").splitlines(), delimiter=";")
    row = dict(zip(head, wrong, strict=True))
    assert (row["Title"], row["Field"]) == ("'=1+1; Lebensläufe", "5401 920.0")
    assert row["Fields with the proposal"] == "5400 [DDC23ger]920.043 | 5401 920 | 5403 -T2--43"
    assert right[:3] == ["11", "Bücher über Bauten", ""]


def test_a_large_upload_shows_progress_is_capped_and_says_so(bench, monkeypatch):
    monkeypatch.setattr(upload, "MOST_RECORDS", 5)
    monkeypatch.setattr(listing, "MOST_LISTED", 3)
    shown = []
    bench.check.result.observe(lambda change: shown.append(change.new), "value")
    assert "only its first 5 records" in send(bench, "titles", SAMPLE.read_bytes())
    assert "3 of 5 records are listed" in text(bench.check.listing.more) and "<progress" in shown[0]
    assert len(bench.check.listing.records.options) == 3


def test_the_server_takes_what_the_browser_sends():
    assert upload.MOST_BYTES <= LARGEST_UPLOAD


def test_the_record_in_which_the_browser_cut_a_file_is_not_judged(bench):
    summary = send(bench, "titles", b"5400 [DDC23ger]510\n5401 510\n\n5400 [DDC23", size=10**9)
    assert "only its first 1 records" in summary and "wrong" not in summary


def test_an_unreadable_upload_is_named(bench):
    assert "list.pdf: this is a PDF" in send(bench, "list.pdf", b"%PDF-1.7")


def test_a_number_is_built_step_by_step(bench):
    view = bench.build
    view.clear.click()
    assert "Begin with the base" in text(view.result)
    view.base.value, view.steps[0].notation.value = "631.64", "43858"
    assert view.steps[0].so_far.value == "→ 631.640943858"
    view.switches["standing_room"].value = True
    view.exhibition.value = "43155"
    assert forms(view)[0] == "5400 [DDC23ger]631.64\n5401 631.64\n5403 -T2--43858\n5403 -T1--074\n5403 -T2--43155"
    assert "standing room: stored, but not appended" in text(view.result)
    view.steps[0].remove.click()
    assert "43858" not in text(view.result)


@pytest.mark.parametrize(
    ("lang", "control"), [("en", "Step 1: .*“First digits left off: 1”"), ("de", "Schritt 1: .*„Anfangsz")]
)
def test_a_question_names_the_step_and_the_control_that_answers_it(lang, control):
    view = Workbench(lang=lang).build
    view.clear.click()
    [step] = view.steps
    view.base.value, step.kind.value, step.notation.value = "636.7", "schedule", "512.5"
    assert re.match(control, text(view.result)) and "drop" not in text(view.result) and colours(view) == ["ddc-open"]
    step.stated["drop"].value = 2
    assert forms(view)[0].startswith("5400 [DDC23ger]636.725\n")


def test_the_question_about_an_entry_names_the_controls_that_answer_it(bench):
    view = bench.build
    view.clear.click()
    view.add.click()
    place, entry = view.steps
    view.base.value, place.notation.value, entry.kind.value, entry.notation.value = "914", "44", "entry", "00222"
    assert "“Means the same as T1--0222”" in text(view.result) and "“Has a meaning of its own”" in text(view.result)
    entry.mirrors.value = "0222"
    assert "5403 -T1--0222" in forms(view)[0]
    entry.own.value = True
    assert forms(view)[0] == "5400 [DDC23ger]914.400222\n5401 914\n5403 -T2--44"


def test_a_note_of_build_is_amber_and_the_fields_are_not_called_ready(bench):
    view = bench.build
    view.clear.click()
    view.base.value, view.steps[0].notation.value = "510", "T1--03"
    assert colours(view) == [] and "Ready to copy" in text(view.result)
    view.switches["reprint"].value = True  # which needs a period
    assert colours(view) == ["ddc-open"] and "Ready to copy" not in text(view.result)


@pytest.mark.parametrize("name", ["Frankreich", "france"])
def test_a_name_finds_its_notation_and_its_table(bench, name):
    view = bench.build
    view.clear.click()
    view.base.value, view.steps[0].kind.value, view.steps[0].notation.value = "720", "T1", name
    assert forms(view)[0] == "5400 [DDC23ger]720.944\n5401 720\n5403 -T2--44" and "France" in text(view.result)


def test_a_part_of_a_name_is_never_guessed_but_offers_its_hits(bench):
    view = bench.build
    view.clear.click()
    view.base.value, view.steps[0].notation.value = "720", "Sachs"
    offered = [each.description for each in view.hits if each.description]
    assert not forms(view) and offered == ["T2--4321 Saxony", "T2--4318 Saxony-Anhalt"]
    view.hits[1].click()
    assert forms(view)[0].startswith("5400 [DDC23ger]720.94318\n")
    view.steps[0].notation.value = "Atlantis"
    assert "not among our few labels" in text(view.result)


def test_build_asks_whether_webdewey_lists_the_number_and_keeps_the_answer_to_that_number(bench):
    view = bench.build
    view.clear.click()
    [step] = view.steps
    view.base.value, step.notation.value = "253", "T1--05"
    assert "Does WebDewey list 253.05" in step.listed.description and step.listed.layout.display != "none"
    step.listed.value = True
    assert forms(view)[0] == "5400 [DDC23ger]253.05\n5401 253\n5401 253.05\n5403 -T1--05"
    step.notation.value = "03"
    assert not step.listed.value and forms(view)[0].count("5401") == 1
    view.switches["standing_room"].value = True
    assert step.listed.layout.display == "none"


@pytest.mark.parametrize("typed", ["296.0711", "rabbinerseminare", "einzelablage-6.seminaries", "T1--0711 296"])
def test_examples_can_be_searched(bench, typed):
    view = bench.examples
    view.search.value = typed
    names = [name for __, name in view.case.options]
    assert "einzelablage-6.seminaries" in names and "einzelablage-9.mines" not in names
    view.search.value = "xyzzy"
    assert text(view.result) == "Nothing fits."


def test_every_prefix_of_a_step_gets_an_answer(bench):
    view = bench.build
    for control, whole in [
        (view.base, "327.3-327.9"),
        (view.steps[0].notation, "-T1--0603-0609"),
        (view.exhibition, "T2--43"),
    ]:
        for end in range(len(whole) + 1):
            control.value = whole[:end]
            assert text(view.result)


def test_every_case_opens_with_its_rules_explained_and_builds_as_in_the_corpus(bench):
    view, seen = bench.examples, []
    for _, section in view.section.options:
        view.section.value = section
        for _, name in view.case.options:
            view.case.value = name
            seen.append(name)
            assert case(name).en in text(view.head)
            assert found(view) == [each.rule for each in case(name).check()]
            assert all(clauses()[RULES[rule].clauses[0]].text.en in text(view.result) for rule in found(view))
            if case(name).steps:
                view.to_build.click()
                assert forms(bench.build)[0].split("]")[1] == str(case(name).build().group()).split("]")[1], name
    assert sorted(seen) == sorted(cases())


def test_a_case_goes_to_the_check_view_with_what_it_knows_of_webdewey(bench):
    bench.tabs.selected_index = 2
    bench.examples.section.value = "einzelablage-6"
    bench.examples.case.value = "einzelablage-6.plain-only"
    bench.examples.to_check.click()
    assert bench.tabs.selected_index == 0 and "double-missing" in found(bench.check)
    assert "the example supposes" in text(bench.check.result) and "whether WebDewey has" not in text(bench.check.result)
    bench.check.supposed.value = False
    assert "supposes" not in text(bench.check.result) and "whether WebDewey has" in text(bench.check.result)


def test_what_a_case_supposes_is_named_in_the_build_view_until_it_is_cleared(bench):
    bench.examples.case.value = "einzelablage-1.not-listed"
    bench.examples.to_build.click()
    assert "the example supposes" in text(bench.build.result) and "not in WebDewey" in text(bench.build.result)
    bench.build.clear.click()
    bench.build.base.value = "510"
    assert "supposes" not in text(bench.build.result) and "not in WebDewey" not in text(bench.build.result)


def test_the_language_switch_keeps_the_state_and_translates_every_label(bench):
    send(bench, "titles", SAMPLE.read_bytes())
    bench.check.listing.records.index, bench.examples.section.index = 1, 3
    bench.examples.case.index, bench.build.steps[0].kind.value = 2, "T5"
    shown = (each for each in widgets(bench.tabs) if each.layout.display != "none")
    controls = [each for each in shown if getattr(each, "description", "")]
    before = [(each.description, getattr(each, "value", None)) for each in controls]
    bench.language.value = "de"
    assert [getattr(each, "value", None) for each in controls] == [value for _, value in before]
    assert not {each.description for each in controls} & {label for label, _ in before}
    assert bench.tabs.titles == ("Prüfen", "Bilden", "Beispiele", "Kurs")
    for view, word in ((bench.check, "falsch abgelegt"), (bench.build, "Grundnotation"), (bench.examples, "Befunde")):
        assert word in text(view.result)
        assert not re.findall(r"\b(?:the|and|of|is|not)\b(?!-)", text(view.result))


def test_the_language_follows_the_locale(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de_DE")
    assert "falsch abgelegt" in text(Workbench().check.result)


def test_the_address_goes_before_the_argument_and_that_before_the_browsers_language():
    assert visit(Workbench(), preferred="de")["lang"] == "de"
    assert visit(Workbench(lang="en"), preferred="de")["lang"] == "en"
    assert visit(Workbench(lang="en"), lang="de", preferred="en")["lang"] == "de"


def test_the_browser_restores_the_place_and_is_told_each_change(bench):
    place = {"view": "examples", "example": "einzelablage-9.mines"}
    assert visit(bench, **place) == {"ask": "a:1", "lang": "en", **place}
    bench.tabs.selected_index = 1
    assert told(bench) == {"ask": "a:1", "lang": "en", "view": "build"}


@pytest.mark.parametrize("view", ["examples", "course", MARKUP])
def test_rubbish_in_the_address_is_passed_over(bench, view):
    assert visit(bench, view=view, lang="fr", example="?", exercise="99.x", progress=None)["lang"] == "en"
    assert MARKUP not in bench.browser.outbox.value


def test_a_view_is_made_only_when_it_is_opened(bench):
    assert [len(each.children) for each in bench.tabs.children] == [1, 0, 0, 0]
    bench.tabs.selected_index = 2
    assert [len(each.children) for each in bench.tabs.children] == [1, 0, 1, 0]


@pytest.mark.parametrize("option", ["--scheme", "--lexicon", "--progress"])
def test_the_command_refuses_a_bad_file_before_it_serves(cli, option):
    result = cli("workbench", option, SAMPLE)
    assert result.exit_code == 2 and result.stderr.startswith(f"ddcrules: {SAMPLE}")
