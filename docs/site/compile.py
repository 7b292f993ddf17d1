"""Runs in Pyodide while the site is built. Compiling at every visit would be most of the time that a reader waits."""

import json
import marshal
import sys
from importlib import import_module, util
from pathlib import Path

PACKAGES, STDLIB = Path("/work/packages"), Path("/work/stdlib")
UNCHECKED = util.MAGIC_NUMBER + b"\x01" + bytes(11)
"""The head of a .pyc file that holds whatever its source's date is (PEP 552)."""
FIELDS = "5400 [DDC23ger]342.42\n5401 342\n5403 -T2--43"


def start_kernel() -> None:
    import_module("piplite")
    shell = import_module("pyodide_kernel").ipython_shell
    shell.send_comm = lambda *message: None  # no page listens
    shell.run_cell("pass")
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # the kernel took them, and would swallow an error
    import_module("ddcrules.widgets").check_explorer("54X3.dogs")


def start_workbench() -> None:
    """Sources are of no use to it, so all are replaced."""
    start = import_module("start")
    for view in import_module("ddcrules.workbench.page").VIEWS:
        reply = json.loads(start.reply(json.dumps({"lang": "de", "view": view, "state": {"fields": FIELDS}})))
        if "error" in reply:
            raise RuntimeError(f"{view}: {reply['error']}")
    templates = PACKAGES / "ddcrules" / "render" / "templates"
    for path in templates.rglob("*.html"):
        start.environment("de").get_template(str(path.relative_to(templates)))
    for path in list(PACKAGES.rglob("*.py")):
        path.with_suffix(".pyc").write_bytes(UNCHECKED + marshal.dumps(compile(path.read_bytes(), str(path), "exec")))
        path.unlink()


sys.path.append(str(PACKAGES))
sys.dont_write_bytecode = True
if (PACKAGES / "start.py").exists():
    start_workbench()
else:
    start_kernel()

for module in list(sys.modules.values()):
    spec = getattr(module, "__spec__", None)
    origin = getattr(spec, "origin", None) or ""
    if origin.endswith(".py") and ".zip/" in origin:
        target = STDLIB / f"{origin.partition('.zip/')[2]}c"
    elif origin.endswith(".py") and Path(origin).exists():
        target = Path(util.cache_from_source(origin))
    else:
        continue
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(UNCHECKED + marshal.dumps(spec.loader.get_code(spec.name)))
