"""`ddcrules review`, and its sheet on the way back into the house file."""

import csv
import json
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from ddcrules import read_house

DOGS = ["636.700943 636.7 T2--43", "636.700944 636.7 T2--44", "636.7005 636.7 T1--05"]
CATS = ["636.800943 636.8 T2--43"]
PHOTOS = ["779.44421092 779 704.944 T2--421 T1--092", "779.4443155 779 704.944 T2--43155"]
WHO = ["--by", "Erschließung", "--on", "2.3.2026", "--edition", "23"]


def records(groups):
    def lines(number, base, *parts):
        stored = [f"5403 -{each}" if each[0] == "T" else f"5402 {each}" for each in parts]
        return "\n".join([f"5400 [DDC23ger]{number}", f"5401 {base}", *stored])

    return "\n\n".join(lines(*group.split()) for group in groups) + "\n"


def listed(cli, groups, *options):
    result = cli("review", "-", "--format", "jsonl", *options, stdin=records(groups))
    return {row["id"]: row for row in map(json.loads, result.stdout.splitlines())}


@pytest.fixture
def answered(cli, tmp_path):
    """Write the sheet, and fill in the cells from "Answer" on for some of its rows."""

    def fill(answers, lang="en"):
        cli("review", "-", "-o", tmp_path / "r.xlsx", "--lang", lang, stdin=records(DOGS + CATS))
        book = openpyxl.load_workbook(tmp_path / "r.xlsx")
        for row in book.worksheets[0].iter_rows(min_row=2):
            for cell, value in zip(row[6:], answers.get(row[0].value, ()), strict=False):
                cell.value = value
        book.save(tmp_path / "r.xlsx")
        return tmp_path / "r.xlsx"

    return fill


def test_the_most_used_come_first_with_the_share_that_they_cover(cli):
    rows = listed(cli, DOGS + CATS)
    assert [(row["agree"], row["covered"]) for row in rows.values()] == [(3, 0), (3, 0.5), (1, 0.75), (1, 1)]
    assert rows["zeros-636.8"]["example"] == "636.800943 = 636.8 T2--43"
    assert rows["zeros-636.8"]["sentence"] == "The standard subdivisions of 636.8 are 636.8001-636.8009."


@pytest.mark.parametrize(
    ("groups", "name", "way"),
    [
        (PHOTOS, "add-779.4", "an extra 4"),
        (["636.80943 636.8 T2--43", "636.805 636.8 T1--05"], "zeros-636.8", "begins with 0,"),
        (["759.063 759.06 709.04063", "759.062 759.06 709.04062"], "add-735.2304", "lacks the 6"),
        (["615.293 615.2 546.393", "615.282 615.2 546.382"], "add-615.2", "lacks the 3"),
    ],
)
def test_a_row_that_several_groups_contradict_alike_is_marked(cli, groups, name, way):
    assert way in listed(cli, groups)[name]["marked"]
    assert listed(cli, groups[:1])[name]["marked"] is None


def test_slips_mark_no_row(cli):
    different = listed(cli, ["636.80943 636.8 T2--43", "636.8000944 636.8 T2--44"])["zeros-636.8"]
    outvoted = listed(cli, ["636.80943 636.8 T2--43", "636.805 636.8 T1--05", *CATS * 11])["zeros-636.8"]
    assert [(row["disagree"], row["marked"]) for row in (different, outvoted)] == [(2, None), (2, None)]


@pytest.mark.parametrize(("lang", "right", "wrong"), [("en", "right", "wrong"), ("de", "Richtig", "falsch")])
def test_the_answers_go_into_the_house_file_which_keeps_its_comments(cli, answered, tmp_path, lang, right, wrong):
    path = tmp_path / "h.toml"
    start = '# ours\nversion = 1\n\n[[row]] # cats\nid = "zeros-636.8"\n# why\nto = "636.8"  # here\nzeros = 1\n'
    end = "\n# levels\n[levels]\n"
    path.write_text(start + end)
    own_cells = [right, "Abt. 2", datetime(2026, 4, 1), "DDC22ger", 'see "Hunde"']
    sheet = answered({"zeros-636.7": own_cells, "zeros-636.8": [right], "add-standard-subdivision": [wrong]}, lang)
    assert cli("house", path, "--answers", sheet, *WHO).exit_code == 0
    after, own = path.read_text("utf-8"), read_house(path)
    checked = 'checked_by = "Erschließung"\nchecked_on = "2026-03-02"\nedition = "DDC23ger"\n'
    assert after.startswith(start + checked + end)
    assert own.withdrawn == {"add-standard-subdivision"}
    assert {row.id: (row.ground, row.written["checked_on"], row.written.get("note")) for row in own.rows} == {
        "zeros-636.7": ("confirmed", "2026-04-01", 'see "Hunde"'),
        "zeros-636.8": ("confirmed", "2026-03-02", None),
    }
    assert not {"zeros-636.7", "zeros-636.8"} & listed(cli, DOGS + CATS, "--house", path).keys()
    cli("house", path, "--answers", sheet, *WHO)
    assert path.read_text("utf-8") == after


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["maybe"], "“maybe” is neither"),
        (["right"], "Checked by: this is empty"),
        (["right", "x", "3/2/2026", "23"], "Checked on: “3/2/2026” should look like"),
        (["right", "x", "2026-03-02", "23", "", "", "", "", "v2-zeros-636.8"], "its code"),
        (["right", "x", "2026-03-02", "23", "", "", "", "", "v1-zeros-636.7"], "does not read like this"),
    ],
)
def test_one_unclear_answer_changes_nothing(cli, answered, tmp_path, cells, cause):
    sheet = answered({"zeros-636.7": ["right", "x", "2026-03-02", "23"], "zeros-636.8": cells})
    result = cli("house", tmp_path / "h.toml", "--answers", sheet)
    assert result.exit_code == 2
    assert "row 4: " in result.stderr and cause in result.stderr
    assert not (tmp_path / "h.toml").exists()


def test_opposite_answers_are_refused_in_a_list_saved_as_csv(cli, answered, tmp_path):
    rows = list(openpyxl.load_workbook(answered({"zeros-636.8": ["right"]})).worksheets[0].values)
    with open(tmp_path / "r.csv", "w", newline="", encoding="cp1252") as file:
        csv.writer(file, delimiter=";").writerows([*rows, [*rows[3][:6], "wrong", *rows[3][7:]]])
    result = cli("house", tmp_path / "h.toml", "--answers", tmp_path / "r.csv", *WHO)
    assert result.exit_code == 2
    assert "row 6: another row gives the opposite answer" in result.stderr


def test_the_released_sheet_still_reads_back(cli, tmp_path):
    sheet = Path(__file__).with_name("releases") / "1.2.0" / "review.csv"
    assert cli("house", tmp_path / "h.toml", "--answers", sheet).exit_code == 0
    own = read_house(tmp_path / "h.toml")
    assert ([row.id for row in own.rows], own.withdrawn) == (["zeros-636.7"], {"zeros-636.8"})


def test_the_list_as_csv_reads_back_too(cli, tmp_path):
    cli("review", "-", "-o", tmp_path / "r.csv", stdin=records(CATS))
    rows = list(csv.reader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    rows[2][rows[0].index("Answer")] = "yes"
    with open(tmp_path / "r.csv", "w", newline="") as file:
        csv.writer(file).writerows(rows)
    cli("house", tmp_path / "h.toml", "--answers", tmp_path / "r.csv", *WHO)
    assert [(row.id, row.ground) for row in read_house(tmp_path / "h.toml").rows] == [("zeros-636.8", "confirmed")]


def resaved(sheet, change):
    """The sheet as CSV, with its rows changed."""
    rows = [[cell or "" for cell in row] for row in openpyxl.load_workbook(sheet).worksheets[0].values]
    with open(path := sheet.with_suffix(".csv"), "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(change(rows))
    return path


def test_an_answer_counts_if_sorting_has_moved_it_above_the_headings(cli, answered, tmp_path):
    cli("house", tmp_path / "h.toml", "--answers", resaved(answered({"zeros-636.8": ["wrong"]}), reversed), *WHO)
    assert read_house(tmp_path / "h.toml").withdrawn == {"zeros-636.8"}


def test_two_columns_of_answers_must_agree(cli, answered, tmp_path):
    def doubled(rows):
        return [[*row, "wrong" if row[6] == "right" else row[6]] for row in rows]

    result = cli(
        "house", tmp_path / "h.toml", "--answers", resaved(answered({"zeros-636.8": ["right"]}), doubled), *WHO
    )
    assert result.exit_code == 2
    assert "row 4: columns with the same heading disagree" in result.stderr


def test_an_answer_on_a_sheet_without_headings_is_named(cli, answered, tmp_path):
    book = openpyxl.load_workbook(sheet := answered({}))
    row = list(book.worksheets[0].values)[3]
    book.create_sheet("done").append(["right", *row])
    book.save(sheet)
    result = cli("house", tmp_path / "h.toml", "--answers", sheet, *WHO)
    assert result.exit_code == 2
    assert "sheet “done”, row 1: " in result.stderr


@pytest.mark.parametrize("lang", ["en", "de"])
def test_a_sheet_is_kept_once_it_has_an_answer(cli, answered, tmp_path, lang):
    answered({}, lang)
    before = answered({"zeros-636.8": ["right"]}, lang).read_bytes()
    answered({}, lang)
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*kept*")} == {"r-kept-1.xlsx": before}
