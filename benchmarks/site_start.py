"""How long a visit to site/ waits, on loopback in headless Chromium, and how much it fetches.

A cold visit has a new browser profile. A warm one is the next in that profile, after the browser was closed.
"""

import shutil
import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from ddcrules.links import fragment

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))

from servers import hosting  # noqa: E402

VISITS = 5
SLIP = fragment("check", "de", fields="5400 [DDC23ger]342.42\n5401 342\n5403 -T2--43")
PAGES = {  # the address; what shows that the page can be read or typed in; what shows that it has answered
    "workbench": (f"workbench/{SLIP}", "textarea", ".verdict.wrong"),
    "course": ("workbench/#view=course", ".ddc-header", "[data-ready=true]"),
    "live notebook": (
        "live/notebooks/index.html?path=de/guideline/08_spans.ipynb",
        "#site-loading",
        "body:not(:has(#site-loading))",
    ),
}


def visit(chromium, profile: str, url: str, *signs: str) -> tuple[list[float], set[str]]:
    """Seconds until each of the signs is there, and what was fetched."""
    with chromium.launch_persistent_context(profile, executable_path=shutil.which("chromium")) as context:
        fetched, seconds = set(), []
        context.on("request", lambda request: fetched.add(request.url.partition("?")[0].partition("#")[0]))
        page, start = context.new_page(), time.perf_counter()
        page.goto(url, wait_until="commit")
        for sign in signs:
            page.wait_for_function("(sign) => document.querySelector(sign)", arg=sign, polling=20, timeout=180_000)
            seconds.append(time.perf_counter() - start)
        return seconds, fetched


def main(site: Path, names: list[str]) -> None:
    print(f"site: {sum(file.stat().st_size for file in site.rglob('*') if file.is_file()) / 1e6:.0f} MB")
    with hosting(site) as host, sync_playwright() as playwright:
        for name in names:
            path, *signs = PAGES[name]
            visits = {"cold": [], "warm": []}
            for __ in range(VISITS):
                with TemporaryDirectory() as profile:
                    for results in visits.values():
                        results.append(visit(playwright.chromium, profile, f"{host}/{path}", *signs))
            files = (site / url.removeprefix(f"{host}/") for url in visits["cold"][0][1] if url.startswith(host))
            print(f"{name}: {sum(file.stat().st_size for file in files if file.is_file()) / 1e6:.0f} MB")
            for kind, results in visits.items():
                frame, answer = zip(*(seconds for seconds, __ in results), strict=True)
                print(
                    f"  {kind}: frame after {statistics.median(frame):.2f} s, answer after "
                    f"{statistics.median(answer):.1f} s ({min(answer):.1f}-{max(answer):.1f})"
                )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site", sys.argv[2:] or list(PAGES))
