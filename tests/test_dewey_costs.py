"""For each named cost, a number with two readings, of which the reason given in costs.py picks one."""

import pytest
from invented import group, only, strip, table

from ddcrules import Error, explain

ENTRIES = [f"to {to}, entries {n}" for n, to in enumerate(["515.35", "515.351", "515.3512", "515.35123"], 1)]
PLACE_OR_PEOPLE = "to 515.35, add T2", "to 515.35, add T5"

DECIDED = {
    "an addition rather follows the base than overlaps it": (
        ["to 515.3, first 5, add T2", "to 515.354, add T5"], "515.3543 515.354", "515354:515.354 3?T5--3"),
    "a filling zero is rather dropped than kept": (
        ["to 15, first 04, add T2", "to 150, add T5"], "150.43 150", "15:150 04:add-table 3?T2--3"),
    "three entries lead from the shorter base to the longer": (
        ENTRIES, "515.35123 515.35&515.35123", "51535:515.35 1:add-table 2:add-table 3:add-table"),
    "four do not": (ENTRIES, "515.351234 515.35&515.351234", "515351234:515.351234~"),
    "an entry beats a component that serves twice": (
        ["to 515.35*, add T2", "to 515.354, entries 4"], "515.3544 515.35 T2--4", "51535:515.35 4:T2--4 4:add-table"),
    "without that entry it does serve twice": (
        ["to 515.35*, add T2"], "515.3544 515.35 T2--4", "51535:515.35 4:T2--4 4:T2--4"),
    "a class's own instruction beats an extra zero": (
        ["to 150, first 0, add T2"], "150.05 150 T1--05 T2--5", "150:150 0:facet 5:T2--5"),
    "an extra zero alone beats an entry that leaves the place over": (
        ["to 515.35, entries 00943"], "515.3500943 515.35 T2--43", "51535:515.35 0:facet~ 09:bridge 43:T2--43"),
    "with a finer place as well, it does not": (
        ["to 515.35, entries 0094"], "515.350094 515.35 T2--43", "51535:515.35 0094:add-table"),
    "a finer place beats leaving it over": (
        ["to 515.35, entries 094"], "515.35094 515.35 T2--43", "51535:515.35 09:bridge 4:T2--43~"),
    "an unknown instruction beats leaving its component over": (
        ["to 515.35, entries 1"], "515.351 515.35 531", "51535:515.35 1:531~"),
    "a further standard subdivision beats an unknown instruction": (
        [], "515.350305 515.35 T1--03 T1--05 500", "51535:515.35 03:T1--03 05:T1--05~"),
    "the unknown instruction that drops the fewest digits": ([], "515.3553 515.35 353 530", "51535:515.35 53:530~"),
    "a zero before them counts as a digit": (
        [], "515.35053 515.35 053 530", "51535:515.35 053:053~"),
    "known entries beat an unknown add table": (
        ENTRIES, "515.35123 515.35", "51535:515.35 1:add-table 2:add-table 3:add-table"),
    "a stored component keeps its digits from an unknown add table": (
        ["to 515.3512, add T2", "to 515.35124, add T2--41-49, after 4"], "515.351243 515.35 T2--43",
        "51535:515.35 12?~ 43:T2--43"),
    "one assumption about zeros beats a finer place": (
        ["to 515.35, first 00, add T2"], "515.35005 515.35 T1--05 T2--51", "51535:515.35 0:facet~ 05:T1--05"),
    "an entry beats a slip in a component": (
        ["to 515.35, add T5", "to 515.35, entries 43"], "515.3543 515.35 T5--41", "51535:515.35 43:add-table"),
    "even one in a long component": (
        ["to 515.35, add T5", "to 515.35, entries 4312"], "515.354312 515.35 T5--4313", "51535:515.35 4312:add-table"),
    "one wrong digit of four is the surer slip": (
        PLACE_OR_PEOPLE, "515.354312 515.35 T2--431 T5--4313", "51535:515.35 4312?T5--4312"),
    "a slip beats a missing component": (PLACE_OR_PEOPLE, "515.3543 515.35 T2--861 T5--41", "51535:515.35 43?T5--43"),
    "an entry beats a standard subdivision that lacks a zero": (
        ["to 515.35, zeros 1", "to 515.35, entries 05"], "515.3505 515.35 T1--05", "51535:515.35 05:add-table"),
    "but not one with the right zeros": (
        ["to 515.35, zeros 0", "to 515.35, entries 05"], "515.3505 515.35 T1--05", "51535:515.35 05:T1--05"),
    "an entry beats a slip in a standard subdivision": (
        ["to 515.35, entries 03"], "515.3503 515.35 T1--05", "51535:515.35 03:add-table"),
    "such a slip loses to two assumptions": (
        [], "515.350361 515.35 T1--05 300 610", "51535:515.35 0:facet 3:300~ 61:610~"),
    "an unknown add table beats a missing component": (
        ["to 515.35, zeros 1"], "515.3503 515.35", "51535:515.35 03?~"),
    "a missing component beats an unknown digit": ([], "515.3503 515.35", "51535:515.35 03?T1--03"),
    "so does an unknown add table": ([], "515.3512 515.35", "51535:515.35 12?~"),
    "a run of unknown digits ends where a component fits": (
        [], "515.350921092 515.35 T1--092", "51535:515.35 092:T1--092 1? 092:T1--092~"),
    "a people is left over, so a people is meant": (
        PLACE_OR_PEOPLE, "515.3543 515.35 T5--924", "51535:515.35 43?T5--43"),
    "a place is left over, so a place is meant": (PLACE_OR_PEOPLE, "515.3543 515.35 T2--861", "51535:515.35 43?T2--43"),
    "who forgets one component forgets the next": (
        [], "515.35094307444 515.35", "51535:515.35 09:bridge 43?T2--43 074?T1--074 44?T2--44"),
    "a missing component is named whole": (
        ["to 515.35, first 4, add T2", "to 515.35, add T5"], "515.3543 515.35", "51535:515.35 43?T5--43"),
    "the class's own instruction comes before a standard subdivision": (
        ["to 515.35, first 0, add T2"], "515.3505 515.35", "51535:515.35 0:facet 5?T2--5"),
    "Table 2 has no place 92": (PLACE_OR_PEOPLE, "515.3592 515.35", "51535:515.35 92?T5--92"),
    "a missing class ends before a zero that follows its point, if an entry goes on": (
        ["to 016, add 001-999", "to 515, entries 04"], "016.51504 016", "016:016 515?515 04:add-table"),
    "with no such entry it includes that zero": (["to 016, add 001-999"], "016.51504 016", "016:016 51504?515.04"),
    "a later zero begins a second missing component": (
        ["to 016, add 001-999"], "016.515305 016", "016:016 5153?515.3 05?T1--05"),
}  # fmt: skip


@pytest.mark.parametrize("reason", DECIDED)
def test_the_cheapest_reading_wins(reason):
    rows, text, expected = DECIDED[reason]
    assert strip(explain(group(text), house=only(*rows))) == expected


@pytest.mark.parametrize(
    "line",
    table("""
    # The digits may be a place or a people. The one that a stored component resembles is named, and else the place.
    431  | T2--8616 T5--432   | T5--431  # one digit differs
    431  | T2--8616 T5--531   | T5--431
    431  | T2--8616 T5--341   | T5--431  # neighbours are swapped
    431  | T2--8616 T5--413   | T5--431
    431  | T2--8616 T5--134   | T2--431  # these are no neighbours
    431  | T2--8616 T5--452   | T2--431
    431  | T2--8616 T5--314   | T2--431
    431  | T2--8616 T5--41    | T5--431  # one is lost
    431  | T2--8616 T5--4531  | T5--431  # one is added
    431  | T2--8616 T5--4315  | T5--431
    431  | T2--8616 T5--1     | T5--431  # only the end is stored
    431  | T2--8616 T5--99431 | T5--431
    431  | T2--8616 T5--43155 | T2--431
    431  | T2--8616 T5--55    | T2--431
    43   | T2--8616 T5--45    | T5--43
    4    | T2--8616 T5--5     | T2--4  # any two single digits differ by one
    431  | T2--8616 T6--31    | T5--31  | to 515.35, first 4, add T5  # the right digits in another table
    431  | T2--8616 T6--32    | T2--431 | to 515.35, first 4, add T5
    # Both are resembled. A slip that cannot be chance is named, and else the place.
    4312 | T2--312 T5--4313   | T5--4312
    4312 | T2--312 T5--412    | T2--4312
    4312 | T2--312 T5--43129  | T2--4312
    431  | T2--31 T5--432     | T2--431
    431  | T2--31 611.432     | 611.431  | to 515.35, add 611*, after 611
    43   | T2--53 611.44      | T2--43   | to 515.35, add 611*, after 611
    4312 | T2--54312 T6--312    | T5--312  | to 515.35, first 4, add T5
    431  | T2--531 T6--31      | T2--431  | to 515.35, first 4, add T5
    094312 | T2--5312 T5--312 | T5--4312 | to 515.35, first 09, add T5  # a bridge fits by chance
    """),
    ids=" ".join,
)
def test_which_slips_are_likely(line):
    digits, stored, implied, *other = line
    house = only("to 515.35, add T2", *(other or ["to 515.35, add T5"]))
    assert str(explain(group(f"515.35{digits} 515.35 {stored}"), house=house).segments[-1].implied) == implied


def test_a_group_with_endless_readings_is_given_up():
    """Every digit can come from each of 23 components, in any order."""
    ones = [f"{first}{second}1" for first in "123" for second in "23456789"][:23]
    with pytest.raises(Error, match="too many readings"):
        explain(group(f"515.35{'1' * 58} 515.35 {' '.join(ones)}"), house=only())
