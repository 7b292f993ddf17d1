"""nbval compares the notebooks' outputs. Here is what it would let pass, and what happens when a reader types."""

import ast
import json
import re
from copy import deepcopy
from datetime import datetime
from importlib import import_module

import nbformat
import pytest
import refresh
from contents import NOTEBOOKS, findings_shown, notebooks

from ddcrules import RULES, Error, check, learn, parse
from ddcrules.corpus import cases, clauses, example_scheme, sections
from ddcrules.dewey.costs import Cost
from ddcrules.render.plain import as_text
from ddcrules.widgets import (
    check_explorer,
    forms_explorer,
    reading_explorer,
    search_explorer,
    set_language,
    show_case,
    show_source,
    suggest_explorer,
    upload_explorer,
)

CELLS = notebooks()
ENGLISH = [name for name in CELLS if not name.startswith("de/")]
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


@pytest.mark.parametrize("top", ["", "de/"])
def test_the_start_page_leads_everywhere(top):
    assert set(links(f"{top}00_start.ipynb")) >= {
        NOTEBOOKS / top / name for name in ENGLISH if name != "00_start.ipynb"
    }


@every_notebook
def test_code_is_folded_unless_it_is_for_the_reader(name):
    for cell in (cell for cell in CELLS[name] if cell["cell_type"] == "code"):
        tags, hidden = cell["metadata"].get("tags", ()), cell["metadata"].get("jupyter", {}).get("source_hidden", False)
        assert hidden == ("hide-input" in tags) == ("show-input" not in tags), "run tools/refresh.py"
    listings = [
        "".join(data["text/markdown"]) for each in outputs(name) if "text/markdown" in (data := each.get("data", ()))
    ]
    assert all(listing.count("```python") == listing.count("</summary>\n\n```python") for listing in listings)


@pytest.mark.parametrize("name", ENGLISH)
def test_only_public_names_are_imported(name):
    for node in ast.walk(ast.parse("\n".join(sources(name, "code")))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ddcrules"):
            assert {alias.name for alias in node.names} <= set(getattr(import_module(node.module), "__all__", ()))
        elif isinstance(node, ast.Import):
            assert not any(alias.name.startswith(("ddcrules", "pandas")) for alias in node.names)


@every_notebook
def test_no_private_path_is_named(name):
    text = "\n".join("".join(cell["source"]) for cell in CELLS[name])
    for module, attribute in re.findall(r"(?<![\w./])(ddcrules(?:\.\w+)*)\.(\w+)\b(?! import|\.\w)", text):
        assert attribute in getattr(import_module(module), "__all__", ()), f"{module}.{attribute}"


def pair(name):
    return [nbformat.read(NOTEBOOKS / top / name, as_version=4) for top in ("", "de")]


def test_the_german_notebooks_are_the_twins_of_the_english_ones():
    assert sorted(CELLS.keys() - ENGLISH) == sorted(f"de/{name}" for name in ENGLISH)


@pytest.mark.parametrize("name", ENGLISH)
def test_the_twin_has_the_same_code_and_renders_todays_english(name):
    english, german = pair(name)
    assert 'set_language("en")' in sources(name, "code")[0]
    wanted = [(cell.id, cell.source) for cell in refresh.in_step(english, german).cells]
    assert [(cell.id, cell.source) for cell in german.cells] == wanted, "run tools/refresh.py"
    assert refresh.stale(english, german) == [], f"renew these cells in de/{name}, then: tools/refresh.py --renewed"


@pytest.mark.parametrize("name", ENGLISH)
def test_twins_link_to_each_other_and_else_stay_in_their_language(name):
    german = NOTEBOOKS / "de"
    assert [link for link in links(name) if german in link.parents] == [german / name]
    assert [link for link in links(f"de/{name}") if german not in link.parents] == [NOTEBOOKS / name]


@pytest.mark.parametrize("name", ENGLISH)
def test_twins_give_the_same_fields(name):
    english, german = ("\n".join(sources(each, "markdown")) for each in (name, f"de/{name}"))
    assert re.findall(r"^54\d\d \S+$", german, re.MULTILINE) == re.findall(r"^54\d\d \S+$", english, re.MULTILINE)


def test_changed_english_is_stale_until_the_german_is_said_to_be_renewed():
    english, german = pair("00_start.ipynb")
    english.cells[0].source = english.cells[0].source.replace(" ", "\n")
    assert refresh.stale(english, german) == []
    english.cells[0].source += " More."
    english.cells.append(added := nbformat.v4.new_markdown_cell("New."))
    kept = deepcopy(german.cells[0].source)
    german = refresh.in_step(english, german)
    assert refresh.stale(english, german) == [english.cells[0].id, added.id]
    german = refresh.in_step(english, german, renewed=True)
    assert refresh.stale(english, german) == [added.id]
    assert [german.cells[0].source, german.cells[-1].source] == [kept, "New."]


@every_notebook
def test_a_finding_links_to_a_notebook_in_its_language(name):
    pages = "".join("".join(output.get("data", {}).get("text/html", "")) for output in outputs(name))
    for link in re.findall(r'href="([^"]*\.ipynb)"', pages):
        target = (NOTEBOOKS / name).parent.joinpath(link).resolve().relative_to(NOTEBOOKS).as_posix()
        assert target in CELLS and target.startswith("de/") == name.startswith("de/")


def test_a_finding_links_to_where_its_section_is(monkeypatch, tmp_path):
    monkeypatch.delenv("DDCRULES_LINKS", raising=False)
    monkeypatch.chdir(NOTEBOOKS / "fields")
    assert 'href="../guideline/08_spans.ipynb"' in show_case("einzelablage-8.biographies-zero").html
    monkeypatch.chdir(tmp_path)
    assert "href" not in show_case("einzelablage-8.biographies-zero").html
    monkeypatch.setenv("DDCRULES_LINKS", "/lab/tree/{}.ipynb")
    assert 'href="/lab/tree/guideline/08_spans.ipynb"' in check_explorer("einzelablage-8.biographies-zero").result.value


def test_what_was_not_evaluated_is_said_only_where_it_bears_on_the_example():
    assert "evaluated" not in repr(show_case("54X3.dogs"))
    undated = repr(show_case("einzelablage-6.undated"))
    assert undated.count("Not evaluated") == 1 and "no date of entry" in undated
    explorer = check_explorer("groups.three-numbers", undecided=("record-type-unusual",))
    assert "No findings" in seen(explorer)
    explorer.fields.value = explorer.fields.value.replace("0500 Aa\n", "")
    assert "no PICA record type" in seen(explorer) and "No findings" not in seen(explorer)


def test_the_strip_keeps_its_columns_in_plain_text():
    lines = repr(show_case("54X3.dogs")).split("\n")
    [at] = [at for at, line in enumerate(lines) if line.split() == ["636.7", "0", "09", "43"]]
    assert lines[at].index("43") == lines[at + 1].index("T2--43")


def test_explorers_follow_the_chosen_language():
    try:
        set_language("de")
        explorer = check_explorer("54X3.dogs")
        assert explorer.fields.description == "Felder" and "Grundnotation" in seen(explorer)
    finally:
        set_language("en")
    with pytest.raises(Error, match="fr"):
        set_language("fr")


def test_source_is_found_by_section_rule_or_dotted_name():
    assert repr(show_source("einzelablage-9")) == (
        (NOTEBOOKS.parent / "ddcrules/guideline/no09_standing_room.py").read_text("utf-8").rstrip()
    )
    assert "def base_missing(" in repr(show_source("base-missing"))
    assert repr(show_source("ddcrules.check")) == repr(show_source(check))
    with pytest.raises(Error, match="base-mising"):
        show_source("base-mising")


def literals(code):
    return [node.value for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Constant)]


def beside_an_example(cells):
    """The clauses shown, in order, each with the cases of the last example before it under the same heading."""
    found, example = [], []
    for cell in cells:
        text = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            example = [] if re.search("^#", text, re.MULTILINE) else example
        elif text.startswith("show_clause("):
            found.append((*literals(text), example))
        else:
            example = [cases()[each] for each in literals(text) if each in cases()]
    return found


def clauses_without_example(cells):
    """What only a person can judge may follow any example. Any other clause follows one that cites it."""
    return [
        name
        for name, example in beside_an_example(cells)
        if not any(name in case.clauses or clauses()[name].by == "person" for case in example)
    ]


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_shows_each_clause_in_order_beside_an_example_of_it(name):
    own = [clause.id for clause in clauses().values() if clause.section.notebook == name]
    assert [clause for clause, __ in beside_an_example(CELLS[name])] == own
    assert clauses_without_example(CELLS[name]) == []
    assert "show_clauses(" not in "".join(sources(name, "code"))


@pytest.mark.parametrize(
    "before", [[], ['show_case("einzelablage-8.biographies")'], ['show_case("einzelablage-9.mines")', "## The code"]]
)
def test_a_clause_that_stands_apart_from_its_example_is_noticed(before):
    texts = [*before, 'show_clause("einzelablage-9.stored")']
    cells = [{"cell_type": "markdown" if text[0] == "#" else "code", "source": text} for text in texts]
    assert clauses_without_example(cells) == ["einzelablage-9.stored"]


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_has_an_explorer_an_exercise_and_a_way_back(name):
    assert "ddc-run" in json.dumps(outputs(name))
    assert "<details>" in prose(name)
    assert NOTEBOOKS / "00_start.ipynb" in links(name)


@pytest.mark.parametrize("name", SECTIONS)
def test_tables_of_cases_stand_in_an_appendix_after_the_exercise(name):
    lesson, __, appendix = "\n".join("".join(cell["source"]) for cell in CELLS[name]).partition("\n## Appendix")
    assert "show_cases(" not in lesson and "\n## Exercise" in lesson
    assert "\n## " not in appendix and "show_clause(" not in appendix


def test_every_rule_of_ours_has_an_example_and_its_code_among_our_estimates():
    ours = {name for name, rule in RULES.items() if rule.ours}
    assert ours and ours <= findings_shown()["our_estimates.ipynb"]
    assert ours <= set(literals("\n".join(sources("our_estimates.ipynb", "code"))))


@pytest.mark.parametrize("top", ["", "de/"])
def test_the_costs_are_listed_by_their_names_from_cheap_to_dear(top):
    text = "\n".join(sources(f"{top}our_estimates.ipynb", "markdown"))
    costs = [getattr(Cost, name) for name in re.findall(r"^\| `([A-Z_]+)` \|", text, re.MULTILINE)]
    assert len(costs) >= 8 and costs == sorted(costs)


def test_the_fields_in_the_answers_pass_the_check():
    names = [name for name in CELLS if name.startswith(("fields/", "literature", "our_estimates"))]
    text = "\n".join(source for name in names for source in sources(name, "markdown"))
    answers = "".join(re.findall("<details>.*?</details>", text, re.DOTALL))
    records = [record for fields in re.findall("```text\n(.*?)```", answers, re.DOTALL) for record in parse(fields)]
    assert len(records) >= 8
    assert check(records, level="info") == []


def check_own_file(path):
    """Run the notebook's cells as its reader would, with another path."""
    cells, names = sources("check_your_own_file.ipynb", "code"), {}
    cells += re.findall("```python\n(.*?)```", "\n".join(sources("check_your_own_file.ipynb", "markdown")), re.DOTALL)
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
    upload(explorer, "<b>.txt", b"5400 [DDC23ger]631.64\n5403 -T2--44\n\n5400 [DDC23ger]500\n5401 500\n5401 500\n")
    assert "631.64 has no base" in seen(explorer) and "500 is stored twice" not in seen(explorer)
    assert "&lt;b&gt;.txt" in explorer.result.value
    explorer.info.value = True
    assert "500 is stored twice" in seen(explorer)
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
    lexicon = learn(parse("5400 [DDC23ger]363.85\n5401 363.8\n5401 363.85"))
    explorer = suggest_explorer("363.85", lexicon=lexicon, scheme=example_scheme())
    doubled = "5401 363.8\n5401 363.85"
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
