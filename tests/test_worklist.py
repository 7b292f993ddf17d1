"""The work list: from `check` to a cataloguer's spreadsheet, and back to `fix`."""

import csv
import sys

import pytest

from ddcrules import dumps, parse, read
from ddcrules.reports import worklist

openpyxl = pytest.importorskip("openpyxl")

PLACE = "0100 007\n4000 Die @Städte Bosniens\n5400 [DDC22ger]711.55094971\n5401 711.55\n5403 -T2--7971\n"
ZERO = "0100 2\n4000 =1+1\n5400 [DDC22ger]920.043\n5401 920.0\n5403 -T2--43\n"
NO_BASE = "0100 3\n5400 [DDC22ger]510\n"
TEXT = "\n".join([PLACE, ZERO, NO_BASE])
FIXED = TEXT.replace("5401 920.0", "5401 920")
ACCEPTED = FIXED.replace("T2--7971", "T2--4971")


@pytest.fixture
def work(cli, tmp_path):
    """Checks a text, fills in cells of the list by record and heading, and gives the list's path."""

    def make(text=TEXT, lang="en", **cells):
        cli("check", "-", "-o", path := tmp_path / "list.xlsx", "--lang", lang, stdin=text)
        book = openpyxl.load_workbook(path)
        head, *rows = book.worksheets[0].rows
        for row in rows:
            for heading, cell in reversed([*zip(head, row, strict=True)]):
                cell.value = cells.get(heading.value, {}).get(row[0].value, cell.value)
        if cells:
            book.save(path)
        return path

    return make


def table(path):
    head, *rows = openpyxl.load_workbook(path).worksheets[0].values
    return [dict(zip(head, row, strict=True)) for row in rows]


def test_a_row_has_record_title_number_finding_proposal_and_room_for_a_decision(work):
    first, second, __ = table(work())
    assert (first["Record"], first["Title"], first["Full number"]) == ("007", "Die Städte Bosniens", "711.55094971")
    assert "T2--7971" in first["Finding"]
    assert (first["Proposal"], first["Decision"]) == ("remove: 5403 -T2--7971\nadd: 5403 -T2--4971", None)
    assert (second["Title"], second["Level"]) == ("=1+1", "error")
    assert table(work(lang="de"))[1]["Stufe"] == "Fehler"


def test_every_cell_is_text(work):
    book = openpyxl.load_workbook(work(TEXT + "\n0100 =A1\x07\n5400 #N/A\n"))
    cells = [cell for row in book.worksheets[0].rows for cell in row]
    assert {cell.number_format for cell in cells} == {"@"}
    assert {cell.data_type for cell in cells if cell.value} == {"s"}
    assert {"=A1\\x07", "#N/A"} <= {cell.value for cell in cells}


def test_a_list_without_findings_has_its_headings_and_says_what_was_checked(work):
    sheet, about = openpyxl.load_workbook(work("0100 1\n4000 No number\n")).worksheets
    assert sheet.max_row == 1
    assert any("Nothing was checked" in (value or "") for (value,) in about.values)


def test_a_long_list_goes_on_in_the_next_sheet(cli, work, monkeypatch):
    monkeypatch.setattr(worklist, "MOST_ROWS", 2)
    book = openpyxl.load_workbook(path := work("\n".join([ZERO, NO_BASE, PLACE])))
    book.worksheets[1]["H2"] = "accept"
    book.save(path)
    assert cli("fix", "-", "--decisions", path, stdin=TEXT).stdout == ACCEPTED


def test_without_the_extra_it_is_named_before_anything_is_read(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    result = cli("check", "-", "-o", tmp_path / "list.xlsx", stdin=TEXT)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert result.stderr.startswith("ddcrules: spreadsheets need the extra xlsx")


@pytest.mark.parametrize(
    ("lang", "cells", "expected"),
    [
        ("en", {}, FIXED),
        ("en", {"Decision": {"007": "accept"}}, ACCEPTED),
        ("de", {"Entscheidung": {"007": " Ja ", "2": "annehmen"}}, ACCEPTED),
        ("de", {"Entscheidung": {"007": "ablehnen", "2": "nein"}}, TEXT),
        ("en", {"Decision": {"007": "x"}, "Record": {"007": 7}}, ACCEPTED),
    ],
)
def test_fix_follows_the_decisions(cli, work, lang, cells, expected):
    result = cli("fix", "-", "--decisions", work(lang=lang, **cells), stdin=TEXT)
    assert (result.stdout, result.exit_code) == (expected, 0)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"Decision": {"007": "later"}}, "“later” is neither"),
        ({"Decision": {"007": "accept"}, "Proposal": {"007": "add: 5403 -T2--497"}}, "was it edited"),
        ({"Decision": {"007": "accept"}, "Code (do not change)": {"007": ""}}, "its code is missing"),
    ],
)
def test_a_row_that_cannot_be_followed_is_named_and_the_rest_is_done(cli, work, cells, cause):
    result = cli("fix", "-", "--decisions", work(**cells), stdin=TEXT)
    assert (result.stdout, result.exit_code) == (FIXED, 1)
    assert "row 2, record 007: not applied: " in result.stderr and cause in result.stderr


@pytest.mark.parametrize("change", [("Bosniens", "Serbiens"), ("5401 711.55", "5401 711.550"), ("7971", "4972")])
def test_a_record_that_has_changed_since_is_left_alone(cli, work, change):
    result = cli("fix", "-", "--decisions", work(Decision={"007": "accept"}), stdin=TEXT.replace(*change))
    assert (result.stdout, result.exit_code) == (FIXED.replace(*change), 1)
    assert "record 007: not applied: the record has changed since" in result.stderr


def test_a_record_that_is_gone_is_named_and_another_order_does_not_matter(cli, work):
    nameless = PLACE.replace("0100 007\n", "")
    path = work(f"{nameless}\n{ZERO}", Decision={"#1": "accept", "2": "accept"})
    result = cli("fix", "-", "--decisions", path, stdin=f"{NO_BASE}\n{nameless}")
    assert result.stdout == f"{NO_BASE}\n{nameless}".replace("T2--7971", "T2--4971")
    assert "record 2: not applied: the record is not in the file" in result.stderr


@pytest.mark.parametrize(("checked", "fixed"), [("marcxml", "marc"), ("plain", "picaxml"), ("picajson", "picajson")])
def test_a_list_serves_any_serialisation_of_the_same_records(cli, work, tmp_path, checked, fixed):
    path = work(dumps(parse(TEXT), checked), Decision={"007": "accept"})
    cli("fix", "-", "--decisions", path, "-o", tmp_path / "out", stdin=dumps(parse(TEXT), fixed))
    assert [[*map(str, each.fields)] for each in read(tmp_path / "out")] == [
        [*map(str, each.fields)] for each in parse(ACCEPTED)
    ]


STRAY = "0100 4\n5400 [DDC22ger]636.700943\n5401 636.7\n5413 -T2--43\n"


def test_a_proposal_that_moves_a_field_is_shown_and_applied_whole(cli, work):
    book = openpyxl.load_workbook(path := work(STRAY))
    [row] = [row for row in book.worksheets[0].rows if row[9].value == "component-missing"]
    assert row[6].value == "add: 5403 -T2--43\nremove: 5413 -T2--43"
    row[7].value = "accept"
    book.save(path)
    assert cli("fix", "-", "--decisions", path, stdin=STRAY).stdout == STRAY.replace("5413", "5403")


def test_a_rejected_correction_does_not_come_with_another(cli, work):
    text = "0100 5\n5400 [DDC22ger]550.604341\n5401 550.0\n5403 -T1--060\n5403 -T2--4341\n"
    book = openpyxl.load_workbook(path := work(text))
    book.worksheets[0]["H2"] = "reject"
    book.save(path)
    assert "5401 550.0\n" in cli("fix", "-", "--decisions", path, stdin=text).stdout
    assert "5401 550\n" in cli("fix", "-", stdin=text).stdout


def test_an_accepted_proposal_goes_into_a_patch(cli, work):
    path = work(Decision={"007": "accept", "2": "reject"})
    result = cli("fix", "-", "--decisions", path, "--format", "patch", stdin=TEXT)
    assert result.stdout == "  003@ $0007\n- 045F/03 $g7971\n+ 045F/03 $g4971\n\n"


@pytest.mark.parametrize(("delimiter", "encoding"), [(";", "cp1252"), (",", "utf-8-sig"), ("\t", "utf-16")])
def test_the_list_may_come_back_as_csv_with_its_columns_moved(cli, work, tmp_path, delimiter, encoding):
    rows = openpyxl.load_workbook(work(Decision={"007": "accept"})).worksheets[0].values
    with open(path := tmp_path / "list.csv", "w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([["March"], *(["mine", *reversed(row)] for row in rows)])
    assert cli("fix", "-", "--decisions", path, stdin=TEXT).stdout == ACCEPTED


def test_what_is_no_work_list_stops_the_run(cli, work, tmp_path):
    later = work(Decision={"007": "accept"}, **{"Code (do not change)": {"007": "v2-abc"}})
    (cut := tmp_path / "cut.xlsx").write_bytes(later.read_bytes()[:900])
    (other := tmp_path / "other.csv").write_text("record,rule\n1,final-zero\n")
    for path, cause in [(later, "version v2 is not known"), (cut, "no whole .xlsx"), (other, "not a work list")]:
        result = cli("fix", "-", "--decisions", path, stdin=TEXT)
        assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr
