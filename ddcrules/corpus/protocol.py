"""What a checker is asked and what it answers, ddcrules' own answer, and the tally. docs/corpus.md has the protocol."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from ..building.learn import learn
from ..checking import RULES, check
from ..formats import parse
from ..text import Error, Lang, Text, _, printable
from .cases import TIERS, Case, cases, facts, scheme_of
from .clauses import clauses
from .exporting import FORMS, input_as

Message = dict[str, Any]
AS_STORED = "original"
_SETTLED_BY = {"not-appended": ("standing_room",), "present-period-stored": ("reprint", "earlier_period")}
"""Questions of ddcrules, and the facts about a work with which the record is right."""


def requests(form: str = "pica3", tiers: Collection[str] = (), sections: Collection[str] = ()) -> list[Message]:
    """One for each of the chosen cases that the form can hold. None tells what is expected."""
    in_use = tuple(dict.fromkeys(case.section for case in cases().values()))
    for given, known in (([form], (*FORMS, AS_STORED)), (tiers, TIERS), (sections, in_use)):
        if unknown := [name for name in given if name not in known]:
            raise Error(_("“{name}” is none of {names}", name=unknown[0], names=", ".join(known)))
    found = [
        {
            "id": case.id,
            "format": form,
            "input": text,
            "scheme": None if case.scheme is None else facts(case.scheme),
            "situation": case.situation,
            "catalogue": case.catalogue,
        }
        for case in cases().values()
        if case.tier in (tiers or TIERS) and (not sections or case.section in sections)
        if (text := case.input if form == AS_STORED else input_as(case, form))
    ]
    if not found:
        raise Error(_("no case has this tier, section and form of input"))
    return found


def answer(request: Message) -> Message:
    """ddcrules' own answer: false for an error or a warning, null for a question that stays open, else true."""
    findings = check(
        parse(request["input"]),
        scheme=request["scheme"] and scheme_of(request["scheme"]),
        lexicon=learn(parse(request["catalogue"])) if request["catalogue"] else None,
        level="info",
    )
    faults = [
        {"clause": clause, "field": finding.field.spec.pica3 if finding.field else finding.origin[:4] or None}
        for finding in findings
        if finding.level != "info"
        for clause in RULES[finding.rule].clauses
    ]
    if faults:
        return {"valid": False, "faults": faults}
    questions = [finding.rule for finding in findings if finding.is_question]
    settled = all(any(map(request["situation"].get, _SETTLED_BY.get(rule, ()))) for rule in questions)
    return {"valid": settled or None}


def _shown(valid: bool | None, faults: list[Message]) -> str:
    named = dict.fromkeys(" ".join(filter(None, map(fault.get, ("clause", "field")))) for fault in faults)
    return json.dumps(valid) + (f" ({', '.join(named)})" if any(named) else "")


def _same(expected: Message, given: Message) -> bool:
    """What either leaves out is not compared, and a clause counts as the one that it repeats."""
    named = {fault.get("clause") or "" for fault in (expected, given)} - {""}
    meant = {(name in clauses() and clauses()[name].repeats) or name for name in named}
    return len(meant) == 1 and len({expected["field"], given.get("field")} - {None, ""}) < 2


class Outcome(NamedTuple):
    case: Case
    valid: bool | None
    faults: list[Message]

    @classmethod
    def of(cls, request: Message, given: Any) -> "Outcome":
        """Raises `Error` if what was given is no answer to this request."""
        problem = None
        if not isinstance(given, dict) or not isinstance(given.get("valid", ""), bool | None):
            problem = _("an answer is a JSON object whose “valid” is true, false or null")
        elif given.get("id", request["id"]) != request["id"]:
            problem = _("the answer has another id; answers come in the order of the requests")
        elif not isinstance(faults := given.get("faults") or [], list) or not all(
            isinstance(fault, dict) and all(isinstance(fault.get(key), str | None) for key in ("clause", "field"))
            for fault in faults
        ):
            problem = _("“faults” is a list of objects whose “clause” and “field” are strings")
        if problem:
            got = json.dumps(given, ensure_ascii=False, default=repr, skipkeys=True)[:200]
            raise Error(_("case {name}: {problem}: {got}", name=request["id"], problem=problem, got=got))
        return cls(cases()[request["id"]], given["valid"], faults)

    @property
    def passed(self) -> bool:
        if self.case.valid is None:
            return self.valid is not False
        if self.valid is False and self.faults:
            return any(_same(expected, given) for expected in self.case.faults for given in self.faults)
        return self.valid is self.case.valid

    @property
    def clauses(self) -> list[str]:
        """Those that the case shows, and the one that it breaks."""
        return list(dict.fromkeys([*self.case.clauses, *(str(fault["clause"]) for fault in self.case.faults[:1])]))

    def as_dict(self) -> Message:
        case = self.case
        head = {"id": case.id, "tier": case.tier, "clauses": self.clauses, "passed": self.passed}
        expected = {"valid": case.valid, "faults": case.faults}
        return head | {"expected": expected, "got": {"valid": self.valid, "faults": self.faults}, "gap": case.gap}

    def line(self, lang: Lang) -> str:
        expected, got = _shown(self.case.valid, self.case.faults[:1]), _shown(self.valid, self.faults)
        text = _("failed {name}: expected {expected}, got {got}", name=self.case.id, expected=expected, got=got)
        return printable(text.to(lang) + (f" [{_('a known gap of ddcrules').to(lang)}]" if self.case.gap else ""))


class Report(list[Outcome]):
    """The outcome of each case."""

    @property
    def failed(self) -> list[str]:
        return [outcome.case.id for outcome in self if not outcome.passed]

    def totals(self, lang: Lang = "en") -> str:
        """By what is expected, since a checker that lets everything pass gets half of all cases right."""
        kinds = [
            (_("Faulty records found"), [each for each in self if each.case.valid is False]),
            (_("Right records accepted"), [each for each in self if each.case.valid]),
            (_("Open cases not rejected"), [each for each in self if each.case.valid is None]),
            (_("Cases passed"), self),
        ]
        return "\n".join(
            _("{what}: {passed} of {total}", what=what, passed=sum(e.passed for e in some), total=len(some)).to(lang)
            for what, some in kinds
            if some
        )

    def text(self, lang: Lang = "en") -> str:
        """The failures, the cases passed by clause and tier, and the totals."""
        tiers = [tier for tier in TIERS if any(outcome.case.tier == tier for outcome in self)]
        counts = Counter((name, each.case.tier, each.passed) for each in self for name in (*each.clauses, ""))

        def row(label: Text | str, cells: Iterable[str]) -> str:
            return f"{label if isinstance(label, str) else label.to(lang):<26}" + "".join(f"{c:>10}" for c in cells)

        def cell(name: str, tier: str) -> str:
            passed, failed = counts[name, tier, True], counts[name, tier, False]
            return f"{passed}/{passed + failed}{' !' if failed else '  '}" if passed + failed else ""

        table = [row(_("Clause"), (f"{tier}  " for tier in tiers))]
        table += [row(name, cells) for name in clauses() if any(cells := [cell(name, tier) for tier in tiers])]
        table += [row(_("All cases"), (cell("", tier) for tier in tiers))]
        parts = [each.line(lang) for each in self if not each.passed], map(str.rstrip, table), [self.totals(lang)]
        return "\n\n".join(filter(None, map("\n".join, parts)))

    def __repr__(self) -> str:
        return self.text()


def conform(
    checker: Callable[[Message], Message],
    *,
    form: str = "pica3",
    tiers: Collection[str] = (),
    sections: Collection[str] = (),
) -> Report:
    """`ddcrules conform` for a function from a request to its answer."""
    return Report(Outcome.of(request, checker(request)) for request in requests(form, tiers, sections))
