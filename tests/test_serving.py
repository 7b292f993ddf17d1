"""What `lab` says of a user's copies."""

import json
from pathlib import Path

import pytest

from ddcrules.cli import copies


def write(path, *sources, output=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"cells": [{"source": source, "outputs": [output]} for source in sources]}))


def told(source, folder):
    return [line.en.removeprefix(f"{folder}: ") for line in copies.copy(source, folder)]


@pytest.fixture
def package(tmp_path):
    """Three notebooks, of which the user has copies in `mine`."""
    for name in "abc":
        write(tmp_path / "package" / f"{name}.ipynb", name)
    assert told(tmp_path / "package", tmp_path / "mine") == ["3 copied"]
    return tmp_path / "package"


def test_to_run_and_save_a_notebook_is_no_edit(package, tmp_path):
    write(tmp_path / "mine" / "a.ipynb", ["a"], "", output="new")
    assert told(package, tmp_path / "mine") == ["0 copied"]


def test_an_edited_copy_is_told_from_an_old_one_and_neither_is_overwritten(package, tmp_path):
    mine = tmp_path / "mine"
    for name in "ab":
        write(package / f"{name}.ipynb", "newer")
    for name in "bc":
        write(mine / f"{name}.ipynb", "my notes")
    before = {path: path.read_bytes() for path in mine.glob("*.ipynb")}
    lines = told(package, mine)
    assert lines[0].startswith("0 copied, 2 kept as changed")
    assert lines[1:3] == [
        "Older than this ddcrules, and not edited: 1 (a.ipynb)",
        "Older than this ddcrules, and edited by you: 1 (b.ipynb)",
    ]
    assert "ddcrules lab NEW-FOLDER" in lines[3]
    assert told(package, mine) == lines
    assert {path: path.read_bytes() for path in before} == before

    for name in "ab":
        (mine / f"{name}.ipynb").unlink()
    [line] = told(package, mine)
    assert line.startswith("2 copied, 1 kept as changed")


@pytest.mark.parametrize("damage", [b"", b"[]", b"\xff", b'{"version": 2}', b'{"version": 1, "originals": 3}'])
def test_a_damaged_stamp_is_written_anew(package, tmp_path, damage):
    (tmp_path / "mine" / copies.STAMP).write_bytes(damage)
    assert told(package, tmp_path / "mine") == ["0 copied"]
    write(package / "a.ipynb", "newer")
    assert told(package, tmp_path / "mine")[1].endswith("not edited: 1 (a.ipynb)")


def test_a_copy_that_the_first_release_made_is_known_without_a_stamp(tmp_path):
    name, package, mine = "guideline/11_exhibitions.ipynb", tmp_path / "package", tmp_path / "mine"
    write(package / name, "newer")
    write(mine / name, "my notes")
    assert told(package, mine)[1].endswith(f"and edited by you: 1 ({name})")
    (mine / name).write_bytes((Path(__file__).parent / "releases/1.0.0/notebook-copy.json").read_bytes())
    assert told(package, mine)[1].endswith(f"and not edited: 1 ({name})")
