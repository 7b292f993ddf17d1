"""`ddcrules check`: its formats, its summary and its exit status."""

import csv
import gzip
import io
import json
import os
import re
import subprocess
import sys

import pytest

CLEAN = "0100 1\n5400 [DDC22ger]550.604341\n5401 550\n5403 -T1--06\n5403 -T2--4341\n"
NO_BASE = "0100 2\n5400 [DDC22ger]510\n5410 [DDC22ger]330\n"
WRONG_PLACE = "0100 3\n5400 [DDC22ger]711.55094971\n5401 711.55\n5403 -T2--7971\n"
REPEATED = "0100 4\n5450 [rvk]A\n5450 [rvk]B\n"
ALL = "\n".join([CLEAN, NO_BASE, WRONG_PLACE, REPEATED])
DAMAGED = "003@ \x1f01\x1e\n003@ \x1f02\x1e045F no field\x1e\n003@ \x1f03\x1e\n"
FOUND = [("2", "base-missing"), ("2", "base-missing"), ("3", "component-mismatch")]


def rows(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize(("text", "status"), [(CLEAN, 0), (WRONG_PLACE, 0), (NO_BASE, 1), (DAMAGED, 1), ("", 2)])
def test_only_errors_give_status_1(cli, text, status):
    assert cli("check", "-", stdin=text).exit_code == status


def test_an_unreadable_record_gives_status_1_even_if_its_rule_is_ignored(cli):
    result = cli("check", "-", "--ignore", "record-unreadable", stdin=DAMAGED)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "3 records (1 unreadable), 0 groups: 0 errors" in result.stderr


def test_text_names_file_record_and_field(cli):
    findings = cli("check", "-", stdin=ALL).stdout.split("\n\n")
    assert [finding.splitlines()[0] for finding in findings] == [
        "<stdin>:7  record 2  5401 (045F/01)",
        "<stdin>:7  record 2  5411 (045G/01)",
        "<stdin>:14  record 3  5403 (045F/03)",
    ]
    assert "\x1b" not in findings[2]


def test_the_summary_counts_and_says_what_was_not_evaluated(cli):
    lines = cli("check", "-", "--select", "base-missing,component-unknown", stdin=ALL).stderr.splitlines()
    assert lines[1:] == [
        "4 records, 4 groups: 2 errors, 0 warnings",
        "  2 error[base-missing]",
        "records with groups: 3, with only plain Dewey numbers: 0, with neither: 1",
        "groups that rest on the table: 2, on its confirmed rows alone: 0%",
        "not evaluated, no WebDewey export (--scheme): component-unknown (4)",
    ]


def test_the_summary_gives_no_count_for_a_level_that_was_not_run(cli):
    assert "1 record, 1 group: 0 errors\n" in cli("check", "-", "--level", "error", stdin=WRONG_PLACE).stderr


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], FOUND),
        (["--level", "error"], FOUND[:2]),
        (["--level", "info"], [*FOUND, ("4", "other-scheme-repeated")]),
        (["--select", "other-scheme-repeated"], [("4", "other-scheme-repeated")]),
        (["--select", "base-missing", "--select", "component-mismatch, final-zero"], FOUND),
        (["--ignore", "base-missing"], FOUND[2:]),
        (["--select", "base-missing", "--ignore", "base-missing"], []),
    ],
)
def test_the_choice_of_rules(cli, options, expected):
    found = rows(cli("check", "-", "--format", "jsonl", *options, stdin=ALL))
    assert [(row["record"], row["rule"]) for row in found] == expected


def test_an_unknown_rule_stops_the_run(cli):
    result = cli("check", "-", "--select", "base-mising", stdin=ALL)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "base-missing?" in result.stderr


def test_german_changes_messages_but_no_key_or_name(cli):
    english, german = (cli("check", "-", "--format", "jsonl", "--lang", lang, stdin=ALL) for lang in ("en", "de"))
    first, erste = rows(english)[0], rows(german)[0]
    assert {key for key in first if first[key] != erste[key]} - {"repairs"} == {"message", "title"}
    assert [each | {"why": ""} for each in first["repairs"]] == [each | {"why": ""} for each in erste["repairs"]]
    assert (first["file"], first["group"], first["field"], first["source"]) == ("<stdin>", 1, "5401", "Einzelablage 4")
    assert "4 Datensätze, 4 Feldgruppen: 2 Fehler, 1 Warnung\n" in german.stderr


def test_csv_has_the_keys_of_jsonl(cli):
    table = list(csv.DictReader(io.StringIO(cli("check", "-", "--format", "csv", stdin=ALL).stdout)))
    assert list(table[0]) == list(rows(cli("check", "-", "--format", "jsonl", stdin=ALL))[0])
    assert [(row["record"], row["rule"]) for row in table] == FOUND
    assert (table[2]["value"], table[2]["fix"], table[2]["certain"]) == ("'-T2--7971", "5403 -T2--4971", "false")


def test_a_finding_comes_with_its_group_its_book_and_its_repairs(cli):
    text = WRONG_PLACE.replace("5400", "0200 0000:31-01-19\n4000 Die @Städte : Bosnien\n5400")
    [row] = rows(cli("check", "-", "--format", "jsonl", stdin=text))
    assert (row["number"], row["work"], row["entered"]) == ("711.55094971", "Die Städte", "2019-01-31")
    assert row["stored"] == WRONG_PLACE.splitlines()[1:]
    [cells] = csv.DictReader(io.StringIO(cli("check", "-", "--format", "csv", stdin=text).stdout))
    [error] = json.loads(cli("check", "-", "--format", "dvrf", stdin=text).stdout)
    assert cells["stored"] == " | ".join(row["stored"])
    for shown in (cells["repairs"], error["message"]):
        assert "5403 -T2--4971 for 5403 -T2--7971" in shown
        assert all(f"{rank}) {each['why']}: " in shown for rank, each in enumerate(row["repairs"], 1))


@pytest.mark.parametrize("value", ["=1+1", "+1", "-1", "@SUM(A1)", '=A1&"x,y"', "x;=1+1", 'x;"=1+1"'])
def test_no_csv_cell_is_a_formula_with_either_separator(cli, value):
    text = cli("check", "-", "--format", "csv", stdin=f"0100 {value}\n5400 [DDC22ger]510\n").stdout
    for separator in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
    assert next(csv.DictReader(io.StringIO(text)))["record"].replace("'", "") == value


def test_dvrf_is_a_flat_array_with_addresses_as_strings(cli):
    errors = json.loads(cli("check", "-", "--format", "dvrf", stdin=ALL).stdout)
    assert [(error["position"]["id"], *error["types"]) for error in errors] == [(n, f"ddcrules:{r}") for n, r in FOUND]
    assert errors[0] | {"message": errors[0]["message"][:6]} == {
        "message": "5401: ",
        "level": "error",
        "types": ["ddcrules:base-missing"],
        "position": {"file": "<stdin>", "id": "2", "line": "7"},
    }


def test_ppn_names_each_record_once(cli):
    assert cli("check", "-", "--format", "ppn", stdin=f"{ALL}\n5400 510\n").stdout == "2\n3\n#5\n"


def test_without_findings_every_format_is_still_well_formed(cli):
    out = {form: cli("check", "-", "--format", form, stdin=CLEAN).stdout for form in ("text", "ppn", "csv", "dvrf")}
    assert out["text"] == out["ppn"] == ""
    assert out["csv"].startswith("file,record,") and out["csv"].count("\n") == 1
    assert json.loads(out["dvrf"]) == []


@pytest.mark.parametrize("form", ["text", "jsonl", "csv", "dvrf", "ppn", "html"])
def test_control_characters_never_reach_the_output(cli, form):
    result = cli("check", "-", "--format", form, stdin="003@ $0a\x1b[2Jb\n045F $eDDC22ger$a5\x1b[2J\x9b\n")
    assert "[2Jb" in result.stdout
    assert not {"\x1b", "\x9b"} & set(result.output)


@pytest.mark.parametrize(("form", "mark"), [("ppn", "2\n3\n"), ("html", "This report is incomplete")])
def test_a_file_that_cannot_be_read_is_named_and_the_others_are_checked(cli, tmp_path, form, mark):
    (tmp_path / "a").write_text(NO_BASE)
    (tmp_path / "b").write_text(WRONG_PLACE)
    (tmp_path / "pdf").write_text("%PDF-1.4\n")
    result = cli("check", *(tmp_path / name for name in ("a", "gone", "pdf", "b")), "--format", form)
    assert result.exit_code == 2
    assert mark in result.stdout
    assert "gone: no such file" in result.stderr and "PDF" in result.stderr


def test_the_output_replaces_no_input_and_no_report_if_nothing_could_be_read(cli, tmp_path):
    (path := tmp_path / "a").write_text(NO_BASE)
    assert cli("check", path, "-o", path).exit_code == 2
    assert cli("check", tmp_path / "gone", "-o", path).exit_code == 2
    assert [each.read_text() for each in tmp_path.iterdir()] == [NO_BASE]
    assert cli("check", path, "--format", "ppn", "-o", tmp_path / "out").exit_code == 1
    assert (tmp_path / "out").read_text() == "2\n"


STANDING_ROOM = "0100 5\n5400 [DDC22ger]631.64\n5401 631.64\n5403 -T2--43858\n"
MARC = '<collection xmlns="http://www.loc.gov/MARC21/slim">{}</collection>'
PLAIN = '<record><datafield tag="082" ind1="0" ind2="4"><subfield code="a">636.7/1</subfield></datafield></record>'
TITLE = '<record><datafield tag="245" ind1="0" ind2="0"><subfield code="a">Dogs</subfield></datafield></record>'


def test_questions_are_counted_even_where_they_are_not_listed(cli):
    text = f"{CLEAN}\n{STANDING_ROOM}5403 -T1--092\n"
    quiet, listed = cli("check", "-", "--strict", stdin=text), cli("check", "-", "--level", "info", stdin=text)
    assert (quiet.stdout, quiet.exit_code) == ("", 0)
    assert "0 errors, 0 warnings, 1 group with a question\n" in quiet.stderr
    assert "--level info lists them" in quiet.stderr
    assert "1 group with a question\n" in listed.stderr and "info[not-appended] (question)" in listed.stderr
    assert "--level info" not in listed.stderr
    assert "question" not in cli("check", "-", "--ignore", "not-appended", stdin=STANDING_ROOM).stderr


@pytest.mark.parametrize(
    ("text", "options", "status", "words"),
    [
        (CLEAN, [], 0, "with groups: 1, with only plain Dewey numbers: 0, with neither: 0"),
        (WRONG_PLACE, [], 1, "1 warning"),
        (MARC.format(""), [], 1, "Nothing was checked: the input holds no record"),
        (MARC.format(TITLE), [], 1, "Nothing was checked: no record has a Dewey number"),
        (MARC.format(PLAIN + 2 * TITLE), [], 0, "with only plain Dewey numbers: 1, with neither: 2"),
        (MARC.format(PLAIN), [], 0, "No components were checked"),
        (REPEATED, [], 0, "No Dewey number was checked"),
        (CLEAN, ["--select", "component-unknown"], 1, "Nothing was checked: none of the chosen rules"),
        (CLEAN, ["--select", "final-zero", "--ignore", "final-zero"], 1, "Nothing was checked: no rule"),
    ],
)
def test_a_run_accounts_for_its_input_and_strict_fails_on_warnings_and_on_nothing(cli, text, options, status, words):
    lenient, strict = (cli("check", "-", *options, *more, stdin=text) for more in ([], ["--strict"]))
    assert (lenient.exit_code, strict.exit_code) == (0, status)
    assert words in lenient.stderr


def test_a_file_in_a_folder_that_cannot_be_read_is_never_taken_as_clean(cli, tmp_path):
    (tmp_path / "a").write_text(CLEAN)
    (tmp_path / "b").write_text("%PDF-1.4\n")
    result = cli("check", tmp_path, "--format", "html")
    assert result.exit_code == 1
    assert "files that could not be read: 1" in result.stderr and "This report is incomplete" in result.stdout


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("a.CSV", [], b"file,record"),
        ("a.jsonl", [], b'{"file"'),
        ("a.json", [], b"[\n{"),
        ("a.htm", [], b"<!doctype"),
        ("a.xlsx", [], b"PK"),
        ("a.xlsx.gz", [], b"PK"),
        ("a.csv.gz", [], b"file,record"),
        ("a.log", [], b"<stdin>"),
        ("csv", [], b"<stdin>"),
        ("a.csv", ["--format", "ppn"], b"2\n"),
    ],
)
def test_the_name_of_the_output_chooses_the_format(cli, tmp_path, name, options, start):
    cli("check", "-", *options, "-o", tmp_path / name, stdin=NO_BASE)
    data = (tmp_path / name).read_bytes()
    assert (gzip.decompress(data) if name.endswith(".gz") else data).startswith(start)


def test_no_text_is_written_under_the_name_of_a_spreadsheet(cli, tmp_path):
    assert cli("check", "-", "-o", tmp_path / "a.ods", stdin=NO_BASE).exit_code == 2
    assert not list(tmp_path.iterdir())


def on_terminal(*arguments, before="pass", **environment):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-c", f"{before}; from ddcrules.cli import main; main()", "check", *arguments]
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | environment
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment), open(ours, "rb", 0) as screen:
        os.close(theirs)
        shown = b""
        try:
            while more := screen.read(4096):
                shown += more
        except OSError:  # how Linux says that the other side has closed
            pass
    return shown.decode()


def test_a_terminal_gets_colour_unless_it_is_declined(tmp_path):
    (path := tmp_path / "a").write_text(NO_BASE)
    assert "\x1b[1;31merror[base-missing]" in on_terminal(path)
    assert "\x1b" not in on_terminal(path, NO_COLOR="1")


def test_a_terminal_gets_questions_in_amber_and_no_spreadsheet(tmp_path):
    (path := tmp_path / "a").write_text(STANDING_ROOM)
    assert "\x1b[1;33m1 group with a question" in on_terminal(path)
    assert "add --output" in on_terminal(path, "--format", "xlsx")


def test_a_terminal_gets_progress_which_is_wiped_before_the_summary(tmp_path, cli, monkeypatch):
    (path := tmp_path / "a").write_text(ALL)
    shown = on_terminal(path, path, "--format", "ppn", before="from ddcrules.cli import progress; progress.DELAY = 0")
    line = "100%  8 records, 6 findings, 0:00 left"
    assert "\r50%  4 records, 3 findings" in shown
    assert f"\r{line}\r{' ' * len(line)}\r8 records, 8 groups" in shown
    monkeypatch.setattr("ddcrules.cli.progress.DELAY", 0)
    assert "findings" not in cli("check", path).stderr


def test_one_record_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "ddcrules", "check", "-"]
    done = subprocess.run(command, input=WRONG_PLACE, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"openpyxl", "hashlib", "csv"}
    assert not imported & {"jinja2", "lxml", "pymarc", "multiprocessing", "concurrent", "isal", "IPython", "ipywidgets"}


HOUSE = """version = 1
[levels]
base-missing = "info"
not-appended = "error"
[[rule]]
name = "no-maths"
find = "number:510"
level = "error"
message = "Ask the subject specialist."
"""


def test_the_summary_and_the_status_follow_the_house_file(cli, tmp_path):
    (house := tmp_path / "house.toml").write_text(HOUSE)
    lowered = cli("check", "-", "--house", house, "--ignore", "house-no-maths", stdin=NO_BASE)
    assert (lowered.stdout, lowered.exit_code) == ("", 0)
    for text, name in ((NO_BASE, "house-no-maths"), (STANDING_ROOM, "not-appended")):
        result = cli("check", "-", "--house", house, stdin=text)
        assert f"error[{name}]" in result.stdout and result.exit_code == 1
        assert f": 1 error, 0 warnings\n  1 error[{name}]\n" in result.stderr
    listed = cli("rules", "--house", house).stdout
    assert re.search("base-missing +info", listed) and re.search("house-no-maths +error.*specialist", listed)


@pytest.mark.parametrize("line", ["check -", "fix -", "explain -", "suggest 510", "build 510", "rules"])
def test_no_output_replaces_the_house_file(cli, tmp_path, line):
    (house := tmp_path / "house.toml").write_text(HOUSE)
    assert "would replace an input" in cli(*line.split(), "--house", house, "-o", house, stdin=CLEAN).stderr
    assert house.read_text() == HOUSE


def test_the_summary_gives_the_share_of_groups_that_rest_on_confirmed_rows(cli, tmp_path):
    row = '[[row]]\nid = "add-342"\nchecked_by = "Ute"\nchecked_on = 2026-03-02\nedition = "DDC23ger"\n'
    (house := tmp_path / "house.toml").write_text(f"version = 1\n{row}")
    law, unbuilt = "5400 [DDC22ger]342.43\n5401 342\n5403 -T2--43\n", "5400 [DDC22ger]510\n5401 510\n"
    text = "\n".join(f"0100 {at}\n{group}" for at, group in enumerate([law, law, law, unbuilt, CLEAN[7:]]))
    assert "table: 4, on its confirmed rows alone: 0%" in cli("check", "-", stdin=text).stderr
    assert "table: 4, on its confirmed rows alone: 75%" in cli("check", "-", "--house", house, stdin=text).stderr
