"""`ddcrules suggest` on lists, tables and records."""

import csv
import gzip
import io
import json

import pytest


def asked(cli, *arguments, stdin=None):
    """The record and the number of each answer that has candidates."""
    result = cli("suggest", *arguments, "--format", "jsonl", stdin=stdin)
    return [
        (row.get("record"), row["number"]) for row in map(json.loads, result.stdout.splitlines()) if row["candidates"]
    ]


@pytest.mark.parametrize(
    ("line", "number"),
    [
        ("914.3 22", "914.3"),
        ("914.3\xa022", "914.3"),
        ("636.700943\t12", "636.700943"),
        ("338.476\t22", "338.476"),
        ("636.7,12", "636.7"),
        ('"636.7";"12"', "636.7"),
        ("     12 636.7", "636.7"),
        ("005\t12", "005"),
        ("914.3 DDC22ger", "914.3"),
        ("338.476 22", None),  # an edition, or a number printed in groups of three?
        ("120 636.7", None),
        ("636,7", None),
        ("636 7", None),
        ("636. 7", None),
        ("[DDC22ger]914.3 22", None),
    ],
)
def test_nothing_is_glued_to_a_number(cli, line, number):
    expected = [(None, number)] if number else []
    assert asked(cli, "-", stdin=f"{line}\n") == asked(cli, line) == expected
    result = cli("suggest", line)
    assert result.exit_code == (not number)
    assert (f"only {number} is taken" if number else "not a Dewey number") in result.stderr


@pytest.mark.parametrize("text", ["", " \n\n", "id,ddc\n", "0100 1\n5400 510\n5401 510\n"])
def test_an_input_without_numbers_is_said_to_be_that(cli, text):
    result = cli("suggest", "-", stdin=text)
    assert (result.stdout, result.exit_code) == ("", 0)
    assert "Nothing was suggested" in result.stderr


@pytest.mark.parametrize(
    ("text", "options", "records"),
    [
        ('ppn,title,ddc\n007,"Dogs, 636.7\nand more",636.700943\n8,None,\n9,Code,005.1\n', [], ["007", "9"]),
        ("DDC in March\n\nTitel;Notation;IDN\nKöter;636.700943;007\nCode;005.1;9\n", [], ["007", "9"]),
        ("sep=|\nkey|a|b\n007|1|636.700943\n9|2|005.1\n", ["--column", "B", "--id-column", "key"], ["007", "9"]),
        ("a\t636.700943\nb\t005.1\n", ["--column", "2"], ["#1", "#2"]),
        ("key,class\na,636.700943\nb,005.1\n", ["--column", "2", "--id-column", "1"], ["a", "b"]),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_column_of_a_table(cli, tmp_path, text, options, records, encoding):
    (path := tmp_path / "table").write_bytes(text.encode(encoding))
    assert asked(cli, path, *options) == list(zip(records, ["636.700943", "005.1"], strict=True))


def test_a_column_of_a_spreadsheet_where_a_lost_zero_is_not_guessed(cli, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [("PPN", "Dewey"), ("1", "636.700943"), ("2", 5.1)]:
        book.active.append(row)
    book.save(path := tmp_path / "table.xlsx")
    assert asked(cli, path) == [("1", "636.700943")]
    assert "line 3: “5.1” is not a Dewey number" in cli("suggest", path).stderr


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("ddc 1,ddc 2\n510,520\n", [], "which column holds the numbers: ddc 1, ddc 2"),
        ("id,ddc\n1,510\n", ["--column", "dewey"], "which column holds the numbers: id, ddc"),
        ("id,ddc\n1,510\n", ["--id-column", "ppn"], "no column “ppn”"),
        ('id,ddc\n"1,510\n2,520\n', [], "line 2 is not CSV"),
        ("%PDF-1.4\n", [], "a PDF"),
    ],
)
def test_a_table_that_cannot_be_read_stops_the_run(cli, text, options, cause):
    result = cli("suggest", "-", *options, stdin=text)
    assert result.exit_code == 2 and cause in result.stderr


def test_a_missing_file_is_not_taken_for_a_number(cli):
    assert "gone.mrc: no such file" in cli("suggest", "gone.mrc").stderr


RECORDS = """0100 whole
5400 [DDC23ger]636.700943
5401 636.7
5403 -T2--43

0100 second
5400 [DDC23ger]510
5401 510
5410 [DDC23ger]636.700943

0100 own-base
5400 [DDC22ger]636.700944
5401 636.700944
"""


def test_of_records_only_the_numbers_without_components_are_answered_as_csv(cli, tmp_path):
    cli("suggest", "-", "--limit", 1, "-o", tmp_path / "out.csv", stdin=gzip.compress(RECORDS.encode()))
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    assert [(row["record"], row["base"], row["tables"], row["fields"]) for row in rows] == [
        ("second", "636.7", "T2--43", "5410 [DDC23ger]636.700943 | 5411 636.7 | 5413 -T2--43"),
        ("own-base", "636.7", "T2--44", "5400 [DDC22ger]636.700944 | 5401 636.7 | 5403 -T2--44"),
    ]


def test_plain_numbers_in_marc_are_answered_without_their_marks(cli, tmp_path):
    fields = "".join(
        f'<datafield tag="082" ind1="0" ind2="4"><subfield code="a">{number}</subfield></datafield>'
        for number in ("j636.7/00943", "[Fic]", "636.700943", "63.7")
    )
    (path := tmp_path / "a").write_text(f'<record><controlfield tag="001">=7</controlfield>{fields}</record>')
    assert asked(cli, path) == asked(cli, tmp_path) == [("=7", "636.700943")]
    result = cli("suggest", path, "--format", "csv", "--limit", 1)
    good, bad = csv.DictReader(io.StringIO(result.stdout))
    assert (good["record"], bad["number"], result.exit_code) == ("'=7", "63.7", 1)
    assert "not a Dewey number" in bad["error"]
    assert cli("suggest", path, "-o", path).exit_code == 2
