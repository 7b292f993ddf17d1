"""The public surface as a list of promises, one a line. At a release: `python tests/surface.py > surface.txt`."""

import inspect
import json
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from click.testing import CliRunner

import ddcrules
from ddcrules.cli import main
from ddcrules.corpus import case, cases, clauses, sections
from ddcrules.course import lessons

MODULES = ("", ".formats", ".search", ".corpus", ".course", ".widgets")
SAMPLE = """0100 1
0200 0000:01-02-20
0500 Aa
5400 [DDC22ger]327.4304409044
5401 327
5403 -T2--43
5403 -T2--44
5403 -T1--09043
5410 [DDC22ger]920.043
5411 920.0
5413 -T2--43
5450 [rvk]AB 100
"""
JSON_COMMANDS = (
    "check {} --format jsonl", "check {} --format dvrf", "explain {} --format jsonl", "convert {} --to jsonl",
    "convert {} --to index", "find T2--43 {} --format jsonl", "build 636.7 T2--43 --format jsonl",
    "suggest 636.700943 --format jsonl", "rules --format jsonl", "learn {}", "corpus",
)  # fmt: skip
KEYED_BY_DATA = {
    "bases", "components", "built", "doubles", "ways", "zeros", "levels", "scheme", "keys", "documents", "sections",
    "rules",
}  # fmt: skip


def _parameters(name, function):
    """A parameter keeps its name, its place if it has one, and its default."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if not each.name.startswith("_"):
            where = "keyword" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else place
            yield f"parameter {name} {each.name} {where}"
            if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
                yield f"required {name} {each.name}"
            elif isinstance(each.default, str | int | None):
                yield f"default {name} {each.name} {each.default!r}"


def _members(name, kind):
    for own in (each for each in kind.__mro__ if each.__module__.startswith("ddcrules")):
        for member in (*vars(own), *vars(own).get("__annotations__", ())):
            if not member.startswith("_"):
                yield f"attribute {name}.{member}"
                if inspect.isroutine(value := getattr(kind, member, None)) and callable(value):
                    yield from _parameters(f"{name}.{member}", value)


def _names():
    for module in (import_module(f"ddcrules{each}") for each in MODULES):
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            yield f"name {full}"
            if callable(value):
                yield from _parameters(full, value)
            if inspect.isclass(value) and module.__name__ != "ddcrules.widgets":
                yield from _members(full, value)


def _results(path):
    """What the functions return has no public name, but its attributes are promised."""
    example = case("einzelablage-9.mines")
    builder, explanation = example.build(), ddcrules.explain(example.group)
    results = {
        "builder": builder, "built": builder.result(), "decision": builder.result().decisions[0],
        "explanation": explanation, "segment": explanation.segments[0], "findings": example.check(),
        "suggestions": ddcrules.suggest("636.7"), "candidate": ddcrules.suggest("636.7")[0],
        "rule": ddcrules.RULES["final-zero"], "summary": ddcrules.audit(path), "lesson": lessons()[0],
        "exercise": lessons()[0].exercises[0],
    }  # fmt: skip
    for name, value in results.items():
        yield from _members(name, type(value))
        yield from (f"attribute {name}.{each}" for each in getattr(value, "__dict__", ()) if each[0] != "_")


def _commands():
    for name in main.list_commands(None):
        yield f"command {name}"
        for parameter in main.get_command(None, name).params:
            for flag in (each for each in parameter.opts if each.startswith("-")):
                yield f"flag {name} {flag}"
                yield from (f"choice {name} {flag} {each}" for each in getattr(parameter.type, "choices", ()))


def _keys(value, path):
    for each in value if isinstance(value, list) else ():
        yield from _keys(each, path)
    for key, each in value.items() if isinstance(value, dict) else ():
        yield f"{path}.{key}"
        if key not in KEYED_BY_DATA:
            yield from _keys(each, f"{path}.{key}")


def _json_keys(path):
    for command in JSON_COMMANDS:
        text = CliRunner().invoke(main, [each.format(path) for each in command.split()]).stdout
        documents = text.splitlines() if " --" in command and "dvrf" not in command else [text]
        try:
            values = [json.loads(each) for each in documents]
        except ValueError:
            values = [json.loads(each) for each in text.splitlines()]
        yield from _keys(values, f"key {command}: ")
    yield f"csv {CliRunner().invoke(main, ['check', str(path), '--format', 'csv']).stdout.splitlines()[0].strip()}"


def surface():
    with TemporaryDirectory() as folder:
        path = Path(folder, "sample.txt")
        path.write_text(SAMPLE)
        found = {*_names(), *_results(path), *_commands(), *_json_keys(path)}
    ids = {"rule": ddcrules.RULES, "case": cases(), "clause": clauses(), "section": sections()}
    return found | {f"{kind} {name}" for kind, names in ids.items() for name in names}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
