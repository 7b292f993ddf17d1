"""The work list: from `check` to a cataloguer's spreadsheet, and back to `fix`."""

import csv
import json
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from ddcrules import Group, dumps, parse, read
from ddcrules.checking import Checker
from ddcrules.formats import sheet as sheets
from ddcrules.repair import Repair
from ddcrules.text import verbatim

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

    def make(text=TEXT, lang="en", command="check", **cells):
        cli(command, "-", "-o", path := tmp_path / "list.xlsx", "--lang", lang, stdin=text)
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
    assert first["Proposal"].startswith("1) ") and "remove: 5403 -T2--7971\nadd: 5403 -T2--4971" in first["Proposal"]
    assert first["Decision"] is first["Own correction"] is first["Remark"] is None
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
    monkeypatch.setattr(sheets, "MOST_ROWS", 2)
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
        ({"Decision": {"007": "accept"}, "Proposal": {"007": "add: 5403 -T2--498"}}, "would not pass"),
        ({"Decision": {"007": "accept"}, "Proposal": {"007": "remove: 5403 -T2--1"}}, "do not belong together"),
        ({"Decision": {"007": "ok?"}}, "“ok?” is neither"),
        ({"Decision": {"007": "accept 2"}, "Proposal": {"007": "add: 5403 -T2--4971"}}, "no proposal 2"),
        ({"Own correction": {"007": "5403 -T2--4972"}}, "would not pass: T2--4972"),
        ({"Own correction": {"007": "5403 -T2--7971"}}, "would not pass: T2--7971"),
        ({"Own correction": {"007": "543 -T2--4971"}}, "“543 -T2--4971” is no field"),
        ({"Own correction": {"007": "5403 -T2--4971\nask Ute"}}, "“ask Ute” is no field"),
        ({"Own correction": {"007": "5410 [DDC22ger]510 5411 510"}}, "another group"),
        ({"Own correction": {"007": "5403 -T2--4971"}, "Decision": {"007": "reject"}}, "both a correction"),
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
    [row] = [row for row in book.worksheets[0].rows if row[10].value == "component-missing"]
    assert "add: 5403 -T2--43\nremove: 5413 -T2--43" in row[6].value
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
    later = work(Decision={"007": "accept"}, **{"Code (do not change)": {"007": "v3-abc"}})
    (cut := tmp_path / "cut.xlsx").write_bytes(later.read_bytes()[:900])
    (other := tmp_path / "other.csv").write_text("record,rule\n1,final-zero\n")
    for path, cause in [(later, "version v3 is not known"), (cut, "no whole .xlsx"), (other, "not a work list")]:
        result = cli("fix", "-", "--decisions", path, stdin=TEXT)
        assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr


def fields(data):
    return [[*map(str, each.fields)] for each in parse(data)]


def as_format(text, form):
    return text if form == "pica3" else dumps(parse(text), form)


FORMS = ["pica3", "normalized", "picaxml", "marc", "marcxml"]
LAW = "0100 6\n5400 [DDC22ger]510\n5401 510\n5410 [DDC22ger]342.42\n5411 342\n5413 -T2--43\n"


@pytest.fixture
def both_sides(monkeypatch):
    """The findings of LAW offer just these two repairs, whatever is thought likelier."""
    check = Checker.check

    def offering(self, record):
        number, __, place = (record.groups[-1].fields + (None,) * 3)[:3]
        if not (found := check(self, record)) or str(record.groups[-1]) != "\n".join(LAW.splitlines()[3:]):
            return found
        england, germany = (Group.of(f"342.{digits}", "342", f"T2--{digits}", position=2) for digits in (42, 43))
        repairs = (
            Repair(england, verbatim("if it is about England"), ((place, england.fields[2:]),)),
            Repair(germany, verbatim("if it is about Germany"), ((number, germany.fields[:1]),)),
        )
        return [replace(found[0], field=place, fix=england.fields[2:], also=(), repairs=repairs)]

    monkeypatch.setattr(Checker, "check", offering)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("word", "change"), [("accept", ("--43", "--42")), ("accept 2", ("342.42", "342.43")), (2, ("342.42", "342.43"))]
)
def test_she_picks_one_of_the_repairs(cli, work, both_sides, form, word, change):
    path = work(data := as_format(LAW, form), Decision={"6": word})
    assert table(path)[0]["Proposal"].splitlines()[3:] == [
        "2) if it is about Germany",
        "remove: 5410 [DDC22ger]342.42",
        "add: 5410 [DDC22ger]342.43",
    ]
    result = cli("fix", "-", "--decisions", path, stdin=data)
    assert (fields(result.stdout_bytes), result.exit_code) == (fields(LAW.replace(*change)), 0)


def test_of_two_repairs_for_one_group_neither_is_made(cli, work, both_sides):
    book = openpyxl.load_workbook(path := work(LAW, Decision={"6": "accept"}))
    book.active.append([{"accept": "accept 2"}.get(cell.value, cell.value) for cell in book.active[2]])
    book.save(path)
    result = cli("fix", "-", "--decisions", path, stdin=LAW)
    assert (result.stdout, result.stderr.count("accepts something else")) == (LAW, 2)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("own", "group"),
    [
        ("5403 –T2—4971", "711.55094971\n5401 711.55\n5403 -T2--4971"),
        ("5400 711.55097971", "711.55097971\n5401 711.55\n5403 -T2--7971"),
        ("5400 711.550944; 5403 -T2--44", "711.550944\n5401 711.55\n5403 -T2--44"),
        ("5400 [DDC22ger]711.4\r\n5401 711.4", "711.4\n5401 711.4"),
        ("remove: 5403 -T2--7971\nadd: 5403 -T2--4971", "711.55094971\n5401 711.55\n5403 -T2--4971"),
    ],
)
def test_she_types_her_own_fields(cli, work, form, own, group):
    path = work(data := as_format(PLACE, form), **{"Own correction": {"007": own}})
    result = cli("fix", "-", "--decisions", path, stdin=data)
    assert (fields(result.stdout_bytes), result.exit_code) == (fields(f"5400 [DDC22ger]{group}"), 0)


def test_one_typed_field_does_not_replace_two(cli, work):
    text = "0100 8\n5400 [DDC22ger]327.43045\n5401 327\n5403 -T2--43\n5403 -T2--44\n"
    result = cli("fix", "-", "--decisions", work(text, **{"Own correction": {"8": "5403 -T2--45"}}), stdin=text)
    assert result.stdout == text and "type them all" in result.stderr


def test_her_group_replaces_no_other_if_the_row_does_not_show_which_it_is_about(cli, work):
    path = work(LAW, Stored={"6": None}, **{"Own correction": {"6": "5400 [DDC22ger]340 5401 340"}})
    result = cli("fix", "-", "--decisions", path, stdin=LAW)
    assert result.stdout == LAW and "another group" in result.stderr


def test_what_is_right_is_kept_with_her_remark_until_the_group_changes(cli, work, tmp_path):
    def asked(text, *options):
        return cli("check", "-", "--baseline", known, "--format", "ppn", *options, stdin=text).stdout.split()

    path = work(lang="de", Entscheidung={"2": "Richtig so"}, Bemerkung={"2": "geprüft, Jö"})
    assert "add --write-baseline" in cli("fix", "-", "--decisions", path, stdin=TEXT).stderr
    result = cli("fix", "-", "--decisions", path, "--write-baseline", known := tmp_path / "known", stdin=TEXT)
    assert (result.stdout, result.exit_code) == (TEXT, 0)
    head, line = map(json.loads, known.read_text("utf-8").splitlines())
    assert (head["version"], line["record"], line["verdict"], line["remark"]) == (2, "2", "right", "geprüft, Jö")
    assert asked(TEXT) == asked(TEXT.replace("=1+1", "Lives")) == ["007", "3"]
    assert asked(TEXT.replace("920.043", "920.044").replace("--43", "--44")) == ["007", "2", "3"]
    assert cli("fix", "-", "--baseline", known, stdin=TEXT).stdout == TEXT

    for text in (NO_BASE, TEXT):
        cli("check", "-", "--write-baseline", known, stdin=text)
        assert known.read_text("utf-8").count("Jö") == known.read_text("utf-8").count('"2"') == 1
    cli("fix", "-", "--decisions", work(Decision={"007": "right as it stands"}), "--write-baseline", known, stdin=TEXT)
    assert (asked(TEXT), known.read_text("utf-8").count("verdict")) == ([], 2)


def test_one_verdict_answers_all_findings_of_its_group_and_of_no_other(cli, work, tmp_path):
    text = "0100 5\n5400 [DDC22ger]550.604341\n5401 550.0\n5403 -T1--060\n5403 -T2--4341\n5410 [DDC22ger]510\n"
    book = openpyxl.load_workbook(path := work(text))
    assert [row["Full number"] for row in table(path)] == ["550.604341", "550.604341", "510"]
    book.active["H2"] = "right as it stands"
    book.save(path)
    cli("fix", "-", "--decisions", path, "--write-baseline", tmp_path / "known", stdin=text)
    left = cli("check", "-", "--baseline", tmp_path / "known", "--format", "jsonl", stdin=text).stdout
    assert json.loads(left)["number"] == "510"


DOGS = "5400 [DDC22ger]636.700943\n5401 636.7\n5403 -T2--43\n"


@pytest.mark.parametrize("stored", ["", "5401 636.700943\n"])
def test_suggested_components_are_written_where_they_were_accepted(cli, work, stored):
    first, second = (f"0100 {name}\n5400 [DDC22ger]636.700943\n{stored}" for name in "12")
    path = work(text := f"{first}\n{second}", command="suggest", Decision={"2": "accept"})
    result = cli("fix", "-", "--decisions", path, stdin=text)
    assert (result.stdout, result.exit_code) == (f"{first}\n0100 2\n{DOGS}", 0)


def marcxml(*lines):
    def field(tag, *subfields):
        inner = "".join(f'<subfield code="{each[0]}">{each[1:]}</subfield>' for each in subfields)
        return f'<datafield tag="{tag}" ind1=" " ind2=" ">{inner}</datafield>'

    return f'<record><controlfield tag="001">1</controlfield>{"".join(field(*x.split("$")) for x in lines)}</record>'


@pytest.mark.parametrize(
    ("number", "end"), [("$a636.700943$223", ""), ("$a636.700943", ""), ("$a636.7/00943$223", "$u636.700943")]
)
def test_a_plain_marc_number_stays_as_it_is_and_gets_a_free_link_to_its_components(cli, work, number, end):
    text = marcxml(f"082{number}", "245$81\\p$aDogs")
    result = cli("fix", "-", "--decisions", work(text, command="suggest", Decision={"1": "accept"}), stdin=text)
    parts = f"085$82\\u$b636.7{end}", f"085$82\\u$z2$s43{end}"
    assert (result.stdout, result.exit_code) == (marcxml(f"082$82\\u{number}", *parts, "245$81\\p$aDogs"), 0)


def test_a_number_that_is_right_without_components_is_not_suggested_again(cli, work, tmp_path):
    text = marcxml("082$a636.700943", "083$a330.943")
    book = openpyxl.load_workbook(path := work(text, command="suggest"))
    book.active["H2"], book.active["H3"] = "right as it stands", "accept"
    book.save(path)
    fixed = cli("fix", "-", "--decisions", path, "--write-baseline", tmp_path / "known", stdin=text).stdout
    assert [str(each.number) for each in parse(fixed)[0].groups] == ["330.943"]
    cli("suggest", "-", "--baseline", tmp_path / "known", "-o", path, stdin=fixed)
    assert table(path) == []
    assert "made of records" in cli("suggest", "636.7", "-o", path).stderr


RELEASES = Path(__file__).with_name("releases")


@pytest.mark.parametrize("name", ["list.xlsx", "list.csv"])
def test_a_list_of_version_1_makes_the_changes_that_it_shows(cli, name):
    """It accepts T2--42 for T2--43 and the move of 5413, and rejects 920. The split of T1--015118 is certain."""
    result = cli("fix", path := RELEASES / "1.1.0/listed.pica3", "--decisions", RELEASES / "1.1.0" / name)
    expected = path.read_text("utf-8").replace("342\n5403 -T2--43", "342\n5403 -T2--42").replace("5413", "5403")
    assert (result.stdout, result.exit_code) == (expected.replace("5403 -T1--015118", "5402 511.8\n5403 -T1--015"), 0)


@pytest.mark.parametrize("name", ["list.xlsx", "list.csv"])
def test_a_list_and_a_baseline_of_version_2(cli, tmp_path, name):
    """It takes the second repair of 011, calls 012 right, rejects the split in 013, and has her fields for 014."""
    path, folder = RELEASES / "1.1.0/listed.pica3", RELEASES / "1.2.0"
    result = cli("fix", path, "--decisions", folder / name, "--write-baseline", tmp_path / "known")
    expected = path.read_text("utf-8").replace("342\n5403 -T2--43", "342\n5403 -T2--42")
    assert result.stdout == expected.replace("711.55094971", "711.550944").replace("--7971", "--44")
    assert (tmp_path / "known").read_text("utf-8") == (folder / "baseline.jsonl").read_text("utf-8")
    assert "012" not in cli("check", path, "--baseline", folder / "baseline.jsonl", "--format", "ppn").stdout


@pytest.mark.parametrize(
    ("lang", "command", "cells"),
    [
        ("en", "check", {"Decision": {"007": "reject"}}),
        ("en", "check", {"Own correction": {"3": "5401 510"}}),
        ("de", "check", {"Bemerkung": {"2": "nachsehen"}}),
        ("en", "suggest", {"Decision": {"3": "accept"}}),
    ],
)
def test_a_list_with_entries_is_kept_beside_the_new_one(cli, work, tmp_path, lang, command, cells):
    work(lang=lang, command=command)  # as it is untouched, the next takes its place
    for name in ("list-kept-1.xlsx", "list-kept-2.xlsx"):
        before = (path := work(lang=lang, command=command, **cells)).read_bytes()
        result = cli(command, "-", "-o", path, stdin=TEXT)
        assert f"is kept as {tmp_path / name}" in result.stderr
        assert (tmp_path / name).read_bytes() == before
        assert {row["Decision"] for row in table(path)} == {None}
    assert len(list(tmp_path.iterdir())) == 3


def test_a_list_saved_as_csv_with_a_column_of_hers_is_kept(cli, work, tmp_path):
    head, first, *rest = openpyxl.load_workbook(work(lang="de")).worksheets[0].values
    with open(path := tmp_path / "list.csv", "w", newline="", encoding="cp1252", errors="replace") as file:
        csv.writer(file, delimiter=";").writerows([[*head, "Standort"], [*first, "Magazin"], *rest])
    before = path.read_bytes()
    for __ in range(2):  # the second run replaces plain findings
        cli("check", "-", "-o", path, stdin=TEXT)
    assert [each.read_bytes() for each in tmp_path.glob("*kept*")] == [before]


def test_a_spreadsheet_that_cannot_be_read_is_kept_unless_the_run_fails(cli, tmp_path):
    (path := tmp_path / "list.xlsx").write_bytes(locked := b"\xd0\xcf\x11\xe0 with a password")
    assert cli("check", tmp_path / "missing", "-o", path).exit_code == 2
    assert list(tmp_path.iterdir()) == [path]
    cli("check", "-", "-o", path, stdin=TEXT)
    assert (tmp_path / "list-kept-1.xlsx").read_bytes() == locked
