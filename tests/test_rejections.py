"""A person's no wins, whatever is done to the rows, columns and sheets of a work list."""

import csv
import random

import pytest
from click.testing import CliRunner

from ddcrules.cli import main

openpyxl = pytest.importorskip("openpyxl")

LIVES = "5400 [DDC22ger]920.043\n5401 920.0\n5403 -T2--43\n"
MODELS = "5400 [DDC22ger]331.11423015118\n5401 331.11423\n5403 -T1--015118\n"
RECORDS = [
    f"0100 012345678\n4000 Köpfe\n{LIVES}",
    f"0100 2\n4000 Twin\n{LIVES}",
    "0100 3\n4000 Towns\n5400 [DDC22ger]711.55094971\n5401 711.55\n5403 -T2--7971\n",
    f"4000 Nameless\n{MODELS}",
    f"0100 991234567890123456\n4000 Two\n{MODELS}{LIVES.replace('540', '541')}",
]
TEXT = "\n".join(RECORDS)
STORED, DECISION = 3, 7


@pytest.fixture(scope="module")
def listed(tmp_path_factory):
    path = tmp_path_factory.mktemp("list") / "list.xlsx"
    CliRunner().invoke(main, ["check", "-", "--lang", "de", "-o", str(path)], TEXT)
    rows = [[cell or "" for cell in row] for row in openpyxl.load_workbook(path).active.values]
    assert len(rows) == 7
    return rows


@pytest.fixture
def rows(listed):
    """The first record is rejected, and its twin is accepted."""
    rows = [list(row) for row in listed]
    rows[1][DECISION], rows[2][DECISION] = "nein", "übernehmen"
    return rows


@pytest.fixture
def fix(cli, tmp_path):
    def run(*sheets, text=TEXT, encoding=None, merge=None, **dialect):
        if encoding:
            with open(path := tmp_path / "list.csv", "w", encoding=encoding, errors="replace", newline="") as file:
                csv.writer(file, **dialect).writerows(row for sheet in sheets for row in sheet)
        else:
            book = openpyxl.Workbook()
            for at, rows in enumerate(sheets):
                sheet = book.create_sheet(f"S{at}")
                sheet.sheet_state = "hidden" if at else "visible"
                for row in rows:
                    sheet.append(row)
            if merge:
                book["S0"].merge_cells(merge)
            book.save(path := tmp_path / "list.xlsx")
        return cli("fix", "-", "--decisions", path, stdin=text)

    return run


def made(result):
    """Whether the first record and its twin were corrected."""
    return ["5401 920\n" in record for record in result.stdout.split("\n\n")[:2]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252", "cp850", "mac-roman"])
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_csv_in_any_encoding(fix, rows, encoding, delimiter):
    result = fix(rows, encoding=encoding, delimiter=delimiter)
    assert (made(result), result.exit_code) == ([False, True], 0)


def test_the_macintosh_leaves_line_breaks_in_cells_unquoted(cli, rows, tmp_path):
    rows[1][DECISION : DECISION + 3] = "richtig so", "", "geprüft"
    text = "".join(";".join(cell.replace(";", ",") for cell in row) + "\r" for row in rows)
    (path := tmp_path / "list.csv").write_bytes(text.encode("mac-roman", "replace"))
    result = cli("fix", "-", "--decisions", path, "--write-baseline", tmp_path / "known", stdin=TEXT)
    assert (made(result), result.exit_code) == ([False, True], 0)
    assert "geprüft" in (tmp_path / "known").read_text("utf-8")


@pytest.mark.parametrize("name", ["012345678", 12345678, "12345678.0", "1,23E+07", "", "87654321"])
def test_a_rejection_holds_though_the_record_has_changed_and_its_number_was_spoiled(fix, rows, name):
    rows[1][0] = name
    result = fix(rows, text=TEXT.replace("Köpfe", "Kluge Köpfe"))
    assert (made(result)[0], result.exit_code) == (False, 1)
    assert "sheet “S0”, row 2" in result.stderr


def test_a_row_that_is_about_another_file_holds_back_no_twin(fix, rows):
    result = fix(rows, text="\n".join(RECORDS[1:]))
    assert made(result)[0] and "record 012345678: not applied: the record is not in the file" in result.stderr


def test_a_doubled_heading_is_named_and_both_columns_count(fix, rows):
    result = fix([[*row[:DECISION], "Entscheidung" * (row is rows[0]), *row[DECISION:]] for row in rows])
    assert (made(result), result.exit_code) == ([False, True], 1)
    assert "sheet “S0”: the heading “Decision” is there twice" in result.stderr


def test_sheets_of_notes_are_not_read(fix, rows):
    notes = [["no"] * 12, ["ask Ute", "reject"]]
    result = fix(notes, [[row[DECISION], *row[:DECISION], *row[DECISION + 1 :]] for row in rows], notes)
    assert (made(result), result.exit_code) == ([False, True], 0)


def test_rows_on_a_sheet_without_headings_are_named(fix, rows):
    result = fix(rows[:1], rows[1:])
    assert (made(result), result.stderr.count("sheet “S1”")) == ([False, False], 2)


def test_a_no_in_merged_cells_holds_for_all_their_rows(fix, rows):
    assert made(fix(rows, merge="H2:H3")) == [False, False]


def test_a_no_that_names_nothing_stops_all_changes_and_a_sum_does_not(fix, rows):
    result = fix([*rows, [""] * DECISION + ["ablehnen"]])
    assert result.stdout == TEXT and "row 8, record ?" in result.stderr
    assert made(fix([*rows, ["Summe", *[""] * (DECISION - 1), 12]])) == [False, True]


def mishandled(sheets, dice):
    """Does one thing to a list. A no stays in its row: nobody could tell if decisions alone were sorted."""
    rows = dice.choice(sheets)
    is_no = {"nein", "ablehnen", "richtig so"}.__contains__
    row, width = dice.choice(rows), min(map(len, rows))
    body = [each for each in rows if "Entscheidung" not in each]
    at = dice.choice([0, 3, 6, width - 1, dice.randrange(width)])
    has_no = any(is_no(each[at]) for each in rows)
    match dice.randrange(12):
        case 0:
            dice.shuffle(rows)
        case 1:
            order = dice.sample(range(width), width)
            rows[:] = [[each[i] for i in order] + each[width:] for each in rows]
        case 2 if not has_no:
            for each, cell in zip(body, dice.sample([each[at] for each in body], len(body)), strict=True):
                each[at] = cell
        case 3 if not has_no:
            for each in rows:
                del each[at]
        case 4:
            for each in rows:
                each.insert(0, "" if each in body else "Entscheidung")
        case 5:
            rows.insert(0, ["annehmen" if is_no(cell) else cell for cell in row])
        case 6 if len(rows) > 1:
            rows.remove(row)
            sheets.append([list(each) for each in rows if each not in body and dice.random() < 0.5] + [row])
        case 7:
            row.insert(at, "")
        case 8 if not is_no(row[at]):
            del row[at]
        case 9:
            for each in body:
                each[:] = [int(cell) if str(cell).isdecimal() else cell for cell in each]
        case _:
            for each in dice.choice([body, [row]]):
                cell = str(each[at])
                retyped = dice.choice(["", cell.upper(), cell[:-1], f"7{cell}", "1,2E+07", cell.replace("\n", " ")])
                each[at] = each[at] if is_no(cell) else retyped


def test_no_rejected_correction_is_made(fix, listed):
    corrected = 0
    for seed in range(250):
        dice, rows = random.Random(seed), [list(row) for row in listed]
        for row in rows[1:]:
            row[DECISION] = dice.choice(["", "annehmen"])
        rejected = dice.randrange(6)
        rows[rejected + 1][DECISION] = dice.choice(["nein", "ablehnen", "richtig so"])
        sheets = [rows]
        for __ in range(dice.randint(1, 3)):
            mishandled(sheets, dice)
        text = TEXT.replace("4000 ", "4000 New ") if dice.random() < 0.2 else TEXT
        result = fix(*sheets, text=text, encoding="cp1252" if len(sheets) == 1 and seed % 5 else None)
        if result.exit_code == 2:
            assert not result.stdout and "not a work list" in result.stderr
            continue
        assert f"{listed[rejected + 1][STORED]}\n" in result.stdout.split("\n\n")[min(rejected, 4)] + "\n", seed
        corrected += result.stdout != text
    assert corrected > 100
