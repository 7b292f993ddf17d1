"""The workbench without a browser: its controls are set, and its HTML is read."""

import gzip
import re
from datetime import UTC, datetime
from pathlib import Path

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import RULES, learn, parse
from ddcrules.corpus import case, cases, clauses, example_scheme
from ddcrules.course import lessons
from ddcrules.widgets import Workbench
from ddcrules.widgets.workbench import upload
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
    return text(bench.check.summary)


def widgets(parent):
    for child in getattr(parent, "children", ()):
        yield child
        yield from widgets(child)


def test_pasted_fields_get_findings_a_correction_and_three_forms(bench):
    shown = paste(bench, "5400 [DDC23ger]636.700944\n5401 636.7\n5403 -T2--43")
    assert "warning component-mismatch" in shown and "check these changes against the work" in shown
    assert [each.text for each in tree(bench.check.result).xpath("//del|//ins")] == ["5403 -T2--43", "5403 -T2--44"]
    pica3, plus, marc = forms(bench.check)
    assert pica3 == "5400 [DDC23ger]636.700944\n5401 636.7\n5403 -T2--44"
    assert plus == "045F $eDDC23ger$a636.700944\n045F/01 $a636.7\n045F/03 $g44"
    assert marc.endswith("$z2$s44")
    bench.check.corrected.value = False
    assert forms(bench.check)[0].endswith("-T2--43")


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


def test_scheme_and_lexicon_are_used():
    fields = "0200 0000:01-06-16\n5400 [DDC22ger]296.0711\n5401 296\n5403 -T1--0711"
    assert "warning double-missing" in paste(Workbench(scheme=example_scheme()), fields)
    assert "warning double-missing" not in paste(Workbench(), fields)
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
    assert "not finished" in shown and "No findings" in shown and "Ready to copy" in shown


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
    bench.course.answer.value = f"5401 {MARKUP}"
    bench.course.mark.click()
    for view in (bench.build, bench.course):
        assert "<img" in text(view.result) and "<img" not in view.still()


def test_much_pasted_text_is_capped(bench):
    assert "first 10 of 25 records" in paste(bench, "5400 [DDC23ger]510\n5401 510\n\n" * 25)
    assert "has 500 classification fields" in paste(bench, "5401 510\n" * 500)


def test_an_upload_lists_its_records_with_errors_first(bench):
    assert "Records: 8" in send(bench, "titles.gz", gzip.compress(SAMPLE.read_bytes()))
    labels = [label for label, _ in bench.check.records.options]
    assert labels[:2] == ["900000033: error table-number-unsplit", "900000055: error final-zero"]
    bench.check.records.index = 1
    assert "5401 920.0" in bench.check.fields.value and "error final-zero" in text(bench.check.result)
    assert "No findings" in paste(bench, bench.check.fields.value.replace("5401 920.0", "5401 920"))


def test_a_large_upload_is_capped_and_says_so(bench, monkeypatch):
    monkeypatch.setattr(upload, "MOST_RECORDS", 5)
    monkeypatch.setattr(upload, "MOST_LISTED", 3)
    summary = send(bench, "titles", SAMPLE.read_bytes())
    assert "only its first 5 records" in summary and "3 of 5 classified records are listed" in summary
    assert len(bench.check.records.options) == 3


def test_the_record_in_which_the_browser_cut_a_file_is_not_judged(bench):
    summary = send(bench, "titles", b"5400 [DDC23ger]510\n5401 510\n\n5400 [DDC23", size=10**9)
    assert "only its first 1 records" in summary and "Errors: 0" in summary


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
    assert "5403 -T2--43858Einzelablage 9" in text(view.result)
    view.steps[0].remove.click()
    assert "43858" not in text(view.result)


@pytest.mark.parametrize(("lang", "control"), [("en", "Step 1: .*“Skip digits: 1”"), ("de", "Schritt 1: .*„Vorn weg")])
def test_a_question_names_the_step_and_the_control_that_answers_it(lang, control):
    view = Workbench(lang=lang).build
    view.clear.click()
    [step] = view.steps
    view.base.value, step.kind.value, step.notation.value = "636.7", "schedule", "512.5"
    assert re.match(control, text(view.result)) and "drop" not in text(view.result)
    step.stated["drop"].value = 2
    assert forms(view)[0].startswith("5400 [DDC23ger]636.725\n")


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
            explained = tree(view.result).xpath("//*[@class='ddc-finding']/following-sibling::*[1][self::details]")
            for rule, details in zip([each.rule for each in case(name).check()], explained, strict=True):
                assert RULES[rule].summary.en in details.text_content()
                assert clauses()[RULES[rule].clauses[0]].text.en in details.text_content()
            if case(name).steps:
                view.to_build.click()
                assert forms(bench.build)[0].split("]")[1] == str(case(name).build().group()).split("]")[1], name
    assert sorted(seen) == sorted(cases())


def test_a_case_goes_to_the_check_view_with_what_it_knows_of_webdewey(bench):
    bench.tabs.selected_index = 2
    bench.examples.section.value = "einzelablage-6"
    bench.examples.case.value = "einzelablage-6.plain-only"
    bench.examples.to_check.click()
    assert bench.tabs.selected_index == 0 and "warning double-missing" in text(bench.check.result)
    assert "the example supposes" in text(bench.check.result)
    bench.check.supposed.value = False
    assert "warning double-missing" not in text(bench.check.result)


def test_what_a_case_supposes_is_named_in_the_build_view_until_it_is_cleared(bench):
    bench.examples.case.value = "einzelablage-1.not-listed"
    bench.examples.to_build.click()
    assert "the example supposes" in text(bench.build.result) and "not in WebDewey" in text(bench.build.result)
    bench.build.clear.click()
    bench.build.base.value = "510"
    assert "WebDewey" not in text(bench.build.result)


def test_hints_come_before_the_solution(bench):
    view = bench.course
    for hint in view.current.hints:
        assert view.help.description == "Give a hint"
        view.help.click()
        assert hint.en in text(view.result) and view.current.solution.strip() not in text(view.result)
    view.help.click()
    assert view.current.solution.strip() in text(view.result)


def test_the_whole_course_can_be_taken_and_resumed(tmp_path):
    count = sum(len(lesson.exercises) for lesson in lessons())
    view = Workbench(progress=tmp_path / "course.json").course
    for done in range(count):
        if done == 7:
            view = Workbench(progress=tmp_path / "course.json").course
        view.mark.click()
        assert "Not yet" in text(view.result) and f"{done} of {count}" in text(view.progress)
        view.answer.value = view.current.solution
        view.mark.click()
        assert "Right." in text(view.result) and ("finished" in text(view.result)) == (done == count - 1)
        view.next.click()
    view.again.click()
    assert f"{count - 1} of {count}" in text(view.progress) and view.answer.value == view.current.start


def test_progress_that_cannot_be_saved_does_not_stop_the_course(tmp_path):
    view = Workbench(progress=tmp_path / "folder" / "course.json").course
    (tmp_path / "folder").touch()
    view.answer.value = view.current.solution
    view.mark.click()
    assert "Right." in text(view.result) and "cannot be saved" in text(view.result)


def test_the_language_switch_keeps_the_state_and_translates_every_label(bench):
    send(bench, "titles", SAMPLE.read_bytes())
    bench.check.records.index, bench.examples.section.index, bench.course.lesson.index = 1, 3, 2
    bench.examples.case.index, bench.course.exercise.index = 2, 1
    bench.build.steps[1].kind.value, bench.course.answer.value = "T5", "5400 510.9"
    bench.course.mark.click()
    controls = [each for each in widgets(bench.tabs) if getattr(each, "description", "")]
    before = [(each.description, getattr(each, "value", None)) for each in controls]
    bench.language.value = "de"
    assert [getattr(each, "value", None) for each in controls] == [value for _, value in before]
    assert {each.description for each in controls} & {label for label, _ in before} == {"Notation"}
    assert bench.tabs.titles == ("Prüfen", "Bilden", "Beispiele", "Kurs")
    for view, word in zip(
        bench.tabs.children, ["Fehler final-zero", "Grundnotation", "Befunde", "Noch nicht"], strict=True
    ):
        assert word in text(view.result)
        assert not re.findall(r"\b(?:the|and|of|is|not)\b(?!-)", text(view.result))


def test_the_language_follows_the_locale(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de_DE")
    assert "Befunde" in text(Workbench().check.result)


@pytest.mark.parametrize("option", ["--scheme", "--lexicon", "--progress"])
def test_the_command_refuses_a_bad_file_before_it_serves(cli, option):
    result = cli("workbench", option, SAMPLE)
    assert result.exit_code == 2 and result.stderr.startswith(f"ddcrules: {SAMPLE}")
