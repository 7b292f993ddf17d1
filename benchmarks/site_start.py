"""How long a first visit to site/ waits, on loopback in headless Chromium, and how much it fetches."""

import shutil
import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))

from servers import hosting  # noqa: E402

VISITS = 5
PAGES = {
    "workbench": "workbench/voici/render/workbench.html#view=check",
    "course": "workbench/voici/render/workbench.html#view=course",
    "live notebook": "live/notebooks/index.html?path=de/guideline/08_spans.ipynb",
}


def visit(browser, url: str) -> tuple[float, float, set[str]]:
    """Seconds until the notice can be read and until it is gone, and what was fetched."""
    with browser.new_context() as context:
        fetched = set()
        context.on("request", lambda request: fetched.add(request.url.partition("?")[0]))
        page, start = context.new_page(), time.perf_counter()
        page.goto(url, wait_until="commit")
        page.wait_for_selector("#site-loading")
        readable = time.perf_counter() - start
        page.wait_for_function("!document.getElementById('site-loading')", polling=50, timeout=180_000)
        return readable, time.perf_counter() - start, fetched


def main(site: Path) -> None:
    print(f"site: {sum(file.stat().st_size for file in site.rglob('*') if file.is_file()) / 1e6:.0f} MB")
    with hosting(site) as host, sync_playwright() as playwright:
        for name, path in PAGES.items():
            results = []
            for __ in range(VISITS):
                with playwright.chromium.launch(executable_path=shutil.which("chromium")) as browser:
                    results.append(visit(browser, f"{host}/{path}"))
            readable, usable, fetched = zip(*results, strict=True)
            files = (site / url.removeprefix(f"{host}/") for url in fetched[0] if url.startswith(host))
            size = sum(file.stat().st_size for file in files if file.is_file()) / 1e6
            print(
                f"{name}: readable after {statistics.median(readable):.1f} s, usable after "
                f"{statistics.median(usable):.1f} s ({min(usable):.1f}-{max(usable):.1f}), {size:.0f} MB"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site")
