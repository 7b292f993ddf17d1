"""What `explain` makes of a group: its strip, verdict, doubts and misfits. `invented.strip` says how a strip reads."""

from dataclasses import FrozenInstanceError

import pytest
from invented import group, only, strip, table

from ddcrules import Error, Group, Number, TableNumber, Text, check, explain
from ddcrules.dewey.house import House
from ddcrules.scheme import AddNote, Entry, Scheme

PLACE = "to 515.35, add T2"


def read(text, *rows):
    """With rows, or with "" for none, the schedules have no others."""
    return explain(group(text), house=only(*filter(None, rows)) if rows else None)


EXACT = table("""
    636.7 636.7                             | 6367:636.7
    500 500                                 | 500:500
    510.5 510 T1--05                        | 51:510 05:T1--05
    505 500 T1--05                          | 5:500 05:T1--05
    330.05 330 T1--05                       | 33:330 0:facet 05:T1--05
    300.5 300 T1--05                        | 3:300 0:facet 05:T1--05
    636.700943 636.7 T2--43                 | 6367:636.7 0:facet 09:bridge 43:T2--43
    636.700943 636.7 T1--09 T2--43          | 6367:636.7 0:facet 09:T1--09 43:T2--43
    510.8931 510 T5--31                     | 51:510 089:bridge 31:T5--31
    510.943022 510 T2--43                   | 51:510 09:bridge 43:T2--43 022:add-table
    510.94305 510 T2--43 T1--05             | 51:510 09:bridge 43:T2--43 05:T1--05
    510.94307443 510 T2--43 T1--074         | 51:510 09:bridge 43:T2--43 074:T1--074 43:T2--43  # it serves twice
    510.5 510 T1--05 T1--05                 | 51:510 05:T1--05  # a repeat is not left over
    550.604341 550 T1--06 T2--4341          | 55:550 06:T1--06 0:facet 4341:T2--4341
    920.043 920 T2--43                      | 920:920 0:facet 43:T2--43  # this instruction keeps the filling zero
    780.051 780 510                         | 78:780 00:facet 51:510
    016.51 016 510                          | 016:016 51:510
    016.5105 016 510 T1--05                 | 016:016 51:510 05:T1--05
    016.6367005 016 636.7 T1--05            | 016:016 6367:636.7 0:facet 05:T1--05  # the zeros of 636.7
    510.2462105 510 T1--024 621 T1--05      | 51:510 024:T1--024 621:621 05:T1--05 |
    331.11423015118 331.11423 511.8 T1--015 | 33111423:331.11423 015:T1--015 118:511.8
    362.196994220092 362.19 616.994 611.22 T1--092 | 36219:362.19 6994:616.994 22:611.22 0:facet 092:T1--092
    305.89435 305.8 T5--943 T6--9435        | 3058:305.8 943:T5--943 5:T6--9435
    305.89185 305.8 T5--918 T6--9185        | 3058:305.8 918:T5--918 5:T6--9185
    833.91409 833                           | 833:833 914:add-table 09:add-table
    833.91409353 833 T3C--353               | 833:833 914:add-table 09:add-table 353:T3C--353
    # A base that ends in a standard subdivision, or that holds the first digits of an addition
    720.944 720.9 T2--44                    | 7209:720.9 44:T2--44
    720.92 720.9 T1--092                    | 72:720.9 092:T1--092
    641.591822 641.591 T2--1822             | 64159:641.591 1822:T2--1822
    943.612 943.6 T2--43612                 | 9:943.6 43612:T2--43612
    943.155 943 T2--43155                   | 9:943 43155:T2--43155
    515.350943 515.35&515.350943 T2--43     | 51535:515.35 09:bridge 43:T2--43 |
    # Geography, history and law
    914.304 914 T2--43                      | 91:914 43:T2--43 04:add-table
    914.30487 914 T2--43 943.087            | 91:914 43:T2--43 04:add-table 87:943.087
    914.3595400222 914 T2--435954 T1--0222  | 91:914 435954:T2--435954 0:facet 0222:T1--0222
    914.091732 914 T2--1732                 | 914:914 09:add-table 1732:T2--1732
    943.155087 943.087 T2--43155            | 9:943.087 43155:T2--43155 087:943.087
    943.155087 943 T2--43155 943.087        | 9:943 43155:T2--43155 087:943.087
    943.1550087 943.087 T2--43155           | 9:943.087 43155:T2--43155 0:facet 087:943.087
    943.155087092 943.087 T2--43155 T1--092 | 9:943.087 43155:T2--43155 087:943.087 092:T1--092
    346.4302 346.02 T2--43                  | 346:346.02 43:T2--43 02:346.02
    346.430205 346.02 T2--43 T1--05         | 346:346.02 43:T2--43 02:346.02 05:T1--05
    346.43046 346.046 T2--43                | 346:346.046 43:T2--43 046:346.046
    346.4304695 346.046 T2--43 333.95       | 346:346.046 43:T2--43 046:346.046 95:333.95
    342.43 342 T2--43                       | 342:342 43:T2--43
    016.9143 016 914 T2--43                 | 016:016 91:914 43:T2--43
    016.914304 016 914 T2--43               | 016:016 91:914 43:T2--43 04:add-table
    016.943155 016 943 T2--43155            | 016:016 9:943 43155:T2--43155
    016.3464302 016 346.02 T2--43           | 016:016 346:346.02 43:T2--43 02:346.02
    330.943087 330.9 T2--43 943.087         | 3309:330.9 43:T2--43 0:facet 87:943.087
    # No. 6: the built number beside the plain one
    296.0711 296&296.0711 T1--0711          | 296:296 0711:T1--0711
    330.0151 330&330.0151 510 T1--015       | 33:330 0:facet 015:T1--015 1:510
    016.3300151 016 330 330.0151 510 T1--015 | 016:016 33:330 0:facet 015:T1--015 1:510
    016.2960711 016 296 296.0711 T1--0711   | 016:016 296:296 0711:T1--0711
    346.4302 346.02&346.4302 T2--43         | 346:346.02 43:T2--43 02:346.02
    616.106 616.1&616.106                   | 6161:616.1 06:add-table
""")


@pytest.mark.parametrize("line", EXACT, ids=lambda line: line[0])
def test_a_sound_group_is_exact(line):
    text, expected, *rows = line
    found = read(text, *rows)
    assert (strip(found), found.verdict, found.number.text) == (expected, "exact", text.split()[0])
    assert (found.assumptions, found.unappended, found.misfits, found.against) == ((), (), (), ())


DOUBTED = table("""
    # Stored more finely than appended: only places and periods
    510.94 510 T2--43              | 51:510 09:bridge 4:T2--43~        | finer 510 4 T2--43 guideline
    510.903 510 T1--09034          | 51:510 0903:T1--09034~            | finer 510 0903 T1--09034 guideline
    346.4302 346.02 T2--431        | 346:346.02 43:T2--431~ 02:346.02  | finer 346 43 T2--431 use
    # An instruction that the table lacks
    515.3553 515.35 530            | 51535:515.35 53:530~              | loose 515.35 53 530 |
    515.3512 515.35 530.12         | 51535:515.35 12:530.12~           | loose 515.35 12 530.12 |
    515.352 515.35 530.12          | 51535:515.35 2:530.12~            | loose 515.35 2 530.12 |
    515.35043 515.35 T2--43        | 51535:515.35 0:facet 43:T2--43~   | loose 515.35 43 T2--43 |
    515.3504 515.35 T2--4          | 51535:515.35 0:facet 4:T2--4~     | loose 515.35 4 T2--4 |
    515.3555 515.35 T2--4355       | 51535:515.35 55:T2--4355~         | loose 515.35 55 T2--4355 |
    515.353 515.35 T2--43          | 51535:515.35 3:T2--43~            | loose 515.35 3 T2--43 |
    515.35036 515.35 T2--436       | 51535:515.35 0:facet 36:T2--436~  | loose 515.35 36 T2--436 |
    515.3504 515.35 534            | 51535:515.35 0:facet 4:534~       | loose 515.35 4 534 |
    515.35531 515.35 T5--9531      | 51535:515.35 531:T5--9531~        | loose 515.35 531 T5--9531 |
    515.3516 515.35 016            | 51535:515.35 16:016~              | loose 515.35 16 016 |
    515.53 515 530                 | 515:515 53:530~                   | loose 515 53 530 |
    515.354361 515.35 T2--43 610   | 51535:515.35 43:T2--43 61:610~    | loose 515.3543 61 610 | to 515.35, add T2--43
    515.350561 515.35 T1--05 610   | 51535:515.35 05:T1--05 61:610~    | loose 515.3505 61 610 |
    515.35051 515.35 T1--05 610    | 51535:515.35 05:T1--05 1:610~     | loose 515.3505 1 610 |
    515.354301 515.35 T2--43 610   | 51535:515.35 43:T2--43 0:facet 1:610~ | loose 515.3543 1 610 | to 515.35, add T2
    515.35143 515.35 T2--43        | 51535:515.35 1:add-table 43:T2--43~ | loose 515.351 43 T2--43
        | to 515.35, entries 1
    515.3553 515.35 530            | 51535:515.35 53:530~ | loose 515.35 53 530 row-1 | to 515.35, first 9, add 001-999
    515.3543 515.35 T2--43         | 51535:515.35 43:T2--43~ | loose 515.35 43 T2--43 | to 515.35, first 9, add T5
    346.0253 346.02 530            | 34602:346.02 53:530~              | loose 346.02 53 530
    346.0231 346.02 T5--31         | 34602:346.02 31:T5--31~           | loose 346.02 31 T5--31
    # An add table that the table lacks
    515.351 515.35                 | 51535:515.35 1?~                  | unlisted 515.35 1 |
    515.3512345 515.35             | 51535:515.35 12345?~              | unlisted 515.35 12345 |
    515.3504 515.35                | 51535:515.35 04?~                 | unlisted 515.35 04 |
    515.35042 515.35               | 51535:515.35 042?~                | unlisted 515.35 042 |
    515.35026 515.35               | 51535:515.35 026?~                | unlisted 515.35 026 |  # T1--026 is not in use
    515.350261 515.35              | 51535:515.35 0261?~               | unlisted 515.35 0261 |
    515.3505 515.35                | 51535:515.35 05?~                 | unlisted 515.35 05 | to 515.35, zeros 1
    515.35071 515.35               | 51535:515.35 071?~                | unlisted 515.35 071 | to 515.35, zeros 1
    515.351205 515.35 T1--05       | 51535:515.35 12?~ 05:T1--05       | unlisted 515.35 12 |
    515.35120943 515.35 T2--43     | 51535:515.35 12?~ 09:bridge 43:T2--43 | unlisted 515.35 12 |
    515.35420943 515.35 T2--43     | 51535:515.35 42?~ 09:bridge 43:T2--43 | unlisted 515.35 42 |
    515.35943 515.35 T2--43        | 51535:515.35 9?~ 43:T2--43        | unlisted 515.35 9 | to 515.359, add T2
    515.1 515                      | 515:515 1?~                       | unlisted 515 1 |
    515.350504 515.35 T1--05       | 51535:515.35 05:T1--05 04?~       | unlisted 515.3505 04 |
    914.03 914                     | 914:914 03?~                      | unlisted 914 03
    914.303 914 T2--43             | 91:914 43:T2--43 03?~             | unlisted 914.3 03
    515.1 515                      | 515:515 1?~ | unlisted 515 1 | to 51, first 9, add T2
    515.1 515                      | 515:515 1?~ | unlisted 515 1
        | to 51, add T2--5  # no place goes on through the base
    515.351 515.35                 | 51535:515.35 1?~ | unlisted 515.35 1 | to 51, add T2
    515.350431 515.35              | 51535:515.35 04:add-table 31?~ | unlisted 515.3504 31
        | to 515.35, entries 04 | to 515.35, first 0, add T5
    515.354304 515.35 T6--43       | 51535:515.35 43:T6--43 04?~ | unlisted 515.3543 04 | to 515.35, add T6
    515.3512 515.35                | 51535:515.35 1:add-table 2?~ | unlisted 515.351 2
        | to 515.35, entries 1 | to 515.35, add T5
    515.3511 515.35                | 51535:515.35 1:add-table 1?~ | unlisted 515.351 1
        | to 515.35*, entries 1 | to 515.35, add T5  # no entry comes twice running
    515.3512 515.351               | 515351:515.351 2?~ | unlisted 515.351 2 | to 515.35, entries 12  # nor in the base
    515.353104 515.35 T3C--31      | 51535:515.35 31:T3C--31 04?~ | unlisted 515.3531 04
        | to 515.35, add T3C | to 515.3531, entries 04  # nor after a theme
    515.350421 515.35 T5--1        | 51535:515.35 042?~ 1:T5--1 | unlisted 515.35 042 | to 515.35042, add T5
    # 943.6 is a class of its own, so what follows may be listed in the schedules
    943.605 943.6                  | 9436:943.6 05?943.605~ | guessed 943.6 05 943.605 use row-1
        | to 931-999, add 930-990, after country | to 943.6, zeros 1
    515.354312345 515.354          | 51535:515.354 4312345?T2--4312345~ | guessed 515.35 4312345 T2--4312345 use row-1
        | to 515.35, add T2
    # A second standard subdivision
    510.305 510 T1--03 T1--05      | 51:510 03:T1--03 05:T1--05~       | chained 510.3 05 T1--05 recall
    510.50943 510 T1--05 T2--43    | 51:510 05:T1--05 09:bridge 43:T2--43~ | chained 510.5 0943 T2--43 recall
    515.35430944 515.35 T2--43 T2--44 | 51535:515.35 43:T2--43 09:bridge 44:T2--44~
        | chained 515.3543 0944 T2--44 recall | to 515.35, add T2
    515.353093 515.35 T2--3        | 51535:515.35 3:T2--3 09:bridge 3:T2--3~ | chained 515.353 093 T2--3 recall
        | to 515.35, add T2
    # The bridge, where the class has a way of its own to a place
    515.350943 515.35 T2--43       | 51535:515.35 09:bridge 43:T2--43~ | bypassed 515.35 0943 T2--43 use row-1
        | to 515.35, add T2--41-49, after 4
    515.350943 515.35 T2--43       | 51535:515.35 09:bridge 43:T2--43~ | bypassed 515.35 0943 T2--43 use row-1
        | to 515.35, first 09, add T3C
    342.0943 342 T2--43            | 342:342 09:bridge 43:T2--43~      | bypassed 342 0943 T2--43 use row-1
        | to 342, add T2--3-9, kind place-in-law
    346.020943 346.02 T2--43       | 34602:346.02 09:bridge 43:T2--43~ | bypassed 346.02 0943 T2--43 guideline
    346.02093 346.02 T2--3         | 34602:346.02 09:bridge 3:T2--3~   | bypassed 346.02 093 T2--3 guideline
    914.00943 914 T2--43           | 914:914 0:facet 09:bridge 43:T2--43~ | bypassed 914 00943 T2--43 guideline
    346.0943 346.09 T2--43         | 34609:346.09 43:T2--43~           | bypassed 346.09 43 T2--43 guideline
    # The base holds digits of what is added, or lies above it
    016.66 016.6 660               | 016:016.6 66:660~                 | overlap 016 6 660 use row-1
        | to 016, add 001-999
    016.15 016.1 150               | 016:016.1 15:150~                 | overlap 016 1 150 use row-1
        | to 016, add 001-999
    515.3543 515.354 T2--43        | 51535:515.354 43:T2--43~          | overlap 515.35 4 T2--43 use row-1
        | to 515.35, add T2
    943.155 943.15 T2--43155       | 9:943.15 43155:T2--43155~         | overlap 900 4315 T2--43155 use row-1
        | to 9, add T2--3-9, kind place-in-history
    943.55 900 T2--4355            | 9:900 4355:T2--4355~              | above 900 4355 T2--4355 published
    943 940 T2--43                 | 9:940 43:T2--43~                  | above 940 43 T2--43 published
    914 910 T2--4                  | 91:910 4:T2--4~                   | above 910 4 T2--4 guideline
    515.35943 515.359 T2--43       | 51535:515.359 9:add-table 43:T2--43~ | overlap 515.35 9 T2--43 use row-1
        | to 515.35, first 9, add T2
    515.35143 515.351 T2--43       | 51535:515.351 1:add-table 43:T2--43~ | overlap 515.35 1 T2--43 use row-1
        | to 515.35, first 1, add T2  # this 1 is not that of the regions
    # Two bases, and nothing known leads from the one to the other
    363.85 363.8&363.85            | 36385:363.85~                     | double 363.8 363.85 |
    515.3543 515.35&515.3543 T2--43 | 51535:515.35~ 43:T2--43          | double 515.35 515.3543 | to 515.35, add T2
""")


def described(doubt):
    row = doubt.row and doubt.row.id.startswith("row-") and doubt.row.id
    return " ".join(map(str, filter(None, [*doubt[:5], row])))


@pytest.mark.parametrize("line", DOUBTED, ids=lambda line: line[0])
def test_an_assumption_is_named(line):
    text, expected, doubt, *rows = line
    found = read(text, *rows)
    assert (strip(found), found.verdict, found.unappended) == (expected, "plausible", ())
    assert list(map(described, found.doubts)) == [doubt]
    assert [row.id for row in found.against] == [each for each in doubt.split() if each.startswith("row-")]
    assert len(found.assumptions) == 1


@pytest.mark.parametrize(
    "line",
    table("""
    515.350943 515.35 T2--43      | to 515.35, add T2--51-59, after 5  # its own way is for Asia
    515.350943 515.35 T2--43      | to 515.35, first 1, add T2--41-49, after 4  # 1 has a meaning of its own
    515.350943 515.35 T2--43      | to 515.35, add T2  # the place has another meaning there
    515.350943 515.35 T2--43      | to 515.35, first 08, add T3C
    515.350943 515.35 T2--43      | to 515.35, first 09, add T4
    515.350943 515.35 T2--43      | to 515.35, entries 1
    515.3508943 515.35 T5--43     | to 515.35, first 09, add T3C  # a people is no place
    346.02091732 346.02 T2--1732  # a region is no jurisdiction
    346.0208931 346.02 T5--31
    346.43020944 346.02 T2--43 T2--44  # the jurisdiction is there
    940.530943 940.53 T2--43      | to 9, add T2--3-9, kind place-in-history  # the war is no area
    515.35153 515.351 T3C--153    | to 515.35, add T3C
    515.3 515 T2--53              | to 51, add T2  # three digits are a class
    515.350943 515.3509 T2--43    |
    515.350711 515.3507 T1--0711  |
    943.087 943.087&943.087
    515.3505 515.35&515.3505 T1--05 |
    515.35105 515.35&515.35105 T1--05 | to 515.35, first 1, add T1
    914.3 914&914.3 T2--43
    """),
    ids=lambda line: line[0],
)
def test_the_neighbour_of_an_assumption_needs_none(line):
    assert read(*line).verdict == "exact"


LEFT_OVER = table("""
    631.64 631.64 T2--43858          | 63164:631.64           | T2--43858
    631.64 631.64 T2--43 T1--05 510  | 63164:631.64           | 510 T1--05 T2--43
    510.5 510 T1--05 T2--43          | 51:510 05:T1--05       | T2--43
    005.432 005.432 T1--05           | 005432:005.432         | T1--05
    016.51 016 510 519.5             | 016:016 51:510         | 519.5
    016.5105 016 510 510.3 T1--05    | 016:016 51:510 05:T1--05 | 510.3
    636.7 636.7&636.752              | 6367:636.7             | 636.752
    636.7 599.77&636.7               | 6367:636.7             | 599.77
    636.7 636.7 T2--4x               | 6367:636.7             | T2--4x
    515.3512 515.35 T2--43           | 51535:515.35 12?~      | T2--43 |
    515.355 515.35 T2--4315          | 51535:515.35 5?~       | T2--4315 |  # a place drops at most two digits
    515.355 515.35 T5--05            | 51535:515.35 5?~       | T5--05 |
    515.3542 515.35 T2--436          | 51535:515.35 42?~      | T2--436 |  # too short for that place with a slip
    515.352 515.35 T2--4             | 51535:515.35 2?~       | T2--4 |
    515.3542 515.35 T5--43           | 51535:515.35 42?~      | T5--43 |
    515.35412 515.35 T2--435         | 51535:515.35 412?~     | T2--435 |  # two digits differ
    515.35543 515.35 T2--435         | 51535:515.35 543?~     | T2--435 |  # three do
    510.5 510 510.5 T1--05           | 51:510 05:T1--05       | 510.5  # only a base doubles a base
    510.5 510 510 T1--05             | 51:510 05:T1--05       | 510
    515.35094 515.35 T2--43 940      | 51535:515.35 09:bridge 4:T2--43~ | 940
        |  # a finer place beats an unknown instruction
    515.3504 515.35 T2--34           | 51535:515.35 04?~      | T2--34 |  # one digit of a place is chance after a zero
    515.3512 515.35 531              | 51535:515.35 12?~      | 531 |  # one digit of it is chance
    943.655 943.6 T2--44             | 9436:943.6 55?~        | T2--44  # the place is not within the base
    943.655 943.6 T5--43612          | 9436:943.6 55?~        | T5--43612
    914.303 914.3 T2--4315           | 9143:914.3 03?~        | T2--4315  # after a zero no place is due
    515.3541 515.35 T2--4312         | 51535:515.35 41?~      | T2--4312 |
    515.3505 515.35 T2--43           | 51535:515.35 05?~      | T2--43 | to 515.35, zeros 1
    346.0255 346.02 T2--43           | 34602:346.02 55?~      | T2--43
    016.5105 016 510 510.5 T1--05 T2--43 | 016:016 51:510 05:T1--05 | T2--43  # 510.5 only doubles 510
    016.616106 016 616.1 616.10612   | 016:016 6161:616.1 06:add-table | 616.10612
""")


@pytest.mark.parametrize("line", LEFT_OVER, ids=lambda line: line[0])
def test_what_gives_no_digits_is_left_over(line):
    text, expected, left, *rows = line
    found = read(text, *rows)
    assert (strip(found), found.verdict, " ".join(map(str, found.unappended))) == (expected, "plausible", left)


CONFLICTS = table("""
    # A missing component: `-` is stored for it
    510.5 510                      | 51:510 05?T1--05                         | - T1--05
    636.700943 636.7               | 6367:636.7 0:facet 09:bridge 43?T2--43   | - T2--43
    510.8931 510                   | 51:510 089:bridge 31?T5--31              | - T5--31
    550.604341 550 T1--06          | 55:550 06:T1--06 0:facet 4341?T2--4341   | - T2--4341
    550.604341 550 T2--4341        | 55:550 06?T1--06 0:facet 4341:T2--4341   | - T1--06
    512.0151 512                   | 512:512 015?T1--015 1?510                | - T1--015, - 510 |
    016.5 016                      | 016:016 5?500                            | - 500
    016.001 016                    | 016:016 001?001                          | - 001
    016.999 016                    | 016:016 999?999                          | - 999
    016.5105 016 T1--05            | 016:016 51?510 05:T1--05                 | - 510
    016.3300151 016 330.0151 330   | 016:016 33:330 0:facet 015?T1--015 1?510 | - T1--015, - 510
    616.99424 616.994              | 616994:616.994 24?611.24                 | - 611.24
    914.3 914                      | 91:914 43?T2--43                         | - T2--43
    943.155087 943.087             | 9:943.087 43155?T2--43155 087:943.087    | - T2--43155
    346.4302 346.02                | 346:346.02 43?T2--43 02:346.02           | - T2--43
    943.155087 943 T2--43155       | 9:943 43155:T2--43155 087?943.087        | - 943.087
    943.613053 943.6 T2--43613     | 9:943.6 43613:T2--43613 053?943.6053     | - 943.6053  # Austria's period
    914.30487 914 T2--43           | 91:914 43:T2--43 04:add-table 87?943.087 | - 943.087
    510.94307444 510 T2--43 T1--074 | 51:510 09:bridge 43:T2--43 074:T1--074 44?T2--44 | - T2--44
    510.94307443 510 T1--074       | 51:510 09:bridge 43?T2--43 074:T1--074 43?T2--43 | - T2--43
    510.5 510 T2--43               | 51:510 05?T1--05                         | - T1--05  # the place is no misfit
    515.3509 515.35                | 51535:515.35 09?T1--09                   | - T1--09 | to 515.35, zeros 1
    515.3505 515.35                | 51535:515.35 05?T1--05                   | - T1--05 | to 515.35, zeros 0
    515.35071 515.35               | 51535:515.35 071?T1--071                 | - T1--071 |
    515.3512 515.35                | 51535:515.35 12?T5--12                   | - T5--12 | to 515.35, add T5
    515.350431 515.35              | 51535:515.35 04:add-table 31?T5--31 | - T5--31
        | to 515.35, entries 04 | to 515.35, first 04, add T5
    515.350431 515.35 531          | 51535:515.35 04:add-table 31?T5--31 | - T5--31
        | to 515.35, entries 04 | to 515.35, first 04, add T5
    943.155 943                    | 9:943 43155?T2--43155                    | - T2--43155
    720.944 720.9                  | 7209:720.9 44?T2--44                     | - T2--44
    515.354312345 515.354 T2--9    | 51535:515.354 4312345?T2--4312345 | T2--9 T2--4312345 | to 515.35, add T2
    515.3551 515.35                | 51535:515.35 51?510                      | - 510 | to 515.35, add 510
    515.3505 515.35&515.3505       | 51535:515.35 05?T1--05                   | - T1--05 |  # no. 6 stores it as well
    305.89435 305.8                | 3058:305.8 943?T5--943 5?T6--9435        | - T5--943, - T6--9435  # no. 2
    305.89712 305.8                | 3058:305.8 9712?T5--9712
        | - T5--9712  # that it is built is only recalled
    # A component that differs from the number
    636.700944 636.7 T2--43        | 6367:636.7 0:facet 09:bridge 44?T2--44   | T2--43 T2--44
    636.700934 636.7 T2--43        | 6367:636.7 0:facet 09:bridge 34?T2--34   | T2--43 T2--34
    636.700943 636.7 T2--3         | 6367:636.7 0:facet 09:bridge 43?T2--43   | T2--3 T2--43
    636.700943 636.7 T2--861       | 6367:636.7 0:facet 09:bridge 43?T2--43   | T2--861 T2--43
    636.700943 636.7 T5--43        | 6367:636.7 0:facet 09:bridge 43?T2--43   | T5--43 T2--43
    510.5 510 T1--03               | 51:510 05?T1--05                         | T1--03 T1--05
    510.71 510 T1--0711            | 51:510 071?T1--071                       | T1--0711 T1--071  # no period
    510.893 510 T5--31             | 51:510 089:bridge 3?T5--3                | T5--31 T5--3  # no place
    616.99424 616.994 611.36       | 616994:616.994 24?611.24                 | 611.36 611.24
    342.42 342 T2--43              | 342:342 42?T2--42                        | T2--43 T2--42
    943.155087 943.087 T2--44361   | 9:943.087 43155?T2--43155 087:943.087    | T2--44361 T2--43155
    914.3 914 T2--44               | 91:914 43?T2--43                         | T2--44 T2--43
    510.943 510 T2--44 T2--861     | 51:510 09:bridge 43?T2--43               | T2--44 T2--43  # alike at the front
    510.943 510 T2--51 T2--73      | 51:510 09:bridge 43?T2--43               | T2--73 T2--43  # alike at the end
    510.943 510 T2--44361 T2--45   | 51:510 09:bridge 43?T2--43               | T2--45 T2--43
    510.94307473 510 T1--074 T2--44 T2--71 | 51:510 09:bridge 43?T2--43 074:T1--074 73?T2--73
        | T2--44 T2--43, T2--71 T2--73
    510.94307473 510 T1--074 T2--71 | 51:510 09:bridge 43?T2--43 074:T1--074 73?T2--73 | - T2--43, T2--71 T2--73
    510.943 510 T2--35 T2--45      | 51:510 09:bridge 43?T2--43               | T2--45 T2--43
    510.9431 510 T2--521 T2--531   | 51:510 09:bridge 431?T2--431             | T2--531 T2--431
    510.894 510 T2--43             | 51:510 089:bridge 4?T5--4                | - T5--4  # a place is no finer people
    515.3 515                      | 51:515 53?530                            | - 530 | to 51, add 001-999
    # Digits that imply nothing
    510.51 510 T1--05              | 51:510 05:T1--05 1?                      | - -  # no add table follows Table 1
    515.3512 515.35 T1--05         | 51535:515.35 12?                         | T1--05 - |  # it is probably meant
    515.3542 515.35 T2--43         | 51535:515.35 42?                         | T2--43 - |  # the place with a slip
    515.35453 515.35 T2--435       | 51535:515.35 453?                        | T2--435 - |
    512 510                        | 51:510 2?                                | - - |  # 512 is a class of its own
    346.0243 346.02 T2--43         | 34602:346.02 43?                         | T2--43 -  # it goes inside
    515.354312 515.35 T5--43       | 51535:515.35 43:T5--43 12?               | - -
        | to 515.35, add T5--43  # it is cut short
    515.35431 515.35 T5--43 610    | 51535:515.35 43:T5--43 1?                | 610 - | to 515.35, add T5--43
    943.655 943.6 T2--43612        | 9:943.6 43655?T2--43655                  | T2--43612 T2--43655
    515.35143 515.35 T2--43 T1--05 | 51535:515.35 143?                        | T2--43 - |
    515.35143 515.35 T2--43        | 51535:515.35 143?                        | T2--43 -
        |  # the place after a stray digit
    515.35092123 515.35 T1--092    | 51535:515.35 092:T1--092 123?            | - - |
    515.3592 515.35 T1--092        | 51535:515.35 92?                         | T1--092 - |
""")


@pytest.mark.parametrize("line", CONFLICTS, ids=lambda line: line[0])
def test_a_conflict_pairs_what_is_stored_with_what_the_number_has(line):
    text, expected, misfits, *rows = line
    found = read(text, *rows)
    assert (strip(found), found.verdict) == (expected, "conflict")
    assert ", ".join(f"{stored or '-'} {implied or '-'}" for stored, implied in found.misfits) == misfits
    assert (found.assumptions, found.wrong_base) == ((), None)


@pytest.mark.parametrize(
    ("text", "expected"),
    table("""
    636.700943 599.77 T2--43         | 6367?636.7 0:facet 09:bridge 43:T2--43
    510.5 610 T1--05                 | 51?510 05:T1--05
    720.944 730.9 T2--44             | 7209?720.9 44:T2--44  # as long as the stored one
    720.944 730 T2--44               | 72?720 09:bridge 44:T2--44
    346.4302 347.02 T2--43           | 346?346.02 43:T2--43 02?346.02
    943.155087 944.087 T2--43155     | 9?943.087 43155:T2--43155 087?943.087
    505 600 T1--05                   | 5?500 05:T1--05
    346.402 347.02 T2--4             | 346?346.02 4:T2--4 02?346.02
    346.430469516 347.0469516 T2--43 | 346?346.0469516 43:T2--43 0469516?346.0469516
    943.613053 944.6053 T2--43613    | 9?943.6053 43613:T2--43613 053?943.6053
    949.47207 959.407 T2--49472      | 9?949.407 49472:T2--49472 07?949.407
    636.70 599.7                     | 6367? 0?
    636.75 599.77                    | 63675?636.75
    636.7 599.7                      | 6367?636.7
    636.752 599.7                    | 636752?  # the whole number is too long for the base that was meant
    636.7 599.7 T2--43               | 6367?
    636.7 599.7&616.1                | 6367?636.7
    """),
)
def test_a_base_that_does_not_fit_is_named_with_the_one_that_would(text, expected):
    found = read(text)
    assert (strip(found), found.verdict, found.misfits, found.assumptions) == (expected, "conflict", (), ())
    assert found.wrong_base == Number(text.split()[1].split("&")[0])


ZEROS = table("""
    515.3505     | exact     | 05:T1--05
    515.35005    | plausible | 0:facet~ 05:T1--05
    515.3500005  | plausible | 000:facet~ 05:T1--05
    515.35005    | exact     | 0:facet 05:T1--05   | to 515.35, zeros 1
    515.3505     | conflict  | 05:T1--05~          | to 515.35, zeros 1
    515.350005   | conflict  | 00:facet~ 05:T1--05 | to 515.35, zeros 1
    515.3505     | plausible | 05:T1--05~          | to 515.35, zeros 1, ground recall
    515.350005   | plausible | 00:facet~ 05:T1--05 | to 515.35, zeros 1, ground recall
    515.3500005  | conflict  | 000:facet~ 05:T1--05 | to 515.35, zeros 1, ground recall
    515.3505     | exact     | 05:T1--05           | to 515.35, zeros 1 rarely 0
    515.3505     | exact     | 05:T1--05           | to 515.35, zeros 0 or 1
    # Which row holds
    515.35005    | exact     | 0:facet 05:T1--05   | to 510-519, zeros 0 | to 515.3*, zeros 1
    515.35005    | exact     | 0:facet 05:T1--05   | to 515.35*, zeros 0 | to 515.35, zeros 1
    515.35005    | exact     | 0:facet 05:T1--05   | to 515.1-515.9, zeros 0 | to 515.2-515.9, zeros 1
    515.35005    | exact     | 0:facet 05:T1--05   | to 515.1-515.9, zeros 0 | to 515.1-515.4, zeros 1
    515.3505     | exact     | 05:T1--05           | to 515.3, zeros 1
    515.3505     | exact     | 05:T1--05           | to 515.36-515.39, zeros 1
    515.3505     | exact     | 05:T1--05           | to 515.31-515.34, zeros 1
    515.35005    | exact     | 0:facet 05:T1--05   | to 515.35-515.39, zeros 1
    515.35005    | exact     | 0:facet 05:T1--05   | to 515.31-515.35, zeros 1
""")


@pytest.mark.parametrize("line", ZEROS)
def test_zeros_are_judged_by_the_narrowest_row_and_its_ground(line):
    number, verdict, expected, *rows = line
    found = read(f"{number} 515.35 T1--05", "", *rows)
    assert (strip(found), found.verdict, found.misfits) == (f"51535:515.35 {expected}", verdict, ())


@pytest.mark.parametrize(
    "line",
    table("""
    510.05 510 T1--05                | conflict  | to 510, zeros 0  # a filling zero is an extra zero here
    500.5 500 T1--05                 | conflict  | to 500, zeros 0
    515.30405 515.304 T1--05         | exact     | to 515*, zeros 1  # a span ends where a further 0 follows
    515.35000005 515.35 T1--05       | conflict  # no class takes four
    515.354305 515.35 T2--43 T1--05  | plausible
        | to 515.35, add T2 | to 515.354*, zeros 1  # one lacks after an addition
    515.3543005 515.35 T2--43 T1--05 | conflict  | to 515.35, add T2 | to 515.354*, zeros 0
    515.3543005 515.35 T2--43 T1--05 | exact     | to 515.35, add T2 | to 515.35*, zeros 1
    515.354305 515.35 T2--43 T1--05  | exact     | to 515.35, add T2 | to 515*, zeros 1  # it names less than the base
    016.616005 016 616 T1--05        | exact     | to 016, add 001-999 | to 016*, zeros 0 | to 616, zeros 1
    016.61605 016 616 T1--05         | exact     | to 016, add 001-999 | to 016.6*, zeros 0 | to 616, zeros 1
    016.616005 016 616 T1--05        | exact     | to 016, add 001-999 | to 016*, zeros 1
    510.89310092 510 T5--31 T1--092  | exact     | to 510, zeros 0  # a people takes one zero
    510.81092 510 T1--081 T1--092    | exact     | to 510, zeros 0
    382.0943044 382 T2--43 T2--44    | exact     | to 382.093-382.099, first 0, add T2  # trade between two countries
    515.0943044 515 T2--43 T2--44    | plausible | to 515*, first 0, add T2
    """),
    ids=lambda line: line[0],
)
def test_after_an_addition_the_zeros_and_instructions_are_those_of_what_was_built(line):
    text, verdict, *rows = line
    assert read(text, "", *rows).verdict == verdict


@pytest.mark.parametrize(
    "line",
    table("""
    016.9144 016 914 T2--43              | conflict  # the place inside an appended number must fit too
    515.350053 515.35 530                | conflict  |  # no instruction puts two zeros before a schedule number
    515.3509236 515.35 T1--092 T2--436   | conflict  |  # the tail of a place is chance, except after the base
    515.35092436 515.35 T1--092 T2--436  | plausible |
    382.05044 382 T1--05 T2--44          | plausible | to 382.093-382.099 382.05, first 0, add T2  # only 09 goes on
    720.92 720.9 T1--092                 | exact     | to 720, zeros 1  # zeros within the base are not counted
    515.3505 515.35 T1--03               | conflict  | to 515.35, zeros 1  # a stored subdivision is no add table
    943.600944 943.6 T2--44              | exact     # Austria's history concerns other countries too
    943.605 943.6 T2--44                 | plausible | to 931-999, add 930-990, after country | to 943.6, zeros 1
    943.605 943.6 510                    | conflict  | to 931-999, add 930-990, after country | to 943.6, zeros 1
    515.354312345 515.354 T6--9          | plausible | to 515.35, add T2
    515.3543091732 515.35 T2--43 T2--1732 | exact    | to 515.35, add T2  # a region within a place
    515.3517320943 515.35 T2--43 T2--1732 | exact    | to 515.35, add T2
    515.35310943 515.35 T6--31 T2--43    | exact     | to 515.35, add T6
    515.354308931 515.35 T2--43 T5--31   | exact     | to 515.35, add T2
    515.350943 515.35094 T2--43          | plausible |  # the base holds a digit of the place
    """),
    ids=lambda line: line[0],
)
def test_verdicts_at_the_borders(line):
    text, verdict, *rows = line
    assert read(text, *rows).verdict == verdict


def test_where_no_base_is_stored_one_of_three_digits_is_likeliest():
    assert strip(explain(Group.of("720.944", [], "T2--44"))) == "72?720 09:bridge 44:T2--44"


@pytest.mark.parametrize("text", ["63x.7 636.7", "636.7 63x.7", f"636.{'7' * 62} 636.7"])
def test_a_group_that_cannot_be_read_is_not_evaluated(text):
    found = check(group(text), select="component-missing")
    assert (list(found), [rule for rule, __ in found.not_evaluated]) == ([], ["component-missing"])


def test_each_standard_subdivision_is_listed_with_its_zeros():
    found = read("636.70094305 636.7 T2--43 T1--05").subdivisions
    assert [(str(each.after), each.at, each.zeros, each.follows_base) for each in found] == [
        ("636.7", 4, 1, True),
        ("636.700943", 9, 0, False),
    ]


@pytest.mark.parametrize(
    "line",
    table("""
    # agrees with | contradicts | the ground of a misfit
    515.3543 515.35 T2--43           | row-1       |       |        | to 515.35, add T2
    515.35005 515.35 T1--05          | row-1       |       |        | to 515.35, zeros 1
    515.3505 515.35 T1--05           |             | row-1 |        | to 515.35, zeros 1
    515.3543 515.35 T2--44           |             | row-1 | use    | to 515.35, add T2
    515.3543 515.35 T2--44           |             | row-1 | recall | to 515.35, add T2, ground recall
    515.3543031 515.35               |             | row-1 row-2 | use
        | to 515.35, add T2 | to 515.3543, first 0, add T5, ground recall
    515.354305 515.35 T2--43         | row-1       | other |        | to 515.35, add T2
    515.354305 515.35                |             | row-1 | use    | to 515.35, add T2
    515.3542 515.35 T2--43           |             | row-1 |        | to 515.35, first 9, add T2 | to 515.35, entries 1
    515.3512 515.35 T1--05           |             | row-1 |        | to 515.35, first 9, add T2
    515.350921 515.35 T1--092        |             | row-1 |
        | to T1--092, first 9, add T2 | to 515.35, first 9, add T2
    """),
    ids=lambda line: line[0],
)
def test_a_reading_names_the_rows_that_it_rests_on(line):
    text, agreed, contradicted, ground, *rows = line
    found = read(text, *rows)
    assert " ".join(row.id for row in found.rows if row.id.startswith("row-")) == agreed
    assert " ".join(row.id if row.id.startswith("row-") else "other" for row in found.against) == contradicted
    assert found.ground == ground


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("510.94 510 T2--43", ["T2--43 is appended only as far as 4, as under standing room"]),
        ("515.35005 515.35 T1--05", ["extra zeros after 515.35: 1"]),
        ("631.64 631.64 T2--43", ["T2--43 is stored but not appended, as under standing room"]),
        ("636.7 636.7&636.752", ["636.752 has no part in the number"]),
        ("515.3553 515.35 530", ["an add instruction that is not known here takes 53 from 530"]),
    ],
)
def test_assumptions_are_put_into_words(text, said):
    assert read(text, "").as_dict()["assumptions"] == said


def test_a_reading_as_data():
    found = read("510.943 510 T2--43 T1--05")
    assert found.patterns == ("bridge-to-place",)
    assert found.as_dict("de") | {"assumptions": []} == {
        "number": "510.943",
        "verdict": "plausible",
        "unappended": ["T1--05"],
        "segments": [
            {"digits": "51", "role": "base", "component": "510"},
            {"digits": "09", "role": "bridge", "component": None, "pattern": "bridge-to-place"},
            {"digits": "43", "role": "table", "component": "T2--43", "pattern": "bridge-to-place"},
        ],
        "assumptions": [],
    }
    assert repr(found) == found.text("en", colour=False) != found.text("de")
    assert found._repr_html_() == found.html("en") != found.html("de")


@pytest.mark.parametrize(
    ("text", "roles"),
    [("016.51 016 510", "base schedule"), ("016.3464302 016 346.02 T2--43", "base schedule table schedule")],
)
def test_a_segment_has_the_role_of_its_field(text, roles):
    assert [each.role for each in read(text).segments] == roles.split()


@pytest.mark.parametrize("text", ["515.3543005 515.35 T2--431 T1--05", "515.3543 515.354 T2--43"])
def test_a_reading_is_a_value(text):
    first, second = (read(text, PLACE, "to 515.354*, zeros 0") for __ in range(2))
    assert first == second and hash(first) == hash(second)  # although each has rows of its own


def test_a_reading_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        read("510 510").verdict = "conflict"


def test_the_users_words_for_a_component_are_shown():
    place, words = TableNumber("T2", "43"), Text("here", "hier")
    given = {"house": House(labels={place: words}), "scheme": Scheme({place: Entry(caption="listed")})}
    stored, missing = (explain(group(text), **given).segments for text in ("510.943 510 T2--43", "510.943 510"))
    assert [(each.caption, each.label) for each in stored] == [("", None), ("", None), ("listed", words)]
    assert (missing[-1].caption, missing[-1].label) == ("", words)


@pytest.mark.parametrize(
    ("note", "ground", "text", "verdict"),
    [
        (("515.35", "T2", "4", "41", "49"), "recall", "515.353 515.35 T2--43", "exact"),
        (("515.35", "T2", "4", "41", "49"), "recall", "515.35143 515.35 T2--43", "conflict"),  # the export outranks it
        (("515.35", "T2", "4", "41", "49"), "use", "515.35143 515.35 T2--43", "exact"),
        (("515.35", "T5", "", "3", "4"), "recall", "515.35143 515.35 T2--43", "exact"),  # it speaks of another table
        (("515.35", "T2", "", "43", ""), "use", "515.35431 515.35 T2--431", "exact"),
        (("515.35", "T2", "", "43", ""), "use", "515.3544 515.35 T2--44", "plausible"),
        (("515.35", "", "53", "530.1", "530.4"), "use", "515.35012 515.35 530.12", "exact"),
        (("515.350", "T2", "", "3", "9"), "use", "515.35043 515.35 T2--43", "exact"),
        (("515.3", "T2", "", "3", "9"), "use", "515.3543 515.35 T2--43", "plausible"),  # it is not for classes below
    ],
)
def test_an_instruction_of_the_export(note, ground, text, verdict):
    scheme = Scheme(notes=(AddNote(Number(note[0]), *note[1:]),))
    house = only(f"to 515.35, first 1, add T2, ground {ground}", "to 515.35, entries 7, ground recall")
    assert explain(group(text), scheme=scheme, house=house).verdict == verdict


def test_a_segment_is_doubtful_only_for_its_own_assumption():
    assert strip(read("515.35312 515.35 531", "")) == "51535:515.35 31:531~ 2?~"


def test_the_limits_of_a_group():
    places = [f"T2--4{first}{second}" for first in "123" for second in "12345678"]
    longest = "515." + "3" * 61
    assert explain(Group.of(longest, longest, *places[:23])).verdict == "plausible"
    with pytest.raises(Error, match="65 digits and 1 components"):
        explain(Group.of(longest + "3", longest))
    with pytest.raises(Error, match="3 digits and 25 components"):
        explain(Group.of("515", "515", *places))
