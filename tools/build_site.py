"""Build the static site in site/: the readable pages in both languages, the workbench, and the live notebooks."""

import argparse
import json
import posixpath
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import browser_python
import nbformat
import specification
from browser_python import EXTENSIONS, KERNEL, PARTS, ROOT, Failure, run
from nbconvert.preprocessors import ClearOutputPreprocessor
from site_pages import WORDS, doors, header

from ddcrules import render

_LITTER = shutil.ignore_patterns(".*", "__pycache__")
_NAVIGATION = re.compile(
    r"^\[(?:English|Deutsch)\]\(\S+\)$|^(?:---\s+)?(?=\[←|\[[^]]*→\]|\[.*\s?\[[^]]*→\])(?:\[[^]]*\]\(\S+\)[\s·]*)+\Z",
    re.MULTILINE,
)
"""A notebook's own links to its twin and its neighbours. On the site, the header and the foot have these."""
_UNSEARCHED = ".cell_input, .hide, .ddc-code, .ddc-run, .ddc-to-workbench, .ddc-strip, .ddc-record, .headerlink"


def _notebooks(source: Path, folder: Path) -> None:
    """Copy the notebooks without their navigation."""
    shutil.copytree(source / "notebooks", folder, ignore=_LITTER)
    for path in sorted(folder.rglob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _NAVIGATION.sub("", cell.source)
        notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
        nbformat.write(notebook, path)


def _stage(source: Path, stage: Path) -> None:
    """Copy what the pages are made of. Two German pages move in with the German notebooks, and keep their links."""
    _notebooks(source, stage / "notebooks")
    shutil.copytree(source / "docs", stage / "docs", ignore=shutil.ignore_patterns(".*", "site"))
    for file in (*source.glob("README*.md"), *source.glob("LICENSE")):
        shutil.copy(file, stage)
    for name, file, home in (("index", PARTS / "index.de.md", "docs/site/"), ("README", source / "README.de.md", "")):
        text = re.sub(r"\]\((?!\w+:|#)", f"](../../{home}", file.read_text(encoding="utf-8"))
        (stage / "notebooks" / "de" / f"{name}.md").write_text(text, encoding="utf-8")


def pages(stage: Path, target: Path, lang: str) -> None:
    """A warning is an error."""
    folder = "notebooks/de" if lang == "de" else ""
    options = ["--quiet", "--fail-on-warning", "--conf-dir", ROOT / "docs", "--doctree-dir", stage.parent / f"{lang}.d"]
    run(sys.executable, "-m", "sphinx", *options, "--tag", lang, stage / folder, target, cwd=stage.parent)


def index(site: Path) -> None:
    """Pagefind makes an index for each language."""
    options = ["--glob", "{README.html,{docs,notebooks}/**/*.html}", "--exclude-selectors", _UNSEARCHED]
    run(sys.executable, "-m", "pagefind", "--site", site, "--keep-index-url", *options, cwd=site)


def _dress(page: Path) -> None:
    """Give JupyterLite's page our header and look, and take out what it would ask a CDN for."""
    headers = {lang: (header(lang), doors("../../", lang) | {"language": "?"}) for lang in ("en", "de")}
    template = render.environment("en").from_string((PARTS / "live.html").read_text(encoding="utf-8"))
    frame = template.render(headers=headers, said=WORDS)
    html = page.read_text(encoding="utf-8")
    html = re.sub(r'<link [^>]*href="https:[^>]*>|<script type="module">.*?</script>', "", html, flags=re.DOTALL)
    html = html.replace("</head>", '<link rel="icon" href="../../_static/icon.svg"></head>', 1)
    page.write_text(re.sub(r"<body\b[^>]*>", lambda body: body[0] + frame, html, count=1), encoding="utf-8")
    for name in ("live.css", "live.js"):
        shutil.copy(PARTS / name, page.parent)


def _to_pages(markdown: str, folder: str) -> str:
    """Let links lead to the readable pages: JupyterLite would open its list of files. live.js follows them."""

    def to_page(found: re.Match[str]) -> str:
        path = posixpath.normpath(f"{folder}/{found[2]}")
        return f"{found[1]}#site/" + re.sub(r"\.(ipynb|md)$", ".html", path)

    return re.sub(r'(\]\(|\]: |href=")([\w./-]+\.[a-z]+)(?![\w:/])', to_page, markdown)


def _live(work: Path, target: Path, source: Path) -> None:
    """JupyterLite, whose kernel is the site's own Python, and which asks no other host."""
    _notebooks(source, work / "files")
    for path in (work / "files").rglob("*.ipynb"):  # they are run when they are opened
        notebook, __ = ClearOutputPreprocessor().preprocess(nbformat.read(path, as_version=4), {})
        notebook.metadata.kernelspec.name = "python"
        folder = posixpath.join("notebooks", *path.parent.relative_to(work / "files").parts)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _to_pages(cell.source, folder)
        nbformat.write(notebook, path)
    overrides = {
        "@jupyterlab/docmanager-extension:plugin": {"autosave": False},  # a saved copy would hide a newer site's
        "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    }
    kernel = {
        "pyodideUrl": "./../python/pyodide.js",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": browser_python.PACKAGES},
    }
    settings = {
        "appName": "ddcrules",
        "appUrl": "./tree",
        "exposeAppInBrowser": True,
        "settingsOverrides": overrides,
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }
    options = {
        "apps": ["notebooks", "tree", "edit"],
        "contents": [str(work / "files")],
        "output_dir": str(target),
        "federated_extensions": [str(KERNEL), str(EXTENSIONS / "@jupyter-widgets" / "jupyterlab-manager")],
        "ignore_sys_prefix": ["federated_extensions"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    (work / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": settings}), encoding="utf-8")
    (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}), encoding="utf-8")
    run(sys.executable, "-m", "jupyterlite_core", "build", cwd=work)
    _dress(target / "notebooks" / "index.html")


def _python(site: Path, source: Path, house: Path | None) -> None:
    browser_python.build(site / "python", source)
    browser_python.workbench(site, source, house=house)


def build(target: Path, source: Path = ROOT, house: Path | None = None) -> None:
    """Replaces `target`. After a `Failure`, it is as it was."""
    browser_python.require_node()
    with TemporaryDirectory() as name, ThreadPoolExecutor(3) as pool:
        work = Path(name)
        site, stage = work / "site", work / "stage"
        _stage(source, stage)
        jobs = [
            pool.submit(pages, stage, site, "en"),
            pool.submit(_python, site, source, house),
            pool.submit(pages, stage, site / "notebooks" / "de", "de"),
            pool.submit(specification.publish, site / "corpus"),
            pool.submit(_live, work / "live", site / "live", source),
        ]
        for job in jobs:
            job.result()
        index(site)
        shutil.copy(PARTS / "front.html", site / "index.html")
        (site / ".nojekyll").touch()  # or GitHub Pages hides the folders that begin with an underscore
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(site, target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--house", type=Path, help="a library's house file, for the workbench")
    try:
        build(ROOT / "site", house=parser.parse_args().house)
    except Failure as failure:
        sys.exit(f"The site was not built. {failure}")
    print("The site is in site/. `make serve` shows it.")
