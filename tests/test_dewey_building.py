"""Which digits `build` appends, which of them it marks as a guess, and where it asks."""

import re

import pytest
from invented import only, table

from ddcrules import Error, Group, QuestionError, build, check


def built(steps, *rows):
    """A reprint, so that no clause leaves a period out. With rows, or "" for none, the schedules have no others."""
    return build(*steps.split(), reprint=True, house=only(*filter(None, rows)) if rows else None).result()


def marked(result):
    """The digits of the number, with those that are guessed in brackets."""
    digits = result.group.number.digits
    return "".join(f"[{each}]" if at in result.uncertain else each for at, each in enumerate(digits)).replace("][", "")


@pytest.mark.parametrize(
    "line",
    table("""
    # Standard subdivisions
    510 T1--05                   | 5105
    500 T1--05                   | 505
    330 T1--05                   | 33005
    636.7 T2--43                 | 636700943
    636.7 T1--05,zeros=0         | 636705
    636.7 T1--05,zeros=2         | 63670005
    515.35 T1--05                | 51535[0]5 |
    515 T1--05                   | 515[0]5 |
    515.35 T1--05                | 51535[00]5 | to 515.35, zeros 1, ground recall
    515.35 T1--05                | 51535[00]5 | to 515.35, zeros 1 rarely 0
    510 T2--43 T1--05            | 51094305
    510 T1--03 T1--05            | 5103[05]
    515.35 T2--43 T1--05         | 515354305 | to 515.35, add T2  # a place takes no extra zero
    016 515 T1--05               | 016515[0]5 | to 016, add 001-999
    510 T5--31 T1--092           | 51089310092
    # A base that ends in a standard subdivision, or only looks so
    720.9 T2--44                 | 720944
    720.9 T1--092                | 72092
    720.9 T1--09                 | 7209
    720.91 T2--1732              | 72091732
    510.71 T1--071               | 51071
    510.7 T1--0711,drop=2        | 510711
    515.35074 T2--43,drop=0      | 5153507443 |
    515.35074 T2--43,zeros=0     | 515350740943 |
    515.35015 530                | 515350153 |
    510 T1--07 T1--0711          | 5107[0711]
    306 T2--43                   | 306[0]943 |
    207 T2--43                   | 207[0]943 |
    006 T2--43                   | 006[0]943 |
    109 T2--43                   | 10943 |
    515.350744 T2--44            | 515350744[0]944 |  # what only looks like Table 1 overlaps nothing
    515.35015 530,zeros=1        | 5153501503 |
    515.35 T5--943 T6--9435 T1--05 | 515359435005 | to 515.35, add T5  # it is still a people
    # Add instructions
    016 510                      | 01651
    780 510                      | 780051
    920 T2--43                   | 920043
    759 T2--43                   | 7593
    641.591 T2--1822             | 641591822
    550 T1--06 T2--4341          | 550604341
    362.19 616.994 611.22        | 36219699422
    305.8 T5--918 T6--9185       | 3058918[5]
    515.35 T2--43                | 51535[43] | to 515.35, add T2, ground recall
    515.354 T2--43               | 515354[3] | to 515.35, add T2, ground recall
    515.354 T2--4                | 515354 | to 515.35, add T2, ground recall
    515.35 T2--43,zeros=1        | 51535043 | to 515.35, add T2
    515.35 T2--43,zeros=0        | 5153543 | to 515.35, add T2
    515.354 T2--43,zeros=1       | 5153543 | to 515.35, add T2  # no zero fits inside the base
    515.354 T5--31               | 515354[0]8931 | to 515.35, add T5  # the base is not on the way to it
    # Of several instructions: no overlap, the latest notation, the narrowest range
    515.354 T5--41               | 51535441 | to 515.35, add T5 | to 515.354, add T5
    016 515 T5--31               | 016515231
        | to 016, add 001-999 | to 016.515, first 1, add T5 | to 515, first 2, add T5
    515.35 T5--31                | 51535231 | to 515*, first 1, add T5 | to 515.3*, first 2, add T5
    515.35 T5--31                | 51535231 | to 515.35*, first 1, add T5 | to 515.35, first 2, add T5
    515.35 T5--31                | 51535231 | to 515* 616.99424, first 1, add T5 | to 515.3*, first 2, add T5
    150 T5--31                   | 15131 | to 15, first 1, add T5 | to 150, first 2, add T5
    515.35074 T2--43             | 51535074143 | to 515*, first 1, add T2
    # Digits before a component may have a meaning of their own
    515.35 T2--43                | 51535[0]943 | to 515.35, first 068, add T2
    515.35 T2--43                | 51535043 | to 515.35, first 0, add T2
    515.35 T2--43                | 5153500943 | to 515.35, first 009, add T2
    515.35 T2--43                | 51535143 | to 515.35, first 1, add T2
    515.35 T5--31                | 515350431 | to 515.35, first 04, add T5
    515.35 T5--31                | 5153531 | to 515.35, first 04, add T5 | to 515.35, add T5
    515.3504 T2--43              | 515350443 | to 515.35, first 04, add T2
    515.35 +068 T2--43           | 5153506843 | to 515.35, first 068, add T2
    515.35 +068 T2--43           | 51535068[43] | to 515.35, first 068, add T2, ground recall
    515.35 +08 T5--31            | 5153508031 | to 515.35, first 080 or 09, add T5
    150 +01 T5--31               | 150131 | to 150, first 1, add T5
    515.35 +1 T5--31             | 515351231 | to 515.35*, first 2, add T5
    515.35 +109 T5--31           | 5153510931 | to 515.35*, first 08 or 09, add T5
    515.35 +109 T5--31           | 5153510931 | to 515.35*, first 08 or 09, add T5 | to 515.35*, first 9, add T5
    833 +914 +09 T3C--353        | 83391409353
    831 +914 +08 T3C--3543       | 8319140803543
    943 +004 T5--924             | 943004924
    515.35 T6--5 T5--31          | 51535508931 | to 515.35, first 5, add T5 | to 515.35, add T6
    515.35 T6--5 T5--31          | 515355531 | to 515.35*, first 5, add T5 | to 515.35, add T6
    # Stated digits
    515.35 530.12,drop=1         | 515353012 |
    515.35 510,drop=1 T1--05,zeros=0 | 51535105 |
    515.35 530,drop=0,zeros=1    | 51535053 |
    515.35 +05                   | 5153505 |
    515.35 +004                  | 51535004 |
    515.35 +005=T1--05           | 51535005 |
    515.35 +0005                 | 515350005 | to 515.35, zeros 1  # not the zeros of Table 1 here
    515.35 +005                  | 51535005 | to 515.35, entries 005
    515.35 +005                  | 51535005 | to 515.35, first 005, add T2
    # A place goes inside
    914 T2--43                   | 9143
    914 T2--43 +04 943.087       | 91430487
    914 T2--436 +04 943.6053     | 914360453
    914 T2--1732                 | 914091732
    943 T2--43155                | 943155
    943.087 T2--43155            | 943155087
    943.087 T2--43155 T1--092    | 943155087092
    943 T2--43155 943.087        | 943155[087]
    940 T2--43                   | 943
    940.53 T2--43                | 94053[43]  # the war has no inside
    943.087 T2--44               | 9430870944  # France is no part of Germany
    330.9 T2--43 943.087         | 330943087
    342 T2--43                   | 34243
    346.02 T2--43                | 3464302
    346.02 T2--43 T2--44         | 34643020944
    346.046 T2--43 333.95        | 3464304695
    016 914 T2--43               | 0169143
    016 346.02 T2--43            | 0163464302
    016 346.02 T2--43 T2--44     | 0163464302[0]944
    016 510 T2--43               | 016510943
    016 940 T2--43               | 016943
    016 943.087 T2--43155        | 016943155087
    914.04 T2--43                | 914304
    943.6 T2--44                 | 9436[00]944
    346.02 T5--31                | 34602[0]8931 | to 346, add T2, kind place-in-law | to 346, add T5
    780 914 T2--43               | 78009143
    """),
    ids=lambda line: line[0],
)
def test_the_digits_and_which_are_guessed(line):
    steps, digits, *rows = line
    assert marked(built(steps, *rows)) == digits


@pytest.mark.parametrize(
    "line",
    table("""
    515.35 T1--05         | whether the standard subdivisions of 515.35 begin with 0; |
    515.35 T1--05         | begin with 00; if not, state T1--05,zeros=N | to 515.35, zeros 1, ground recall
    510 T1--03 T1--05     | 510.3 ends in a standard subdivision
    515.35 T2--43         | how T2--43 is added to 515.35 is recalled | to 515.35, add T2, ground recall
    515.354 T2--4         | | to 515.35, add T2, ground recall
    """),
)
def test_a_guess_says_what_to_look_up(line):
    steps, said, *rows = line
    notes = [str(each) for each in built(steps, *rows).notes if "reprint" not in str(each)]
    assert [said in each for each in notes] == [True] * bool(said)


@pytest.mark.parametrize(
    "line",
    table("""
    515.35 530                 | how is 530 added to 515.35? |
    305.8 T5--918 T6--31       | how is T6--31 added to 305.8918?  # German is no Slavic language
    943 T2--43155 944.083      | how is 944.083 added to 943.155?  # a period of another country
    943 T2--43155 943          | how is 943 added to 943.155?  # no period
    943.087 943.086            | how is 943.086 added to 943.087?
    900 T1--05                 | as in T1--05,zeros=0 or T1--05,zeros=1
    947 T1--05                 | as in T1--05,zeros=1 or T1--05,zeros=2
    510 T1--05                 | as in T1--05,zeros=0 or T1--05,zeros=1 |
    016 510 T1--05             | how many extra zeros does 016.51 take | to 016, add 001-999
    510.5 T1--05               | is the 05 at the end of 510.5 the start of T1--05? If so, state T1--05,drop=2;
    510.7 T1--0711             | is the 07 at the end of 510.7 the start of T1--0711? If so, state T1--0711,drop=2;
    510.71 T1--0711            | state T1--0711,drop=3;
    507 T1--0711               | state T1--0711,drop=2;
    515.35074 T2--43           | does 515.35074 end in a standard subdivision that takes the place directly? |
    833 T3C--3543              | T3C--3543 can follow 833 as 00803543 or 0093543.
    515.35 +1 T5--31           | as 0431 or 0631. | to 515.35*, first 04 or 06, add T5
    515.35 +005                | does the entry 005 mean the same as T1--05? |
    914 T2--43 +00222          | does the entry 00222 mean the same as T1--0222?
    """),
    ids=lambda line: line[0],
)
def test_it_asks_where_only_the_schedules_can_tell(line):
    steps, question, *rows = line
    with pytest.raises(QuestionError, match=re.escape(question)):
        built(steps, *rows)


@pytest.mark.parametrize(
    ("steps", "said"),
    table("""
    914 T2--73          | T2--73 lies outside 914, which is T2--4
    914 T2--32          | T2--32 lies outside 914
    914 T2--94          | T2--94 lies outside 914
    943 T2--44          | T2--44 lies outside 943, which is T2--43
    515.35 510,drop=2   | drop=2 leaves nothing of 510
    """),
)
def test_it_refuses_what_cannot_be_built(steps, said):
    with pytest.raises(Error, match=said):
        built(steps)


@pytest.mark.parametrize(
    ("number", "period", "right"),
    table("""
    943.155    | 943.087  | 943.155087
    943.613    | 943.6053 | 943.613053
    943        | 943.087  | 943.087
    940        | 940.53   | 940.53
    950        | 950.4    | 950.4
    960        | 960.3    | 960.3
    973        | 973.7    | 973.7
    970        | 970.01   | 970.01
    980        | 980.03   | 980.03
    944.361    | 943.087  |  # another country
    943        | 940.53   |  # the continent's
    943.155086 | 943.087  |  # it has a period
    940.53     | 940.54   |
    973.7      | 973.8    |
    943        | 943.6    |  # a place, and no period
    943.6      | 943      |
    940        | 940      |
    972        | 972.8    |
    974        | 974.7    |
    """),
)
def test_where_a_countrys_period_goes(number, period, right):
    found = check(Group.of(number, number, period), select="period-not-appended")
    assert [each.repairs[0].group.number.text for each in found] == [right] * bool(right)


@pytest.mark.parametrize(
    ("steps", "number"),
    [("940 +053 +092", "940.53"), ("973 +7 +092", "973.7"), ("943 T2--43155 +087 +092", "943.155087")],
)
def test_under_standing_room_nothing_follows_the_period(steps, number):
    assert build(*steps.split(), standing_room=True).group().number.text == number
