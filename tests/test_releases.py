"""What was released keeps working. Each folder of `releases/` holds what that release promised and wrote."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from surface import surface

from ddcrules import read_lexicon, suggest
from ddcrules.cli import main
from ddcrules.corpus import differences, load_cases
from ddcrules.course import read_progress
from ddcrules.widgets import set_language

FIRST = Path(__file__).with_name("releases") / "1.0.0"
RELEASES = sorted(each.parent for each in FIRST.parent.glob("*/surface.txt"))
EACH_RELEASE = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
NOTEBOOKS = {  # a German notebook is there only if its code differs from the English one's in more than the language
    f"{release.name}/{name}": cells
    for release in RELEASES
    for name, cells in json.loads((release / "notebook-cells.json").read_text("utf-8")).items()
}


@EACH_RELEASE
def test_the_public_surface_is_kept(release):
    promised, today = set((release / "surface.txt").read_text("utf-8").splitlines()), surface()
    required = {line for line in promised if line.startswith("required ")}
    [columns] = [line for line in promised if line.startswith("csv ")]
    assert sorted(promised - required - {columns} - today) == []
    assert any(line.startswith(columns) for line in today)
    known = {line.split()[1] for line in promised if line.startswith(("name ", "attribute "))}
    assert [line for line in today - required if line.startswith("required ") and line.split()[1] in known] == []


@EACH_RELEASE
def test_its_lexicon_opens_whole(release):
    stored, lexicon = json.loads((release / "lexicon.json").read_text()), read_lexicon(release / "lexicon.json")
    again = json.loads(lexicon.dumps())
    assert all(again[key] == value for key, value in stored.items() if key != "version")
    assert suggest("636.700943", lexicon=lexicon)[0].group.bases[0].text == "636.7"


def test_its_baseline_still_hides_what_it_noted():
    folder = FIRST.with_name("1.1.0")
    command = ["check", str(folder / "records.pica3"), "--level", "error"]
    assert CliRunner().invoke(main, command).exit_code == 1
    assert CliRunner().invoke(main, [*command, "--baseline", str(folder / "baseline.jsonl")]).exit_code == 0


@EACH_RELEASE
def test_its_case_file_opens_and_runs(release):
    found = load_cases(release / "cases.toml")
    assert len(found) == (release / "cases.toml").read_text("utf-8").count("[cases.")
    assert differences(found["einzelablage-9.mines"]) == []


def test_its_progress_file_opens_whole():
    assert set(read_progress(FIRST / "progress.json")) == set(
        json.loads((FIRST / "progress.json").read_text())["solved"]
    )


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_copy_of_its_notebook_still_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    try:
        for cell in NOTEBOOKS[name]:
            exec(cell, names)
    finally:
        set_language("en")
