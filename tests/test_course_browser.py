"""The course in a real browser, taken by someone who double-clicks, reloads and mistypes."""

import json
from pathlib import Path
from threading import Thread

import pytest
from browsers import chromium, opened, panel, ready, upload
from playwright.sync_api import expect

from ddcrules.workbench.course import steps
from ddcrules.workbench.page import page as workbench
from ddcrules.workbench.server import Server
from ddcrules.workbench.visit import Setup

OLD_PROGRESS = Path(__file__).with_name("releases") / "1.1.0" / "progress.json"


@pytest.fixture(scope="module")
def visit():
    """With no progress file, so that the browser keeps all, as on the site."""
    with chromium() as browser, Server("127.0.0.1", 0, workbench("server"), Setup(), sections=False) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield lambda: opened(browser, server.url, "/#view=course", "de-DE", besides=[server.url])
        server.shutdown()


@pytest.fixture
def page(visit):
    with visit() as page:
        yield ready(page)


def go(page, address):
    page.evaluate("address => location.hash = `view=course&exercise=${address}`", address)
    page.wait_for_function(
        "address => location.hash.startsWith('#lang') && location.hash.endsWith(address)", arg=address
    )
    return ready(page)


def button(page, name):
    return ready(page).get_by_role("button", name=name, exact=True).filter(visible=True)


def test_from_the_welcome_to_the_second_exercise_by_keyboard(page):
    page.get_by_role("link", name="Kurs beginnen").press("Enter")
    expect(panel(page)).to_contain_text("Für die Einzelablage macht das keinen Unterschied")
    button(page, "Zu den Übungen").press("Enter")
    expect(page.get_by_role("heading", name="Übung 1.1")).to_be_focused()
    for key in ("Tab", "Control+End"):
        page.keyboard.press(key)
    page.keyboard.type("5401 641.59\n543 -T2--43")
    page.keyboard.press("Control+Enter")
    expect(panel(page)).to_contain_text("„543 -T2--43“: ein DDC-Feld 543 gibt es nicht")
    ready(page).get_by_role("textbox").fill("5400 [DDC23ger]641.5943\n5401 641.59\n5403 -T2--43")
    page.keyboard.press("Control+Enter")
    expect(button(page, "Weiter")).to_be_focused()
    expect(page.locator("#right")).to_contain_text("Die Küche einer Gegend")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Übung 1.2")).to_be_in_viewport()


def test_a_draft_its_reason_and_the_hints_survive_a_reload_links_and_the_other_language(page):
    go(page, "1.3").get_by_role("textbox").fill("5400 016.6362\n5401 636.2")
    for name in ("Antwort prüfen", "Tipp geben"):
        button(page, name).click()
    for name in ("Übung 1.4", "Alle Lektionen", "Werkbank", "Kurs", "Übung 1.3"):
        ready(page).get_by_role("link", name=name).first.click()
    ready(page).reload()
    expect(ready(page).get_by_role("textbox")).to_have_value("5400 016.6362\n5401 636.2")
    expect(panel(page)).to_contain_text("Die Grundnotation ist ein anderer Eintrag")
    page.get_by_text("English").click()
    expect(panel(page)).to_contain_text("Hint 1")
    expect(page.get_by_role("textbox")).to_have_value("5400 016.6362\n5401 636.2")


@pytest.mark.parametrize("delay", [0, 150], ids=["quick", "slow enough for the page to change"])
def test_a_double_click_does_one_thing(page, delay):
    for hints in (1, 2):
        button(go(page, "1.1"), "Tipp geben").dblclick(delay=delay)
        expect(ready(page).locator(".course-hint")).to_have_count(hints)
    expect(page.locator("#solution")).to_have_count(0)
    page.get_by_role("textbox").fill(steps()["1.1"].exercise.solution)
    button(page, "Antwort prüfen").dblclick(delay=delay)
    expect(panel(ready(page))).to_contain_text("✓ Richtig.")

    button(go(page, "test"), "Neuen Test beginnen").dblclick(delay=delay)
    button(page, "Antwort übernehmen").dblclick(delay=delay)
    expect(ready(page).get_by_role("heading", name="Datensatz 2 von 26")).to_be_visible()
    page.get_by_role("link", name="Zur Abgabe").dblclick(delay=delay)
    expect(button(page, "Abgeben")).to_be_disabled()

    go(page, "start").get_by_text("Von vorn beginnen").click()
    expect(button(page, "Lernstand löschen")).to_be_disabled()
    page.get_by_label("Ja, ich möchte").check()
    expect(panel(ready(page))).to_contain_text("1 von 45")
    button(page, "Lernstand löschen").click()
    expect(panel(page)).to_contain_text("0 von 45")


def test_an_old_result_stays_beside_a_new_test_is_saved_and_loaded_and_prints_whole(page, visit):
    page.evaluate("text => localStorage.setItem('ddcrules.progress', text)", OLD_PROGRESS.read_text())
    button(go(page, "test"), "Neuen Test beginnen").click()
    ready(page).get_by_role("textbox").fill("5401 mein Entwurf")
    ready(page).reload()
    expect(ready(page).get_by_role("textbox")).to_have_value("5401 mein Entwurf")
    with page.expect_download() as download:
        button(go(page, "start"), "Lernstand speichern").click()
    assert json.loads(download.value.path().read_text())["tests"][1]["answers"] == {"0": "5401 mein Entwurf"}

    with visit() as other:
        upload(ready(other), "Lernstand laden", download.value.path())
        other.get_by_role("link", name="24.12.2026: 20 von 26").click()
        other.set_viewport_size({"width": 700, "height": 1000})  # about what A4 leaves
        other.emulate_media(media="print")
        expect(other.locator("tr:visible")).to_have_count(13)
        expect(other.get_by_text("Name:")).to_be_in_viewport()
        expect(other.locator(".course-missed:visible")).to_have_count(6)
        expect(other.locator("button:visible, a:visible")).to_have_count(0)
        assert other.evaluate("document.documentElement.scrollWidth") <= 700


def test_a_second_tab_neither_leads_the_first_away_nor_spoils_its_draft(page):
    second = page.context.new_page()
    second.goto("/#view=course&exercise=3.1")
    go(page, "1.1").get_by_role("textbox").fill("")
    page.keyboard.type(steps()["1.1"].exercise.solution)
    button(page, "Antwort prüfen").click()
    ready(second).get_by_role("textbox").fill(steps()["3.1"].exercise.solution)
    button(second, "Antwort prüfen").click()
    for each, address in ((page, "1.1"), (second, "3.1")):
        expect(panel(each)).to_contain_text("2 von 45")
        expect(each.get_by_role("textbox")).to_have_value(steps()[address].exercise.solution)


def test_a_browser_that_refuses_storage_is_named_and_the_course_still_works(page):
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('refused'); } })")
    page.reload()
    go(ready(page), "1.1").get_by_role("textbox").fill(steps()["1.1"].exercise.solution)
    button(page, "Antwort prüfen").click()
    expect(panel(page)).to_contain_text("1 von 45")
    expect(panel(page)).to_contain_text("Ihr Lernstand geht verloren")


@pytest.mark.parametrize(("width", "height"), [(1024, 700), (390, 844)])
def test_every_task_fits_the_screen_with_its_answer_box_and_button(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    for address in (each.address for each in steps().values() if each.exercise):
        expect(go(page, address).get_by_role("heading", name=f"Übung {address}")).to_be_in_viewport()
        expect(page.locator("#mark")).to_be_in_viewport(ratio=1)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
