"""Which rules cannot find anything in a group. Most groups are sound, and one look spares them most rules.

A test runs the rules with and without these screens, and expects the same.
"""

import re

from ..advice.knowledge import POSSIBLY, Knowledge
from ..dewey.rows import looks_like
from ..dewey.verdict import is_exact
from ..guideline.no06_two_bases import UNMARKED
from ..record import Group, Record
from ..registry import NO_SCHEME
from .supply import Supply

_NUMBER_FIELD, _EDITION = re.compile("eaE?H?K?D?"), re.compile("DDC2[0-9][a-z]{3}")
_FORMS = {
    **dict.fromkeys([("01", "a"), ("02", "a")], re.compile(r"[0-9]{3}(\.[0-9]*[1-9])?")),
    **{("03", code): re.compile("0(?!0)[0-9]*[1-9]" if code == "f" else "[0-9]*[1-9]") for code in "fghijklm"},
}
_UNNAMED = re.compile("(?!(09|091|089|074|0222?)$|0905)")
_UNMARKED = re.compile("|".join(each.replace(".", "")[-4:] for each in UNMARKED))


def _is_regular(group: Group) -> bool:
    """A number with its edition, a base, and components, each well formed, once, and in a field of its own."""
    if not group.fields:
        return False
    (number, *others), notations = group.fields, group.bases + group.schedule + group.tables
    if (
        number.occurrence
        or number.typed
        or not _NUMBER_FIELD.fullmatch("".join([code for code, __ in number.subfields]))
    ):
        return False
    if not (_EDITION.fullmatch(number.subfields[0][1]) and _FORMS["01", "a"].fullmatch(number.subfields[1][1])):
        return False
    for field in others:
        form = len(field.subfields) == 1 and not field.typed and _FORMS.get((field.occurrence, field.subfields[0][0]))
        if not (form and form.fullmatch(field.subfields[0][1])):
            return False
    return bool(group.bases) and len({each.text for each in notations}) == len(notations)


def _has_plain_tables(group: Group) -> bool:
    """Its table numbers are places, or standard subdivisions that no section names."""
    for each in (each for each in group.tables if each.table != "T2"):
        if not (each.table == "T1" and _UNNAMED.match(each.text) and looks_like("T1", each.text)):
            return False
    return True


def _looks_plain(group: Group, known: Knowledge) -> bool:
    """No stored notation is known or thought to be built."""
    for each in group.bases + group.schedule + group.tables:
        if known.built(each).ground:
            return False
    return all(known.estimate(each)[1] < POSSIBLY for each in group.schedule + group.bases)


def screens(group: Group, supply: Supply) -> tuple[bool, ...]:
    """Which of the tests of `SPARED` hold."""
    path, known, kind, regular = supply.path, supply.known, supply.context.type, _is_regular(group)
    exact = regular and path is not None and not (path.left or group.bases[1:] or known.lexicon) and is_exact(path)
    digits = group.number.digits if group.number else ""
    knows_doubles = supply.context.has_scheme or known.table.house.entries or _UNMARKED.search(digits)
    return (
        regular,
        exact,
        group.position <= 3 and not supply.work.exhibition and kind is not None and kind[1:2] not in ("f", "d"),
        not group.tables or (exact and _has_plain_tables(group)),
        exact and not knows_doubles,
        exact and _looks_plain(group, known),
    )


SPARED = {
    "regular": """number-missing number-repeated number-malformed edition-missing edition-malformed group-too-large
        base-missing component-malformed span-stored final-zero typed-form subfield-repeated subfield-unknown
        add-table-stored component-repeated""",
    "exact": """component-missing digits-unexplained component-mismatch instruction-unknown base-mismatch zeros-wrong
        zeros-unusual subdivision-unusual base-unusual not-appended period-not-appended""",
    "an ordinary record": "group-unused record-type-unusual exhibition-form-missing",
    "plain tables": """people-unsplit bridge-stored bridge-alone subdivision-unknown entry-stored-as-table
        present-period-stored exhibition-place-missing collection-without-place""",
    "no double": "bases-unrelated double-missing double-undated",
    "nothing looks built": "probably-built possibly-built table-number-unsplit bridge-unsplit",
}
"""Each test, and the rules that are spared where it holds."""


def is_quiet(record: Record) -> bool:
    """No rule that judges a whole record can find anything in it."""
    return not (
        record.problems or record.plain or record.others[1:] or (record.groups and record.groups[0].position > 1)
    )


STILL_OPEN = {"double-missing": NO_SCHEME}
"""Spared, such a rule would have found nothing, but would not have been evaluated in full either."""
