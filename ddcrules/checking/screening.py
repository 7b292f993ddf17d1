"""Which rules cannot find anything in a group. Most groups are sound, and one look spares them most rules.

A test runs the rules with and without these screens, and expects the same.
"""

import re
from collections.abc import Callable

from ..advice.built_numbers import is_continued
from ..advice.knowledge import POSSIBLY
from ..dewey.explanation import Explanation
from ..dewey.rows import looks_like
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
_ENDS_OF_UNMARKED = [each.replace(".", "")[-4:] for each in UNMARKED]


def _is_regular(group: Group, supply: Supply) -> bool:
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


def _is_exact(group: Group, supply: Supply) -> bool:
    return isinstance(supply.reading, Explanation) and supply.reading.verdict == "exact" and not supply.known.lexicon


def _has_plain_tables(group: Group, supply: Supply) -> bool:
    """Its table numbers are places, or standard subdivisions that no section names."""
    for each in group.tables:
        if each.table != "T2" and not (
            each.table == "T1" and _UNNAMED.match(each.text) and looks_like("T1", each.text)
        ):
            return False
    return not group.tables or (isinstance(supply.reading, Explanation) and not supply.reading.unappended)


def _is_ordinary(group: Group, supply: Supply) -> bool:
    kind = supply.context.type
    return group.position <= 3 and not supply.work.exhibition and kind is not None and kind[1:2] not in ("f", "d")


def _looks_plain(group: Group, supply: Supply) -> bool:
    """No stored notation is known or thought to be built."""
    known = supply.known
    if not isinstance(supply.reading, Explanation) or supply.reading.doubts:
        return False
    for each in group.bases + group.schedule + group.tables:
        if known.built(each).ground or not each.well_formed:
            return False
    for each in group.schedule + tuple(base for base in group.bases if not is_continued(base, supply.reading)):
        if known.estimate(each)[1] >= POSSIBLY:
            return False
    return True


def _needs_no_double(group: Group, supply: Supply) -> bool:
    table = supply.known.table
    if (
        group.bases[1:]
        or supply.context.has_scheme
        or table.house.entries
        or not isinstance(supply.reading, Explanation)
    ):
        return False
    return not any(each in supply.reading.number.digits for each in _ENDS_OF_UNMARKED)


def _is_not_in_900(group: Group, supply: Supply) -> bool:
    return not (group.number and group.number.text.startswith("9"))


SCREENS: dict[Callable[[Group, Supply], bool], str] = {
    _is_regular: """number-missing number-repeated number-malformed edition-missing edition-malformed group-too-large
        base-missing component-malformed span-stored final-zero typed-form subfield-repeated subfield-unknown
        add-table-stored component-repeated""",
    _is_exact: """component-missing digits-unexplained component-mismatch instruction-unknown base-mismatch zeros-wrong
        zeros-unusual subdivision-unusual base-unusual not-appended period-not-appended""",
    _is_ordinary: "group-unused record-type-unusual exhibition-form-missing",
    _has_plain_tables: """people-unsplit bridge-stored bridge-alone subdivision-unknown
        entry-stored-as-table present-period-stored exhibition-place-missing collection-without-place""",
    _needs_no_double: "bases-unrelated double-missing double-undated",
    _is_not_in_900: "travel-period-current period-not-appended",
    _looks_plain: "probably-built possibly-built table-number-unsplit bridge-unsplit",
}
"""Each test, and the rules that are spared where it holds."""


def is_quiet(record: Record) -> bool:
    """No rule that judges a whole record can find anything in it."""
    return not (
        record.problems or record.plain or record.others[1:] or (record.groups and record.groups[0].position > 1)
    )


STILL_OPEN = {"double-missing": NO_SCHEME}
"""Spared, such a rule would have found nothing, but would not have been evaluated in full either."""
