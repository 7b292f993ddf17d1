"""Run the rules on records, and keep count of what could not be evaluated."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import cast, get_args

from ..advice.knowledge import knowledge
from ..advice.lexicon import Lexicon
from ..dewey.explanation import Explanation
from ..dewey.house import House
from ..record import Group, Record, Records, records_of
from ..registry import LEVELS, NO_YEAR, RULES, Level, Rule, Work
from ..scheme import Scheme
from ..search import find
from ..text import Error, _
from .advising import Adviser, moving
from .finding import Finding, Findings, NotEvaluated
from .judging import Undecideds, judge
from .screening import is_quiet
from .supply import Context, Subject, Supply

CACHE = 8192
"""How many distinct groups and 5450 fields a checker remembers its judgement of."""


Outcome = tuple[list[Finding], Undecideds, str]
"""With the findings and what is undecided, what the rows of a group's reading rest on."""


def named(name: str) -> Rule:
    if name not in RULES:
        from difflib import get_close_matches

        like = "".join(f" ({match}?)" for match in get_close_matches(name, RULES, 1))
        raise Error(_("there is no rule “{name}”{like}", name=name, like=like))
    return RULES[name]


class Checker:
    """The rules down to `level`, or those that `select` names whatever their level, without those of `ignore`.

    Findings of the `quiet` rules are only counted by the caller, so no repairs are looked for on their account.
    """

    def __init__(
        self,
        *,
        scheme: Scheme | None = None,
        lexicon: Lexicon | None = None,
        level: Level = "warning",
        select: Iterable[str] = (),
        ignore: Iterable[str] = (),
        house: House | None = None,
        quiet: Iterable[str] = (),
    ) -> None:
        if level not in LEVELS:
            raise Error(_("the level “{level}” is none of {levels}", level=level, levels=LEVELS))
        self.scheme, self.lexicon, self.house = scheme, lexicon, house
        self._known, self._without_scheme = knowledge(scheme, lexicon, house), knowledge(None, lexicon, house)
        own = self._known.table.house
        self._levels = cast("dict[str, Level]", {each.name: each.level for each in own.rules} | dict(own.levels))
        levels = {name: rule.level for name, rule in RULES.items()} | self._levels
        chosen, ignored = ({names} if isinstance(names, str) else set(names) for names in (select, ignore))
        for name in (chosen | ignored) - levels.keys():
            named(name)
        chosen = (chosen or {name for name in levels if LEVELS.index(levels[name]) <= LEVELS.index(level)}) - ignored
        self._quiet = frozenset(quiet)
        self._lowest = LEVELS.index("info" if select else level)
        self.rules = [RULES[name] for name in levels if name in chosen]
        self._house_rules = [each for each in own.rules if each.name in chosen]
        ours = [rule for rule in self.rules if rule.name in RULES]
        self._of = {kind: tuple(rule for rule in ours if rule.subject is kind) for kind in get_args(Subject)}
        self._days = sorted({date.min, *(rule.since for rule in RULES.values() if rule.since)}, reverse=True)
        self._remembered = lru_cache(CACHE)(self._judge)
        self._undecided: Counter[Undecideds] = Counter()
        self._grounds: Counter[str] = Counter()

    def _judge(self, subject: Subject, context: Context) -> Outcome:
        rules, supply = self._of[type(subject)], Supply(subject, self._for(subject, context))
        findings, undecided = judge(rules, supply)
        ground = self._ground(supply, bool(findings))
        if not findings:
            return findings, undecided, ground
        if all(each.rule in self._quiet for each in findings):
            findings = [replace(each, fix=None) for each in findings]
        elif isinstance(subject, Group):
            findings = Adviser(subject, supply.context).advised(findings, supply, rules)
            wrong = [each for each in findings if each.level != "info" and not RULES[each.rule].since]
            findings = [each for each in findings if not _waits(each, wrong)]
        findings = [
            replace(each, level=self._levels[each.rule]) if each.rule in self._levels else each for each in findings
        ]
        return [each for each in findings if LEVELS.index(each.level) <= self._lowest], undecided, ground

    def _ground(self, supply: Supply, has_findings: bool) -> str:
        if supply.path and not has_findings and not (self.house and self.house.rows):
            return "unconfirmed" if any(step.row for step in supply.path.steps) else ""
        rows = supply.reading.rows + supply.reading.against if isinstance(supply.reading, Explanation) else ()
        return "" if not rows else "confirmed" if all(row.ground == "confirmed" for row in rows) else "unconfirmed"

    def _for(self, subject: Subject, context: Context) -> Context:
        """An export says nothing of a number of another edition."""
        is_other = self.scheme and isinstance(subject, Group) and not self.scheme.covers(subject.edition)
        return context._replace(known=self._without_scheme) if is_other else context

    def check(self, record: Record) -> list[Finding]:
        """The findings of one record: first the record's own, then group by group."""
        entered = record.entered and next(day for day in self._days if day <= record.entered)
        context = Context(self._known, self.scheme is not None, record.type, Work(record.exhibition), entered)
        findings, undecided, __ = ([], (), "") if is_quiet(record) else self._judge(record, context)
        for subject in record.groups + record.others:
            found, open_, ground = self._remembered(subject, context)
            # Few rules ask for the year, so a group is remembered without it unless one has.
            if NO_YEAR.reason in [why for __, why in open_] and (record.year or "")[:4].isdecimal():
                found, open_, ground = self._remembered(subject, context._replace(year=int((record.year or "")[:4])))
            findings, undecided = findings + found, undecided + open_
            if ground:
                self._grounds[ground] += 1
        for rule in (each for each in self._house_rules if any(find(each.query, record))):
            findings.append(Finding("", rule.name, self._levels[rule.name], "house.rule", rule.message, ground="house"))
        self._undecided[undecided] += 1
        return [_in(record, finding) for finding in findings]

    def judged(self, group: Group) -> list[Finding]:
        """A group's findings without their repairs, which is quicker than `check`."""
        supply = Supply(group, self._for(group, Context(self._known, self.scheme is not None)))
        return [
            replace(each, level=self._levels.get(each.rule, each.level)) for each in judge(self._of[Group], supply)[0]
        ]

    def take_grounds(self) -> Counter[str]:
        """How many groups since this was last asked rest on `confirmed` rows alone, and how many on `unconfirmed`."""
        counts, self._grounds = self._grounds, Counter()
        return counts

    def take_not_evaluated(self) -> NotEvaluated:
        """What could not be evaluated since this was last asked."""
        counts: NotEvaluated = Counter()
        for pairs, count in self._undecided.items():
            for pair in pairs:
                counts[pair] += count
        self._undecided.clear()
        return counts


def _waits(finding: Finding, wrong: list[Finding]) -> bool:
    """A question about a field, or about the digits, waits until what is wrong with them is mended."""
    of_digits = (Explanation, False) in RULES[finding.rule].needs
    return finding.is_question and any(
        each.field == finding.field or (of_digits and each.explanation) for each in wrong
    )


def _in(record: Record, finding: Finding) -> Finding:
    """A remembered finding, for this record."""
    field, origin = finding.field, finding.origin
    if field and not field.subfields and (beside := [each.origin for each in record.fields if each.origin]):
        origin = field.origin or (field.spec.marc if beside[0].isdigit() else beside[0])  # where it would stand
    return replace(moving(finding, record.groups), record=record.name, origin=origin)


def check(
    subject: Records,
    *,
    scheme: Scheme | None = None,
    lexicon: Lexicon | None = None,
    level: Level = "warning",
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    house: House | None = None,
) -> Findings:
    """The findings of a group, a record or many records: warnings and errors, or with `level="info"` all.

    `select` runs only the named rules, and `ignore` leaves some out. The list's `not_evaluated` counts the rules
    that lacked a scheme, a date or a record type.
    """
    checker = Checker(scheme=scheme, lexicon=lexicon, level=level, select=select, ignore=ignore, house=house)
    found = [finding for record in records_of(subject) for finding in checker.check(record)]
    return Findings(found, checker.take_not_evaluated(), asked=any(rule.question for rule in checker.rules))
