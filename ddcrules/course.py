"""The course for new cataloguers: its lessons, and how an answer is marked. It knows no widgets."""

import json
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import resources
from .building.explain import explain
from .corpus import Case, case
from .corpus.files import load
from .fields import Role
from .formats import parse
from .formats.files import open_output
from .guideline.no03_bridges import BRIDGES
from .notation import Notation
from .record import Field, Record
from .rules import Finding, check
from .text import Error, Text, _

__all__ = ["lessons"]

PROGRESS_VERSION = 1
_INDIFFERENT = ("edition-missing", "edition-malformed", "typed-form")
_PLAIN_REASONS = ("einzelablage-4.whole", "einzelablage-5.repeat")
"""What `build` says of a component that no special clause is about."""
_HOMES = {Role.NUMBER: "54X0.number", Role.BASE: "einzelablage-4.base", Role.SCHEDULE: "54X2.whole"}
"""The clause that says what goes into a field."""


class Item(NamedTuple):
    """What counts of a field: its PICA3 tag and one notation."""

    tag: str
    notation: Notation


class Miss(NamedTuple):
    """One thing that is wrong with an answer. It never gives the right value away."""

    message: Text
    clause: str


_UNREADABLE = Miss(
    _("Write each field on a line of its own, beginning with its tag, as in 5401 636.7."),
    "groups.all",
)


_TWO_IN_ONE = Miss(_("Each number takes a field of its own."), "groups.all")


def _items(record: Record) -> dict[Item, Field]:
    return {Item(field.spec.pica3, notation): field for field in record.fields for notation in field.notations}


@dataclass(frozen=True, eq=False)
class Exercise:
    kind: Literal["store", "build", "mend"]
    """What is given: the full number, the base, or faulty fields."""
    case: Case
    solution: str
    clause: str
    """What the exercise is about."""
    task: Text
    hints: tuple[Text, ...]
    optional: tuple[str, ...] = ()
    """Fields that may be there or not."""

    @property
    def start(self) -> str:
        """What the answer box holds at first."""
        if self.kind == "mend":
            return self.case.input
        given = Role.NUMBER if self.kind == "store" else Role.BASE
        return f"{next(field for field in self.record.fields if field.spec.role is given)}\n"

    @cached_property
    def record(self) -> Record:
        return parse(self.solution)[0]

    def _tolerated(self) -> set[Item]:
        """The optional fields, and each bridge whose digits the number has (no. 3)."""
        items = {item for line in self.optional for item in _items(parse(line)[0])}
        for group in self.record.groups:
            digits = [segment.digits for segment in explain(group).segments if segment.role == "bridge"]
            leads = [each for each, to in BRIDGES.items() if any(table in to for table in group.tables)]
            tag = Field.of(group.position, Role.TABLE).spec.pica3
            items |= {Item(tag, each) for each in leads if any(each.digits.startswith(d) for d in digits)}
        return items

    def _missing(self, field: Field, given: dict[Item, Field]) -> Miss:
        tag, label = field.spec.pica3, field.spec.label._replace(en=field.spec.label.en.lower())
        beside = any(item.tag == tag for item in given)
        message = (
            _("{tag} ({label}) is needed once more.", tag=tag, label=label)
            if beside
            else _("{tag} ({label}) is missing.", tag=tag, label=label)
        )
        if field.spec.role in (Role.NUMBER, Role.BASE):
            return Miss(message, "einzelablage-6.double" if beside else _HOMES[field.spec.role])
        decisions = self.case.build().result().decisions if self.case.steps else ()
        reasons = (each.clause for each in decisions if each.subject == str(field))
        fallback = "groups.all" if decisions else self.clause
        return Miss(message, next((clause for clause in reasons if clause not in _PLAIN_REASONS), fallback))

    def _surplus(self, item: Item, field: Field, missing: dict[Item, Field], findings: list[Finding]) -> Miss:
        tag, notation = item
        message = _("{notation} does not belong in {tag}.", notation=notation, tag=tag)
        clause = self.clause
        if field.spec.role is Role.NUMBER:
            message = _("{notation} is not the right full number.", notation=notation)
            if any(each.explanation and each.explanation.verdict == "conflict" for each in findings):
                return Miss(message, _HOMES[Role.NUMBER])  # a slip in the digits, not another decision
        if role := next((each.spec.role for wanted, each in missing.items() if wanted.notation == notation), None):
            message = _("{notation} is needed, but not in {tag}.", notation=notation, tag=tag)
            clause = _HOMES.get(role, clause)
        found = (each.clause for each in findings if each.field == field and each.level != "info")
        return Miss(message, next(found, clause))

    def mark(self, answer: str) -> list[Miss]:
        """What the answer misses, if anything. Order, dashes, edition and a tolerated bridge do not count."""
        try:
            record, *__ = parse("\n".join(line for line in answer.splitlines() if line.strip()), format="pica3")
        except Error:
            return [_UNREADABLE]
        if record.problems or not record.fields:
            return [_UNREADABLE]
        findings = check(record, scheme=self.case.webdewey, level="info", ignore=_INDIFFERENT)
        if any(re.search(r"[0-9]\s+[0-9]{3}\b", field.content) for field in record.fields):
            return [_TWO_IN_ONE]
        if malformed := [Miss(each.message, each.clause) for each in findings if each.rule == "component-malformed"]:
            return malformed
        given, wanted = _items(record), _items(self.record)
        surplus = [item for item in given if item not in wanted and item not in self._tolerated()]
        missing = {item: field for item, field in wanted.items() if item not in given}
        misses = [self._surplus(item, given[item], missing, findings) for item in surplus]
        for item in surplus:  # a wrong value is one mistake, not one field too many and one too few
            meant = [each for each in missing if each.notation == item.notation]
            if meant := meant or [each for each in missing if each.tag == item.tag]:
                del missing[meant[0]]
        lacks = [self._missing(field, given) for field in missing.values()]
        lacks.sort(key=lambda miss: miss.clause != "groups.all")  # for each tag, the most special clause counts
        misses += sorted({miss.message: miss for miss in lacks}.values())
        broken = (each for each in findings if each.level == "error")
        return misses or [Miss(each.message, each.clause) for each in broken]


class Lesson(NamedTuple):
    title: Text
    introduction: Text
    example: Case
    exercises: tuple[Exercise, ...]


def _exercise(entry: dict[str, Any]) -> Exercise:
    given = case(entry["case"])
    solved = case(entry.get("solution", given.id))
    return Exercise(
        entry["kind"],
        given,
        solved.right or solved.input,
        entry.get("clause", given.clauses[0]),
        Text(**entry["task"]),
        tuple(Text(**hint) for hint in entry["hints"]),
        tuple(entry.get("optional", ())),
    )


@cache
def lessons() -> tuple[Lesson, ...]:
    """From corpus/course.toml, in their order."""
    return tuple(
        Lesson(
            Text(**entry["title"]),
            Text(**entry["introduction"]),
            case(entry["example"]),
            tuple(map(_exercise, entry["exercises"])),
        )
        for entry in load(resources.folder("corpus") / "course.toml")["lessons"]
    )


def read_progress(path: Path) -> set[str]:
    """The cases whose exercises are solved. None are if there is no such file yet."""
    try:
        data = json.loads(path.read_bytes())
        if data["version"] == PROGRESS_VERSION:
            return set(data["solved"])
    except FileNotFoundError:
        return set()
    except (OSError, ValueError, LookupError, TypeError):
        pass
    raise Error(
        _(
            "{path}: this is not a file of course progress in version {progress_version}",
            path=path,
            progress_version=PROGRESS_VERSION,
        )
    )


def write_progress(path: Path, solved: set[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open_output(path) as stream:
        stream.write(json.dumps({"version": PROGRESS_VERSION, "solved": sorted(solved)}, indent=1).encode())
