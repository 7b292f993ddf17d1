"""What a checker is asked and what it answers, ddcrules' own answer, and the tally. docs/corpus.md has the protocol."""

import json
from collections.abc import Callable, Collection
from hashlib import sha256
from typing import Any, NamedTuple

from .. import render
from ..building.learn import learn
from ..checking import RULES, check
from ..formats import parse
from ..text import Error, Lang, _
from .cases import TIERS, Case, case, cases, scheme_of
from .clauses import clauses
from .exporting import FORMS, input_as

Message = dict[str, Any]
Names = Collection[str]
Answering = Callable[[Message], Message]
AS_STORED = "original"
TEMPLATE = "corpus/report.txt"
_SETTLED_BY = {"not-appended": ("standing_room",), "present-period-stored": ("reprint", "earlier_period")}
"""Questions of ddcrules, and the facts about a work with which the record is right."""


def opaque(name: str) -> str:
    """The id of a case in a blind test. It is the same in every run, so that answers can be scored later."""
    return sha256(name.encode()).hexdigest()[:10]


def requests(
    form: str = "pica3", tiers: Names = (), sections: Names = (), ids: Names = (), blind: bool = False
) -> list[tuple[Case, Message]]:
    """One for each of the chosen cases that the form can hold. None tells what is expected."""
    in_use = tuple(dict.fromkeys(each.section for each in cases().values()))
    for given, known in (([form], (*FORMS, AS_STORED)), (tiers, TIERS), (sections, in_use)):
        if unknown := [name for name in given if name not in known]:
            raise Error(_("“{name}” is none of {names}", name=unknown[0], names=", ".join(known)))
    revealed = {opaque(name): name for name in cases()}
    found = [
        (each, {"id": opaque(each.id) if blind else each.id, "format": form, "input": text, **each.given})
        for each in [case(revealed.get(name, name)) for name in dict.fromkeys(ids)] or cases().values()
        if each.tier in (tiers or TIERS) and each.section in (sections or in_use)
        if (text := each.input if form == AS_STORED else input_as(each, form))
    ]
    if not found:
        raise Error(_("no case has this tier, section and form of input"))
    return sorted(found, key=lambda pair: pair[1]["id"]) if blind else found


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


def _same(expected: Message, given: Message) -> bool:
    """What either leaves out is not compared, and a clause counts as the one that it repeats."""
    named = {fault.get("clause") or "" for fault in (expected, given)} - {""}
    meant = {(name in clauses() and clauses()[name].repeats) or name for name in named}
    return len(meant) == 1 and len({expected["field"], given.get("field")} - {None, ""}) < 2


class Outcome(NamedTuple):
    case: Case
    input: str
    valid: bool | None
    faults: list[Message]

    @classmethod
    def of(cls, case: Case, request: Message, given: Any) -> "Outcome":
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
        return cls(case, request["input"], given["valid"], faults)

    @property
    def passed(self) -> bool:
        if self.case.valid is None:
            return self.valid is not False
        if self.valid is False and self.faults:
            return any(_same(expected, given) for expected in self.case.faults for given in self.faults)
        return self.valid is self.case.valid

    def as_dict(self, lang: Lang = "en") -> Message:
        case = self.case
        head = {"id": case.id, "tier": case.tier, "clauses": case.counted_under, "passed": self.passed}
        expected, got = ({"valid": each.valid, "faults": each.faults} for each in (case, self))
        reason = render.html(TEMPLATE, "reason", lang, case)
        why = {"input": self.input, "clause": case.clause.id, "reason": reason, "page": case.clause.section.notebook}
        return head | {"expected": expected, "got": got, "gap": case.gap} | why


class Report(list[Outcome]):
    """The outcome of each case."""

    @property
    def failed(self) -> list[str]:
        return [outcome.case.id for outcome in self if not outcome.passed]

    def totals(self, lang: Lang = "en") -> str:
        return render.html(TEMPLATE, "totals", lang, self)

    def text(self, lang: Lang = "en", every: bool = False) -> str:
        """The failures (or `every` case) with their reasons, the cases passed by clause and tier, and the totals."""
        return render.html(TEMPLATE, "report", lang, self, every, TIERS, clauses())

    def __repr__(self) -> str:
        return self.text()


def conform(
    checker: Answering, *, form: str = "pica3", tiers: Names = (), sections: Names = (), ids: Names = ()
) -> Report:
    """`ddcrules conform` for a function from a request to its answer."""
    return Report(Outcome.of(each, request, checker(request)) for each, request in requests(form, tiers, sections, ids))
