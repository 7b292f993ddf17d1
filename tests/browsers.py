"""Drive Chromium. A page may take long to start; once it has, a missing answer fails soon."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright
from servers import PATIENCE

START, ANSWER = PATIENCE * 1000, 30_000
"""Milliseconds."""
expect.set_options(timeout=ANSWER)


@contextmanager
def chromium():
    """It can reach nothing but loopback."""
    if not (path := shutil.which("chromium")):
        pytest.skip("there is no chromium on the PATH")
    closed = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=[closed]) as browser:
        yield browser


@contextmanager
def opened(browser, base, path, locale, besides=()):
    """A page in a new profile. It may only get what is below `base`, and ask what begins with one of `besides`."""
    asked = []
    options = {"viewport": {"width": 1366, "height": 768}, "permissions": ["clipboard-read", "clipboard-write"]}
    with browser.new_context(locale=locale, base_url=base, **options) as context:
        context.set_default_timeout(ANSWER)
        context.set_default_navigation_timeout(START)
        context.on("request", lambda request: asked.append((request.method, request.url)))
        page = context.new_page()
        page.goto(path)
        yield page
    left = [(method, url) for method, url in asked if not url.startswith(("blob:", "data:", *besides))]
    assert [(method, url) for method, url in left if method != "GET" or not url.startswith(base)] == []


def ready(page):
    """Wait until the workbench has started, and has answered all that it was sent."""
    expect(page.locator(".ddc-workbench[data-ready=true]")).to_be_visible(timeout=START)
    return page


def panel(page):
    return page.locator("main")


def upload(page, button, files):
    with page.expect_file_chooser() as chooser:
        page.get_by_text(button).click()
    chooser.value.set_files(files)
