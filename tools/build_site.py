"""Build the static site in site/: the readable pages in both languages, the workbench, and the live notebooks."""

import json
import posixpath
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import browser_python
import jinja2
import nbformat
from browser_python import EXTENSIONS, KERNEL, PARTS, ROOT, Failure, run
from nbconvert.preprocessors import ClearOutputPreprocessor

_LITTER = shutil.ignore_patterns(".*", "__pycache__")
_PROGRAM = "import ddcrules.widgets\nddcrules.widgets.Workbench()"
_FORWARD = '<!doctype html><title>ddcrules</title><script>location.replace("{}" + location.hash)</script>'
_NOTICES = {
    "workbench": {
        "title": {"en": "DDC workbench and course", "de": "DDC-Werkbank und Kurs"},
        "about": {
            "en": "Check fields 5400-5444, build numbers, and practise which components are stored.",
            "de": "Felder 5400–5444 prüfen, Notationen bilden und üben, welche Bestandteile abgelegt werden.",
        },
    },
    "live": {
        "title": {"en": "This page, live", "de": "Diese Seite interaktiv"},
        "about": {
            "en": "The page opens as a Jupyter notebook, in which you can change the examples.",
            "de": "Die Seite öffnet sich als Jupyter-Notebook, in dem Sie die Beispiele ändern können.",
        },
    },
}


def _stage(source: Path, stage: Path) -> None:
    """Copy what the pages are made of. Two German pages move in with the German notebooks, and keep their links."""
    shutil.copytree(source / "notebooks", stage / "notebooks", ignore=_LITTER)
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


def _lite(work: Path, target: Path, module: str, contents: Path, settings: dict, **build: object) -> None:
    """Build a JupyterLite application whose kernel is the site's own Python, and which asks no other host."""
    kernel = {
        "pyodideUrl": "./../python/pyodide.js",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": browser_python.PACKAGES},
    }
    settings |= {"litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel}}
    build |= {"contents": [str(contents)], "output_dir": str(target), "no_sourcemaps": True}
    build |= {"ignore_sys_prefix": ["federated_extensions"], "no_unused_shared_packages": True}
    work.mkdir(exist_ok=True)
    (work / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": settings}), encoding="utf-8")
    (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": build}), encoding="utf-8")
    run(sys.executable, "-m", module, "build", cwd=work)


def _finish(page: Path, app: str, root: str) -> None:
    """Add the loading notice, and take out what the template would ask a CDN for."""
    template = jinja2.Template((PARTS / "loading.html").read_text(encoding="utf-8"))
    notice = template.render(app=app, root=root, **_NOTICES[app])
    html = page.read_text(encoding="utf-8")
    html = re.sub(r'<link [^>]*href="https:[^>]*>|<script type="module">.*?</script>', "", html, flags=re.DOTALL)
    page.write_text(re.sub(r"<body\b[^>]*>", lambda body: body[0] + notice, html, count=1), encoding="utf-8")


def _workbench(work: Path, target: Path) -> None:
    (work / "files").mkdir(parents=True)
    metadata = {"title": "ddcrules", "kernelspec": {"name": "python", "display_name": "", "language": "python"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(_PROGRAM)], metadata=metadata)
    nbformat.write(notebook, work / "files" / "workbench.ipynb")
    _lite(work, target, "voici_core.app", work / "files", {}, federated_extensions=[str(KERNEL)])
    (target / "service-worker.js").unlink()  # it only lends files to the kernel, and Voici has no switch for it
    _finish(target / "voici" / "render" / "workbench.html", "workbench", "../../../")
    shutil.rmtree(target / "voici" / "tree")  # a list of that one page
    for page, address in (("index.html", "voici/render/workbench.html"), ("voici/index.html", "../index.html")):
        (target / page).write_text(_FORWARD.format(address), encoding="utf-8")


def _to_pages(markdown: str, folder: str) -> str:
    """Let links lead to the readable pages: JupyterLite would open its list of files. loading.html follows them."""
    link = re.compile(r"\]\(([\w./-]+)\.ipynb")
    return link.sub(lambda found: f"](#site/{posixpath.normpath(f'{folder}/{found[1]}')}.html", markdown)


def _live(work: Path, target: Path, source: Path) -> None:
    shutil.copytree(source / "notebooks", work / "files", ignore=_LITTER)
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
    extensions = [str(KERNEL), str(EXTENSIONS / "@jupyter-widgets" / "jupyterlab-manager")]
    settings = {"appName": "ddcrules", "appUrl": "./tree", "exposeAppInBrowser": True, "settingsOverrides": overrides}
    apps = ["notebooks", "tree", "edit"]
    _lite(work, target, "jupyterlite_core", work / "files", settings, apps=apps, federated_extensions=extensions)
    _finish(target / "notebooks" / "index.html", "live", "../../")


def build(target: Path, source: Path = ROOT) -> None:
    """Replaces `target`. After a `Failure`, it is as it was."""
    browser_python.require_node()
    with TemporaryDirectory() as name, ThreadPoolExecutor(3) as pool:
        work = Path(name)
        site, stage = work / "site", work / "stage"
        _stage(source, stage)
        jobs = [
            pool.submit(pages, stage, site, "en"),
            pool.submit(browser_python.build, site / "python", source),
            pool.submit(pages, stage, site / "notebooks" / "de", "de"),
            pool.submit(_live, work / "live", site / "live", source),
            pool.submit(_workbench, work / "workbench", site / "workbench"),
        ]
        for job in jobs:
            job.result()
        shutil.copy(PARTS / "front.html", site / "index.html")
        (site / ".nojekyll").touch()  # or GitHub Pages hides the folders that begin with an underscore
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(site, target)


if __name__ == "__main__":
    try:
        build(ROOT / "site")
    except Failure as failure:
        sys.exit(f"The site was not built. {failure}")
    print("The site is in site/. `make serve` shows it.")
