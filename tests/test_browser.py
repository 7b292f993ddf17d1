"""A notebook's widget in a real browser."""

import pytest
from browsers import START, chromium, opened
from playwright.sync_api import expect
from servers import TOKEN, serving


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def visiting(browser, server, path="/", locale="en-GB"):
    return opened(browser, server.url, path, locale, besides=[server.url])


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
