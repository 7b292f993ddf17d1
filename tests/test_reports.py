"""The summary of a run, as text and as the HTML report."""

import re
import shutil
from io import BytesIO
from urllib.parse import parse_qs

import pytest
from lxml import html

import ddcrules

TEXT = """\
0100 1
0200 0000:01-02-16
5400 [DDC22ger]711.55094971
5401 711.55
5403 -T2--7971
5410 [DDC22ger]720
5411 720

0100 2
0200 0000:01-02-16
5400 [DDC22ger]720
5401 720
5410 [DDC22ger]510

0100 3
0200 0000:01-02-19
5400 [DDC22ger]920
5401 920.0

0100 4
5450 [rvk]
"""


def audit(text, **options):
    return ddcrules.audit(BytesIO(text.encode()), **options)


def table(page, heading):
    """The rows under a heading, without the cells that only hold a bar."""
    rows = html.fromstring(page).xpath("//h2[.=$heading]/following::table[1]/tbody/tr", heading=heading)
    return [[" ".join(cell.text_content().split()) for cell in row if cell.get("class") != "ddc-bar"] for row in rows]


def test_findings_are_counted_under_the_class_of_their_own_group():
    assert table(audit(TEXT).html(), "Findings by main class") == [
        ["500–599", "1", "1", "100.0%"],
        ["700–799", "3", "1", "33.3%"],
        ["900–999", "1", "1", "100.0%"],
        ["no number", "0", "1", "–"],
    ]


def test_findings_by_year_in_german():
    assert table(audit(TEXT).html("de"), "Befunde nach Erfassungsjahr") == [
        ["2016", "4", "2", "50,0 %"],
        ["2019", "1", "1", "100,0 %"],
        ["ohne Datum", "0", "1", "–"],
    ]


def test_early_years_share_a_row():
    text = "\n".join(f"0200 0000:01-02-{year % 100:02}\n5400 [DDC22ger]510\n" for year in range(1980, 2020))
    rows = table(audit(text).html(), "Findings by year entered")
    assert (len(rows), rows[0][:2], rows[1][:2]) == (30, ["up to 1990", "11"], ["1991", "1"])


def test_rules_come_by_level_then_by_frequency_and_safe_fixes_are_counted():
    page = audit(TEXT + "\n5400 [DDC22ger]920\n5401 920.0\n").html()
    names = html.fromstring(page).xpath("//th/div/code/text()")
    assert html.fromstring(page).xpath("//th/a/b/text()") == [ddcrules.RULES[name].title.en for name in names]
    assert [(name, *row[2:]) for name, row in zip(names, table(page, "Findings by rule"), strict=True)] == [
        ("final-zero", "2", "2"),
        ("base-missing", "1", "0"),
        ("other-scheme-incomplete", "1", "0"),
        ("component-mismatch", "1", "0"),
    ]
    advice = [item.text_content() for item in html.fromstring(page).xpath("//ol/li")]
    assert [item.partition(":")[0] for item in advice] == ["2 findings", "2 errors besides", "1 warning"]


def test_an_example_has_its_strip_its_group_and_its_clause():
    from ddcrules.corpus import clauses

    page = html.fromstring(audit(TEXT).html())
    clause, example = page.xpath("//h3[@id='component-mismatch']/following-sibling::*")[:2]
    assert clauses()["einzelablage-4.whole"].text.en in clause.text_content()
    assert "4971" in example.find_class("ddc-strip")[0].text_content()
    assert example.find_class("ddc-stored")[0].text == "5400 [DDC22ger]711.55094971\n5401 711.55\n5403 -T2--7971"


@pytest.mark.parametrize("address", ["", "https://intranet.example/ddc/workbench/"])
def test_a_finding_opens_in_the_workbench_with_its_fields(address, monkeypatch):
    monkeypatch.setenv("DDCRULES_WORKBENCH", address)
    [link] = html.fromstring(audit("5400 [DDC22ger]510.1\n").html()).xpath("//*[@class='ddc-to-workbench']/a/@href")
    page, __, fragment = link.partition("#")
    assert page == (address or "http://127.0.0.1:8866/")
    assert parse_qs(fragment)["fields"] == ["5400 [DDC22ger]510.1"]


def test_a_clean_file_is_not_said_to_pass_what_was_not_evaluated():
    page = audit("5400 [DDC22ger]510\n5401 510\n", ignore="final-zero").html()
    assert "No findings</b> under the rules that could be evaluated" in page
    (reason, rules), *_ = table(page, "Not evaluated")
    assert "WebDewey" in reason and "component-unknown (1)" in rules
    assert re.search("Not run.*final-zero", page)


@pytest.mark.parametrize("level", ["warning", "info"])
def test_a_question_is_amber_and_never_reads_as_no_findings(level):
    summary = audit("5400 [DDC22ger]631.64\n5401 631.64\n5403 -T2--43858\n", level=level)
    page = html.fromstring(summary.html())
    [tile] = page.xpath("//div[@class='ddc-tiles']/div[contains(., 'question')]")
    assert (summary.questions, tile.text_content()) == (1, "1 group with a question")
    red, green, blue = bytes.fromhex(tile.get("style")[-6:])
    assert red > green > 100 > blue
    assert "No findings" not in page.text_content()
    assert ddcrules.RULES["not-appended"].title.en in page.text_content()
    assert summary.findings["not-appended"] == (level == "info")


def test_a_report_on_nothing_says_so():
    page = audit("0100 1\n4000 No number\n").html()
    assert "Nothing was checked" in page and "No findings" not in page


def test_the_report_stays_small_and_says_what_it_left_out():
    few, many = (
        audit("".join(f"5400 [DDC22ger]510.{number}1\n\n" for number in range(count))).html() for count in (10, 2000)
    )
    assert len(many) < len(few) + 200
    assert "Shown: 3 of 2,000" in many and "Left out: 1,997" in many


def test_a_huge_group_is_cut_short():
    assert len(audit("5400 [DDC22ger]510\n" + f"5402 {'x' * 5000}\n" * 100).html()) < 60_000


def test_users_text_stays_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    markup = "<img src=x>{{7*7}}"
    text = f"0100 {markup}\n5400 [{markup}]{markup}\n5401 {markup}\n5403 -T2--{markup}\n5450 [{markup}]\n"
    (stream := BytesIO(text.encode())).name = markup
    page = html.fromstring(ddcrules.audit(stream, BytesIO(b"0100 1"), level="info").html())
    assert not page.xpath("//img | //script | //link | //*[@src]")
    assert page.text_content().count(markup) > 5


def test_the_notebook_shows_the_same_without_paths_or_styles_that_leak(tmp_path):
    (path := tmp_path / "titles.pica3").write_text(TEXT)
    summary = ddcrules.audit(path)
    part, page = (html.fromstring(text).find_class("ddc-report")[0] for text in (summary._repr_html_(), summary.html()))
    for link in page.find_class("ddc-to-workbench"):
        link.drop_tree()
    assert part.text_content().split() == page.text_content().split()
    assert "titles.pica3" in part.text_content() and tmp_path.name not in part.text_content() + repr(summary)
    selectors = [each for rule in part.findtext("style").strip().splitlines() for each in rule.split("{")[0].split(",")]
    assert selectors and all(selector.strip().startswith(".ddc-report") for selector in selectors)
    assert not part.xpath("//h1 | //h2 | //h3 | //*[@id]")
    assert repr(summary).startswith("4 records, 5 groups: 3 errors, 1 warning\n  1 error[base-missing]\n")


def test_in_a_browser_the_page_asks_for_nothing_and_fits_a_phone(tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("no Chromium")
    (path := tmp_path / "report.html").write_text(audit(TEXT + "\n5400 [DDC22ger]330\n").html("de"), encoding="utf-8")
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium).new_page(viewport={"width": 1000, "height": 800})
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        two, one = (bar.bounding_box()["width"] for bar in page.locator(".ddc-bar span").all()[:2])
        assert two == pytest.approx(2 * one, abs=1) and one > 50
        page.set_viewport_size({"width": 380, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == 380
        assert requests == [path.as_uri()]
