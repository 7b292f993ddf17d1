"""Every example in the README and the manual is run. Only `sh` blocks are not: they install or take long."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import manual
import openpyxl
import pytest

from ddcrules.corpus import differences, load_cases

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(autouse=True)
def in_a_folder_with_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "corpus" / "samples", tmp_path / "corpus" / "samples")
    shutil.copy(ROOT / "corpus" / "checker.pl", tmp_path / "corpus")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


def accept_the_first_row():
    """What the reader of the worked example does by hand."""
    book = openpyxl.load_workbook("list.xlsx")
    column = [cell.value for cell in book.active[1]].index("Decision")
    book.active[2][column].value = "accept"
    book.save("list.xlsx")


@pages_with("console")
def test_commands(page):
    if page.name == "house.md":
        Path("house.toml").write_text(blocks(page, "toml")[0], "utf-8")
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            if "--decisions list.xlsx" in command:
                accept_the_first_row()
            done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")
            got = done.stdout + done.stderr
            assert doctest.OutputChecker().check_output(shown, got, doctest.ELLIPSIS), f"{command}\n{got}"
            assert done.returncode < 2 or shown.startswith("ddcrules: "), got


@pages_with("pycon")
def test_python(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, attempted > 0) == (0, True)


def test_the_dask_script():
    pytest.importorskip("distributed")
    Path("script.py").write_text(blocks(ROOT / "docs" / "api.md", "python")[0], "utf-8")
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, encoding="utf-8")
    assert done.stdout.startswith("8 records, 10 groups: 2 errors"), done.stderr


def test_the_example_case():
    Path("mine.toml").write_text(blocks(ROOT / "docs" / "corpus.md", "toml")[0], "utf-8")
    assert [differences(case) for case in load_cases("mine.toml").values()] == [[]]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w.-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor and target.suffix == ".md":
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], name


def test_the_reference_is_current():
    stale = [name for name, text in manual.pages().items() if (ROOT / "docs" / name).read_text("utf-8") != text]
    assert stale == [], "run python tools/manual.py"


def test_the_manual_names_only_options_that_exist():
    known = set(re.findall(r"--[a-z][\w-]*", (ROOT / "docs" / "commands.md").read_text("utf-8")))
    for page in (page for page in PAGES if page.stem not in ("accuracy", "speed", "adding-a-rule", "architecture")):
        assert set(re.findall(r"(?<![\w-])--[a-z][\w-]*", page.read_text("utf-8"))) <= known | {"--help"}, page.name
