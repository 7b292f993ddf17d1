"""The three outcomes of a check, and what it could not look at, in a cataloguer's words."""

from collections.abc import Sequence
from typing import Literal

from ..checking.finding import Finding, Findings, NotEvaluated
from ..registry import (
    FOREIGN,
    ILL_FORMED,
    NO_DATE,
    NO_LEXICON,
    NO_SCHEME,
    NO_TYPE,
    NO_YEAR,
    NOT_COVERED,
    OTHER_EDITION,
    RULES,
)
from ..text import Text, _, verbatim

Outcome = Literal["wrong", "open", "right"]
"""Red, amber and green. workbench.css has a class for each."""

_UNSEEN = {
    NO_SCHEME.reason: _("whether WebDewey has these notations, and with which symbol (please look them up)"),
    OTHER_EDITION.reason: _("whether WebDewey has these notations (your export is of another edition)"),
    NOT_COVERED.reason: _("notations that are not in your WebDewey export"),
    NO_DATE.reason: _("rules that bind only from March 2015 (the date of entry is missing)"),
    NO_TYPE.reason: _("whether the record type allows the fields (0500 is missing)"),
    NO_YEAR.reason: _("whether a period is the present one (1100 is missing)"),
    NO_LEXICON.reason: _("how your catalogue stores them elsewhere"),
    FOREIGN.reason: _("notations that were not stored by DNB's rules"),
    ILL_FORMED.reason: _("whether the digits fit the components (a notation is missing, ill-formed or too long)"),
}


def outcome(findings: Sequence[Finding], not_evaluated: NotEvaluated | None = None) -> Outcome:
    """What is tolerated is right. What could not be judged at all is not."""
    if any(each.level != "info" for each in findings):
        return "wrong"
    unjudged = any(reason in (FOREIGN.reason, ILL_FORMED.reason) for __, reason in not_evaluated or ())
    return "open" if unjudged or any(each.is_question for each in findings) else "right"


def verdict(findings: Findings, whole: bool = True) -> tuple[Outcome, Text]:
    """Fields are never called right unless the `whole` of what was typed has been checked."""
    kind = outcome(findings, findings.not_evaluated)
    if kind == "wrong":
        certain = any(each.level == "error" for each in findings)
        return kind, _("This is stored wrongly.") if certain else _("This is very probably stored wrongly.")
    if kind == "open" and any(each.is_question for each in findings) and whole:
        return kind, _("This may be right. Please look up what is asked below.")
    if kind == "open" or not whole:
        return "open", _("Not everything could be judged.")
    return kind, _("Nothing to correct. What follows is tolerated.") if findings else _("No findings.")


def unseen(not_evaluated: NotEvaluated) -> Text | None:
    """One sentence for all that was not evaluated."""
    parts = dict.fromkeys(
        _UNSEEN.get(reason) or _("“{title}” ({reason})", title=RULES[rule].title, reason=reason)
        for rule, reason in sorted(not_evaluated, key=lambda pair: pair[1] != NO_SCHEME.reason)
    )
    return _("Not checked: {what}.", what=verbatim("; ").join(parts)) if parts else None
