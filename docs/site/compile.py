"""Runs in Pyodide while the site is built. Compiling at every visit would be most of the time that a reader waits."""

import marshal
import sys
from importlib import import_module, util
from pathlib import Path

PACKAGES, STDLIB = "/work/packages", "/work/stdlib"
UNCHECKED = util.MAGIC_NUMBER + b"\x01" + bytes(11)
"""The head of a .pyc file that holds whatever its source's date is (PEP 552)."""

sys.path.append(PACKAGES)
import_module("piplite")
shell = import_module("pyodide_kernel").ipython_shell
shell.send_comm = lambda *message: None  # no page listens
shell.run_cell("pass")
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # the kernel took them, and would swallow an error
for view in ("check", "build", "examples", "course"):
    import_module("ddcrules.widgets").Workbench(view)

for module in list(sys.modules.values()):
    spec = getattr(module, "__spec__", None)
    if spec is None or not (spec.origin or "").endswith(".py"):
        continue
    if spec.origin.startswith(PACKAGES):
        target = Path(util.cache_from_source(spec.origin))
    else:
        target = Path(STDLIB, spec.origin.partition(".zip/")[2] + "c")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(UNCHECKED + marshal.dumps(spec.loader.get_code(spec.name)))
