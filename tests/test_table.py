"""The table of instructions: every row against its source's example, and forwards against backwards."""

import random
from contextlib import suppress

from ddcrules import Group, Number, QuestionError, build, check, explain
from ddcrules.dewey.offers import best_reading
from ddcrules.dewey.patterns import rows
from ddcrules.dewey.table import GROUNDS, Range, lines
from ddcrules.dewey.walk import starts
from ddcrules.dewey.zeros import zero_rows

EVIDENCED = {row.text: row for row in rows() if row.ground != "recall"}
HOSTS = {"T1": "720", "T2": "720", "T3B": "830", "T3C": "833 +914 +09", "T4": "430", "T5": "305.8"}
"""The steps after which a number of each table can be appended."""


def group_of(example):
    number, __, base, *components = example.split()
    return Group.of(number, base.split("+"), *components)


def test_a_row_has_a_ground_and_an_example_unless_it_is_recalled():
    for kind in ("add", "entries", "zeros"):
        for __, row, ground, example in lines(kind):
            assert ground in GROUNDS, row
            assert bool(example) == (ground != "recall"), row


def test_the_example_of_each_instruction_is_exact_and_needs_it():
    def fails(row):
        group = group_of(row.example)
        digits, left = group.number.digits, (*sorted(group.schedule), *sorted(group.tables))
        path = best_reading(digits, [each for base in group.bases for each in starts(base, digits, None, left)], None)
        used = {step.row.pattern for step in path.steps if step.row}
        return explain(group).verdict != "exact" or row.pattern not in used

    assert [row.text for row in EVIDENCED.values() if fails(row)] == []


def test_the_example_of_each_row_of_zeros_is_exact_and_needs_it():
    def fails(zeros):
        reading = explain(group_of(zeros.example))
        return reading.verdict != "exact" or zeros.row not in {
            each.usual.row for each in reading.subdivisions if each.usual
        }

    assert [zeros.row for zeros in zero_rows() if zeros.example and fails(zeros)] == []


def steps_to(at: Range):
    """Steps that leave the number at the first of a range."""
    if at.table:
        return [*HOSTS[at.table].split(), f"{at.table}--{at.first or '924'}"]
    return [Number.from_digits(at.first).text]


def component_for(row, context, dice):
    """A component that the row takes, guessed from random digits."""
    for __ in range(200):
        start = (
            row.source.first[len(row.root) :]
            if not row.root.isalpha() and row.root != "country0"
            else "0" * (row.root == "country")
        )
        rest = dice.choice([start, start[:1], ""]) + "".join(dice.choices("123456789", k=dice.randint(0, 2)))
        if found := list(row.guesses(rest, context)):
            return found[-1][0]
    return None


def trials():
    dice = random.Random(0)
    for row in rows():
        for at in row.at:
            if row.source and (component := component_for(row, (at.table, at.first), dice)):
                yield (
                    row,
                    [*steps_to(at), *[f"+{row.lead.rstrip('0')}=own"] * bool(row.lead.strip("0")), str(component)],
                )
    for zeros in zero_rows():
        for at in map(Range.of, zeros.row.split()):
            for count in zeros.counts if not at.table else ():
                yield zeros, [*steps_to(at), "T1--05" + f",zeros={count}" * (len(zeros.counts) > 1)]


def test_what_build_makes_by_any_row_is_exact_and_clean():
    """The steps are made up, so a number in them may itself look built, or name a period that needs a reason."""
    made_up = ["probably-built", "possibly-built", "present-period-stored", "travel-period-current", "bridge-stored"]
    made_up += ["collection-without-place", "double-undated"]
    wrong, built = [], set()
    for row, steps in trials():
        with suppress(QuestionError):
            group = build(*steps, earlier_period=True).group()
            built.add(row)
            if group.number.text.endswith("0"):
                continue  # 900 with T2--3 is the class 930, which is not built
            if explain(group).verdict != "exact" or check(group, level="info", ignore=made_up):
                wrong.append(" ".join(steps))
    assert wrong == []
    assert [row.text for row in rows() if row.source and row.at and row.root != "same" and row not in built] == []
