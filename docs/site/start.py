"""Runs in Pyodide, behind the workbench of the static site. Its templates were compiled when the site was built."""

from pathlib import Path

from jinja2 import FileSystemBytecodeCache

import ddcrules
from ddcrules.render import environment
from ddcrules.workbench.page import answer
from ddcrules.workbench.visit import Setup

HERE = Path(__file__).parent
HOUSE = HERE / "house.toml"
SETUP = Setup(house=ddcrules.read_house(HOUSE) if HOUSE.exists() else None)
for lang in ("en", "de"):
    environment(lang).bytecode_cache = FileSystemBytecodeCache(str(HERE), "%s.jinja")


def reply(request: str) -> str:
    return answer(request, SETUP)
