"""Read the course's TOML, and fill each exercise with numbers from the pools."""

import re
import tomllib
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Any
from zlib import crc32

from .. import resources
from ..corpus import Case, case, clauses
from ..notation import Number, parse_notation, significant
from ..text import Error, Lang, Text, _, file_error
from .answers import Miss
from .exercise import Exercise, Lesson
from .expected import ADD, INCLUDING, Entry, Slip

Table = dict[str, Any]

_PLACEHOLDER = re.compile(r"\{([a-z]+)([2-9]?)(?::([a-z]+)|:([0-9]+)(?::([0-9]+))?)?\}")
_EDITION = "[DDC23ger]"


class _Draw:
    """The numbers of one variation of an exercise. The next variation takes the next row of every pool."""

    def __init__(self, course: Table, name: str, number: int) -> None:
        self._course, self._name, self._number = course, name, number

    def _value(self, placeholder: re.Match[str], lang: Lang) -> str:
        pool, nth, key, first, last = placeholder.groups()
        rows = self._course["pools"][pool]
        row: str = rows[(crc32(f"{self._name} {pool}".encode()) + self._number + int(nth or 1)) % len(rows)]
        if key:
            value = self._course["entries"][row] if key == "name" else self._course["entries"][row][key]
            return value if isinstance(value, str) else value[lang]
        return significant(parse_notation(row))[int(first) : int(last) if last else None] if first else row

    def fill(self, template: str, lang: Lang = "en") -> str:
        filled = _PLACEHOLDER.sub(lambda each: self._value(each, lang), template)
        return re.sub("<([0-9 ]+)>", lambda digits: Number.from_digits(digits[1].replace(" ", "")).text, filled)

    def text(self, table: Table) -> Text:
        en, de = self.fill(table["en"]), self.fill(table["de"], "de")
        return Text(en[:1].upper() + en[1:], de)

    def fields(self, lines: list[str]) -> tuple[str, ...]:
        return tuple(re.sub(r"^(54[0-4]0 )(?!\[)", rf"\1{_EDITION}", self.fill(line)) for line in lines)

    def entry(self, notation: str, marked: Table | None = None) -> Entry:
        table = marked or self._course["entries"][self.fill(notation)]
        kinds = {"including": INCLUDING, "add": ADD}
        notes = tuple((kind, self.text(table[key])) for key, kind in kinds.items() if key in table)
        return Entry(parse_notation(self.fill(notation)), self.text(table), bool(marked), notes)

    def slip(self, table: Table) -> Slip:
        mistake = self._course["mistakes"][table["is"]]
        miss = Miss(self.text(mistake), clauses()[mistake["clause"]].id)
        return Slip(self.fields(table.get("out", [])), self.fields(table.get("in", [])), miss, "deed" in mistake)


def _lines(fields: tuple[str, ...]) -> str:
    return "".join(f"{line}\n" for line in fields)


def _exercise(course: Table, table: Table, number: int = 0) -> Exercise:
    draw = _Draw(course, table["id"], number)
    title, fields = draw.text(table["title"]), draw.fields(table["fields"])
    solution, slips = _lines(fields), tuple(map(draw.slip, table.get("slips", [])))
    entries = [draw.entry(each) for each in table["shows"]]
    entries += [draw.entry(each["notation"], each) for each in table.get("marked", [])]
    starts = {
        "store": _lines(tuple(line for line in fields if line[:4] <= "5400")),
        "build": _lines(tuple(line for line in fields if line[:4] < "5400")) + f"5400 {_EDITION}",
        "mend": slips[0].made_in(solution) if slips and not slips[0].deed else solution,
    }
    clause = clauses()[table["clause"]].id
    return Exercise(
        kind=table["kind"],
        case=Case(table["id"], "own", title.en, title.de, clauses=[clause], input=solution, findings=[]),
        solution=solution,
        start=_lines(draw.fields(table.get("start", []))) or starts[table["kind"]],
        clause=clause,
        hints=tuple(map(draw.text, table["hints"])),
        title=title,
        about=draw.text(table["about"]) if "about" in table else None,
        entries=tuple(sorted(entries, key=lambda entry: (entry.notation.table, entry.notation.text))),
        slips=slips,
        optional=draw.fields(table.get("optional", [])),
        strict=table.get("strict", ""),
        _draw=partial(_exercise, course, table),
    )


def _worked(course: Table, table: Table, example: str) -> Exercise:
    shown = case(table.get("case", example))
    solved = {"id": shown.id, "kind": "store", "clause": shown.clauses[0], "fields": str(shown.group).splitlines()}
    return _exercise(course, table | solved | {"hints": []})


def _exercise_of_version_1(course: Table, table: Table) -> Exercise:
    """It is drawn from a case, and has a task in words, with no mock-up and no other numbers."""
    given = case(table["case"])
    solved = case(table.get("solution", given.id))
    solution = solved.right or solved.input
    tag = {"store": "5400", "build": "5401", "mend": ""}[table["kind"]]
    return Exercise(
        kind=table["kind"],
        case=given,
        solution=solution,
        start=next(f"{line}\n" for line in solution.splitlines() if line.startswith(tag)) if tag else given.input,
        clause=table.get("clause", given.clauses[0]),
        hints=tuple(Text(**hint) for hint in table["hints"]),
        about=Text(**table["task"]),
        optional=tuple(table.get("optional", ())),
    )


def _lessons(path: Path) -> tuple[Lesson, ...]:
    try:
        course = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise file_error(path, error) from None
    except ValueError as error:
        raise Error(_("{path}: not TOML in UTF-8: {error}", path=path, error=error)) from None
    if course.get("version") not in (1, 2):
        raise Error(_("this is no course in version 1 or 2").at(path))
    read = _exercise if course["version"] == 2 else _exercise_of_version_1
    found, place = list[Lesson](), "lessons"
    try:
        for number, lesson in enumerate(course["lessons"], 1):
            exercises, place = list[Exercise](), f"{number}"
            title, introduction, example = Text(**lesson["title"]), Text(**lesson["introduction"]), lesson["example"]
            worked = tuple(_worked(course, table, example) for table in lesson.get("worked", []))
            for at, table in enumerate(lesson["exercises"], 1):
                place = f"{number}.{at}"
                exercises.append(read(course, table))
            found.append(Lesson(title, introduction, case(example), tuple(exercises), worked))
    except KeyError as error:
        raise Error(_("{name} is missing or unknown", name=error).at(place).at(path)) from None
    except (TypeError, AttributeError, ZeroDivisionError) as error:
        raise Error(_("a value has the wrong form ({error})", error=error).at(place).at(path)) from None
    return tuple(found)


@cache
def _own() -> tuple[Lesson, ...]:
    return _lessons(resources.folder("corpus") / "course.toml")


def lessons(path: str | PathLike[str] | None = None) -> tuple[Lesson, ...]:
    """The lessons of the project's course, or of the course in this file, in their order."""
    return _lessons(Path(path)) if path else _own()
