"""The small changes that `mutants.py` makes to a module, one at a time."""

import ast
import re
from collections import Counter
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

COMPARISONS = {
    ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt,
    ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot, ast.IsNot: ast.Is,
}  # fmt: skip
LEVELS = {"error": "warning", "warning": "question", "question": "info", "info": "warning"}
SWITCHED_OFF, FREE = "switched off", "costs nothing"
NOTATIONS = re.compile(r"(?:(?:T\d[ABC]?--)?\d[\d.]*(?:[- ]|$))+")
NUMBER = re.compile(r"(?<![T\d.])\d[\d.]*")


class Mutation(NamedTuple):
    name: str
    """The function or constant and the change. It has no line number, so that it outlasts other edits."""
    old: ast.AST
    new: ast.AST
    lines: range
    """One of these runs whenever the change matters. Empty for what runs on import."""


def _with(node: ast.AST, **parts: object) -> ast.AST:
    changed = copy(node)
    vars(changed).update(parts)
    return changed


def _without(items: list, at: int) -> list:
    return items[:at] + items[at + 1 :]


def _neighbours(number: str) -> Iterator[str]:
    """The classes before and after: 930 and 950 for 940, 0904 and 0906 for 0905."""
    digits = number.replace(".", "")
    step = 10 if len(number) == 3 and number.endswith("0") else 1
    for value in (int(digits) - step, int(digits) + step):
        if value >= 0 and len(text := str(value).zfill(len(digits))) == len(digits):
            yield f"{text[:3]}.{text[3:]}" if "." in number else text


def _texts(text: str, parent: ast.AST) -> Iterator[str]:
    is_letters = isinstance(parent, ast.Compare) and isinstance(parent.ops[0], ast.In | ast.NotIn)
    is_pattern = isinstance(parent, ast.Call) and ast.unparse(parent.func).startswith("re.")
    if text.isalpha() and len(text) > 1 and is_letters:
        yield from (text.replace(letter, "") for letter in text)
    elif is_pattern:
        yield from (f"{text[: at.start()]}X{text[at.end() :]}" for at in re.finditer(r"(?<!\\)[a-z]|^\.", text))
        yield f"X{text}"
    elif NOTATIONS.fullmatch(text):
        for at in NUMBER.finditer(text):
            yield from (text[: at.start()] + other + text[at.end() :] for other in _neighbours(at[0]))
    else:
        yield f"X{text}"


def _values(value: object, parent: ast.AST) -> Iterator[object]:
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        is_date = isinstance(parent, ast.Call) and ast.unparse(parent.func) == "date"
        yield from (value + 1, value - 1) if is_date else (value + 1,)
    elif isinstance(value, float):
        yield value / 2
    elif isinstance(value, str):
        yield from _texts(value, parent)


def _changes(node: ast.AST, parent: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    """What may stand in the place of this node, each with a description."""

    def to(new: ast.AST) -> tuple[str, ast.AST]:
        return f"{ast.unparse(node)} -> {ast.unparse(new)}", new

    match node:
        case ast.Constant(value):
            yield from (to(ast.Constant(other)) for other in _values(value, parent))
        case ast.Compare(ops=ops):
            for at, op in enumerate(ops):
                yield to(_with(node, ops=[*ops[:at], COMPARISONS[type(op)](), *ops[at + 1 :]]))
        case ast.BoolOp(op, values):
            for at, value in enumerate(values):
                if not any(isinstance(each, ast.NamedExpr) for each in ast.walk(value)):
                    rest = _without(values, at)
                    yield f"without {ast.unparse(value)}", ast.BoolOp(op, rest) if rest[1:] else rest[0]
        case ast.UnaryOp(ast.Not(), operand):
            yield to(operand)
        case ast.If(test) | ast.IfExp(test) if not isinstance(test, ast.Compare | ast.UnaryOp):
            yield f"if not {ast.unparse(test)}", _with(node, test=ast.UnaryOp(ast.Not(), test))
        case ast.Dict(keys, values):
            for at, key in enumerate(keys):
                yield f"without {ast.unparse(key or values[at])}", ast.Dict(_without(keys, at), _without(values, at))
        case ast.Tuple(members, ast.Load()) | ast.List(members, ast.Load()) | ast.Set(members) if _is_list(
            node, parent
        ):
            for at, member in enumerate(members):
                yield f"without {ast.unparse(member)}", _with(node, elts=_without(members, at))
        case ast.FunctionDef(decorator_list=[ast.Call(ast.Name("rule"), [ast.Constant(level), *clauses]) as call]):
            yield SWITCHED_OFF, _with(node, body=[node.body[0], *ast.parse("yield from ()").body])
            other = _with(call, args=[ast.Constant(LEVELS[level]), *clauses])
            yield f"{level} -> {LEVELS[level]}", _with(node, decorator_list=[other])
        case ast.FunctionDef(decorator_list=[ast.Call(ast.Name("clause")) as call]):
            yield SWITCHED_OFF, _with(node, body=[node.body[0], *ast.parse("return None").body])
            if call.keywords:
                yield "overrides nothing", _with(node, decorator_list=[_with(call, keywords=[])])
        case ast.Assign([ast.Name(name)]) if isinstance(parent, ast.ClassDef) and parent.name == "Cost":
            yield f"{name} {FREE}", _with(node, value=ast.Constant(0))


def _is_list(node: ast.AST, parent: ast.AST) -> bool:
    """A tuple that is only packed to be unpacked again is no list of members."""
    if not isinstance(node, ast.Tuple) or isinstance(parent, ast.Compare | ast.For | ast.comprehension):
        return True
    return isinstance(parent, ast.Assign) and isinstance(parent.targets[0], ast.Name)


def _children(node: ast.AST) -> Iterator[ast.AST]:
    """All but the wording: docstrings, messages, types, and the clauses that a function cites."""
    match node:
        case ast.Expr(ast.Constant()) | ast.arg() | ast.JoinedStr() | ast.Call(ast.Name("clause" | "TypeVar")):
            return
        case ast.Subscript(ast.Name("Literal")):
            return
        case ast.Call(ast.Name("_" | "rule"), keywords=keywords):
            yield from keywords
        case _:
            types = getattr(node, "annotation", None), getattr(node, "returns", None)
            yield from (child for child in ast.iter_child_nodes(node) if child not in types)


def _walk(node: ast.AST, parent: ast.AST, lines: range) -> Iterator[Mutation]:
    yield from (Mutation(name, node, new, lines) for name, new in _changes(node, parent))
    for child in _children(node):
        runs_later = isinstance(child, ast.stmt) and (lines or isinstance(node, ast.FunctionDef))
        yield from _walk(child, node, range(child.lineno, child.end_lineno + 1) if runs_later else lines)


def mutations(tree: ast.Module) -> Iterator[Mutation]:
    seen: Counter[str] = Counter()
    for statement in tree.body:
        owner = getattr(statement, "name", None) or re.split("[:=]", ast.unparse(statement))[0].strip()
        for each in _walk(statement, tree, range(0)):
            seen[name := f"{owner}: {each.name}"] += 1
            yield each._replace(name=name + f" ({seen[name]})" * (seen[name] > 1))


def apply(tree: ast.Module, mutation: Mutation) -> None:
    class Exchange(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> ast.AST:
            return ast.copy_location(mutation.new, node) if node is mutation.old else self.generic_visit(node)

    ast.fix_missing_locations(Exchange().visit(tree))
