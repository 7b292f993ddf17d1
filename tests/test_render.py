"""What terminal, notebook and page show of a finding, a clause and a typed line."""

import re
import subprocess
import sys
from dataclasses import replace

import pytest
from lxml import html

from ddcrules import Error, Group, Text, check, explain, render
from ddcrules.checking import Findings
from ddcrules.corpus import clauses
from ddcrules.render.plain import as_text
from ddcrules.repair import Repair
from ddcrules.widgets import check_explorer, forms_explorer, show_case, show_cases, show_clause, show_source
from ddcrules.widgets.clauses import TOPICS

STORED = Group.of("342.42", "342", "T2--43")
RIGHT = "5400 [DDC23ger]636.7\n5401 636.7\n"


def repair(meant, why):
    changes = tuple((old, (new,)) for old, new in zip(STORED.fields, meant.fields, strict=True) if old != new)
    return Repair(meant, Text(why, why), changes)


@pytest.fixture
def finding():
    repairs = (
        repair(Group.of("342.43", "342", "T2--43"), "if it is about <Germany>"),
        repair(Group.of("342.42", "342", "T2--42"), "if it is about England"),
    )
    return replace(check(STORED)[0], repairs=repairs)


@pytest.fixture(params=["terminal", "page"])
def seen(request):
    def show(*findings):
        found = Findings(list(findings), check([]).not_evaluated)
        return repr(found) if request.param == "terminal" else as_text(found.html())

    return show


def test_repairs_are_numbered_each_with_its_reason_and_its_fields(finding, seen):
    __, first, second = re.split("proposal [12]", seen(finding))
    assert "<Germany>" in first and "]342.43" in first and "5403" not in first
    assert "England" in second and "5403 -T2--42" in second and "]342.43" not in second


def test_a_groups_repairs_stand_once_but_again_for_another_record(finding, seen):
    text = seen(finding, replace(finding, message=Text("the second", "")))
    assert text.count("England\n") == 1 and text.index("the second") < text.index("proposal 1")
    assert seen(finding, replace(finding, record="other")).count("proposal 1") == 2


def test_a_certain_fix_offers_no_choice(finding, seen):
    text = seen(replace(finding, certain=True))
    assert "fix: 54" in text and "proposal" not in text


def test_a_finding_names_each_row_that_it_rests_on(finding, seen):
    [name], [sentence] = finding.rests_on, finding.rows
    assert f"row {name}: {sentence}" in seen(finding)


def test_a_rule_of_ours_is_not_given_as_the_documents(seen):
    [ours] = check(Group.of("636.70943", "636.7", "T2--43"))
    assert ours.ours and "source:" not in seen(ours) and re.search("our (estimate|own rule), on", seen(ours))


def test_a_reason_stays_text(finding):
    assert "<Germany>" not in finding.html()


def test_the_strip_holds_the_number_in_one_piece():
    strip = html.fromstring(explain(Group.of("720.94407443155", "720", "T2--44", "T1--074", "T2--43155")).html())
    [number] = strip.find_class("ddc-number")
    assert number.text_content() == "720.94407443155" and "nowrap" in number.get("style")


def test_checking_to_a_terminal_imports_no_jinja():
    program = "import sys, ddcrules as d; repr(d.check(d.Group.of('342.42', '342', 'T2--43'))); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "ddcrules.render.terminal" in modules and "jinja2" not in modules


def test_the_style_sheet_has_the_colours_that_stand_inline():
    sheet, words = (render.STATIC / "look.css").read_text("utf-8"), render.words
    for token, colour in {"right": words.GREEN, "open": words.AMBER, "wrong": words.RED, "info": words.BLUE}.items():
        assert f"--ddc-{token}: {colour};" in sheet


@pytest.mark.parametrize("name", clauses())
def test_a_clause_shows_its_id_its_wording_and_what_follows_from_breaking_it(name):
    clause, shown = clauses()[name], repr(show_clause(name))
    assert shown.startswith(f"{name}\n{clause.text.en}\n")
    assert [each for each in clause.breach if each.text.en not in shown] == []


@pytest.mark.parametrize("topic", TOPICS)
def test_each_topic_has_its_source(topic):
    assert re.search(r"^(def|class|from|import) ", repr(show_source(topic)), re.MULTILINE)


def test_a_clauses_code_is_folded_and_a_wrong_id_is_named():
    head, fold = show_clause("einzelablage-4.base")._repr_markdown_().split("\n\n<details")[:2]
    assert "\n" not in head and "def base_missing(" in fold
    with pytest.raises(Error, match=r"einzelablage-4\.bse"):
        show_clause("einzelablage-4.bse")


@pytest.mark.parametrize("explorer", [check_explorer, forms_explorer])
@pytest.mark.parametrize("line", ["543 -T2--44", "504 -T2--44", "4503 -T2--44", "T2--44", "5405 -T2--44", "<b>44"])
def test_a_try_it_box_names_a_line_that_it_did_not_read(explorer, line):
    box = explorer("54X3.dogs")
    box.fields.value = RIGHT + line
    assert f"Line 3 (“{line}”)" in as_text(box.result.value) and "ddc-right" not in box.result.value


@pytest.mark.parametrize("typed", ["4000 Titel", "0500 Aa", "# a note", "540"])
def test_nothing_checked_is_never_green(typed):
    box = check_explorer("54X3.dogs")
    box.fields.value = typed
    assert "Nothing was checked" in box.result.value and "ddc-right" not in box.result.value


def test_a_title_beside_right_fields_is_named_and_does_no_harm():
    box = check_explorer("54X3.dogs")
    box.fields.value = f"4000 Hunde\n{RIGHT}"
    assert "4000 Hunde" in box.result.value and "ddc-right" in box.result.value


def test_a_finding_in_a_try_it_box_has_its_clause_and_never_leaves_the_page(monkeypatch):
    monkeypatch.setenv("DDCRULES_LINKS", "/notebooks/{}.html")
    page = html.fromstring(check_explorer("einzelablage-8.biographies-zero").result.value)
    assert page.xpath("//details/div") and set(page.xpath("//a/@target")) == {"_blank"}


def test_an_example_links_to_the_workbench_if_one_is_known(monkeypatch):
    monkeypatch.delenv("DDCRULES_WORKBENCH", raising=False)
    assert "href" not in show_case("54X3.dogs").html
    monkeypatch.setenv("DDCRULES_WORKBENCH", "/bench/")
    for shown in (show_case("54X3.dogs"), show_cases("54X3.dogs")):
        assert html.fromstring(shown.html).xpath("//a/@href") == ["/bench/#lang=en&view=check&example=54X3.dogs"]
