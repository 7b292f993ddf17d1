"""The specification without Python: the files in corpus/ are current, and the page scores as `conform` does."""

import json
import random
import shlex
import sys
from pathlib import Path

import pytest
import specification
from browsers import chromium
from jsonschema import Draft202012Validator
from playwright.sync_api import expect

from ddcrules.corpus import Case, clauses, export
from ddcrules.corpus.protocol import requests

TIERS = "record", "webdewey", "building", "ddcrules"


@pytest.mark.parametrize(
    ("name", "command"), [("corpus.json", ["corpus"]), ("requests.jsonl", ["conform", "--requests"])]
)
def test_the_stored_file_is_what_the_command_writes(cli, name, command):
    current = (specification.CORPUS / name).read_text("utf-8") == cli(*command).stdout
    assert current, "run python tools/specification.py"


def test_an_export_of_1_1_0_is_still_valid_and_keeps_its_keys():
    old = json.loads((Path(__file__).parent / "releases" / "1.1.0" / "corpus.json").read_text("utf-8"))
    Draft202012Validator(json.loads((specification.CORPUS / "corpus.schema.json").read_bytes())).validate(old)
    assert [Case(**case).as_dict() for case in old["cases"]] == old["cases"]
    new = export()
    assert new["version"] == old["version"] and set(old) <= set(new)
    today = {clause["id"]: clause for clause in new["clauses"]}
    assert all(set(clause) <= set(today[clause["id"]]) for clause in old["clauses"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    specification.publish(target := tmp_path_factory.mktemp("site") / "corpus")
    return target


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found


@pytest.fixture
def scored(browser, folder, cli, tmp_path):
    """The page, from a file and with no server, and the command's result for the same answers."""
    with browser.new_context() as context:

        def score(lines, lang="en", tiers=TIERS, form="pica3", blind=False):
            (path := tmp_path / "answers.jsonl").write_text("\n".join(lines), "utf-8")
            page = context.new_page()
            page.goto((folder / specification.PAGES[lang]).as_uri())
            for tier in TIERS:
                page.locator(f"[value={tier}]").set_checked(tier in tiers)
            page.locator("[name=input]").select_option(form)
            page.locator("[name=blind]").set_checked(blind)
            page.locator("#answers").set_input_files(path)
            expect(page.locator("#totals, #refused")).to_be_visible()
            flags = shlex.split(page.locator("#command").inner_text())[3:]
            echo = "import shutil, sys; shutil.copyfileobj(open(sys.argv[1], 'rb'), sys.stdout.buffer)"
            program = shlex.join([sys.executable, "-c", echo, str(path)])
            return page, cli("conform", "--program", program, "--lang", lang, *flags)

        yield score


def some_answer(case, request, chance):
    """Right or wrong in any of the ways that the protocol allows."""
    own = [fault["clause"] for fault in case.faults]
    again = [name for name, clause in clauses().items() if clause.repeats in own]
    names = [*own * 3, *again, None, "", "constructor", "54X0.once"]
    fields = [*(fault["field"] for fault in case.faults), None, "", "5400"]
    faults = [{"clause": chance.choice(names), "field": chance.choice(fields)} for _ in range(chance.randrange(3))]
    given = {"valid": chance.choice([case.valid, case.valid, True, False, None])}
    return json.dumps(given | chance.choice([{"faults": faults}] * 4 + [{}, {"faults": {}}, {"id": request["id"]}]))


@pytest.mark.parametrize(
    ("lang", "tiers", "form", "blind"),
    [("en", TIERS, "pica3", False), ("de", TIERS[:2], "marcxml", True), ("en", TIERS[3:], "original", True)],
)
def test_the_page_asks_and_scores_as_the_command_does(scored, lang, tiers, form, blind):
    asked, chance = requests(form, tiers, blind=blind), random.Random(1)
    page, result = scored([some_answer(*pair, chance) for pair in asked], lang, tiers, form, blind)
    *failures, table, totals = result.stdout.strip().split("\n\n")
    heads = [each.splitlines()[0] for each in failures]
    assert 0.1 < len(heads) / len(asked) < 0.6
    assert page.locator(".failure > summary").all_text_contents() == heads
    assert page.locator("#totals li").all_text_contents() == totals.splitlines()[:4]
    rows = page.locator("tr").evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent).join(' '))")
    assert [row.split() for row in rows] == [row.split() for row in table.splitlines()]
    with page.expect_download() as download:
        page.locator("[name=download]").click()
    lines = download.value.path().read_text("utf-8").removesuffix("\n").split("\n")
    assert list(map(json.loads, lines)) == [request for _, request in asked]


@pytest.mark.parametrize(
    "line", ["OK", "true", "[]", '{"valid": 1}', '{"valid": true, "id": null}', '{"valid": false, "faults": [5401]}']
)
def test_the_page_refuses_what_the_command_refuses_in_the_same_words(scored, line):
    page, result = scored(['{"valid": true}', "", line])
    assert result.exit_code == 2 and page.locator("#refused").inner_text() in result.stderr


@pytest.mark.parametrize("more", [-1, 1])
def test_too_few_or_too_many_answers_are_not_scored(scored, more):
    page, result = scored(['{"valid": true}'] * (len(requests()) + more))
    assert result.exit_code == 2
    expect(page.locator("#refused")).to_contain_text(f"Answers in the file: {len(requests()) + more}.")


def test_a_failure_shows_its_record_and_clause_and_markup_stays_text(scored):
    given = json.dumps({"valid": False, "faults": [{"clause": "<img src=x>{name}"}]})
    page, _ = scored([given] * len(requests(tiers=["record"])), tiers=["record"])
    first = page.locator(".failure").first
    expect(first).to_contain_text("expected true, got false (<img src=x>{name})")
    expect(first.locator("pre").first).to_contain_text("5400 [DDC22ger]331.11423015118")
    assert first.locator("a").get_attribute("href").startswith("../notebooks/guideline/02_built_table_numbers.html")
    assert page.locator("img").count() == 0
