"""Prove that the notebooks fail when a rule is wrong: change its module a little, and run its section's examples.

docs/testing.md describes the method. No file of the package is changed.
"""

import argparse
import ast
import gc
import io
import json
import os
import random
import signal
import sys
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import chdir, redirect_stdout
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FunctionType, ModuleType
from typing import Any

from contents import NOTEBOOKS, ROOT, home
from mutations import SWITCHED_OFF, Mutation, apply, mutations

from ddcrules.checking import RULES


def _homes() -> dict[str, list[str]]:
    found: dict[str, set[str]] = {}
    for rule in RULES.values():
        found.setdefault(rule.function.__module__.removeprefix("ddcrules."), set()).add(home(rule))
    found["guideline.odds"] = found["guideline.no01_when_to_store"]
    return {name: sorted(notebooks) for name, notebooks in sorted(found.items())}


SECTIONS = _homes()
"""Each module, and the notebooks that must notice a change to it: those of the sections that its rules cite."""
SURVIVORS = ROOT / "tools" / "survivors.toml"
NO_EXAMPLES = "show_source(", "show_clauses(", "show_clause("
SEED, SAMPLE, SECONDS = 2015, 4, 5
SAME, CHANGED, FAILED, UNLOADABLE, STOPPED = "same", "changed", "failed", "unloadable", "stopped"
OUTCOMES = SAME, CHANGED, FAILED, UNLOADABLE
CAUGHT = CHANGED, FAILED, STOPPED


def examples(notebook: str) -> list[str]:
    cells = json.loads((NOTEBOOKS / notebook).read_bytes())["cells"]
    sources = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return [source for source in sources if not source.startswith(NO_EXAMPLES)]


def result(source: str, names: dict[str, Any]) -> tuple[str, ...]:
    """What a cell prints and shows."""
    *statements, last = ast.parse(source).body
    with redirect_stdout(io.StringIO()) as printed:
        shows = isinstance(last, ast.Expr)
        exec(compile(ast.Module(statements + [last] * (not shows), []), "<cell>", "exec"), names)
        value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), names) if shows else None
    if hasattr(value, "_repr_mimebundle_"):
        return printed.getvalue(), value._repr_mimebundle_()["text/html"]
    return printed.getvalue(), value._repr_html_() if hasattr(value, "_repr_html_") else repr(value)


def _package(*prefixes: str) -> list[ModuleType]:
    return [module for name, module in sys.modules.items() if name.startswith(prefixes)]


def _forget() -> None:
    """Empty the caches of the layers that ask the rules' modules."""
    for module in _package(
        "ddcrules.building", "ddcrules.guideline", "ddcrules.fieldrules", "ddcrules.advice", "ddcrules.checking"
    ):
        for value in vars(module).values():
            if hasattr(value, "cache_clear") and value.__module__ == module.__name__:
                value.cache_clear()


def _load(module: ModuleType, tree: ast.Module) -> None:
    """Run the module anew, and hand its new functions and constants to all who hold the old ones."""
    before = dict(vars(module))
    exec(compile(tree, module.__file__, "exec"), vars(module))
    for name, old in before.items():
        if (new := getattr(module, name)) is old:
            continue
        if isinstance(old, FunctionType):
            old.__code__, old.__defaults__ = new.__code__, new.__defaults__
        for other in _package("ddcrules"):
            if vars(other).get(name) is old:
                setattr(other, name, new)


def _forked(trial: Callable[[], str]) -> str:
    if (child := os.fork()) == 0:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
            os._exit(OUTCOMES.index(trial()))
        finally:
            os._exit(len(OUTCOMES))
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status != -signal.SIGVTALRM and status not in range(len(OUTCOMES)):
        raise RuntimeError(f"a trial ended with status {status}, which proves nothing")
    return STOPPED if status < 0 else OUTCOMES[status]


class Bench:
    """A module, and what each cell shows and which of the module's lines it runs while nothing is changed."""

    def __init__(self, name: str, cells: list[str]) -> None:
        self.module, self.names = import_module(f"ddcrules.{name}"), {}
        self.tree = ast.parse(Path(self.module.__file__).read_bytes())
        self.cells = [(source, *self._traced(source)) for source in cells]
        _forget()
        gc.freeze()
        if self.run(None) != SAME:
            raise RuntimeError(f"{name}: the examples differ although nothing was changed")

    def _traced(self, source: str) -> tuple[tuple[str, ...], set[int]]:
        lines, path = set(), self.module.__file__

        def note(frame: Any, event: str, argument: object) -> Any:
            if frame.f_code.co_filename == path:
                lines.add(frame.f_lineno)
                return note

        _forget()
        sys.settrace(note)
        try:
            return result(source, self.names), lines
        finally:
            sys.settrace(None)

    def run(self, mutation: Mutation | None) -> str:
        return _forked(lambda: self._trial(mutation))

    def _trial(self, mutation: Mutation | None) -> str:
        try:
            if mutation:
                apply(self.tree, mutation)
            _load(self.module, self.tree)
        except Exception:
            return UNLOADABLE
        for source, expected, lines in self.cells:
            if not (mutation and mutation.lines and lines.isdisjoint(mutation.lines)):
                try:
                    if result(source, self.names) != expected:
                        return CHANGED
                except AssertionError:  # the result is not the one that the corpus expects
                    return CHANGED
                except Exception:
                    return FAILED
        return SAME


def outcomes(job: tuple[str, bool]) -> tuple[str, list[tuple[str, int, str]]]:
    """The name, the line and the outcome of each of a module's mutants, or of the quick part of them."""
    name, quick = job
    with TemporaryDirectory() as folder, chdir(folder):  # an example may write a file
        bench = Bench(name, [cell for notebook in SECTIONS[name] for cell in examples(notebook)])
        chosen = list(mutations(bench.tree))
        if quick:
            sample = random.Random(f"{SEED} {name}").sample(chosen, min(SAMPLE, len(chosen)))
            chosen = [each for each in chosen if each in sample or each.name.endswith(SWITCHED_OFF)]
        return name, [(each.name, each.old.lineno, bench.run(each)) for each in chosen]


def known_survivors() -> dict[tuple[str, str], str]:
    """The reason why each survives, by module and name."""
    groups = tomllib.loads(SURVIVORS.read_text(encoding="utf-8"))["survivors"]
    return {(group["module"], name): group["reason"] for group in groups for name in group["mutants"]}


def complaints(module: str, results: list[tuple[str, int, str]], quick: bool) -> Iterator[str]:
    known = {name for each, name in known_survivors() if each == module}
    alive = {name: line for name, line, outcome in results if outcome == SAME}
    for name in (name for name in alive if name not in known or name.endswith(SWITCHED_OFF)):
        yield f"  line {alive[name]}: no example notices {name}"
    for name in () if quick else sorted(known - alive.keys()):
        yield f"  no longer survives, so strike it from {SURVIVORS.name}: {name}"


def _score(counts: Counter[str]) -> str:
    return f"{sum(counts[each] for each in CAUGHT):4} of {counts.total() - counts[UNLOADABLE]:4} caught"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", metavar="MODULE", help="a part of its name, such as no02; by default all")
    parser.add_argument("--quick", action="store_true", help=f"switch each rule off, and try {SAMPLE} more a module")
    options = parser.parse_args(arguments)
    if unknown := [part for part in options.modules if not any(part in name for name in SECTIONS)]:
        parser.error(f"no module has {', '.join(unknown)} in its name; there are {', '.join(SECTIONS)}")
    if not hasattr(os, "fork"):
        parser.error("this system cannot fork a process")
    jobs = [(name, options.quick) for name in SECTIONS if any(part in name for part in options.modules or [""])]
    total, wrong = Counter[str](), 0
    with get_context("fork").Pool(min(len(jobs), os.cpu_count() or 1)) as pool:
        for module, results in pool.imap(outcomes, jobs):
            counts, lines = Counter(outcome for *__, outcome in results), [*complaints(module, results, options.quick)]
            print(f"{module:42}{_score(counts)}", *lines, sep="\n", flush=True)
            total, wrong = total + counts, wrong + len(lines)
    print(f"{'all':42}{_score(total)}")
    print(f"Of those, {total[FAILED]} make an example stop with an error, and {total[STOPPED]} make it run forever.")
    print(f"Not counted, because the module does not load: {total[UNLOADABLE]}.")
    if wrong:
        print(f"Add an example that tells the difference, or give the reason in tools/{SURVIVORS.name}.")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
