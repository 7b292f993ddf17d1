"""What `lab` says of a user's copies."""

import json
from pathlib import Path

import nbformat
import pytest
from servers import serving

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
def test_a_damaged_stamp_is_named_and_set_aside(package, tmp_path, damage):
    (tmp_path / "mine" / copies.STAMP).write_bytes(damage)
    named, copied = told(package, tmp_path / "mine")
    assert named.startswith(f"{tmp_path / 'mine' / copies.STAMP} is damaged") and copied == "0 copied"
    assert (tmp_path / "mine" / ".ddcrules.json.bak").read_bytes() == damage
    write(package / "a.ipynb", "newer")
    assert told(package, tmp_path / "mine")[1].endswith("not edited: 1 (a.ipynb)")


def test_a_copy_that_the_first_release_made_is_known_without_a_stamp(tmp_path):
    name, package, mine = "guideline/11_exhibitions.ipynb", tmp_path / "package", tmp_path / "mine"
    write(package / name, "newer")
    write(mine / name, "my notes")
    assert told(package, mine)[1].endswith(f"and edited by you: 1 ({name})")
    (mine / name).write_bytes((Path(__file__).parent / "releases/1.0.0/notebook-copy.json").read_bytes())
    assert told(package, mine)[1].endswith(f"and not edited: 1 ({name})")


def test_the_stamp_of_release_1_1_0_tells_an_old_copy_from_an_edited_one(tmp_path):
    pinned, package, mine = Path(__file__).parent / "releases/1.1.0", tmp_path / "package", tmp_path / "mine"
    name = "guideline/11_exhibitions.ipynb"
    write(package / name, "newer")
    write(mine / name, "my notes")
    (mine / copies.STAMP).write_bytes((pinned / "notebook-stamp.json").read_bytes())
    assert told(package, mine)[1].endswith(f"and edited by you: 1 ({name})")
    (mine / name).write_bytes((pinned / "notebook-copy.json").read_bytes())
    assert told(package, mine)[1].endswith(f"and not edited: 1 ({name})")


def test_lab_opens_copies_even_in_a_checkout_and_shows_a_saved_widget_as_it_was(tmp_path):
    data = {"text/html": "<p>as it was</p>", "application/vnd.jupyter.widget-view+json": {"model_id": "gone"}}
    cell = nbformat.v4.new_code_cell("box", outputs=[nbformat.v4.new_output("display_data", data)])
    with serving(tmp_path, "lab") as server:
        assert (tmp_path / "ddcrules-notebooks" / "00_start.ipynb").is_file()
        nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "ddcrules-notebooks" / "yesterday.ipynb")
        [opened] = json.loads(server.get("/api/contents/yesterday.ipynb"))["content"]["cells"]
        assert opened["outputs"][0]["data"] == {"text/html": "<p>as it was</p>"}
        assert ".ddc-finding" in server.get("/custom/custom.css")
