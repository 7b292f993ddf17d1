"""The package works when it is installed outside the checkout, from a wheel and from a git URL. No network is used."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from servers import serving

from ddcrules.cli.copies import files

ROOT = Path(__file__).resolve().parents[1]
START = "00_start.ipynb"


def succeed(*command, cwd):
    result = subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of what is being worked on, with the litter that working leaves."""
    folder = tmp_path_factory.mktemp("source")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    for name in ("ddcrules", "corpus", "notebooks"):
        shutil.copytree(ROOT / name, folder / name)
    (folder / "notebooks" / ".ipynb_checkpoints").mkdir(exist_ok=True)
    (folder / "notebooks" / ".ipynb_checkpoints" / "litter.ipynb").touch()
    return folder


def install(requirement, folder):
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--no-cache-dir", "--target", folder]
    succeed(sys.executable, "-m", "pip", "install", *options, requirement, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    dist = tmp_path_factory.mktemp("dist")
    succeed(sys.executable, "-m", "build", "--no-isolation", "--outdir", dist, source, cwd=dist)  # by way of the sdist
    return install(next(dist.glob("*.whl")), tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def git(source, tmp_path_factory):
    if not shutil.which("git"):
        pytest.skip("needs git")
    settings = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "All"]):
        succeed("git", *settings, *command, cwd=source)
    url = source.as_uri().replace("file://", "file://localhost")  # older pips refuse a name before a URL with no host
    return install(f"ddcrules @ git+{url}", tmp_path_factory.mktemp("git"))


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def plain(installed, tmp_path_factory):
    """Run the command with nothing but the standard library and the dependencies that the package declares."""
    folder = tmp_path_factory.mktemp("dependencies")
    wanted = list(metadata.PathDistribution(next(installed.glob("ddcrules-*.dist-info"))).requires)
    for requirement in map(Requirement, wanted):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            distribution = metadata.distribution(requirement.name)
            wanted += distribution.requires or []
            for file in distribution.files:
                if ".." not in file.parts and file.suffix != ".pyc":
                    (folder / file).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy(file.locate(), folder / file)

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": f"{installed}{os.pathsep}{folder}"}
        command = [sys.executable, "-S", "-m", "ddcrules", *map(str, arguments)]
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")

    return run


def notebooks(folder):
    return {path.relative_to(folder) for path in folder.rglob("*.ipynb")}


SHIPPED = {path for path in notebooks(ROOT / "notebooks") if ".ipynb_checkpoints" not in path.parts}


def test_it_carries_the_notebooks_and_no_litter(installed):
    assert notebooks(installed / "ddcrules" / "data" / "notebooks") == SHIPPED
    assert {path.name.split("-")[0] for path in installed.iterdir()} <= {"ddcrules", "bin", "Scripts"}


def test_it_carries_every_file_of_the_package_and_the_corpus(installed, source):
    for origin, target in (("ddcrules", "ddcrules"), ("corpus", "ddcrules/data/corpus")):
        assert set(files(source / origin)) - set(files(installed / target)) == set()


def test_the_installed_package_is_the_one_that_runs(installed, tmp_path):
    program = "from ddcrules import resources; print(resources.folder('corpus'))"
    environment = os.environ | {"PYTHONPATH": str(installed)}
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, env=environment, text=True)
    assert Path(printed.strip()) == installed / "ddcrules" / "data" / "corpus"


def test_check_needs_no_extra(plain, cli):
    sample = ROOT / "corpus" / "samples" / "titles.pica3"
    result = plain("check", sample, "--format", "jsonl")
    assert result.returncode == 1, result.stderr
    assert result.stdout == cli("check", sample, "--format", "jsonl").stdout != ""


def test_corpus_needs_no_extra(plain, cli):
    result = plain("corpus")
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout) == json.loads(cli("corpus").stdout)


@pytest.mark.parametrize(("command", "package"), [("lab", '"jupyterlab>=')])
def test_a_missing_extra_is_named_with_the_line_that_installs_it(plain, command, package):
    result = plain(command)
    [line] = result.stderr.splitlines()
    assert result.returncode == 2
    assert f"the extra '{command}' is not installed" in line
    assert "pip install" in line and package in line and "sphinx" not in line


def test_lab_copies_the_notebooks_and_opens_them_trusted(git, tmp_path):
    with serving(tmp_path, "lab", PYTHONPATH=git) as server:
        cells = json.loads(server.get(f"/api/contents/{START}"))["content"]["cells"]
        assert f"/lab/tree/{START}" in server.log
    assert notebooks(tmp_path / "ddcrules-notebooks") == SHIPPED
    assert {cell["metadata"]["trusted"] for cell in cells if cell["cell_type"] == "code"} == {True}


def test_lab_opens_the_german_start_page_and_never_overwrites_an_edit(wheel, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / START).write_text("my notes")
    with serving(tmp_path, "lab", "mine", "--lang", "de", PYTHONPATH=wheel) as server:
        assert "1 geändert und beibehalten" in server.log
        assert f"/lab/tree/de/{START}" in server.log
    assert (tmp_path / "mine" / START).read_text() == "my notes"
    assert notebooks(tmp_path / "mine") == SHIPPED
    assert Path("de", START) in SHIPPED


def test_workbench_has_its_page_in_the_wheel_and_asks_no_other_host(wheel, tmp_path):
    with serving(tmp_path, "workbench", "--theme", "dark", "--lang", "de", PYTHONPATH=wheel) as server:
        page = server.get("/")
    assert '<html lang="de" data-theme="dark">' in page and "Stimmt die Einzelablage?" in page
    assert "function patch(" in page and "--ddc-paper:" in page
    assert re.findall(r"<(?:link|script|img)[^>]*(?:href|src)=.(?:https?:)?//[^>]*", page) == []


@pytest.mark.parametrize("command", ["lab", "workbench"])
def test_a_port_in_use_gets_one_line_and_status_2(wheel, tmp_path, command):
    environment = os.environ | {"PYTHONPATH": str(wheel), "JUPYTER_DATA_DIR": str(tmp_path)}
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        words = [sys.executable, "-m", "ddcrules", command, "--port", str(port)]
        result = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2
    assert result.stderr.splitlines()[-1].startswith(f"ddcrules: cannot serve on 127.0.0.1:{port}")
