"""The Python that the site runs in the browser: Pyodide from npm, its packages through pip, and ddcrules."""

import gzip
import hashlib
import json
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from ddcrules import Error, read_house
from ddcrules.workbench.page import page

ROOT = Path(__file__).resolve().parents[1]
PARTS = ROOT / "docs" / "site"
DOWNLOADS = ROOT / "build" / "downloads"
EXTENSIONS = Path(sysconfig.get_path("data"), "share", "jupyter", "labextensions")
KERNEL = EXTENSIONS / "@jupyterlite" / "pyodide-kernel-extension"
PYODIDE, PYTHON = "pyodide@0.29.3", "3.13"
PACKAGES = ["micropip", "piplite", "sqlite3", "ipykernel", "comm", "pyodide_kernel", "jedi", "ipython"]
"""The kernel installs these one by one, unless it is told that they are loaded. One archive stands for them all."""

_INTERPRETER = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"]
_LITTER = shutil.ignore_patterns("__pycache__", ".*", "bin", "share", "tests", "*.so", "*.pyd", "*.c", "RECORD")
_FORWARD = '<!doctype html><title>ddcrules</title><script>location.replace("../../" + location.hash)</script>'
_FOLDER_LAST = 'import sys; sys.path.sort(key=lambda path: path == "")\n'
"""Each look into the notebook's folder is a slow call to the page, so an import should try it last."""
_STARTUP = """
import js, os
ipython_shell.Completer.use_jedi = False  # it is left out, for its 5 MB
if hasattr(js, "location"):  # the worker's address, which is SITE/APP/extensions/...
    app = js.location.href.rpartition("/extensions/")[0]
    os.environ["DDCRULES_LINKS"] = app.rpartition("/")[0] + "/notebooks/{}.html"
    os.environ["DDCRULES_WORKBENCH"] = app.rpartition("/")[0] + "/workbench/index.html"
"""


class Failure(Exception):
    """Why the site cannot be built."""


def require_node() -> None:
    for program in ("npm", "node"):
        if not shutil.which(program):
            raise Failure(f"There is no {program} on the PATH. Pyodide needs Node.js 18 or newer, with npm.")


def run(program: str, *arguments: object, cwd: Path) -> None:
    words = [shutil.which(program) or program, *map(str, arguments)]  # on Windows, npm is npm.cmd
    result = subprocess.run(words, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace")
    if result.returncode:
        raise Failure(f"{' '.join(words)} failed:\n{result.stdout[-3000:]}{result.stderr[-3000:]}")


def downloads() -> Path:
    """Pyodide in `package/` and the libraries in `libraries/`. They are fetched again only when a pin changes."""
    requirements = PARTS / "requirements.txt"
    folder = DOWNLOADS / hashlib.sha256(PYODIDE.encode() + requirements.read_bytes()).hexdigest()[:12]
    if not folder.is_dir():
        DOWNLOADS.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=DOWNLOADS) as name:
            new = Path(name, "new")
            run("npm", "pack", PYODIDE, cwd=Path(name))
            with tarfile.open(next(Path(name).glob("*.tgz"))) as archive:
                (new / "package").mkdir(parents=True)
                for file in _INTERPRETER:
                    (new / "package" / file).write_bytes(archive.extractfile(f"package/{file}").read())
            options = ["--no-deps", "--no-compile", "--only-binary=:all:", f"--python-version={PYTHON}"]
            options.append("--ignore-requires-python")  # or pip compares with the Python that it runs in
            run(sys.executable, "-m", "pip", "install", *options, "--target=libraries", "-r", requirements, cwd=new)
            new.rename(folder)
    return folder


def _copy_package(source: Path, folder: Path) -> None:
    shutil.copytree(source / "ddcrules", folder / "ddcrules", ignore=_LITTER)
    for_implementers = shutil.ignore_patterns("*.json", "*.jsonl", "*.pl")
    shutil.copytree(source / "corpus", folder / "ddcrules" / "data" / "corpus", ignore=for_implementers)


def _compile(work: Path, stdlib: Path) -> None:
    """Compile what `work`/packages starts with, and write the standard library with those of its modules compiled."""
    pyodide = downloads() / "package"
    run("node", PARTS / "compile.cjs", pyodide, work, cwd=pyodide)
    with (
        zipfile.ZipFile(pyodide / "python_stdlib.zip") as old,
        zipfile.ZipFile(stdlib, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            if (compiled := work / "stdlib" / f"{name}c").is_file():
                new.write(compiled, f"{name}c")
            else:
                new.writestr(name, old.read(name))


def _gather(libraries: Path, source: Path, folder: Path) -> None:
    """What becomes the kernel's site-packages."""
    shutil.copytree(libraries, folder, ignore=_LITTER)
    for name in ("piplite", "ipykernel", "pyodide_kernel"):
        shutil.unpack_archive(next((KERNEL / "static" / "pypi").glob(f"{name}-*.whl")), folder, "zip")
    for name, before, after in (("piplite", _FOLDER_LAST, ""), ("pyodide_kernel", "", _STARTUP + _FOLDER_LAST)):
        module = folder / name / "__init__.py"  # the first and the last that the kernel imports
        module.write_text(before + module.read_text(encoding="utf-8") + after, encoding="utf-8")
    _copy_package(source, folder)


def build(target: Path, source: Path = ROOT) -> None:
    """Write the folder that the kernel loads. It is started once, to compile what it imports."""
    fetched = downloads()
    shutil.copytree(fetched / "package", target)
    with TemporaryDirectory() as name:
        packages = Path(name, "packages")
        _gather(fetched / "libraries", source, packages)
        _compile(Path(name), target / "python_stdlib.zip")
        shutil.make_archive(str(target / "packages"), "zip", packages)
    zipfile.ZipFile(target / "empty.zip", "w").close()
    lock = json.loads((target / "pyodide-lock.json").read_text(encoding="utf-8"))
    lock["packages"] = {}
    for name in PACKAGES:
        file = target / ("packages.zip" if name == PACKAGES[0] else "empty.zip")
        digest = hashlib.sha256(file.read_bytes()).hexdigest()
        file = file.rename(file.with_stem(f"packages-{digest[:12]}")) if name == PACKAGES[0] else file
        entry = {"name": name, "version": "0", "file_name": file.name, "sha256": digest, "imports": [], "depends": []}
        lock["packages"][name.replace("_", "-")] = entry | {"install_dir": "site", "package_type": "package"}
    (target / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")


def _packed(folder: Path) -> bytes:
    """As worker.js reads it."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    sizes = json.dumps([(path.relative_to(folder).as_posix(), path.stat().st_size) for path in paths])
    return gzip.compress(b"".join([f"{sizes}\n".encode(), *map(Path.read_bytes, paths)]), mtime=0)


def workbench(site: Path, source: Path = ROOT, house: Path | None = None) -> None:
    """Write `site`/workbench. It takes the interpreter from `site`/python, and needs none of the kernel's packages."""
    target = site / "workbench"
    (target / "voici" / "render").mkdir(parents=True)
    with TemporaryDirectory() as name:
        packages = Path(name, "packages")
        for library in ("jinja2", "markupsafe", "pymarc"):
            shutil.copytree(downloads() / "libraries" / library, packages / library, ignore=_LITTER)
        _copy_package(source, packages)
        for unused in ("cli", "widgets"):
            shutil.rmtree(packages / "ddcrules" / unused)
        shutil.copy(PARTS / "start.py", packages)
        if house:
            try:
                read_house(house)
            except Error as error:
                raise Failure(str(error)) from None
            shutil.copy(house, packages / "house.toml")
        _compile(Path(name), target / "stdlib.zip")
        archive = _packed(packages)
    (target / "packages.bin").write_bytes(archive)
    shutil.copy(PARTS / "worker.js", target)
    worker = f"worker.js?{hashlib.sha256(archive).hexdigest()[:12]}"
    (target / "index.html").write_text(page("worker", worker=worker, rulebook="../notebooks/{}.html"), encoding="utf-8")
    (target / "voici" / "render" / "workbench.html").write_text(_FORWARD, encoding="utf-8")  # its address in 1.1.0
