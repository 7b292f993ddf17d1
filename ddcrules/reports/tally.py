"""What a run found, in counts and a few examples. Its size does not grow with the input."""

from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath
from typing import NamedTuple

from ..checking import Finding
from ..checking.finding import NotEvaluated
from ..dewey.house import House
from ..record import Group, Record
from ..registry import LEVELS, RULES, Level
from ..text import Lang, Text, _, printable

EXAMPLES = 3
"""How many findings of each rule are kept."""
KINDS = ("error", "warning", "question", "info")
NOUNS = {  # one, many
    "record": (_("record"), _("records")),
    "group": (_("group"), _("groups")),
    "finding": (_("finding"), _("findings")),
    "error": (_("error"), _("errors")),
    "warning": (_("warning"), _("warnings")),
    "info": (_("info"), _("infos")),
    "question": (_("question"), _("questions")),
    "asked": (_("group with a question"), _("groups with questions")),
}


def figure(count: int, lang: Lang) -> str:
    return f"{count:,}".replace(",", "." if lang == "de" else ",")


def counted(count: int, noun: str, lang: Lang) -> str:
    return f"{figure(count, lang)} {NOUNS[noun][count != 1].to(lang)}"


def short(file: str) -> str:
    """A file's name for a report that is passed on: an absolute path is cut to its last part."""
    return printable(PurePath(file).name if PurePath(file).anchor else file)


def _main_class(group: Group | None) -> str:
    digit = group.number.text[:1] if group and group.number else ""
    return digit if "0" <= digit <= "9" else ""


def group_of(record: Record, finding: Finding) -> Group | None:
    """The group in which a finding lies. MARC can have several in the last position."""
    position = finding.field and finding.field.spec.group
    groups = [group for group in record.groups if group.position == position]
    return next((group for group in groups if finding.field in group.fields), groups[0] if groups else None)


def kind_of(finding: Finding) -> str:
    """Its level, or `question`. That need not be its rule's."""
    return "question" if finding.is_question else finding.level


class Example(NamedTuple):
    file: str
    finding: Finding
    fields: str
    """The group in which it lies, as PICA3."""
    record: str
    """The record as PICA3, for a link to the workbench."""


class Tally:
    """Names with an underscore serve the batch runner and the report, and are not promised to programs."""

    def __init__(self, rules: Iterable[str] = (), quiet: Iterable[str] = (), house: House | None = None) -> None:
        self.rules = tuple(rules)
        """The names of the rules whose findings are listed."""
        self.records = 0
        self.unreadable = 0
        self.findings: Counter[str] = Counter()
        """How many there are of each rule."""
        self._found: Counter[tuple[str, str]] = Counter()
        """The same, by rule and kind."""
        self._levels = {each.name: each.level for each in house.rules} | dict(house.levels) if house else {}
        self._grounds: Counter[str] = Counter()
        """The groups that rest on rows of the table: on `confirmed` ones alone, or on `unconfirmed` ones."""
        self.not_evaluated: NotEvaluated = Counter()
        self.questions = 0
        """How many groups raise a question, whether the questions are listed or not."""
        self._quiet = tuple(quiet)
        """The rules whose questions are only counted."""
        self._unlisted: Counter[str] = Counter()
        self._known = 0
        """The findings that a baseline hid."""
        self._kinds: Counter[str] = Counter()
        """Records with `groups`, with only `plain` numbers, and with only `others` (5450)."""
        self._files: Counter[str] = Counter()
        self._failures: list[Text] = []
        self.unread: list[Text] = []
        """The files in folders and archives that could not be read, each named with the cause."""
        self._flagged = 0
        self._certain: Counter[str] = Counter()
        self._examples: dict[str, dict[Text, Example]] = {}
        self._cells: Counter[tuple[str, str, int | None]] = Counter()
        """By what is counted (`groups`, `flagged` groups, or findings of a kind), main class and year entered."""

    @property
    def groups(self) -> int:
        return sum(count for (what, *__), count in self._cells.items() if what == "groups")

    @property
    def records_with_groups(self) -> int:
        return self._kinds["groups"]

    @property
    def records_plain(self) -> int:
        """The records that have Dewey numbers, but no components."""
        return self._kinds["plain"]

    @property
    def records_without(self) -> int:
        """The readable records that have no Dewey number."""
        return self.records - self.unreadable - self.records_with_groups - self.records_plain

    def count(self, level: Level) -> int:
        """How many findings there are of a level."""
        if level not in LEVELS:
            raise ValueError(f"the level {level!r} is none of {LEVELS}")
        return sum(count for (__, kind), count in self._found.items() if kind.replace("question", "info") == level)

    def _note(self, file: str, record: Record, findings: list[Finding], unlisted: list[Finding]) -> None:
        year = record.entered.year if record.entered else None
        for group in record.groups:
            self._cells["groups", _main_class(group), year] += 1
        if record.groups or record.plain or record.others:
            self._kinds["groups" if record.groups else "plain" if record.plain else "others"] += 1
        if not findings and not unlisted:
            return
        self._unlisted.update(finding.rule for finding in unlisted)
        self.questions += len({id(group_of(record, each)) for each in findings + unlisted if each.is_question})
        self._flagged += bool(findings)
        flagged = {}
        for finding in findings:
            if within := group_of(record, finding):
                flagged[id(within)] = _main_class(within)
            self._cells[kind_of(finding), _main_class(within), year] += 1
            self.findings[finding.rule] += 1
            self._found[finding.rule, kind_of(finding)] += 1
            self._certain[finding.rule] += finding.certain
            if len(kept := self._examples.setdefault(finding.rule, {})) < EXAMPLES and finding.message not in kept:
                whole = str(record) + "\n1131 Ausstellungskatalog" * record.exhibition
                kept[finding.message] = Example(file, finding, str(within or finding.field or ""), whole)
        self._cells.update(("flagged", main_class, year) for main_class in flagged.values())

    def _add(self, later: "Tally") -> None:
        """Take in the summary of the records that follow."""
        for name, count in vars(later).items():
            if isinstance(count, Counter):
                getattr(self, name).update(count)
            elif isinstance(count, int):
                setattr(self, name, getattr(self, name) + count)
        for rule, examples in later._examples.items():
            kept = self._examples.setdefault(rule, {})
            kept.update([each for each in examples.items() if each[0] not in kept][: EXAMPLES - len(kept)])

    def _kind(self, rule: str, as_found: bool = True) -> str:
        """That of its gravest finding, or else its own."""
        level = self._levels.get(rule) or RULES[rule].level
        usual = "question" if level == "info" and RULES[rule].question else level
        return next((kind for kind in KINDS if self._found[rule, kind]), usual) if as_found else usual

    def _run(self) -> list[str]:
        """The kinds of the rules that were run: of the others, nothing is known."""
        kinds = {self._kind(rule, as_found=False) for rule in self.rules} | {kind for __, kind in self._found}
        return [kind for kind in KINDS if kind in kinds]

    def _asks(self) -> bool:
        """Whether any rule was run that can raise a question."""
        return any(RULES[rule].question for rule in self.rules + self._quiet)

    def _ranked(self) -> list[str]:
        """The rules with findings, the gravest and then the most frequent first."""
        return sorted(self.findings, key=lambda rule: (KINDS.index(self._kind(rule)), -self.findings[rule], rule))

    def _confirmed(self) -> Text | None:
        """How much of the verdict rests on what the library has looked up."""
        if not (groups := self._grounds.total()):
            return None
        count, share = Text(figure(groups, "en"), figure(groups, "de")), 100 * self._grounds["confirmed"] // groups
        return _(
            "groups that rest on the table: {count}, on its confirmed rows alone: {share}%", count=count, share=share
        )

    def _unchecked(self) -> Text | None:
        """Why nothing at all was checked, if that is so."""
        if not self.records:
            return _("the input holds no record")
        if self.records == self.unreadable:
            return _("no record could be read")
        if not self._kinds.total():
            return _("no record has a Dewey number or a notation in 5450")
        if not self.rules:
            return _("no rule was chosen")
        held_up: Counter[str] = Counter()
        for (rule, __), count in self.not_evaluated.items():
            held_up[rule] += count
        if self.groups and all(held_up[rule] >= self.groups for rule in self.rules):
            return _("none of the chosen rules could be evaluated")
        return None

    def _alarm(self) -> Text | None:
        """What a reader must know before taking “0 errors” for a verdict on any group."""
        if reason := self._unchecked():
            return _("Nothing was checked: {reason}.", reason=reason)
        if self.groups:
            return None
        if self.records_plain:
            return _("No components were checked, as no record has any: only the form of the plain numbers was.")
        return _("No Dewey number was checked, as no record has one: only field 5450 was.")
