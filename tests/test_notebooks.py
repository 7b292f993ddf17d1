"""nbval compares the notebooks' outputs. Here is what it would let pass, and what happens when a reader types."""

import json
import re
from datetime import datetime

import pytest
from contents import NOTEBOOKS, notebooks

from ddcrules import check, learn, parse
from ddcrules.corpus import example_scheme, sections
from ddcrules.widgets import forms_explorer, reading_explorer, search_explorer, suggest_explorer, upload_explorer
from ddcrules.widgets.explorer import as_text

CELLS = notebooks()
SECTIONS = sorted({section.notebook for section in sections().values()})
COMPARED = {"text/plain", "text/html", "text/markdown", "image/svg+xml", "application/json"}

every_notebook = pytest.mark.parametrize("name", CELLS)


def sources(name, kind):
    return ["".join(cell["source"]) for cell in CELLS[name] if cell["cell_type"] == kind]


def prose(name):
    return re.sub(r"```.*?```|`[^`]*`", "", "\n\n".join(sources(name, "markdown")), flags=re.DOTALL)


def links(name):
    return [(NOTEBOOKS / name).parent.joinpath(link).resolve() for link in re.findall(r"\]\(([^):]+)\)", prose(name))]


def outputs(name):
    return [output for cell in CELLS[name] for output in cell.get("outputs", ())]


@every_notebook
def test_every_cell_was_run_in_order(name):
    counts = [cell["execution_count"] for cell in CELLS[name] if cell["cell_type"] == "code"]
    assert counts and counts == list(range(1, len(counts) + 1))


@every_notebook
def test_no_cell_is_exempt_from_nbval(name):
    tags = [tag for cell in CELLS[name] for tag in cell["metadata"].get("tags", ())]
    assert [tag for tag in tags if re.search("nbval|raises|skip", tag)] == []
    assert not re.search("NBVAL_|PYTEST_VALIDATE", "".join(sources(name, "code")))


@every_notebook
def test_every_output_is_one_that_nbval_compares(name):
    for output in outputs(name):
        assert output["output_type"] != "error" and output.get("name") != "stderr"
        assert set(output.get("data", ())) <= COMPARED


@every_notebook
def test_no_output_names_a_path_or_an_address_in_memory(name):
    assert not re.search(rf"{re.escape(str(NOTEBOOKS.parent))}/|site-packages| at 0x", json.dumps(outputs(name)))


@every_notebook
def test_no_two_subfield_codes_would_be_set_as_a_formula(name):
    pages = ["".join(output.get("data", {}).get("text/html", "")) for output in outputs(name)]
    open_pages = [page for page in pages if not page.startswith('<div class="mathjax_ignore">')]
    text = re.sub(r"<(pre|code|textarea)\b.*?</\1>", "", "".join([prose(name), *open_pages]), flags=re.DOTALL)
    assert re.findall(r"(?<!\\)\$[^<$]*\$", text) == []


@every_notebook
def test_there_is_one_title(name):
    assert len(re.findall(r"^# ", prose(name), re.MULTILINE)) == 1


@every_notebook
def test_links_lead_to_notebooks_so_that_a_copy_of_the_folder_works(name):
    assert set(links(name)) <= {NOTEBOOKS / other for other in CELLS}


def test_the_start_page_leads_everywhere():
    assert set(links("00_start.ipynb")) == {NOTEBOOKS / name for name in CELLS if name != "00_start.ipynb"}


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_has_its_clauses_its_code_an_explorer_an_exercise_and_a_way_back(name):
    code = "\n".join(sources(name, "code"))
    [section] = [section.id for section in sections().values() if section.notebook == name]
    assert f'show_clauses("{section}")' in code and "show_source(" in code
    assert "Explorer: run this cell" in json.dumps(outputs(name))
    assert "<details>" in prose(name)
    assert NOTEBOOKS / "00_start.ipynb" in links(name)


def test_the_fields_in_the_answers_of_the_field_notebooks_pass_the_check():
    text = "\n".join(source for name in CELLS if name.startswith("fields/") for source in sources(name, "markdown"))
    answers = "".join(re.findall("<details>.*?</details>", text, re.DOTALL))
    records = [record for fields in re.findall("```text\n(.*?)```", answers, re.DOTALL) for record in parse(fields)]
    assert len(records) >= 8
    assert check(records, level="info") == []


def check_own_file(path):
    """Run the notebook's cells as its reader would, with another path."""
    cells, names = sources("check_your_own_file.ipynb", "code"), {}
    [chosen] = [cell for cell in cells if cell.startswith("path = ")]
    for cell in cells:
        exec(f"path = {str(path)!r}" if cell is chosen else cell, names)
    return names["table"]


def test_check_your_own_file_runs_through_real_records(shared):
    table = check_own_file(shared / "real" / "dnb-10000.dat.gz")
    found = set(zip(table["record"], table["rule"], strict=True))
    assert {("1007871814", "base-missing"), ("988574128", "number-missing")} <= found


def test_check_your_own_file_runs_through_a_file_without_findings(tmp_path):
    (tmp_path / "sound.txt").write_text("5400 [DDC23ger]636.7\n5401 636.7\n")
    assert check_own_file(tmp_path / "sound.txt").empty


def seen(explorer):
    return as_text(explorer.result.value)


def upload(explorer, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    explorer.files.value = (file | {"last_modified": datetime(2020, 1, 1)},)


def test_an_upload_is_checked_and_a_bad_one_is_named():
    explorer = upload_explorer()
    upload(explorer, "<b>.txt", b"5400 [DDC23ger]631.64\n5403 -T2--44\n\n5400 [DDC23ger]500\n5401 500\n5404 06\n")
    assert "base-missing (1 of 1)" in seen(explorer) and "add-table-stored (1 of 1)" not in seen(explorer)
    assert "&lt;b&gt;.txt" in explorer.result.value
    explorer.info.value = True
    assert "add-table-stored (1 of 1)" in seen(explorer)
    upload(explorer, "paper.pdf", b"%PDF-1.7\n")
    assert "paper.pdf" in seen(explorer) and "PDF" in seen(explorer)


def test_the_three_forms_follow_what_is_typed():
    explorer = forms_explorer("marc.one-group", "marc.today")
    explorer.fields.value = "5400 [DDC23ger]914.404\n5401 914\n5403 -T2--44\n5404 <i>"
    assert {"045F/03 $g44", "085 ## $81\\x$z2$s44", "045F/04 $a<i>"} <= set(seen(explorer).split("\n"))
    assert "Not in every form: 5404 <i>" in seen(explorer) and "<i>" not in explorer.result.value
    explorer.example.value = "marc.today"
    assert "5403 -T2--43" in seen(explorer)


@pytest.mark.parametrize(("query", "hits"), [("T2--44", "2 0"), ("346.045*", "1 0"), ("759*", "1 1"), ("500", "0 0")])
def test_the_search_counts_hits_with_and_without_components(query, hits):
    explorer = search_explorer("636*", "54X1.law", "index.french-painting", "54X0.relations")
    explorer.query.value = query
    assert seen(explorer).split()[-3:] == ["Hits", *hits.split()]


def test_the_reading_follows_the_parts_and_the_example():
    explorer = reading_explorer("54X3.dogs", "54X1.law")
    explorer.parts.value = "T2--44"
    assert "636.700943: conflict" in seen(explorer)
    explorer.example.value = "54X1.law"
    assert "346.44045: exact" in seen(explorer) and "place-in-law: " in seen(explorer)


@pytest.mark.parametrize("switch", ["learned", "webdewey"])
def test_suggestions_use_lexicon_and_scheme_when_asked(switch):
    lexicon = learn(parse("5400 [DDC23ger]296.0711\n5401 296\n5401 296.0711\n5403 -T1--0711"))
    explorer = suggest_explorer("296.0711", lexicon=lexicon, scheme=example_scheme())
    doubled = "5401 296\n5401 296.0711"
    assert doubled not in seen(explorer)
    getattr(explorer, switch).value = True
    assert doubled in seen(explorer)


@pytest.mark.parametrize(
    ("make", "control", "typed"),
    [
        (lambda: forms_explorer("marc.one-group"), "fields", "5400 [DDC23ger]636.7\n5403 -T2--43\n5450 [<x>]a $ b"),
        (lambda: search_explorer("", "54X1.law"), "query", 'GROUP(T2--44* AND ddh:"346.045") OR <x>'),
        (lambda: reading_explorer("54X3.dogs"), "number", "636.700943 <x>"),
        (lambda: reading_explorer("54X3.dogs"), "base", "636.7 636.70 <x>"),
        (lambda: reading_explorer("54X3.dogs"), "parts", "T2--43 -T3C--358 T7--1 611.24 T2--<x> <x>"),
        (lambda: suggest_explorer("500"), "number", "346.43045 <x>"),
    ],
)
def test_every_keystroke_gets_an_answer_and_markup_stays_text(make, control, typed):
    explorer = make()
    for end in range(len(typed) + 1):
        getattr(explorer, control).value = typed[:end]
        assert seen(explorer) and "<x" not in explorer.result.value
