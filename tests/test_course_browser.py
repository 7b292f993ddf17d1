"""The course in a real browser: in German, on a small laptop's screen."""

import json

from playwright.sync_api import expect
from servers import serving
from test_browser import browser, panel, pytestmark, visiting

__all__ = ["browser", "pytestmark"]


def test_solve_by_keyboard_see_a_solution_reload_save_load_and_print(browser, tmp_path):
    with serving(tmp_path, "workbench") as server, visiting(browser, server, "/#view=course", "de-DE") as page:
        page.set_viewport_size({"width": 1366, "height": 768})
        expect(page.locator(".ddc-workbench[data-ready]")).to_be_visible()
        expect(panel(page)).to_contain_text("Deutschland: die hundert besten Rezepte")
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
        expect(page.get_by_role("heading", name="Übung 10.1")).to_be_visible()
        assert page.locator(".ddc-book:visible").inner_text() != title
        with page.expect_download() as download:
            page.get_by_role("link", name="Lernstand speichern").click()
        assert json.loads(download.value.path().read_text())["solved"] == ["pattern.place-after-base"]

        for name in ("Von vorn beginnen", "Wirklich"):
            page.get_by_role("button", name=name).click()
        expect(panel(page)).to_contain_text("0 von 45")
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Lernstand laden").click()
        chooser.value.set_files(download.value.path())
        expect(panel(page)).to_contain_text("1 von 45")

        page.get_by_label("Lektion").select_option(label="Abschlusstest")
        for name in ("Neuen Test beginnen", "Abgeben (26 offen)", "Wirklich abgeben"):
            page.get_by_role("button", name=name).click()
        page.evaluate("window.print = () => {}")
        page.get_by_role("button", name="Drucken").click()
        page.emulate_media(media="print")
        expect(page.locator("tr:visible")).to_have_count(13)
        expect(page.get_by_label("Lektion")).to_be_hidden()
