"""The likeliest ways to store a bare number. Nothing is suggested that `check` would warn of."""

from ..advice.knowledge import knowledge
from ..advice.lexicon import Lexicon
from ..advice.likelihood import weights
from ..checking import Checker
from ..dewey.groups import MOST_DIGITS, is_within_limits, read
from ..dewey.house import House
from ..notation import Number, pasted_number
from ..record import Group
from ..scheme import Scheme, edition_for
from ..text import Error, _
from .candidates import Candidate, Suggestions

LEAST_CONFIDENCE = 0.01


def _require_sound(number: Number) -> None:
    if not number.well_formed:
        raise Error(Number(number.text[:70]).complaint)
    if number != Number.from_digits(number.digits):
        raise Error(_("{number} ends in 0 after the point", number=number))
    if (count := len(number.digits)) > MOST_DIGITS:
        raise Error(_("{count} digits: the limit is {most_digits}", count=count, most_digits=MOST_DIGITS))


def suggest(
    number: str | Number,
    *,
    lexicon: Lexicon | None = None,
    scheme: Scheme | None = None,
    limit: int = 3,
    edition: str | None = None,
    position: int = 1,
    house: House | None = None,
) -> Suggestions:
    """The likeliest ways to store a number, best first. Raises `Error` if it is no Dewey number."""
    stated, number = pasted_number(str(number))
    _require_sound(number)
    known, edition = knowledge(scheme, lexicon, house), edition_for(stated or edition, scheme)
    checker = Checker(
        scheme=scheme, lexicon=lexicon, house=house, level="info", ignore=("group-unused", "edition-malformed")
    )
    candidates: list[Candidate] = []
    doubtful: list[Candidate] = []
    for bases, others, share, __ in known.guesses(number):
        group = Group.of(number.text, map(str, bases), *map(str, others), edition=edition, position=position)
        confidence = round(weights()["knowable"] * share, 3)
        if candidates and (confidence < LEAST_CONFIDENCE or len(candidates) >= limit):
            break
        findings = checker.judged(group) if is_within_limits(group) else None
        if findings is not None and all(each.level == "info" for each in findings):
            has_built_part = not group.is_bare and any(each.rule == "possibly-built" for each in findings)
            (doubtful if has_built_part else candidates).append(Candidate(group, confidence, read(group, known.table)))
    return Suggestions(number, candidates or doubtful[: max(limit, 1)])
