"""Another program is tested by the corpus, and so is ddcrules itself."""

import json
import shlex
import shutil
import subprocess
import sys

import pytest

from ddcrules import resources
from ddcrules.corpus import answer, cases, conform

GAPS = [case.id for case in cases().values() if case.gap]
PYTHON = shlex.quote(sys.executable)
SPANS = "--section", "einzelablage-8", "--tier", "record"


def python(code):
    return f"{PYTHON} -c {shlex.quote('import json, os, sys, time; ' + code)}"


def outcomes(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_ddcrules_fails_just_its_known_gaps(cli):
    program = f"{PYTHON} -m ddcrules conform --answer"
    result = cli("conform", "--program", program, "--input", "original", "--format", "jsonl")
    assert [each["id"] for each in outcomes(result)] == list(cases())
    assert [each["id"] for each in outcomes(result) if not each["passed"]] == GAPS, "add or remove `gap`"
    assert result.exit_code == 1


@pytest.mark.parametrize("form", ["pica3", "plain", "marcxml"])
def test_the_form_of_the_input_changes_no_outcome(form):
    report = conform(answer, form=form)
    assert report.failed == [each.case.id for each in report if each.case.gap]
    assert len(report) > 0.8 * len(cases())


def test_a_checker_in_perl_passes_the_sections_that_it_knows_and_fails_the_rest(cli):
    if not shutil.which("perl") or subprocess.run(["perl", "-MJSON::PP", "-MTime::Local", "-e1"]).returncode:
        pytest.skip("needs Perl with its core modules")
    program = shlex.join(["perl", str(resources.folder("corpus") / "checker.pl")])
    known = {"einzelablage-8", "54X4", "groups", "5450"}
    result = cli("conform", "--program", program, "--tier", "record", *(f"--section={name}" for name in known))
    assert result.exit_code == 0, result.output
    result = cli("conform", "--program", program, "--format", "jsonl")
    failed = [cases()[each["id"]] for each in outcomes(result) if not each["passed"]]
    assert result.exit_code == 1
    assert {case.tier for case in failed} == {"record", "webdewey", "building", "ddcrules"}
    assert {"einzelablage-2", "einzelablage-3", "einzelablage-4", "54X0"} <= {case.section for case in failed}


def fault(clause=None, field=None):
    return {"valid": False, "faults": [{"clause": clause, "field": field}]}


@pytest.mark.parametrize(
    ("name", "given", "passed"),
    [
        ("einzelablage-4.no-base", {"valid": False}, True),
        ("einzelablage-4.no-base", {"valid": True}, False),
        ("einzelablage-4.no-base", {"valid": None}, False),
        ("einzelablage-4.no-base", fault("einzelablage-4.base", "5401"), True),
        ("einzelablage-4.no-base", fault("54X1.required"), True),
        ("einzelablage-4.no-base", fault(field="5401"), True),
        ("einzelablage-4.no-base", fault("einzelablage-4.base", "5400"), False),
        ("einzelablage-4.no-base", fault("54X0.edition", "5401"), False),
        ("einzelablage-4.no-base", fault("my-own-rule"), False),
        ("einzelablage-3.place-by-script", {"valid": True}, True),
        ("einzelablage-3.place-by-script", {"valid": None}, False),
        ("einzelablage-3.place-by-script", fault("einzelablage-3.bridge", "5403"), False),
        ("einzelablage-9.mines-appended", {"valid": True}, False),
        ("einzelablage-9.open", {"valid": None}, True),
        ("einzelablage-9.open", {"valid": True}, True),
        ("einzelablage-9.open", {"valid": False}, False),
    ],
)
def test_when_an_answer_passes(name, given, passed):
    assert (name not in conform(lambda _: given, sections=[cases()[name].section]).failed) == passed


ALL_TRUE = python("[print(json.dumps({'valid': True})) for line in sys.stdin]")


def test_a_failure_shows_record_clause_reason_and_page_before_the_tally(cli):
    result = cli("conform", "--program", ALL_TRUE, "--section", "54X4")
    first, __, table, totals = (part.splitlines() for part in result.stdout.split("\n\n"))
    assert first[0] == "failed 54X4.therapy: expected false (54X4.unused 5404), got true"
    shown = " ".join(" ".join(first).split())
    assert "Record 5400 [DDC22ger]616.24106 5401 616.241 5404 06 Clause 54X4.unused: The field is defined" in shown
    assert "Ruled out: any field 54X4." in shown and "named as: 54X4.unused 5404, einzelablage-7.other 5404." in shown
    assert shown.endswith("Page notebooks/fields/54X4_add_tables.ipynb")
    assert [" ".join(row.split()) for row in table] == [
        "Clause record building", "54X4.unused 0/2 ! 1/1", "All cases 0/2 ! 1/1",
    ]  # fmt: skip
    assert totals == ["Faulty records found: 0 of 2", "Right records accepted: 1 of 1", "Cases passed: 1 of 3"]
    assert result.exit_code == 1


def test_a_checkers_words_reach_the_terminal_as_they_are_but_for_control_characters():
    text = conform(lambda _: fault("<a>&'\x1b"), ids=["54X4.empty"]).text()
    assert text.startswith("failed 54X4.empty: expected true, got false (<a>&'\\x1b)\n")


def test_one_case_is_shown_even_if_it_passes(cli):
    result = cli("conform", "--program", ALL_TRUE, "--case", "einzelablage-9.journal", "--lang", "de")
    assert result.exit_code == 0 and result.stdout.startswith("bestanden einzelablage-9.journal: erwartet null")
    assert "Bei Stehplatz ist er richtig" in result.stdout and "notebooks/de/guideline/09" in result.stdout
    [line] = outcomes(cli("conform", "--program", ALL_TRUE, "--case", "einzelablage-4.no-base", "--format", "jsonl"))
    assert (line["input"], line["clause"]) == ("5400 [DDC22ger]510", "einzelablage-4.base")


def test_a_blind_test_hides_the_ids_and_the_order_and_changes_no_outcome(cli):
    plain, blind = (outcomes(cli("conform", "--requests", *flag)) for flag in ([], ["--blind"]))
    assert len({each["id"] for each in blind}) == len(plain) and all(each["id"].isalnum() for each in blind)
    inputs = [[each["input"] for each in asked] for asked in (plain, blind)]
    assert inputs[0] != inputs[1] and sorted(inputs[0]) == sorted(inputs[1])
    echo = python("[print(json.dumps({'valid': True, 'id': json.loads(line)['id']})) for line in sys.stdin]")
    seen, unseen = (cli("conform", "--program", echo, *SPANS, *flag).stdout for flag in ([], ["--blind"]))
    assert sorted(seen.split("\n\n")) == sorted(unseen.split("\n\n"))
    assert outcomes(cli("conform", "--requests", "--blind", "--case", blind[5]["id"])) == [blind[5]]


def test_cases_that_the_form_cannot_hold_are_counted(cli):
    result = cli("conform", "--program", ALL_TRUE, "--section", "54X4", "--input", "marcxml")
    assert result.stdout.endswith("Cases passed: 1 of 1\nLeft out, as marcxml cannot hold them: 2\n")


def test_a_request_has_the_facts_and_not_the_answer(cli):
    asked = {each["id"]: each for each in outcomes(cli("conform", "--requests", "--tier", "webdewey"))}
    dogs = asked["einzelablage-1.marked-bare"]
    assert list(dogs) == ["id", "format", "input", "scheme", "situation", "catalogue"]
    assert {"636.700943", "T5--9435"} <= set(dogs["scheme"]["marked"])
    assert asked["einzelablage-9.mines-appended"]["situation"] == {"standing_room": True}


ALL_ANSWERED = "[print(json.dumps({'valid': True}), flush=True) for line in sys.stdin]; "


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("no-such-checker --flag", "no-such-checker --flag: the program cannot be started: No such file"),
        ("", "cannot be started"),
        ("perl 'unclosed", "cannot be started: No closing quotation"),
        (python("sys.exit(3)"), "case einzelablage-8.biographies: the program ended with status 3 after 0 of"),
        (python("print(json.dumps({'valid': True}))"), "biographies-zero: the program ended with status 0 after 1"),
        (python("print('OK' + chr(27))"), "the answer is not one line of JSON: OK"),
        (python("os.write(1, bytes([255, 10]))"), "not one line of JSON"),
        (python("print('[' * 100000)"), "not one line of JSON"),
        (python("[print('x' * 9999, end='') for _ in iter(int, 1)]"), "not one line of JSON"),
        (python("print('true')"), "an answer is a JSON object"),
        (python("print(json.dumps({'valid': 1}))"), 'true, false or null: {"valid": 1}'),
        (python("print('{}')"), "true, false or null"),
        (python("print(json.dumps({'valid': True, 'id': 'x'}))"), "another id"),
        (python("print(json.dumps({'valid': False, 'faults': [{'field': 5401}]}))"), "are strings"),
        (python(ALL_ANSWERED + "print('{}')"), "more answers than there are cases"),
        (python(ALL_ANSWERED + "sys.exit(4)"), "after the last case: the program ended with status 4"),
    ],
)
def test_a_program_that_breaks_the_protocol_is_named_with_the_cause(cli, tmp_path, program, message):
    result = cli("conform", "--program", program, *SPANS, "--output", tmp_path / "report.txt")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr
    assert "\x1b" not in result.stderr


def test_a_program_that_hangs_is_ended(cli):
    result = cli("conform", "--program", python("time.sleep(600)"), "--timeout", "0.2", *SPANS)
    assert result.exit_code == 2
    assert "case einzelablage-8.biographies: the program neither answered nor ended in 0.2 s" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Give one of"),
        (["--requests", "--section", "8"], "“8” is none of einzelablage-1,"),
        (["--requests", "--section", "5450", "--tier", "building"], "no case has"),
        (["--requests", "--case", "54X4"], "there is no case “54X4”"),
        (["--answer"], "line 1 is not a request"),
    ],
)
def test_bad_arguments(cli, arguments, message):
    result = cli("conform", *arguments, stdin="5400 [DDC22ger]510\n")
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_a_request_without_a_record_is_named_by_its_line(cli):
    result = cli("conform", "--answer", stdin='\n{"input": "", "scheme": null, "catalogue": null}\n')
    assert (result.exit_code, "line 2: " in result.stderr) == (2, True)
