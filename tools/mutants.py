"""Prove that wrong code is noticed: change a module a little, and run its section's examples, or the search's tests.

docs/testing.md describes the method. No file of the package is changed.
"""

import argparse
import ast
import gc
import io
import json
import os
import random
import runpy
import signal
import sys
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import chdir, redirect_stdout
from functools import cache, partial
from importlib import import_module
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

import pytest
from contents import NOTEBOOKS, ROOT, home
from mutations import FREE, SWITCHED_OFF, Mutation, apply, mutations

from ddcrules.checking import RULES
from ddcrules.registry import CLAUSE_OF

RULEBOOK, ADVICE, DEWEY = "rulebook", "advice", "dewey"


def _homes() -> dict[str, list[str]]:
    found: dict[str, set[str]] = {}
    for rule in RULES.values():
        notebooks = found.setdefault(rule.function.__module__.removeprefix("ddcrules."), set())
        notebooks |= {home(rule), "our_estimates.ipynb"} if rule.ours else {home(rule)}
    return {name: sorted(notebooks) for name, notebooks in sorted(found.items())}


SECTIONS = _homes()
"""Each module of rules, and the notebooks that must notice a change to it: those of the sections that it cites."""
SEARCH = """moves table path costs search reading assumptions doubts verdict groups splitting draft history
    explanation"""
MODULES = [*SECTIONS, *(f"dewey.{name}" for name in SEARCH.split())]
SURVIVORS = ROOT / "tools" / "survivors.toml"
NO_EXAMPLES = "show_source(", "show_clauses(", "show_clause("
SEED, SAMPLE, SECONDS = 2015, 4, 10
FLOOR = 0.85
"""The share of the search's mutants that its tests must catch."""
SAME, CHANGED, FAILED, UNLOADABLE, STOPPED = "same", "changed", "failed", "unloadable", "stopped"
OUTCOMES = SAME, CHANGED, FAILED, UNLOADABLE
CAUGHT = CHANGED, FAILED, STOPPED
Results = list[tuple[str, int, str]]
"""The name, the line and the outcome of each mutant."""


def part_of(module: str) -> str:
    package = module.partition(".")[0]
    return package if package in (ADVICE, DEWEY) else RULEBOOK


def path_of(module: str) -> Path:
    return ROOT.joinpath("ddcrules", *module.split(".")).with_suffix(".py")


class Example(NamedTuple):
    """A cell or a test, with what it shows and which lines it runs while nothing is changed."""

    run: Callable[[], object]
    expected: object
    lines: set[tuple[str, int]]


def traced(run: Callable[[], object], modules: list[str]) -> Example:
    lines, paths = set(), {str(path_of(module)) for module in modules}

    def note(frame: Any, event: str, argument: object) -> Any:
        if frame.f_code.co_filename in paths:
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return note

    sys.settrace(note)
    try:
        return Example(run, run(), lines)
    finally:
        sys.settrace(None)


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


def from_cells(module: str, cells: list[str]) -> list[Example]:
    names: dict[str, Any] = {}
    return [traced(partial(result, cell, names), [module]) for cell in cells]


def calls(test: Callable[..., None]) -> Iterator[Callable[[], None]]:
    """A call for each row of the test's tables. Such a test takes no fixture."""
    tables = [
        [{names: row} if isinstance(names, str) else dict(zip(names, row, strict=True)) for row in rows]
        for names, rows in (mark.args for mark in getattr(test, "pytestmark", ()) if mark.name == "parametrize")
    ]
    for rows in product(*tables):
        yield partial(test, **{name: value for row in rows for name, value in row.items()})


@cache
def from_tests() -> list[Example]:
    sys.path.append(str(ROOT / "tests"))
    files = [runpy.run_path(str(path)) for path in sorted(ROOT.glob("tests/test_dewey_*.py"))]
    tests = [value for names in files for name, value in names.items() if name.startswith("test_")]
    search = [module for module in MODULES if part_of(module) == DEWEY]
    return [traced(call, search) for test in tests for call in calls(test)]


def _package(*prefixes: str) -> list[ModuleType]:
    return [module for name, module in sys.modules.items() if name.startswith(prefixes)]


def _forget(part: str) -> None:
    """Empty the caches of the layers that ask this part."""
    layers = ["building", "guideline", "fieldrules", "advice", "checking"]
    layers += ["dewey.table", "dewey.splitting"] if part == DEWEY else []
    for module in _package(*(f"ddcrules.{layer}" for layer in layers)):
        for value in vars(module).values():
            if hasattr(value, "cache_clear") and value.__module__ == module.__name__:
                value.cache_clear()


def _load(module: ModuleType, tree: ast.Module) -> None:
    """Run the module anew, and hand its new functions, classes and constants to all who hold the old ones."""
    before = dict(vars(module))
    exec(compile(tree, module.__file__, "exec"), vars(module))
    for name, old in before.items():
        if (new := getattr(module, name)) is old:
            continue
        if isinstance(old, type):
            for key in vars(new).keys() - {"__dict__", "__weakref__"}:
                setattr(old, key, vars(new)[key])
            setattr(module, name, old)
            continue
        if isinstance(old, FunctionType):
            old.__code__, old.__defaults__ = new.__code__, new.__defaults__
            if old in CLAUSE_OF:
                CLAUSE_OF[old] = CLAUSE_OF[new]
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
    """A module, and the examples that judge it."""

    def __init__(self, name: str, judges: list[Example]) -> None:
        self.module, self.judges = import_module(f"ddcrules.{name}"), judges
        self.tree = ast.parse(path_of(name).read_bytes())
        _forget(part_of(name))
        gc.freeze()
        if self.run(None) != SAME:
            raise RuntimeError(f"{name}: the examples differ although nothing was changed")

    def run(self, mutation: Mutation | None) -> str:
        return _forked(lambda: self._trial(mutation))

    def _trial(self, mutation: Mutation | None) -> str:
        """The examples that are known to run the changed lines come first. The first that notices ends the trial."""
        try:
            if mutation:
                apply(self.tree, mutation)
            _load(self.module, self.tree)
        except Exception:
            return UNLOADABLE
        changed = {(self.module.__file__, line) for line in mutation.lines} if mutation else set()
        for example in sorted(self.judges, key=lambda each: changed.isdisjoint(each.lines)):
            try:
                if example.run() != example.expected:
                    return CHANGED
            except (AssertionError, pytest.fail.Exception):  # the result is not the one that is expected
                return CHANGED
            except Exception:
                return FAILED
        return SAME


def outcomes(job: tuple[str, list[str]]) -> tuple[str, Results]:
    """Try the named mutants of a module."""
    name, chosen = job
    with TemporaryDirectory() as folder, chdir(folder):  # an example may write a file
        cells = [cell for notebook in SECTIONS.get(name, ()) for cell in examples(notebook)]
        bench = Bench(name, from_tests() if part_of(name) == DEWEY else from_cells(name, cells))
        return name, [
            (each.name, each.old.lineno, bench.run(each)) for each in mutations(bench.tree) if each.name in chosen
        ]


def choose(modules: list[str], quick: bool, sample: int | None, seed: int) -> list[tuple[str, list[str]]]:
    """Each module with the names of its mutants: all, the quick part, or a sample drawn across the modules."""
    names = {name: [each.name for each in mutations(ast.parse(path_of(name).read_bytes()))] for name in modules}
    pairs = [(module, name) for module in modules for name in names[module]]
    if quick:
        pairs = [pair for pair in pairs if pair[1].endswith((SWITCHED_OFF, FREE))]
        for module in (each for each in modules if part_of(each) == RULEBOOK):
            drawn = random.Random(f"{seed} {module}").sample(names[module], min(SAMPLE, len(names[module])))
            pairs += [(module, name) for name in drawn]
    elif sample:
        pairs = random.Random(seed).sample(pairs, min(sample, len(pairs)))
    return [(module, chosen) for module in modules if (chosen := [name for each, name in pairs if each == module])]


def known_survivors() -> dict[tuple[str, str], str]:
    """The reason why each survives, by module and name."""
    groups = tomllib.loads(SURVIVORS.read_text(encoding="utf-8"))["survivors"]
    return {(group["module"], name): group["reason"] for group in groups for name in group["mutants"]}


def complaints(module: str, results: Results, whole: bool) -> Iterator[str]:
    """In the rulebook each survivor needs a reason; elsewhere a cost that decides nothing. A silent rule has none."""
    known = {name for each, name in known_survivors() if each == module}
    alive = {name: line for name, line, outcome in results if outcome == SAME}
    for name, line in alive.items():
        needs_reason = part_of(module) == RULEBOOK or name.endswith(FREE)
        if name.endswith(SWITCHED_OFF) or (needs_reason and name not in known):
            yield f"  line {line}: no example notices {name}"
    for name in sorted(known - alive.keys()) if whole else ():
        yield f"  no longer survives, so strike it from {SURVIVORS.name}: {name}"


def share(counts: Counter[str]) -> float:
    return sum(counts[each] for each in CAUGHT) / max(counts.total() - counts[UNLOADABLE], 1)


def _score(counts: Counter[str]) -> str:
    return f"{sum(counts[each] for each in CAUGHT):4} of {counts.total() - counts[UNLOADABLE]:4} caught"


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", metavar="MODULE", help="a part of its name, such as no02; by default all")
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--quick", action="store_true", help=f"switch each rule, clause and cost off; {SAMPLE} more a rulebook module"
    )
    size.add_argument("--sample", type=int, metavar="N", help="try only so many, drawn across the modules")
    parser.add_argument("--seed", type=int, default=SEED, help="of the sample")
    parser.add_argument("--survivors", action="store_true", help="list all of them, also those that need no reason")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, metavar="N", help="modules at a time")
    options = parser.parse_args(arguments)
    if unknown := [part for part in options.modules if not any(part in name for name in MODULES)]:
        parser.error(f"no module has {', '.join(unknown)} in its name; there are {', '.join(MODULES)}")
    if options.jobs < 1 or (options.sample is not None and options.sample < 1):
        parser.error("--jobs and --sample take a number from 1")
    if not hasattr(os, "fork"):
        parser.error("this system cannot fork a process")
    return options


def main(arguments: list[str] | None = None) -> int:
    options = _options(arguments)
    modules = [name for name in MODULES if any(part in name for part in options.modules or [""])]
    jobs = choose(modules, options.quick, options.sample, options.seed)
    totals: dict[str, Counter[str]] = {}
    wrong = 0
    with get_context("fork").Pool(options.jobs) as pool:
        for module, results in pool.imap(outcomes, jobs):
            counts = Counter(outcome for *__, outcome in results)
            lines = [*complaints(module, results, whole=not (options.quick or options.sample))]
            alive = [f"  line {line} survives: {name}" for name, line, outcome in results if outcome == SAME]
            print(f"{module:42}{_score(counts)}", *alive * options.survivors, *lines, sep="\n", flush=True)
            totals.setdefault(part_of(module), Counter()).update(counts)
            wrong += len(lines)
    for part, total in totals.items():
        print(
            f"all of {part:35}{_score(total)} ({share(total):.0%}): {total[FAILED]} by an error, "
            f"{total[STOPPED]} by running forever; {total[UNLOADABLE]} more do not load"
        )
    if wrong:
        print(f"Add an example that tells the difference, or give the reason in tools/{SURVIVORS.name}.")
    is_all_of_search = sum(part_of(name) == DEWEY for name in modules) == len(SEARCH.split()) and not options.quick
    if too_few := is_all_of_search and DEWEY in totals and share(totals[DEWEY]) < FLOOR:
        print(f"The tests of the search must catch {FLOOR:.0%}. --survivors lists what they miss.")
    return int(bool(wrong or too_few))


if __name__ == "__main__":
    sys.exit(main())
