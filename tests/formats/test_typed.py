"""Pasted and typed fields: what belongs together is one record, and no line is dropped in silence."""

import pytest
from formats.samples import PICA3, PLAIN, one, rules, shown

from ddcrules import parse
from ddcrules.formats import marc_lines
from ddcrules.formats.typed import read_typed

GROUP = "5400 [DDC23ger]636.700944\n5401 636.7\n5403 -T2--44"


@pytest.mark.parametrize("text", [PICA3, PLAIN])
@pytest.mark.parametrize("end", ["\n\n", "\r\n\r\n", " \n \n\n\n"])
def test_an_empty_line_after_each_field(text, end):
    assert shown(parse(text.replace("\n", end))).replace(" \n", "\n") == PICA3


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("5400 510\n\n5401 510\n\n5401 511\n\n5400 620\n\n5401 620", [3, 2]),
        ("5400 510\n5401 510\n\n5403 -T1--03", [3]),
        ("5400 510\n\n5401 510\n5403 -T1--03\n\n5400 620\n5401 620", [3, 2]),
        ("5400 510\n5401 510\n5403 -T1--03\n\n5401 620", [3, 1]),
        ("5400 510\n5401 510\n\n5410 620\n5411 620", [2, 2]),
        ("0100 1\n0500 Aa\n\n5400 510\n5401 510", [0, 2]),
        ("5450 [a]1\n\n5450 [b]2", [1, 1]),
    ],
)
def test_where_an_empty_line_ends_a_record(text, sizes):
    assert [len(record.fields) for record in parse(text)] == sizes


def test_an_example_copied_from_a_document():
    text = "Beispiel: Hunde\n\n" + GROUP.replace("\n", "\n\n") + "\n\n(nicht: 5403 -T1--0944)\n"
    [record], unread = read_typed(text)
    assert (str(record), record.problems) == (GROUP, ())
    assert [(each.line, each.harmless) for each in unread] == [(1, True), (9, False)]


def test_mere_words_are_named_and_are_no_fault():
    [record], [unread] = read_typed(f"{GROUP}\nFrankreich")
    assert (record.problems, unread.harmless) == ((), True)


@pytest.mark.parametrize("text", [GROUP, PICA3.split("\n\n")[0].split("\n", 4)[4], "5450 [RVK]AB 100"])
@pytest.mark.parametrize("end", ["\n", "\r\n", " \n\n"])
def test_marc_lines_can_be_pasted_back(text, end):
    [record], unread = read_typed(end.join(marc_lines(one(text))))
    assert (str(record), record.problems, unread) == (text, (), [])


@pytest.mark.parametrize(
    ("line", "meant"),
    [("543 -T1--03", "5403"), ("4503 -T1--03", "5403"), ("504 -T2--44", "5403"), ("5043 T2--44", "5403"),
     ("540 [DDC23ger]510", "5400"), ("542 511.8", "5402"), ("5405 511.8", "5402")],
)  # fmt: skip
def test_a_mistyped_tag_is_named(line, meant):
    [record], [unread] = read_typed(f"{GROUP}\n{line}")
    assert (str(record), record.problems) == (GROUP, ())
    assert (unread.line, unread.text, unread.harmless, meant in unread.why.en) == (4, line, False, True)
    assert rules(one(f"{GROUP}\n{line}")) == ["record-repaired"]


@pytest.mark.parametrize("line", ["54O0 [DDC23ger]510", "54003 -T1--03", "346,43045", "45F/01 $a510", "543"])
@pytest.mark.parametrize("rest", ["", GROUP])
def test_a_line_without_a_tag_is_named_wherever_it_stands(line, rest):
    records, [unread] = read_typed(f"{line}\n{rest}")
    assert (unread.line, unread.harmless, "".join(map(str, records))) == (1, False, rest)


@pytest.mark.parametrize("line", ["4000 Titel", "021A $aTitel", "245 00 $aTitel", "=245  00$aTitel"])
def test_a_title_alone_is_read_and_not_checked(line):
    [record], [unread] = read_typed(line)
    assert (record.title, record.fields, unread.harmless) == ("Titel", [], True)


@pytest.mark.parametrize("text", ["", " \n", PLAIN.split("\n\n")[2], "5420 [23]598-G--598 \n5460 [23]5-G--5"])
def test_nothing_is_said_of_lines_that_are_read(text):
    assert read_typed(text)[1] == []


def test_a_foreign_format_is_named():
    records, [unread] = read_typed("<dc><title>x</title></dc>")
    assert (records, unread.harmless, "no MARCXML" in unread.why.en) == ([], False, True)
