"""What the committed notebooks hold: the cases that they run, and the findings that they show."""

import ast
import json
import re
from pathlib import Path

from ddcrules.checking import Rule
from ddcrules.corpus import cases, clauses

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = ROOT / "notebooks"

Contents = dict[str, set[str]]
"""Case ids or rule names, by the notebook's path below `notebooks/`."""


def notebooks() -> dict[str, list[dict]]:
    """The cells of each notebook."""
    paths = sorted(path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
    return {path.relative_to(NOTEBOOKS).as_posix(): json.loads(path.read_bytes())["cells"] for path in paths}


def cases_run() -> Contents:
    """A case counts if its id, or a start of it and `*`, stands in a code cell as a literal: not in a comment."""
    found = {}
    for name, cells in notebooks().items():
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        texts = {node.value for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Constant)}
        starts = tuple(text[:-1] for text in texts if isinstance(text, str) and text.endswith("*"))
        found[name] = {each for each in cases() if each in texts or each.startswith(starts)}
    return found


def findings_shown() -> Contents:
    finding = re.compile(r'data-rule="([a-z-]+)"')
    return {
        name: {
            rule
            for cell in cells
            for output in cell.get("outputs", ())
            for rule in finding.findall("".join(output.get("data", {}).get("text/html", "")))
        }
        for name, cells in notebooks().items()
    }


def home(rule: Rule) -> str:
    """The notebook of the clause that the rule's findings cite."""
    return clauses()[rule.clauses[0]].section.notebook
