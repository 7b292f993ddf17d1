"""The workbench, the course and a notebook's widget in a real browser."""

import json
import re
from contextlib import ExitStack
from pathlib import Path

import pytest
from browsers import START, chromium, opened, panel, ready, upload
from playwright.sync_api import expect
from servers import TOKEN, serving

from ddcrules import suggest
from ddcrules.cli.serving import LARGEST_UPLOAD

SAMPLE = Path(__file__).resolve().parents[1] / "corpus" / "samples" / "titles.pica3"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def workbench(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench"), "workbench") as server:
        yield server


def visiting(browser, server, path="/", locale="en-GB"):
    return opened(browser, server.url, path, locale, besides=[server.url])


@pytest.fixture
def page(browser, workbench):
    with visiting(browser, workbench) as page:
        yield ready(page)


def test_paste_read_why_copy_and_switch_the_language(page):
    fields = page.get_by_label("Fields from WinIBW")
    fields.fill("")
    typed = "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43\n0100 123"
    fields.press_sequentially(typed)
    expect(panel(page)).to_contain_text("record 123")  # the last key has been answered
    ready(page).get_by_text("Why?").click()
    expect(page.get_by_role("link", name="More in the section")).to_be_visible()
    page.get_by_role("button", name="Copy: PICA3").click()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.splitlines() == ["5400 [DDC23ger]920.043", "5401 920", "5403 -T2--43"]

    page.get_by_label("Language").select_option(label="Deutsch")
    expect(panel(page)).to_contain_text("Das ist falsch abgelegt")
    fields = page.get_by_label("Felder aus der WinIBW")
    expect(fields).to_have_value(typed)
    fields.fill("5450 [x]<b>bold</b>")
    expect(panel(page)).to_contain_text("045Z $bx$a<b>bold</b>")
    fields.fill("296.0711")
    expect(panel(page)).to_contain_text("Vorschlag 2")
    ready(page).get_by_role("button", name="Kopieren: Vorschlag 2").click()
    second = suggest("296.0711", edition="DDC23ger")[1]
    assert page.evaluate("navigator.clipboard.readText()").splitlines() == str(second.group).splitlines()


def test_the_browsers_language_is_taken_and_a_reload_keeps_the_place(browser, workbench):
    with visiting(browser, workbench, locale="de-DE") as page:
        ready(page).get_by_role("tab", name="Beispiele").click()
        page.get_by_label("Suche: Wort").fill("rabbinerseminare")
        expect(page).to_have_url(re.compile("#lang=de&view=examples&example=einzelablage-6"))
        page.get_by_label("Language").select_option(label="English")
        expect(page).to_have_url(re.compile("#lang=en"))
        page.reload()
        expect(panel(ready(page))).to_contain_text("Edit the fields")
        expect(panel(page)).to_contain_text("296.0711")
        page.evaluate("location.hash = 'view=examples&section=einzelablage-9'")
        expect(panel(page)).to_contain_text("631.64")


def test_without_its_server_the_old_verdict_is_withdrawn(browser, tmp_path):
    with ExitStack() as running, visiting(browser, running.enter_context(serving(tmp_path, "workbench"))) as page:
        fields = ready(page).get_by_label("Fields from WinIBW")
        fields.fill("5400 [DDC23ger]510\n5401 510")
        expect(page.locator(".ddc-workbench[data-ready=true] .ddc-right")).to_be_visible()
        running.close()
        fields.fill("5400 [DDC23ger]920.043\n5401 920.0")
        expect(page.get_by_text("No answer")).to_be_visible()
        expect(page.locator(".ddc-result")).to_have_css("filter", "grayscale(1)")
        page.evaluate("navigator.clipboard.writeText('untouched')")
        page.get_by_role("button", name="Copy: PICA3").press("Enter")
        assert page.evaluate("navigator.clipboard.readText()") == "untouched"


def test_upload_then_open_an_example_and_build_on_it(page, tmp_path):
    with (tmp_path / "large.pica3").open("wb") as large:
        large.write((SAMPLE.read_bytes() + b"\n") * 300)
        large.truncate(4 * LARGEST_UPLOAD)  # more than one message to the server may hold
    upload(page, "Open a file", tmp_path / "large.pica3")
    expect(panel(page)).to_contain_text("The file is large", timeout=START)
    page.get_by_label("Search: title").fill("920.043")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the record numbers").click()
    assert "900000055" in download.value.path().read_text().split()

    page.get_by_role("tab", name="Examples").click()
    page.get_by_role("option", name="9. Standing room").click()
    expect(panel(page)).to_contain_text("einzelablage-9.mines")
    page.get_by_role("button", name="Follow the steps").click()
    expect(panel(page)).to_contain_text("standing room: stored, but not appended")
    page.get_by_label("The topic is in standing room").uncheck()
    expect(panel(page)).to_contain_text("5400 [DDC23ger]631.640943858")


def test_in_the_course_solve_by_keyboard_see_a_solution_reload_save_load_and_print(browser, workbench):
    with visiting(browser, workbench, "/#view=course", "de-DE") as page:
        expect(panel(ready(page))).to_contain_text("Deutschland: die hundert besten Rezepte")
        page.get_by_label("Legen Sie die Bestandteile ab").press("Control+End")
        page.keyboard.type("5401 641.59\n5403 T2 43")
        for key in ("Tab", "Enter"):
            page.keyboard.press(key)
        expect(panel(page)).to_contain_text("Angenommen, mit einer Anmerkung")

        page.get_by_label("Lektion").select_option(index=9)
        for said in ("Tipp 1", "Tipp 2"):
            page.get_by_role("button", name="Tipp geben").click()
            expect(panel(page)).to_contain_text(said)
        page.get_by_role("button", name="Lösung zeigen").click()
        expect(page.locator(".ddc-result pre:visible")).to_be_in_viewport(ratio=0.99)
        title = page.locator(".ddc-book:visible").inner_text()

        page.reload()
        expect(ready(page).get_by_role("heading", name="Übung 10.1")).to_be_visible()
        assert page.locator(".ddc-book:visible").inner_text() != title
        with page.expect_download() as download:
            page.get_by_role("link", name="Lernstand speichern").click()
        assert json.loads(download.value.path().read_text())["solved"] == ["pattern.place-after-base"]

        for name in ("Von vorn beginnen", "Wirklich"):
            page.get_by_role("button", name=name).click()
        expect(panel(page)).to_contain_text("0 von 45")
        upload(page, "Lernstand laden", download.value.path())
        expect(panel(page)).to_contain_text("1 von 45")

        page.get_by_label("Lektion").select_option(label="Abschlusstest")
        for name in ("Neuen Test beginnen", "Abgeben (26 offen)", "Wirklich abgeben"):
            page.get_by_role("button", name=name).click()
        page.evaluate("window.print = () => {}")
        expect(panel(page)).to_contain_text("0 von 26")
        ready(page).get_by_role("button", name="Drucken").click()
        page.emulate_media(media="print")
        expect(page.locator("tr:visible")).to_have_count(13)
        expect(page.get_by_label("Lektion")).to_be_hidden()


def test_a_notebooks_widget_in_jupyterlab(browser, tmp_path):
    path = f"/lab/tree/guideline/04_whole_and_unbuilt.ipynb?token={TOKEN}"
    with serving(tmp_path, "lab", "mine") as server, visiting(browser, server, path) as page:
        page.set_viewport_size({"width": 1280, "height": 12000})  # JupyterLab draws only the cells in sight
        expect(page.get_by_text("| Idle")).to_be_visible(timeout=START)
        expect(page.locator(".jp-CodeCell .jp-InputPlaceholder").first).to_be_visible()  # the code is folded
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator("#jp-mainmenu-run").get_by_text("Run All Cells", exact=True).click()
        fields = page.locator(".widget-textarea textarea").first
        fields.fill("5400 [DDC23ger]327.43044\n5401 327.3-327.9\n5403 -T2--43\n5403 -T2--44", timeout=START)
        explorer = page.locator(".widget-vbox", has=page.locator(".widget-textarea")).first
        expect(explorer.locator(".ddc-finding", has_text="327.3-327.9").first).to_contain_text("span-stored")
