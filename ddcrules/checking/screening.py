"""Which rules cannot find anything in a group. Most groups are sound, and one look spares them most rules.

A test runs the rules with and without these screens, and expects the same.
"""

import re
from collections.abc import Callable

from ..advice.built_numbers import is_continued
from ..advice.knowledge import POSSIBLY
from ..dewey.explanation import Explanation
from ..guideline.no06_two_bases import UNMARKED
from ..record import Group, Record
from ..registry import NO_SCHEME
from .supply import Supply

_NUMBER_FIELD, _EDITION = re.compile("eaE?H?K?D?"), re.compile("DDC2[0-9][a-z]{3}")
_FORMS = {
    **dict.fromkeys([("01", "a"), ("02", "a")], re.compile(r"[0-9]{3}(\.[0-9]*[1-9])?")),
    **{("03", code): re.compile("0(?!0)[0-9]*[1-9]" if code == "f" else "[0-9]*[1-9]") for code in "fghijklm"},
}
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


def _has_no_tables(group: Group, supply: Supply) -> bool:
    return not group.tables


def _looks_plain(group: Group, supply: Supply) -> bool:
    """No stored notation is known or thought to be built."""
    known = supply.known
    if not isinstance(supply.reading, Explanation) or supply.reading.doubts:
        return False
    numbers = group.schedule + tuple(each for each in group.bases if not is_continued(each, supply.reading))
    if any(known.built(each).ground for each in group.bases + group.schedule + group.tables):
        return False
    return all(each.well_formed and known.estimate(each)[1] < POSSIBLY for each in numbers)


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
    _has_no_tables: """table-number-unsplit people-unsplit bridge-stored bridge-unsplit bridge-alone subdivision-unknown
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
