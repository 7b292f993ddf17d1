"""Prove that the notebooks can fail: with any one rule switched off, nbval must fail that rule's notebook.

    python tools/switch_off.py [RULE...]

Each trial is an unchanged copy of a notebook, in a folder that is named after the rule. The kernel's start-up file
silences the rule of that name; no file of the package changes, and the rule's source still shows. As a control, each
notebook also runs in a folder whose name is no rule's, and must pass.
"""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from xml.etree import ElementTree

from contents import NOTEBOOKS, home

from ddcrules.rules import RULES

CONTROL = "control"
START_UP = """
def _switch_off():
    import dataclasses, functools, pathlib
    from ddcrules.rules import RULES

    if rule := RULES.get(pathlib.Path.cwd().name):
        silent = functools.wraps(rule.function)(lambda *supplied: iter(()))
        RULES[rule.name] = dataclasses.replace(rule, function=silent)

_switch_off()
"""


class Trial(NamedTuple):
    off: str
    notebook: str

    @property
    def path(self) -> Path:
        return Path(self.off, Path(self.notebook).name)


class Outcome(NamedTuple):
    """How many cells passed, how many no longer gave what is expected, and how many broke for another reason."""

    passed: int
    noticed: int
    broke: int


def _run(trials: list[Trial], folder: Path) -> dict[Trial, Outcome]:
    """One session of pytest for several trials. Each notebook has a kernel of its own."""
    start_up = folder / "ipython" / "profile_default" / "startup"
    start_up.mkdir(parents=True)
    (start_up / "switch_off.py").write_text(START_UP)
    for trial in trials:
        (folder / trial.off).mkdir(exist_ok=True)
        shutil.copy(NOTEBOOKS / trial.notebook, folder / trial.path)
    options = ["--nbval", "--nbval-current-env", "--rootdir=.", "--junitxml=report.xml", "-o", "junit_family=xunit1"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, *(str(trial.path) for trial in trials)],
        cwd=folder,
        env=os.environ | {"IPYTHONDIR": str(folder / "ipython"), "PYTEST_ADDOPTS": ""},
        capture_output=True,
        text=True,
    )
    if done.returncode not in (0, 1) or not (folder / "report.xml").exists():
        sys.exit(f"pytest could not run:\n{done.stdout}{done.stderr}")
    cells = list(ElementTree.parse(folder / "report.xml").iter("testcase"))
    return {trial: _outcome([cell for cell in cells if Path(cell.get("file", "")) == trial.path]) for trial in trials}


def _outcome(cells: list[ElementTree.Element]) -> Outcome:
    """A cell notices if its output differs, or its case is no longer as the corpus says. A timeout proves nothing."""
    reports = [f"{report.text}" for cell in cells for report in cell]
    noticed = sum("Cell outputs differ" in report or "findings: expected" in report for report in reports)
    return Outcome(sum(len(cell) == 0 for cell in cells), noticed, len(reports) - noticed)


def run(trials: list[Trial]) -> dict[Trial, Outcome]:
    jobs = min(os.cpu_count() or 1, 8, len(trials))
    with TemporaryDirectory() as name, ThreadPoolExecutor(jobs) as pool:
        sessions = pool.map(lambda job: _run(trials[job::jobs], Path(name, str(job))), range(jobs))
        outcomes = {trial: outcome for session in sessions for trial, outcome in session.items()}
    return {trial: outcomes[trial] for trial in trials}


def as_expected(trial: Trial, outcome: Outcome) -> bool:
    if trial.off == CONTROL:
        return outcome.passed > 0 and not outcome.noticed and not outcome.broke
    return outcome.noticed > 0


def main(names: list[str]) -> str | None:
    if unknown := [name for name in names if name not in RULES]:
        return f"There is no rule {', '.join(unknown)}; `ddcrules rules` lists them."
    trials = [Trial(name, home(RULES[name])) for name in dict.fromkeys(names or RULES)]
    controls = [Trial(CONTROL, notebook) for notebook in sorted({trial.notebook for trial in trials})]
    outcomes = run(controls + trials)
    wrong = [trial for trial, outcome in outcomes.items() if not as_expected(trial, outcome)]
    for trial, outcome in outcomes.items():
        verdict = "WRONG" if trial in wrong else "void" if trial._replace(off=CONTROL) in wrong else "ok"
        failed = f"{outcome.noticed + outcome.broke} of {sum(outcome)} cells fail"
        print(f"{verdict:5} {trial.off:26} {trial.notebook}: {failed}")
    if wrong:
        return f"Trials that went wrong: {len(wrong)}. A control must pass, and a notebook must fail without its rule."
    print(f"Rules switched off: {len(trials)}. Each made its notebook fail, and all controls passed.")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
