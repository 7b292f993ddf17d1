"""The content of a PICA3 line, as people type and paste it, and its subfields."""

import re
from dataclasses import replace

from ...fields import BY_PICA3, TABLE_CODES, Role
from ...notation import tidy
from ...record import Field
from ..syntax import Subfields

_DASH = "[-‐‑‒–—―−]"
_TABLE_MARK = re.compile(
    rf"(?:{_DASH}\s{{0,9}}){{0,3}}T\s{{0,9}}(3\s?[ABC]|[12456])(?:(?:\s{{0,9}}{_DASH}){{1,3}}\s*|\s+)", re.IGNORECASE
)
_TOKEN = re.compile(r"\$\$|\s\$\s|[$ƒ][0-9A-Za-z]|.[^$ƒ\s]*", re.DOTALL)
_BRACKETS = re.compile(r"\[([^\]]*)\](.*)", re.DOTALL)


def subfields_of(content: str, separated: bool = False) -> Subfields:
    """`[x]y$Ez` as subfields, with `[` for the code of what stands in brackets. ` $ ` may separate notations."""
    parts = [["a", ""]]
    for token in _TOKEN.findall(content):
        if len(token) == 2 and token[0] in "$ƒ" and token[1].isascii() and token[1].isalnum():
            parts.append([token[1], ""])
        elif separated and len(token) == 3 and token.strip() == "$":
            parts.append(["a", ""])
        else:
            parts[-1].append("$" if token == "$$" else token)
    (_, opening), *rest = ((code, "".join(tokens)) for code, *tokens in parts)
    bracketed = [("[", match[1])] if (match := _BRACKETS.fullmatch(opening)) else []
    opening = match[2] if match else opening
    return (*bracketed, *([("a", opening)] if opening else []), *rest)


def _tables(content: str) -> Subfields:
    """Cut `-T1--09-T2--43` at its marks. Content that does not start with one stays whole, in `$a`."""
    before, *rest = _TABLE_MARK.split(content)
    if before:
        return (("a", content),)
    pairs = zip(rest[::2], rest[1::2], strict=True)
    return tuple((TABLE_CODES["T" + tidy(table).upper()], value.strip()) for table, value in pairs)


def read_field(tag: str, content: str) -> Field:
    """One of DNB's fields from its PICA3 tag and content."""
    spec = BY_PICA3[tag]
    subfields = subfields_of(content, separated=spec.role is Role.OTHER)
    bracket = next((code for code, known in spec.subfields.items() if known.pica3 == "[...]"), "")
    if subfields and subfields[0][0] == "[":
        (_, inner), *rest = subfields
        if bracket:
            subfields = ((bracket, inner), *((c, v.lstrip() if i == 0 else v) for i, (c, v) in enumerate(rest)))
        else:  # brackets mean nothing in this field
            unmarked = rest.pop(0)[1] if rest and rest[0][0] == "a" else ""
            subfields = (("a", f"[{inner}]{unmarked}"), *rest)
    if spec.role is Role.TABLE:
        subfields = tuple(part for c, v in subfields for part in (_tables(v) if c == "a" and v else [(c, v)]))
    field = Field(spec.tag, spec.occurrence, subfields)
    plain = re.sub(r"ƒ(?=[0-9A-Za-z])", "$", content)
    if spec.role is Role.OTHER or field.content in (content, plain):
        return field
    return replace(field, typed=f"{tag} {content}")
