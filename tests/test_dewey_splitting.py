"""Which table numbers are built, from what, and how surely."""

import pytest
from invented import only, table

from ddcrules import Group, check
from ddcrules.dewey.splitting import split
from ddcrules.dewey.table import is_printed, table_for
from ddcrules.notation import parse_notation


def parts(text, *rows):
    return split(parse_notation(text), table_for(None, only(*rows) if rows else None))


@pytest.mark.parametrize(
    "line",
    table("""
    T1--015118      | T1--015 511.8          | certain  | guideline
    T1--0151        | T1--015 510            | certain  | guideline
    T1--0943        | T1--09 T2--43          | certain  | guideline
    T1--091732      | T1--091 T2--1732       | certain  | guideline  # rather than T1--09
    T1--08931       | T1--089 T5--31         | certain  | guideline
    T1--07443       | T1--074 T2--43         | certain  | guideline
    T1--06043       | T1--06 T2--43          | certain  | guideline
    T1--071143      | T1--0711 T2--43        | certain  | use
    T1--02461699422 | T1--024 616.99422      | certain  | use  # the fewest parts
    T1--02462001    | T1--024 620.01         | possible | use  # its zero may begin a third part
    T1--094305      | T1--09 T2--43 T1--05   | possible | guideline
    T1--08105       | T1--081 T1--05         | possible | use
    T1--089005      | T1--089 T1--05         | possible | guideline
    T3C--358943     | T3C--358 994.3         | certain  | guideline
    T3C--35843      | T3C--358 943           | certain  | guideline
    T3C--3629       | T3C--362 599           | certain  | guideline
    T3C--3529924    | T3C--3529 T5--924      | certain  | recall
    T5--9435        | T5--943 T6--9435       | certain  | guideline
    T5--31043       | T5--31 T2--43          | certain  | use
    T5--31005       | T5--31 T1--05          | possible | recall  # only Table 1's own rows say where it goes on
    T4--8005        | T4--8 T1--05           | possible | recall
    T4--014         | T4--01 T2--4           | certain  | use
        | to T4--01, add T2  # only in Table 1 does the shape settle it
    T6--3112345     | T6--31 T2--1234 T5--5  | possible | use | to T6--31, add T5--1 | to T5--1, add T4--2
        | to T4--2, add T2--345 | to T6--31, add T2--1234 | to T2--1234, add T5--5  # three parts rather than four
    T4--82421       | T4--824 T6--21         | certain  | use
    T2--17531       | T2--175 T6--31         | certain  | recall
    T6--3143        | T6--31 T2--43          | certain  | use | to T6--31, add T2
    """),
    ids=lambda line: line[0],
)
def test_a_built_table_number_is_taken_apart(line):
    text, expected, surely, ground, *rows = line
    found = parts(text, *rows)
    assert (" ".join(map(str, found.parts)), found.certain, found.ground) == (expected, surely == "certain", ground)
    assert len(found.rows) == 1


@pytest.mark.parametrize(
    "line",
    table("""
    T1--05
    T1--0711
    T1--0711   | to T1--07, add T2
    T1--0922
    T1--09034
    T1--0601   # no place 1 follows T1--06
    T1--0503   # nothing says that a standard subdivision follows T1--05
    T1--08903  # T1--089 takes two zeros before Table 1, and there is no people 03
    T2--43155
    T2--4305
    T5--31
    T5--96073  # it looks like 96 in the United States, but is printed
    T4--3028
    T6--9435
    510.5      # no table number
    T1--094x
    T6--3143   | to T6--31, first 4, add T2  # it has the shape of one language
    T1--04143  | to T1--041, add T2  # T1--041 has not the shape of a standard subdivision
    """),
    ids=lambda line: line[0],
)
def test_a_plain_one_is_not(line):
    assert parts(*line) is None


def test_only_up_to_24_digits():
    number = "T1--0943" + "07443" * 4
    assert len(parts(number).parts) == 10
    assert parts(number + "1") is None


@pytest.mark.parametrize(
    ("number", "level", "certain"), [("T1--015118", "error", True), ("T3C--3529924", "warning", False)]
)
def test_only_a_checked_row_gives_an_error(number, level, certain):
    (found,) = check(Group.of("331.11423015118", "331.11423", number), select="table-number-unsplit")
    assert (found.level, found.certain) == (level, certain)


@pytest.mark.parametrize(
    ("digits", "printed"),
    [("70904", True), ("22053", True), ("220531", True), ("2205309", False), ("2205308", True), ("7209", False)],
)
def test_some_numbers_that_read_as_built_are_printed_in_the_schedules(digits, printed):
    assert is_printed(digits) == printed
