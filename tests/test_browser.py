"""The workbench and a notebook's widget in a real browser."""

import shutil
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from servers import PATIENCE, TOKEN, serving

from ddcrules import suggest
from ddcrules.cli.serving import LARGEST_UPLOAD

CHROMIUM = shutil.which("chromium")
SAMPLE = Path(__file__).resolve().parents[1] / "corpus" / "samples" / "titles.pica3"
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on the PATH")
expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(scope="module")
def workbench(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench"), "workbench") as server:
        yield server


@contextmanager
def visiting(browser, server, path="/", locale="en-GB"):
    """A page that may ask nothing of any other host."""
    strangers = []
    with browser.new_context(locale=locale, permissions=["clipboard-read", "clipboard-write"]) as context:
        context.route(
            lambda url: not url.startswith(server.url),
            lambda route: (strangers.append(route.request.url), route.abort()),
        )
        page = context.new_page()
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(server.url + path)
        yield page
    assert strangers == []


@pytest.fixture
def page(browser, workbench):
    with visiting(browser, workbench) as page:
        expect(page.locator(".ddc-workbench[data-ready]")).to_be_visible()
        yield page


def panel(page):
    return page.locator(".widget-tab-contents > :visible")


def test_paste_read_why_copy_and_switch_the_language(page):
    fields = page.get_by_label("Fields from WinIBW")
    fields.fill("")
    typed = "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43\n0100 123"
    fields.press_sequentially(typed)
    expect(panel(page)).to_contain_text("record 123")  # the last key has been answered
    page.get_by_text("Why?").click()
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
    page.get_by_role("button", name="Kopieren: Vorschlag 2").click()
    second = suggest("296.0711", edition="DDC23ger")[1]
    assert page.evaluate("navigator.clipboard.readText()").splitlines() == str(second.group).splitlines()


def test_the_browsers_language_is_taken_and_a_reload_keeps_the_place(browser, workbench):
    with visiting(browser, workbench, locale="de-DE") as page:
        page.get_by_role("tab", name="Beispiele").click()
        page.get_by_label("Suche: Wort").fill("rabbinerseminare")
        page.wait_for_url("**/*#lang=de&view=examples&example=einzelablage-6*")
        page.get_by_label("Language").select_option(label="English")
        page.wait_for_url("**/*#lang=en*")
        page.reload()
        expect(panel(page)).to_contain_text("Edit the fields")
        expect(panel(page)).to_contain_text("296.0711")
        page.evaluate("location.hash = 'view=examples&section=einzelablage-9'")
        expect(panel(page)).to_contain_text("631.64")


def test_without_its_server_the_old_verdict_is_withdrawn(browser, tmp_path):
    with ExitStack() as running, visiting(browser, running.enter_context(serving(tmp_path, "workbench"))) as page:
        fields = page.get_by_label("Fields from WinIBW")
        expect(page.locator(".ddc-workbench[data-ready]")).to_be_visible()
        fields.fill("5400 [DDC23ger]510\n5401 510")
        expect(page.locator(".ddc-workbench:not([data-stale]) .ddc-right")).to_be_visible()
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
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open a file").click()
    chooser.value.set_files(tmp_path / "large.pica3")
    expect(panel(page)).to_contain_text("The file is large")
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


def test_a_notebooks_widget_in_jupyterlab(browser, tmp_path):
    path = f"/lab/tree/guideline/04_whole_and_unbuilt.ipynb?token={TOKEN}"
    with serving(tmp_path, "lab", "mine") as server, visiting(browser, server, path) as page:
        page.set_viewport_size({"width": 1280, "height": 12000})  # JupyterLab draws only the cells in sight
        expect(page.get_by_text("| Idle")).to_be_visible()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        fields = page.locator(".widget-textarea textarea").first
        fields.fill("5400 [DDC23ger]327.43044\n5401 327.3-327.9\n5403 -T2--43\n5403 -T2--44")
        explorer = page.locator(".widget-vbox", has=page.locator(".widget-textarea")).first
        expect(explorer.locator(".ddc-finding", has_text="327.3-327.9").first).to_contain_text("span-stored")
