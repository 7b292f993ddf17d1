"""Run the rules on records, and keep count of what could not be evaluated."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cache, lru_cache, partial
from itertools import compress
from typing import NamedTuple, get_args

from ..building.explain import is_within_limits
from ..dewey.explanation import Explanation
from ..dewey.lexicon import Lexicon, require_lexicon
from ..record import Group, Record, Records, records_of
from ..registry import FOREIGN, ILL_FORMED, LEVELS, NO_DATE, NO_YEAR, RULES, Fault, Level, Rule, Undecided, Work
from ..scheme import Scheme, require_scheme
from ..text import Error, Text, _
from .finding import Finding, Findings, NotEvaluated
from .proposals import moving, settled
from .screening import SCREENS, STILL_OPEN
from .supply import SUPPLIED, Context, Subject, Supply, located

CACHE = 8192
"""How many distinct groups and 5450 fields a checker remembers its judgement of."""

Undecideds = tuple[tuple[str, Text], ...]
"""Rules that could not be evaluated, each with the reason."""


class Outcome(NamedTuple):
    faults: tuple[tuple[Rule, Finding], ...]
    undecided: Undecideds


def named(name: str) -> Rule:
    if name not in RULES:
        from difflib import get_close_matches

        like = "".join(f" ({match}?)" for match in get_close_matches(name, RULES, 1))
        raise Error(_("there is no rule “{name}”{like}", name=name, like=like))
    return RULES[name]


class Checker:
    """The rules down to `level`, or those that `select` names whatever their level, without those of `ignore`."""

    def __init__(
        self,
        *,
        scheme: Scheme | None = None,
        lexicon: Lexicon | None = None,
        level: Level = "warning",
        select: Iterable[str] = (),
        ignore: Iterable[str] = (),
    ) -> None:
        if level not in LEVELS:
            raise Error(_("the level “{level}” is none of {levels}", level=level, levels=LEVELS))
        require_scheme(scheme)
        require_lexicon(lexicon)
        chosen, ignored = (set(map(named, [names] if isinstance(names, str) else names)) for names in (select, ignore))
        chosen = chosen or {rule for rule in RULES.values() if LEVELS.index(rule.level) <= LEVELS.index(level)}
        self.scheme, self.lexicon = scheme, lexicon
        self.rules = [rule for rule in RULES.values() if rule in chosen - ignored]
        self._of = {kind: tuple(rule for rule in self.rules if rule.subject is kind) for kind in get_args(Subject)}
        self._remembered = lru_cache(CACHE)(self._judge)
        self._undecided: Counter[Undecideds] = Counter()

    def _judge(self, subject: Subject, context: Context) -> Outcome:
        faults, undecided = _faults(self._of[type(subject)], Supply(subject, context))
        if faults and isinstance(subject, Group):
            wrong = [finding for rule, finding in faults if rule.level != "info" and not rule.since]
            faults = [(rule, finding) for rule, finding in faults if not _waits(rule, finding, wrong)]
            findings, judge = [finding for __, finding in faults], partial(_wrong, context=context)
            faults = [(rule, settled(finding, subject, findings, judge)) for rule, finding in faults]
        return Outcome(tuple(faults), undecided)

    def _binds(self, rule: Rule, entered: date | None) -> bool:
        if rule.undated or not rule.since:
            return not (rule.undated and entered)
        if entered is None:
            self._undecided[((rule.name, NO_DATE.reason),)] += 1
        return entered is not None and entered >= rule.since

    def check(self, record: Record) -> list[Finding]:
        """The findings of one record: first the record's own, then group by group."""
        context = Context(self.scheme, self.lexicon, record.type, Work(record.exhibition, bool(record.entered)))
        faults, undecided = self._judge(record, context)
        for subject in record.groups + record.others:
            outcome = self._remembered(subject, context)
            # Few rules ask for the year, so a group is remembered without it unless one has.
            if any(why is NO_YEAR.reason for __, why in outcome.undecided) and (record.year or "")[:4].isdecimal():
                outcome = self._remembered(subject, context._replace(year=int((record.year or "")[:4])))
            faults, undecided = faults + outcome.faults, undecided + outcome.undecided
        self._undecided[undecided] += 1
        return [_in(record, finding) for rule, finding in faults if self._binds(rule, record.entered)]

    def take_not_evaluated(self) -> NotEvaluated:
        """What could not be evaluated since this was last asked."""
        counts: NotEvaluated = Counter()
        for pairs, count in self._undecided.items():
            for pair in pairs:
                counts[pair] += count
        self._undecided.clear()
        return counts


@cache
def _line_up(
    rules: tuple[Rule, ...], screened: tuple[bool, ...], foreign: bool, lacking: tuple[tuple[type, Undecided], ...]
) -> tuple[list[Rule], Undecideds]:
    """The rules that have work to do on such a group, and why others cannot be evaluated."""
    spared = " ".join(compress(SCREENS.values(), screened)).split()
    able, undecided = [], []
    for rule in rules:
        reasons = [FOREIGN] * (foreign and not rule.universal)
        reasons += [why for kind, why in lacking if (kind, False) in rule.needs or kind is rule.subject]
        if reasons and rule.name != "group-too-large":
            undecided.append((rule.name, reasons[0].reason))
        elif rule.name not in spared:
            able.append(rule)
        elif rule.name in STILL_OPEN:
            undecided.append((rule.name, STILL_OPEN[rule.name].reason))
    return able, tuple(undecided)


def _faults(rules: tuple[Rule, ...], supply: Supply) -> tuple[list[tuple[Rule, Finding]], Undecideds]:
    subject = supply.subject
    if not isinstance(subject, Group):
        able, undecided = list(rules), Undecideds()
    elif is_within_limits(subject):
        screened = tuple([screen(subject, supply) for screen in SCREENS])
        able, undecided = _line_up(rules, screened, subject.foreign, supply.lacking)
    else:
        able, undecided = _line_up(rules, (), subject.foreign, ((Group, ILL_FORMED),))
    faults = []
    for rule in able:
        for result in _run(rule, supply):
            if isinstance(result, Fault):
                faults.append((rule, _finding(rule, result, subject)))
            elif (rule.name, result.reason) not in undecided:
                undecided += ((rule.name, result.reason),)
    return faults, undecided


def _waits(rule: Rule, finding: Finding, wrong: list[Finding]) -> bool:
    """A question about a field, or about the digits, waits until what is wrong with them is mended."""
    of_digits = (Explanation, False) in rule.needs
    return rule.question and any(each.field == finding.field or (of_digits and each.explanation) for each in wrong)


def _wrong(group: Group, context: Context) -> tuple[list[Finding], bool]:
    """What a proposal is tried by: all rules above `info`, whichever were chosen."""
    supply = Supply(group, context)
    faults, __ = _faults(
        tuple(rule for rule in RULES.values() if rule.subject is Group and rule.level != "info"), supply
    )
    exact = isinstance(supply.reading, Explanation) and supply.reading.verdict == "exact"
    return [finding for rule, finding in faults if not rule.since], exact


def _run(rule: Rule, supply: Supply) -> Iterable[Fault | Undecided]:
    """Call a rule with what it asks for, or say what is lacking."""
    if rule.only and not rule.only(supply.subject):
        return ()
    arguments = []
    for kind, optional in rule.needs:
        value = getattr(supply, SUPPLIED[kind])
        if type(value) is Undecided:
            if not optional:
                return [value]
            value = None
        arguments.append(value)
    return rule.function(*arguments)


def _finding(rule: Rule, fault: Fault, subject: Subject) -> Finding:
    field, fix = located(fault, subject)
    origin = (field and field.origin) or fault.origin
    return Finding(
        "",
        rule.name,
        rule.level,
        rule.clauses[0],
        fault.message,
        field,
        origin,
        fix,
        fault.certain,
        fault.explanation,
        ground=fault.ground,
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
) -> Findings:
    """The findings of a group, a record or many records: warnings and errors, or with `level="info"` all.

    `select` runs only the named rules, and `ignore` leaves some out. The list's `not_evaluated` counts the rules
    that lacked a scheme, a date or a record type.
    """
    checker = Checker(scheme=scheme, lexicon=lexicon, level=level, select=select, ignore=ignore)
    found = [finding for record in records_of(subject) for finding in checker.check(record)]
    return Findings(found, checker.take_not_evaluated(), asked=any(rule.question for rule in checker.rules))
