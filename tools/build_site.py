"""Build the notebooks and the manual into a static site in site/."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.cmd.build import build_main

ROOT = Path(__file__).resolve().parents[1]
FRONT_DOOR = """<!doctype html>
<meta charset="utf-8">
<title>ddcrules</title>
<meta http-equiv="refresh" content="0; url=docs/index.html">
<a href="docs/index.html">ddcrules</a>
"""


def build(target: Path, source: Path = ROOT) -> int:
    """Replaces `target`, and returns Sphinx's exit status. A warning is an error, and then `target` is left alone."""
    with TemporaryDirectory() as name:
        pages = Path(name, "pages")
        options = ["--quiet", "--fail-on-warning", "--conf-dir", ROOT / "docs", "--doctree-dir", Path(name, "trees")]
        if status := build_main([str(word) for word in (*options, source, pages)]):
            return status
        (pages / "index.html").write_text(FRONT_DOOR, encoding="utf-8")
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(pages, target)
    print(f"The site is at {(target / 'index.html').resolve().as_uri()}")
    return 0


if __name__ == "__main__":
    sys.exit(build(ROOT / "site"))
