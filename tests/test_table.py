"""Our rows: each against its example, forwards against backwards, and the form in which they are written."""

import random
import re
import tomllib
from contextlib import suppress
from pathlib import Path

import pytest

from ddcrules import Group, Number, QuestionError, build, check, explain, read_house
from ddcrules.dewey import rows
from ddcrules.dewey.moves import Move
from ddcrules.dewey.rows import GROUNDS, PARTS, Range, Row, Zeros, own_row, own_rows, rows_of
from ddcrules.dewey.sentences import sentence
from ddcrules.house.examples import row_faults

FILES = dict(zip("0123456789T", sorted(Path(rows.__file__).with_name("instructions").glob("*.toml")), strict=True))
HOSTS = {"T1": "720", "T2": "720", "T3B": "830", "T3C": "833 +914 +09", "T4": "430", "T5": "305.8"}
"""The steps after which a number of each table can be appended."""


@pytest.mark.parametrize("part", PARTS)
def test_a_file_is_toml_and_would_do_as_a_house_file(part):
    ours = [row.written for row in rows_of(part)]
    assert ours == [
        {key: str(value) for key, value in row.items()} for row in tomllib.loads(FILES[part].read_text("utf-8"))["row"]
    ]
    assert [sentence(row) for row in read_house(FILES[part]).rows] == [sentence(row) for row in rows_of(part)]
    assert {"T" if at.table else at.first[0] for row in rows_of(part) for at in row.at} == {part}


def test_ids_are_unique_and_last():
    names = [row.id for row in own_rows()]
    assert len(names) == len(set(names))
    for released in Path(__file__).with_name("releases").glob("*/row-ids.txt"):
        assert set(released.read_text().split()) - set(names) == set()


def test_each_row_has_the_example_that_its_ground_needs():
    for row in own_rows():
        assert row.ground in GROUNDS, row.id
        assert row.example or (row.ground == "recall" and "add" not in row.written), row.id
        assert ("source" in row.written) == (row.ground == "published"), row.id
        if isinstance(row, Zeros) and row.ground == "use":
            assert len({each.split()[0] for each in row.example.split(", ")}) > 1, row.id


@pytest.mark.parametrize("part", PARTS)
def test_each_example_is_built_and_read_back_by_its_row(part):
    assert [f"{row.id}: {fault}" for row in rows_of(part) for fault in row_faults(row)] == []


@pytest.mark.parametrize(
    ("name", "english", "german"),
    [
        (
            "add-629.13252",
            "Add to 629.13252 the digits that follow 629.1333 in 629.13332-629.13339.",
            "Hänge an 629.13252 an: die Ziffern, die in 629.13332-629.13339 auf 629.1333 folgen.",
        ),
        (
            "add-920",
            "Add to 920 first 0, then a notation from T2--3-9.",
            "Hänge an 920 zuerst 0 an, dann eine Notation aus T2--3-9.",
        ),
        (
            "table-913",
            "Add to 913-919 an entry of its add table: 01, 02, 04, 06.",
            "Hänge an 913-919 einen Eintrag der internen Anhängetafel an: 01, 02, 04, 06.",
        ),
        (
            "zeros-330",
            "The standard subdivisions of 330 are 330.01-330.09.",
            "Die Standardschlüssel zu 330 stehen bei 330.01-330.09.",
        ),
        (
            "zeros-338",
            "The standard subdivisions of 338 begin with 0 or 00, by the topic.",
            "Die Standardschlüssel beginnen bei 338 mit 0 oder 00, je nach Thema.",
        ),
    ],
)
def test_a_row_as_a_sentence(name, english, german):
    assert sentence(own_row(name)) == (english, german)


@pytest.mark.parametrize(
    ("steps", "number"),
    [
        ("615.31 547.037", "615.3137"),
        ("735.2304 709.04032", "735.230432"),
        ("831.91 T3B--108 T3C--3543", "831.910803543"),
        ("833.914 T3B--3009 T3C--353", "833.91409353"),
        ("831 T3B--1008 T3C--3543", "831.00803543"),
        ("891.714 T3B--1009", "891.71409"),
        ("439.81 T4--3 T6--31", "439.81331"),
    ],
)
def test_neighbours_of_the_examples(steps, number):
    group = build(*steps.split()).group()
    assert group.number.text == number
    assert explain(group).verdict == "exact"


def test_both_languages_name_the_same_numbers():
    """A sheet of `review` is matched with its rows by these."""
    for row in own_rows():
        english, german = (sorted(re.findall("[0-9]+", text)) for text in sentence(row))
        assert english == german, row.id


def test_zeros_that_one_number_shows_are_only_asked_about():
    assert len(own_row("zeros-683.4").example.split(", ")) == 1
    assert {finding.level for finding in check(Group.of("683.40943", ["683.4"], "T2--43"), level="info")} == {"info"}


def steps_to(at: Range):
    """Steps that leave the number at the first of a range."""
    if at.table:
        return [*HOSTS[at.table].split(), f"{at.table}--{at.first or '924'}"]
    return [Number.from_digits(at.first).text]


def component_for(move, dice):
    """A component that the row takes, guessed from random digits."""
    source, root = move.row.source, move.row.root
    start = "0" * (root == "country") if root[:1].isalpha() else source.first[len(root) :].rstrip("0")
    for __ in range(200):
        rest = dice.choice([start, start[:1], ""]) + "".join(dice.choices("123456789", k=dice.randint(0, 2)))
        if found := list(move.reads(rest)):
            return found[-1][0]
    return None


def trials():
    dice = random.Random(0)
    for row in own_rows():
        for at in row.at if len(row.at) < 30 else row.at[::10]:
            if isinstance(row, Zeros):
                for count in row.counts if not at.table else ():
                    yield row, [*steps_to(at), "T1--025" + f",zeros={count}" * (len(row.counts) > 1)]
                continue
            for lead in row.leads if row.source else ():
                if component := component_for(Move(row, lead, (at.table, at.first)), dice):
                    yield row, [*steps_to(at), *[f"+{lead.rstrip('0')}=own"] * bool(lead.strip("0")), str(component)]


def test_what_build_makes_by_any_row_is_exact_and_clean():
    """The steps are made up, so a number in them may itself look built, or name a period that needs a reason."""
    made_up = ["probably-built", "possibly-built", "present-period-stored", "travel-period-current", "bridge-stored"]
    made_up += ["collection-without-place", "double-undated"]
    wrong, built = [], set()
    for row, steps in trials():
        with suppress(QuestionError):
            group = build(*steps, earlier_period=True).group()
            built.add(row)
            if group.number.text.endswith("0") or (
                isinstance(row, Row) and row.pattern.inside and len(row.at[0].first) < 3
            ):
                continue  # a place overlaps 914 or 943; 910 or 900 is not its base
            if explain(group).verdict != "exact" or check(group, level="info", ignore=made_up):
                wrong.append(" ".join(steps))
    assert wrong == []
    assert len(built) > 0.9 * len(own_rows())
