"""The files that set a machine up agree with each other."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
EVERYTHING = [*PROJECT["dependencies"], *(line for lines in EXTRAS.values() for line in lines)]
CONSTRAINTS = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]

needs_make = pytest.mark.skipif(not shutil.which("make") or os.name != "posix", reason="needs make and sh")


def test_environment_names_what_the_notebooks_need_and_installs_the_project():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    left_to_pip = {*PROJECT["dependencies"], *EXTRAS["lab"], *EXTRAS["workbench"]} - set(conda)
    assert [Requirement(each).name for each in left_to_pip] == ["pymarc"]
    assert set(conda) - set(EVERYTHING) == {"python" + PROJECT["requires-python"], "pip"}
    assert pip == {"pip": ["-e .[lab,workbench]"]}


def test_constraints_are_plain_pins():
    assert [line for line in CONSTRAINTS if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []


def test_constraints_are_sorted_and_pin_what_the_requirements_require():
    names = [canonicalize_name(line.split("==")[0]) for line in CONSTRAINTS]
    assert names == sorted(set(names))
    wanted, seen = list(map(Requirement, EVERYTHING)), set()
    for requirement in wanted:
        if (name := canonicalize_name(requirement.name)) not in seen:
            seen.add(name)
            further = map(Requirement, metadata.requires(name) or ())
            wanted += [each for each in further if not each.marker or each.marker.evaluate({"extra": ""})]
    if sys.platform == "linux":
        assert seen - set(names) <= {"pip", "setuptools"}


def test_the_browser_gets_the_versions_that_are_tested_here():
    """All but IPython, what only it or Pyodide needs, and one that has become a compiled package."""
    lines = (ROOT / "docs" / "site" / "requirements.txt").read_text().splitlines()
    differing = {line.split("==")[0] for line in lines if not line.startswith("#") and line not in CONSTRAINTS}
    assert differing == {"ipython", "decorator", "micropip", "wcwidth"}


@pytest.mark.parametrize("line", sorted(set(EVERYTHING)))
def test_every_requirement_is_pinned_within_its_range(line):
    pins = {canonicalize_name(name): version for name, version in (pin.split("==") for pin in CONSTRAINTS)}
    requirement = Requirement(line)
    assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_plain_install_has_no_jupyter():
    heavy = {Requirement(line).name for line in EXTRAS["lab"] + EXTRAS["workbench"] + EXTRAS["site"]}
    assert not heavy & {Requirement(line).name for line in PROJECT["dependencies"]}


@pytest.fixture
def make(tmp_path):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "PYTHON"))}
    return lambda *words: subprocess.run(
        ["make", *words], cwd=tmp_path, env=environment, capture_output=True, text=True
    )


@needs_make
@pytest.mark.parametrize(
    ("target", "extras"),
    [("lab", {"lab"}), ("workbench", {"workbench"}), ("site", {"site"}), ("serve", {"site"}), ("test", set(EXTRAS))],
)
def test_a_target_first_installs_what_it_needs_and_no_more_as_pinned(make, target, extras):
    [install] = [line for line in make("--dry-run", target).stdout.splitlines() if "pip install" in line]
    assert "--constraint constraints.txt" in install
    assert set(re.search(r"\[(.*)\]", install)[1].split(",")) == extras


@needs_make
def test_an_old_python_is_named_and_nothing_is_installed(make, tmp_path):
    old = tmp_path / "old-python"
    old.write_text('#!/bin/sh\n[ "$1" = -V ] && echo Python 3.9.2\n')
    old.chmod(0o755)
    result = make("lab", f"PYTHON={old}")
    assert result.returncode != 0
    assert f"needs Python 3.11 or newer, but {old} is Python 3.9.2" in result.stderr
    assert "make lab PYTHON=" in result.stderr
    assert not (tmp_path / ".venv").exists()
