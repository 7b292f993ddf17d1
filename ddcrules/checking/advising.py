"""Give a group's findings their repairs. Each is tried by all rules, and all findings agree on them."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from ..advice.repairs import Doubt, Proposal, is_for_the_book, proposals, why
from ..dewey.explanation import Explanation
from ..dewey.groups import explained, is_within_limits, placeable, without_base
from ..dewey.search import BudgetError
from ..guideline.no03_bridges import BRIDGES
from ..record import Changes, Group
from ..registry import RULES, TOO_HARD, Rule
from ..repair import Repair, changed, changes_between
from ..text import _
from .finding import Finding
from .judging import judge
from .supply import Context, Supply

MOST_ROUNDS = 8
"""Corrections that the rules state, one uncovering the next."""
APART = (
    "number-missing", "number-repeated", "edition-missing", "edition-malformed", "group-too-large", "group-unused",
    "add-table-stored",
)  # fmt: skip
"""What other notations would not mend. It gets no repair, and stands in the way of none."""
OF_THE_PARTS = (
    "probably-built", "possibly-built", "double-missing", "double-undated", "subfield-unknown", "subfield-repeated",
    "exhibition-place-missing", "collection-without-place",
)  # fmt: skip
"""Findings that do not put the digits in doubt. No slip is looked for."""
OF_THE_BOOK = "present-period-stored", "travel-period-current", "exhibition-form-missing", "stored-differently"
"""Questions that point to no slip."""


@cache
def group_rules() -> tuple[Rule, ...]:
    return tuple(rule for rule in RULES.values() if rule.subject is Group)


def _to_mend(findings: Sequence[Finding]) -> list[Finding]:
    """What is wrong first, then the questions. What is tolerated is left alone."""
    found = [each for each in findings if each.rule not in APART and (each.level != "info" or each.is_question)]
    return sorted(found, key=lambda each: each.level == "info")


def _doubt(mend: list[Finding], reading: object) -> Doubt:
    if {each.rule for each in mend} <= {*OF_THE_PARTS, *OF_THE_BOOK} and getattr(reading, "verdict", "") == "exact":
        return "parts"
    if mend[0].level != "info":
        return "wrong"
    if not isinstance(reading, Explanation) or reading.doubts or any(each.is_odd for each in reading.subdivisions):
        return "digits"
    if reading.unappended and set(reading.unappended) <= BRIDGES.keys():
        return "parts"
    return "appending" if reading.unappended and not reading.spare else "digits"


class Adviser:
    def __init__(self, group: Group, context: Context) -> None:
        self.group, self.context = group, context
        self._tried: dict[Group, tuple[list[Finding], bool]] = {}

    def trial(self, group: Group) -> tuple[list[Finding], bool]:
        """What is left to mend in a group, and whether its reading is exact."""
        if group not in self._tried:
            supply = Supply(group, self.context)
            is_exact = isinstance(supply.reading, Explanation) and supply.reading.verdict == "exact"
            self._tried[group] = _to_mend(judge(group_rules(), supply)[0]), is_exact
        return self._tried[group]

    def advised(self, findings: list[Finding], supply: Supply, rules: tuple[Rule, ...]) -> list[Finding]:
        """The findings of the chosen `rules`, with the repairs that all rules lead to."""
        group, mend = self.group, _to_mend(findings)
        if mend and rules != group_rules():
            mend = _to_mend(judge(group_rules(), supply)[0])
        can_search = is_within_limits(group) and supply.reading is not TOO_HARD
        stated, settled, certain = self._stated(mend) if can_search else (None, False, False)
        found: list[tuple[Group, Proposal]] = []
        if can_search and not settled and any(each.rule not in OF_THE_BOOK for each in mend):
            found = proposals(
                group,
                supply.path,
                stated,
                _doubt(mend, supply.reading),
                self.context.known,
                lambda g: self._left(g, mend),
            )
        if (reading := self._reread(supply.reading, [each for __, each in found])) is not supply.reading:
            assert isinstance(reading, Explanation)
            findings = judge(rules, Supply(group, self.context, reading))[0]
        missing = [each.field for each in findings if each.field and not each.field.subfields]
        offered = [
            (meant, why(each, group, self.context.known, supply.reading) if each.slips else mend[0].message)
            for meant, each in found
        ]
        offered += [(stated, mend[0].message)] if stated and settled else []
        repairs = tuple(Repair(meant, words, changes_between(group, meant, missing)) for meant, words in offered)
        open_ = is_for_the_book([each for __, each in found])
        return [self._with(each, repairs, certain, open_) for each in findings]

    def _stated(self, mend: list[Finding]) -> tuple[Group | None, bool, bool]:
        """The group after the corrections that the rules state, whether that settles it, and whether without judgement.

        It is settled if the documents alone lead to a group that is exact, and nothing is taken away.
        """
        group, settled, certain, is_exact = self.group, True, True, False
        for turn in range(MOST_ROUNDS):
            wrong = [each for each in mend if each.level != "info" or turn == 0]
            if not (first := next((each for each in wrong if each.fix is not None and each.field), None)):
                break
            group, certain = _applied(group, first), certain and first.certain
            settled = settled and not first.ours and (first.fix != () or not (first.field and first.field.subfields))
            mend, is_exact = self.trial(group)
        if group is self.group:
            return None, False, False
        settled = settled and is_exact and all(each.level == "info" for each in mend)
        return group, settled, settled and certain

    def _left(self, meant: Group, mend: list[Finding]) -> int | None:
        """A repair draws no warning. Where there were only questions, it settles one and raises none."""
        left = self.trial(meant)[0]
        asked, new = {each.rule for each in mend}, [each for each in left if each.rule not in OF_THE_BOOK]
        if any(each.level != "info" for each in left):
            return None
        is_worse = any(each.rule not in asked or each.rule == "present-period-stored" for each in left)
        if mend[0].level == "info" and (is_worse or len(left) >= len(mend)):
            return None
        return len(new)

    def _reread(self, reading: object, found: list[Proposal]) -> object:
        """A conflict is shown as the best repair sees it that keeps the number, so that the two agree."""
        group = self.group
        if not isinstance(reading, Explanation) or reading.verdict != "conflict":
            return reading
        keeping = [each.path for each in found[: None if reading.misfits or reading.wrong_base else 1]]
        paths = [each for each in keeping if each and each.digits == reading.number.digits]
        left = placeable(group)
        for path in sorted(paths, key=lambda path: path.base not in group.bases):
            steps = [
                s._replace(kind="guessed") if s.row and s.component not in (*left, None) else s for s in path.steps
            ]
            other = explained(group, path._replace(left=left, steps=tuple(steps)))
            if other.misfits or other.wrong_base:
                return reading if (other.segments, other.misfits) == (reading.segments, reading.misfits) else other
        with suppress(BudgetError):
            if reading.wrong_base:
                other = without_base(group, self.context.known.table)
                return replace(other, segments=tuple(each._replace(implied=None) for each in other.segments))
        return reading

    def _with(self, finding: Finding, repairs: tuple[Repair, ...], certain: bool, open_: bool) -> Finding:
        if finding.level == "info" and not finding.is_question and finding.fix is not None:
            left, is_exact = self.trial(meant := _applied(self.group, finding))  # it only mends how a field is typed
            repairs = (Repair(meant, finding.message, changes_between(self.group, meant, ())),)
            repairs, certain = repairs * all(each.level == "info" for each in left), finding.certain and is_exact
        elif not _to_mend([finding]) or finding.rule in OF_THE_BOOK:
            repairs = ()
        elif open_ and not finding.is_question:
            finding = replace(
                finding, message=_("{finding}. Only the book can tell which field is wrong", finding=finding.message)
            )
        return with_repairs(finding, repairs, certain and finding.certain)


def with_repairs(finding: Finding, repairs: tuple[Repair, ...], certain: bool) -> Finding:
    """`fix` is what the first repair makes of the finding's own field, and `also` the rest of it."""
    field = finding.field
    if not (repairs and field):
        return replace(finding, fix=None, certain=False)
    also = list(repairs[0].changes)
    own = next((each for each in also if each[0] == field), None)
    fix = also.pop(also.index(own))[1] if own else (field,) * bool(field.subfields)
    return replace(finding, fix=fix, also=tuple(also), certain=certain, repairs=repairs)


def _applied(group: Group, finding: Finding) -> Group:
    """A full number that is proposed for another field takes the place of the old one, and so does a base with it."""
    assert finding.field is not None
    new = finding.fix or ()
    above = {each.occurrence for each in new} & {"", "01"}
    others = [field for field in group.fields if field != finding.field] if "" in above else []
    changes: Changes = [(field, ()) for field in others if field.occurrence in above and finding.field.occurrence]
    return replace(group, fields=tuple(changed(group.fields, [*changes, (finding.field, new)])))


def moving(finding: Finding, groups: Sequence[Group]) -> Finding:
    """A missing component that was typed into a group without a number is moved, not added."""
    stray = [field for group in groups if not group.number for field in group.fields]
    if not (stray and finding.repairs):
        return finding
    repairs = []
    for repair in finding.repairs:
        added = Counter((f.occurrence, f.subfields) for old, new in repair.changes if not old.subfields for f in new)
        moved = [(field, ()) for field in stray if (field.occurrence, field.subfields) in added]
        repairs.append(repair._replace(changes=(*repair.changes, *moved)))
    return with_repairs(finding, tuple(repairs), finding.certain)
