"""Which rules cannot find anything in a group. Most groups are sound, and one look spares them most rules.

A test runs the rules with and without these screens, and expects the same.
"""

import re
from collections.abc import Callable

from ..advice.knowledge import POSSIBLY
from ..dewey.explanation import Explanation
from ..guideline.no06_two_bases import UNMARKED
from ..record import Group
from ..registry import NO_SCHEME
from .supply import Supply

_NUMBER = r"[0-9]{3}(?:\.[0-9]{0,40}[1-9])?"
_REGULAR = re.compile(
    rf"\n\$eDDC2[0-9][a-z]{{3}}\$a{_NUMBER}(?:\$E[^$\n]*)?(?:\$H[^$\n]*)?(?:\$K[^$\n]*)?(?:\$D[^$\n]*)?"
    rf"(?:\n01\$a{_NUMBER}){{1,2}}(?:\n02\$a{_NUMBER}|\n03\$(?:f0(?!0)|[g-m])[0-9]*[1-9]){{0,20}}"
)
_ENDS_OF_UNMARKED = [each.replace(".", "")[-4:] for each in UNMARKED]


def _is_regular(group: Group, supply: Supply) -> bool:
    """A number with its edition, a base, and components, each well formed and in a field of its own."""
    written = [
        f"\n{each.occurrence}{each.typed}" + "".join([f"${c}{v}" for c, v in each.subfields]) for each in group.fields
    ]
    text = "".join(written)
    in_step = text.count("$") == sum([len(each.subfields) for each in group.fields]) and text.count("\n") == len(
        written
    )
    return in_step and _REGULAR.fullmatch(text) is not None


def _is_exact(group: Group, supply: Supply) -> bool:
    return isinstance(supply.reading, Explanation) and supply.reading.verdict == "exact" and not supply.known.lexicon


def _has_no_tables(group: Group, supply: Supply) -> bool:
    return not group.tables


def _looks_plain(group: Group, supply: Supply) -> bool:
    """No stored notation is known or thought to be built."""
    known = supply.known
    if not isinstance(supply.reading, Explanation) or supply.reading.doubts:
        return False
    numbers = group.bases + group.schedule
    if any(known.built(each).ground for each in numbers + group.tables):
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
        add-table-stored""",
    _is_exact: """component-missing digits-unexplained component-mismatch instruction-unknown base-mismatch zeros-wrong
        zeros-unusual subdivision-unusual base-unusual not-appended period-not-appended""",
    _has_no_tables: """table-number-unsplit people-unsplit bridge-stored bridge-unsplit bridge-alone subdivision-unknown
        entry-stored-as-table present-period-stored exhibition-place-missing collection-without-place""",
    _needs_no_double: "bases-unrelated double-missing double-undated",
    _is_not_in_900: "travel-period-current period-not-appended",
    _looks_plain: "probably-built possibly-built table-number-unsplit bridge-unsplit",
}
"""Each test, and the rules that are spared where it holds."""
STILL_OPEN = {"double-missing": NO_SCHEME}
"""Spared, such a rule would have found nothing, but would not have been evaluated in full either."""
