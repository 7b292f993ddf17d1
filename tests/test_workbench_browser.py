"""The workbench in Chromium: behind its own server, as a static site in a sub-folder, and in a notebook."""

import json
import re
import shutil
from contextlib import ExitStack
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import browser_python
import nbformat
import pytest
from browsers import START, chromium, opened, panel, ready, upload
from playwright.sync_api import expect
from servers import TOKEN, hosting, serving

from ddcrules.links import LONGEST, fragment
from ddcrules.workbench.page import MOST_BYTES

SAMPLE = Path(__file__).resolve().parents[1] / "corpus" / "samples" / "titles.pica3"
RIGHT = "5400 [DDC23ger]720.944\n5401 720\n5403 -T2--44"
FINAL_ZERO = "5400 [DDC23ger]920.043\n5401 920.0\n5403 -T2--43"
SLIP = "5400 [DDC23ger]342.42\n5401 342\n5403 -T2--43"
NO_STORAGE = (
    "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('no', 'SecurityError') } })"
)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workbench"), "workbench") as server:
        yield server


def visiting(browser, server, path="/", locale="en-GB"):
    return opened(browser, server.url, path, locale, besides=[server.url])


@pytest.fixture
def page(browser, server):
    with visiting(browser, server) as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        yield ready(page)
        assert errors == []


def box(page):
    return page.locator("#fields")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


def copied(page):
    expect(page.locator("[data-done]").first).to_be_attached()
    return page.evaluate("navigator.clipboard.readText()").replace("\r", "")


def test_type_read_why_copy_and_switch_the_language(page):
    box(page).press_sequentially(FINAL_ZERO)
    ready(page).get_by_text("Why?").click()
    expect(page.get_by_role("link", name="More in the section")).to_be_visible()
    button(page, "Copy").click()
    assert copied(page) == FINAL_ZERO.replace("920.0\n", "920\n")
    link(page, "Deutsch").click()
    expect(panel(page)).to_contain_text("Das ist falsch abgelegt")
    expect(box(page)).to_have_value(FINAL_ZERO)
    page.goto("/")
    expect(link(page, "Prüfen")).to_be_visible()


def test_a_repair_is_picked_and_copied_with_the_keyboard_alone(page):
    page.set_viewport_size({"width": 1366, "height": 650})  # what a browser leaves of 768

    def tab_to(selector):
        for __ in range(30):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("textarea")
    page.keyboard.type(SLIP)
    ready(page)
    tab_to(".option input")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_text("Corrected, ready to copy")).to_be_visible()
    expect(page.locator(".option:not(.none) input").first).to_be_focused()
    for part in ("textarea", ".verdict", ".option:not(.none) >> nth=-1", ".copy"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    page.keyboard.press("Control+Enter")
    assert copied(page) == SLIP.replace(".42", ".43")


def test_a_slow_answer_takes_nothing_from_what_is_typed_meanwhile(page):
    held = []
    page.route("**/", lambda route: held.append(route))
    box(page).press_sequentially("5400 720")
    page.keyboard.press("Home")
    held[0].continue_()
    page.unroute("**/")
    ready(page).keyboard.type("x")
    expect(box(ready(page))).to_have_value("x5400 720")


def test_a_draft_survives_a_reload_the_rulebook_another_view_and_a_new_visit(page):
    box(page).fill(SLIP)
    page.reload()
    link(page, "Rulebook").click()
    link(page, "Workbench").click()
    link(page, "Build").click()
    page.get_by_label("Base").fill("636.7")
    page.go_back()
    expect(box(page)).to_have_value(SLIP)
    page.goto("/#view=build")
    expect(page.get_by_label("Base")).to_have_value("636.7")


def test_what_replaces_or_clears_her_fields_can_be_undone_even_after_a_reload(page):
    box(page).fill(SLIP)
    link(page, "Examples").click()
    link(page, "Edit the fields in “Check”").click()
    expect(panel(page)).to_contain_text("Example:")
    button(page, "Undo").click()
    expect(box(page)).to_have_value(SLIP)
    button(ready(page), "Clear").dblclick()
    expect(box(ready(page))).to_have_value("")
    page.reload()
    box(page).fill(RIGHT)
    button(page, "Earlier entry").click()
    expect(box(page)).to_have_value(SLIP)
    for __ in range(2):  # past the example
        button(page, "Earlier entry").click()
    expect(box(page)).to_have_value(RIGHT)


def test_a_double_click_removes_one_step(page):
    page.goto("/" + fragment("build", "en", base="720", step1="44", kind2="T1", step2="05"))
    button(ready(page), "Remove step 1").dblclick()
    expect(ready(page).locator(".copy pre")).to_have_text("5400 [DDC23ger]720.5\n5401 720\n5403 -T1--05")


def test_a_link_shows_a_colleague_the_same(browser, server, page):
    link(page, "Build").click()
    page.get_by_label("Base").fill("720")
    page.get_by_label("Notation or name").fill("France")
    button(ready(page), "Copy link").click()
    with visiting(browser, server, copied(page), "de-DE") as other:
        expect(ready(other).locator(".copy pre")).to_have_text(RIGHT)


def test_a_link_has_a_size_limit_both_ways(page):
    long = "4000 " + "Titel" * (LONGEST // 5)
    box(page).fill(long)
    button(ready(page), "Copy link").click()
    expect(page.locator(".toast")).to_contain_text("too long for a link")
    assert page.url.endswith("#lang=en&view=check")
    page.goto(f"/#view=check&fields={'5' * LONGEST}")
    expect(page.locator(".toast")).to_contain_text("has not been opened")
    expect(box(page)).to_have_value(long)


def test_with_storage_refused_it_works_and_says_so(page):
    expect(page.get_by_text("This browser keeps what you enter")).to_be_visible()
    page.add_init_script(NO_STORAGE)
    page.reload()
    box(page).fill(RIGHT)
    expect(page.get_by_text("This browser stores nothing")).to_be_visible()
    expect(page.get_by_text("This browser keeps what you enter")).to_be_hidden()
    page.reload()  # the address holds it
    expect(page.locator(".verdict.right")).to_be_visible()


def test_a_stored_draft_of_version_1_opens_and_rubbish_is_passed_over(page):
    drafts = {"check": Path(__file__).with_name("releases").joinpath("1.2.0/draft.json").read_text(), "build": "[1"}
    page.evaluate(
        "(all) => Object.keys(all).map((key) => localStorage.setItem(`ddcrules.draft.${key}`, all[key]))", drafts
    )
    page.goto("/")
    expect(box(ready(page))).to_have_value(json.loads(drafts["check"])["state"]["fields"])
    link(page, "Build").click()
    expect(ready(page).get_by_label("Base")).to_have_value("")


@pytest.mark.parametrize("view", ["check", "build", "examples"])
def test_a_phone_needs_no_scrolling_sideways_and_print_has_no_controls(page, view):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/" + fragment(view, "de", example="einzelablage-5.larynx"))
    expect(ready(page).locator(".ddc-strip").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.emulate_media(media="print")
    expect(page.locator("button:visible, .ddc-header:visible")).to_have_count(0)
    expect(page.locator(".ddc-strip").first).to_be_visible()


def test_a_large_file_is_opened_searched_and_saved(page, tmp_path):
    with (tmp_path / "large.pica3").open("wb") as large:
        large.write((SAMPLE.read_bytes() + b"\n") * 300)
        large.truncate(2 * MOST_BYTES)
    upload(page, "Open a file", tmp_path / "large.pica3")
    expect(panel(page)).to_contain_text("The file is large", timeout=START)
    page.get_by_label("Search: title").fill("920.043")
    with page.expect_download() as download:
        button(page, "Save the record numbers").click()
    assert set(download.value.path().read_text().split()) == {"900000055"}


def test_without_its_server_the_old_verdict_is_withdrawn(browser, tmp_path):
    with ExitStack() as running, visiting(browser, running.enter_context(serving(tmp_path, "workbench"))) as page:
        box(page).fill(RIGHT)
        expect(ready(page).locator(".verdict.right")).to_be_visible()
        running.close()
        box(page).fill(FINAL_ZERO)
        expect(page.get_by_text("No answer")).to_be_visible()
        expect(page.locator(".verdict")).to_have_css("filter", "grayscale(1)")
        page.evaluate("navigator.clipboard.writeText('untouched')")
        button(page, "Copy").press("Enter")
        assert page.evaluate("navigator.clipboard.readText()") == "untouched"


def status(server, path, data=None, **headers):
    try:
        return build_opener(ProxyHandler({})).open(Request(server.url + path, data, headers)).status
    except HTTPError as error:
        return error.code


def test_the_server_answers_only_under_its_own_name_and_only_json(server):
    as_json = {"Content-Type": "application/json"}
    assert status(server, "/", Host="localhost") == status(server, "/", b"{}", **as_json) == 200
    assert (
        status(server, "/", Host="other.example") == status(server, "/", b"{}", Host="other.example", **as_json) == 403
    )
    assert status(server, "/", b"{}") == 415


def test_the_server_has_the_sections_that_findings_link_to(server):
    page = server.get("/notebooks/de/guideline/08_spans.html")
    assert "Notationsspanne" in page and "920.043" in page
    assert "show_case" not in page and '.ipynb"' not in page and "https://cdn" not in page
    assert status(server, "/notebooks/%2E%2E/notebooks/errata.html") == 404


def test_the_static_site_takes_typing_before_python_is_there(browser, tmp_path):
    if not shutil.which("npm"):
        pytest.skip("there is no npm on the PATH")
    site = tmp_path / "intranet" / "ddc"
    shutil.copytree(browser_python.downloads() / "package", site / "python")
    browser_python.workbench(site, house=SAMPLE.with_name("house.toml"))
    with hosting(tmp_path) as host, opened(browser, f"{host}/intranet/ddc/", "python/", "de-DE") as page:
        old = Path(__file__).with_name("releases").joinpath("1.1.0/progress.json").read_text(encoding="utf-8")
        page.evaluate("(old) => localStorage.setItem('ddcrules.progress', old)", old)
        held = []
        page.context.route("**/worker.js*", lambda route: held.append(route))
        page.goto("workbench/voici/render/workbench.html#view=check", wait_until="commit")  # its address in 1.1.0
        page.get_by_text("Nur eine Notation").click()
        expect(box(page)).to_have_value("346.43045")
        box(page).fill(FINAL_ZERO)
        expect(page.get_by_text("Die Regeln werden geladen")).to_be_visible()
        page.context.unroute("**/worker.js*")
        expect(panel(ready(page))).to_contain_text("Das ist falsch abgelegt")
        expect(page.locator(".ddc-finding a")).to_have_attribute("href", re.compile("/ddc/notebooks/de/guideline/08_"))
        upload(page, "Datei öffnen", SAMPLE)
        expect(panel(page)).to_contain_text("Datensätze: 8")
        for name, shown in (("Beispiele", "Stadtgeschichte ohne die Stadt"), ("Kurs", "3 von ")):
            link(page, name).click()
            expect(panel(page)).to_contain_text(shown)


def test_it_works_in_a_notebook(browser, tmp_path):
    cell = nbformat.v4.new_code_cell('from ddcrules.widgets import Workbench\nWorkbench(lang="de")')
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    (tmp_path / "mine").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), tmp_path / "mine" / "own.ipynb")
    with serving(tmp_path, "lab", "mine") as lab, visiting(browser, lab, f"/lab/tree/own.ipynb?token={TOKEN}") as page:
        expect(page.get_by_text("| Idle")).to_be_visible(timeout=START)
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator("#jp-mainmenu-run").get_by_text("Run All Cells", exact=True).click()
        frame = page.frame_locator(".ddc-workbench iframe")
        box(frame).fill(f"{FINAL_ZERO}\n5450 [x]$a$b", timeout=START)
        expect(panel(ready(frame))).to_contain_text("Das ist falsch abgelegt")
        page.evaluate("document.body.dataset.jpThemeLight = false")  # as Jupyter does when its theme is changed
        expect(frame.locator("body")).to_have_attribute("data-theme", "dark")
        link(frame, "Beispiele").click()
        expect(panel(frame)).to_contain_text("Was das Beispiel zeigt")
        assert page.url.endswith("own.ipynb")
