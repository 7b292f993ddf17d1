"""From the text of a house file to a `House`. A mistake is refused with its file, line and cause."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike, fspath
from typing import Any

from ..checking import RULES
from ..dewey.house import Example, House, HouseRule
from ..dewey.rows import Range, Row, Zeros, own_row, row_from
from ..formats.files import chunks_of
from ..formats.table import text_of
from ..scheme import Entry
from ..text import Error, Text, _
from .values import CHECKED, SECTIONS, one_of

VERSION = 1
_KINDS = {"add": ("first", "after", "kind"), "entries": ("only", "kind"), "zeros": ()}
"""The three kinds of row, by the key that marks each, with the keys that only they have."""


class Section(dict[str, Any]):
    """The checked values of one table of the file. It knows the lines on which they stand."""

    def __init__(self, name: str, lines: list[str], start: int = 0) -> None:
        self.name, self.lines, self.start = name, lines, start

    def refuse(self, cause: Text, key: str = "") -> Error:
        begins = re.compile(rf"\s*\[*\s*[\"']?{re.escape(key)}[\"']?\s*[=.\]]").match
        line = next((at for at in range(self.start, len(self.lines)) if key and begins(self.lines[at])), self.start)
        return Error((cause.at(key) if key else cause).at(_("{name}, line {line}", name=self.name, line=line + 1)))

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        try:
            yield
        except Error as error:
            raise self.refuse(error.text, key) from None

    def __missing__(self, key: str) -> Any:
        raise self.refuse(_("a line {key} = … is missing here", key=key))

    def tables(self, kind: str, unique: str = "") -> list["Section"]:
        """The file's tables [[kind]], of which no two have the same value for the key `unique`."""
        data, heading = self.get(kind, []), f"[{kind}]" if kind == "levels" else f"[[{kind}]]"
        data = [data] if kind == "levels" and kind in self else data
        if not isinstance(data, list) or not all(isinstance(each, dict) for each in data):
            raise self.refuse(_("write this as the heading {heading}", heading=heading), kind)
        starts = [at for at, line in enumerate(self.lines) if "".join(line.split()).startswith(heading)]
        found = [Section(self.name, self.lines, start) for start in (starts + [0] * len(data))[: len(data)]]
        seen = set()
        for section, typed in zip(found, data, strict=True):
            for key, value in typed.items():
                with section.at(key):
                    section[key] = SECTIONS[kind][one_of(key, SECTIONS[kind])](value)
            if unique and section[unique] in seen:
                raise section.refuse(_("“{value}” stands in the file twice", value=section[unique]), unique)
            seen.add(section.get(unique))
        return found


def read_house(path: str | PathLike[str]) -> House:
    """A library's house file, for `house=`: its own rows, labels, levels, rules and examples."""
    return house_from(text_of(b"".join(chunks_of(path))), fspath(path))


def house_from(text: str, name: str = "house.toml") -> House:
    """The same from the file's text. Mistakes are reported under `name`."""
    file = _parsed(text, name)
    rows = [(_row(each), each.get("withdrawn")) for each in file.tables("row", "id")]
    notations = file.tables("notation", "number")
    rules = tuple(HouseRule(x["name"], x["find"], x["level"], x["message"]) for x in file.tables("rule", "name"))
    known = [*RULES, *(rule.name for rule in rules)]
    return House(
        rows=tuple(row for row, withdrawn in rows if not withdrawn),
        withdrawn=frozenset(row.id for row, withdrawn in rows if withdrawn),
        entries={each["number"]: _entry(each) for each in notations if each.keys() - {"note"} != {"number", "label"}},
        labels={each["number"]: each["label"] for each in notations if "label" in each},
        levels={rule: level for each in file.tables("levels") for rule, level in each.items()},
        rules=rules,
        examples=tuple(_example(each, known) for each in file.tables("example")),
    )


def _parsed(text: str, name: str) -> Section:
    file = Section(name, re.split(r"\r\n?|\n", text.replace("\xa0", " ")))
    try:
        file.update(tomllib.loads("\n".join(file.lines)))
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        file.start = int(line[1]) - 1 if line else len(text.rstrip().splitlines()) - 1
        cause = _(
            'this is not TOML; a line reads key = "text", in straight quotes, and each key stands once in a table'
        )
        raise file.refuse(_("{text} ({detail})", text=cause, detail=str(error).partition(" (at")[0])) from None
    if "version" not in file:
        raise file.refuse(_("a house file begins with the line version = {version}", version=VERSION))
    if str(file["version"]) != str(VERSION):
        cause = _("version {found} is not known; this release reads {known}", found=file["version"], known=VERSION)
        raise file.refuse(cause, "version")
    for key in file:
        with file.at(key):
            one_of(key, ["version", *SECTIONS])
    return file


def _row(section: Section) -> Row | Zeros:
    """A row that has no `to` is ours, confirmed or withdrawn as it stands."""
    ours, keys = own_row(section["id"]), {key: value for key, value in section.items() if key != "withdrawn"}
    stated = keys.keys() - {"id", "note", *CHECKED}
    if not ours and (not stated or re.match(r"(add|table|zeros)-[0-9T]", section["id"])):
        cause = _("ddcrules has no row “{name}”; name a new one freely, such as “our-dogs”", name=section["id"])
        raise section.refuse(cause, "id")
    if keys.keys() & CHECKED or not (stated or "withdrawn" in section):
        keys |= {key: section[key] for key in CHECKED}
    if ours and not stated:
        return row_from({**ours.written, **keys})
    kinds = [key for key in _KINDS if key in keys]
    if len(kinds) != 1:
        raise section.refuse(_("a row needs to, and just one of add, entries and zeros"))
    for key in {key for each in _KINDS.values() for key in each if key in keys} - {*_KINDS[kinds[0]]}:
        raise section.refuse(_("this does not go with {key}", key=kinds[0]), key)
    if "zeros" not in keys:
        usual = "add-table" if "entries" in keys else "own-instruction"
        keys.setdefault("kind", ours.written["kind"] if ours and kinds[0] in ours.written else usual)
    row = row_from(keys | {"to": section["to"], "ground": "house"})
    if ("*" in keys["to"].split()) != (isinstance(row, Row) and row.pattern.zeros):
        raise section.refuse(_("only a standard subdivision follows any number, and it follows no other"), "to")
    if isinstance(row, Row) and row.source and row.root.isdigit() and not _begins(row.source, row.root):
        raise section.refuse(_("not all of {add} begins with these digits", add=keys["add"]), "after")
    return row


def _begins(source: Range, root: str) -> bool:
    return all(end.ljust(3 * (not source.table), "0").startswith(root) for end in (source.first, source.last))


def _entry(section: Section) -> Entry:
    if section["built"] == "no" and "parts" in section:
        raise section.refuse(_("a notation that is not built has no parts"), "parts")
    return Entry(section["built"], section.get("parts", ()))


def _example(section: Section, rules: list[str]) -> Example:
    with section.at("findings"):
        findings = tuple(one_of(name, rules) for name in section.get("findings", ()))
    return Example(section["title"], section["fields"], findings)
