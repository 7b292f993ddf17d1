"""The site, built once and served from a sub-folder, in a browser that can reach no other host."""

import json
import re
import shutil
from pathlib import Path

import build_site
import pytest
from browser_python import ROOT, Failure
from browsers import START, chromium, opened, panel, ready, upload
from lxml import html
from playwright.sync_api import expect
from servers import hosting
from site_pages import TERMS

from ddcrules.checking import RULES
from ddcrules.cli.copies import files
from ddcrules.course import lessons
from ddcrules.fields import BY_PICA3

NOTEBOOKS = [name.removesuffix(".ipynb") for name in files(ROOT / "notebooks") if name.endswith(".ipynb")]
MARCXML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<collection xmlns="http://www.loc.gov/MARC21/slim"><record><leader>00000nam a2200000 c 4500</leader>
<controlfield tag="001">4711</controlfield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Berühmte Köpfe</subfield></datafield>
<datafield tag="082" ind1="0" ind2="4"><subfield code="8">1\\u</subfield><subfield code="a">920.043</subfield>
<subfield code="q">DE-101</subfield><subfield code="2">23/ger</subfield></datafield>
<datafield tag="085" ind1=" " ind2=" "><subfield code="8">1\\u</subfield><subfield code="b">920.0</subfield></datafield>
</record></collection>""".encode("latin-1")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not shutil.which("npm"):
        pytest.skip("there is no npm on the PATH")
    folder = tmp_path_factory.mktemp("host") / "intranet" / "ddc"
    build_site.build(folder)
    return folder


@pytest.fixture(scope="module")
def pages(site):
    paths = (path.relative_to(site) for path in site.rglob("*.html"))
    readable = (
        path for path in paths if path.parts[0] not in ("live", "workbench", "corpus") and "_static" not in path.parts
    )
    return {path.as_posix(): (site / path).read_text(encoding="utf-8") for path in readable}


def test_every_notebook_and_page_of_the_manual_is_there(pages):
    wanted = {f"notebooks/{name}.html" for name in NOTEBOOKS}
    wanted |= {f"docs/{path.stem}.html" for path in (ROOT / "docs").glob("*.md")}
    wanted |= {f"{folder}{name}.html" for folder in ("", "notebooks/de/") for name in ("README", "index", "search")}
    assert pages.keys() == wanted


def test_no_page_loads_anything_from_another_host(site):
    loads = re.compile(r'<(?:script|link|img|iframe)\b[^>]*\b(?:src|href)="(?:https?:)?//|(?:url\(|@import )\W*http')
    paths = [*site.rglob("*.html"), *site.rglob("*.css")]
    assert [path for path in paths if loads.search(path.read_text(encoding="utf-8"))] == []


def test_every_local_link_leads_to_a_file(site, pages):
    targets = {
        ((site / name).parent, link)
        for name, text in pages.items()
        for link in re.findall(r'<[^<>]*\b(?:href|src)="([^"#?:]+)[#?"]', text)
    }
    assert len(targets) > len(pages)
    assert [(folder, link) for folder, link in targets if not (folder / link).exists()] == []


def test_every_link_of_a_live_notebook_leads_to_a_page(site):
    text = "".join(path.read_text(encoding="utf-8") for path in (site / "live" / "files").rglob("*.ipynb"))
    links = set(re.findall(r'(?:\]\(|\]: |href=\\")(?!https?:)((?:#site/)?[\w./-]+\.[a-z]+)', text))
    assert len(links) > len(NOTEBOOKS) / 2
    assert [link for link in links if link[0] != "#" or not (site / link.removeprefix("#site/")).is_file()] == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_page_leads_to_its_live_notebook_and_its_twin(site, pages, name):
    page = pages[f"notebooks/{name}.html"]
    twin = name.removeprefix("de/") if name.startswith("de/") else f"de/{name}"
    assert f'live/notebooks/index.html?path={name}.ipynb"' in page and f'notebooks/{twin}.html" lang=' in page
    assert (site / "live" / "files" / f"{name}.ipynb").is_file()
    tree = html.fromstring(page)
    assert all(hint.find("a") is not None for hint in tree.find_class("ddc-run") + tree.find_class("ddc-to-workbench"))
    assert len(tree.xpath("//a[.='English' or .='Deutsch']")) == 1
    assert not tree.xpath("//article//a[starts-with(., '← ')]")


def test_an_explorer_shows_its_example(pages):
    assert "✓ found" in pages["notebooks/fields/index_keys.html"]


def test_table_numbers_keep_their_two_hyphens(pages):
    assert "T2--44" in (text := html.fromstring(pages["notebooks/fields/54X1_base_number.html"]).text_content())
    assert not re.search(r"T2–\d", text)


def test_each_rule_has_an_anchor_of_its_name(pages):
    assert [name for name in RULES if f'id="{name}"' not in pages["docs/rules.html"]] == []


def test_a_warning_fails_the_pages(tmp_path):
    (tmp_path / "stage" / "docs").mkdir(parents=True)
    (tmp_path / "stage" / "docs" / "index.md").write_text("# Title\n\n[gone](gone.md)\n")
    with pytest.raises(Failure, match=r"gone\.md"):
        build_site.pages(tmp_path / "stage", tmp_path / "site", "en")


def test_a_missing_npm_is_named_and_the_old_site_stays(tmp_path, monkeypatch):
    (tmp_path / "old.html").touch()
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(Failure, match="no npm on the PATH"):
        build_site.build(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["old.html"]


@pytest.fixture(scope="module")
def visit(site):
    """`with visit(path) as page`, in a new profile. Nothing but a file of the site may be asked for, or sent."""
    with chromium() as browser, hosting(site.parents[1]) as host:
        base = f"{host}/intranet/ddc/"
        inside = (f"{base}live/api/drive", f"{host}/api/service-worker-heartbeat")  # a service worker answers these
        yield lambda path, locale="de-DE": opened(browser, base, path, locale, inside)


def test_the_site_opens_in_the_readers_language_and_remembers_a_switch(visit):
    with visit("./", locale="en-US") as page:
        page.wait_for_url("**/docs/index.html")
    with visit("./") as page:
        page.get_by_role("link", name="Nachschlagen").click()
        page.get_by_role("link", name="English", exact=True).first.click()
        page.wait_for_url("**/ddc/notebooks/00_start.html")
        page.goto("./")
        page.wait_for_url("**/docs/index.html")


def search(page, query):
    """The pages that are found as she types, by their names."""
    page.get_by_role("searchbox").fill(query)
    expect(page.locator("#search-results")).to_have_attribute("data-query", query)
    addresses = page.locator("#search-results a").evaluate_all("links => links.map((link) => link.pathname)")
    return [re.sub(r"^/intranet/ddc/(notebooks/(de/)?)?|\.html$", "", address) for address in addresses]


@pytest.mark.parametrize(("home", "lang"), [("notebooks/de/index.html", "de"), ("docs/index.html", "en")])
def test_a_field_or_a_keyword_ranks_its_page_first(visit, home, lang):
    wanted = {term: name for name, terms in TERMS.items() for term in terms[lang]}
    for tag, spec in BY_PICA3.items():
        page = "fields/5450" if tag == "5450" else f"fields/54X{tag[3]}"
        wanted |= {tag: page, f"{spec.tag}/{spec.occurrence}".rstrip("/"): page}
    with visit(home) as page:
        assert [query for query, name in wanted.items() if not "".join(search(page, query)).startswith(name)] == []


def test_the_search_takes_any_spelling_and_shows_the_words_that_match(visit):
    with visit("notebooks/de/search.html?q=Nachdruck") as page:
        expect(page.locator("article mark").first).to_contain_text("Nachdruck")
        for query in ("T1—074", "t1–074", "-T1-074", "T1 -- 074", "T1−074"):
            assert search(page, query)[0] == "guideline/11_exhibitions"
            expect(page.locator("article mark").first).to_contain_text("T1--074")
        assert search(page, "Geographie")[0] == "guideline/12_travel"
        assert search(page, "Richtlinie Nr. 9") == search(page, "nr.9") == ["guideline/09_standing_room"]
        assert "guideline/06_two_bases" in search(page, "296,0711")
        assert search(page, "296.07119999") == search(page, "Xylofon") == []
        page.get_by_role("link", name="English").click()
        expect(page.get_by_role("searchbox")).to_have_value("Xylofon")


def test_the_other_language_opens_at_the_same_section_and_in_the_same_theme(visit):
    with visit("notebooks/de/guideline/11_exhibitions.html") as page:
        page.locator("article h2 a.headerlink").nth(2).dispatch_event("click")
        page.get_by_role("button", name="Hell oder dunkel").click()
        page.get_by_role("link", name="English").click()
        page.wait_for_url(re.compile(r"notebooks/guideline/11_exhibitions\.html#(?!section-)"))
        expect(page.locator("article h2").nth(2)).to_be_in_viewport()
        expect(page.get_by_role("searchbox")).to_be_in_viewport()
        expect(page.locator("body")).to_have_attribute("data-theme", "dark")


@pytest.mark.parametrize("width", [390, 1024, 1150, 1366, 1920])
def test_nothing_covers_the_header_of_a_scrolled_page(visit, width):
    covered = """(header) => [...Array(innerWidth).keys()]
        .filter((x) => !header.contains(document.elementFromPoint(x, header.offsetHeight / 2)))"""
    with visit("notebooks/de/guideline/11_exhibitions.html") as page:
        page.set_viewport_size({"width": width, "height": 700})
        page.reload()
        for top in (700, 100_000):
            page.evaluate("top => scrollTo(0, top)", top)
            assert page.locator(".ddc-header").evaluate(covered) == []


def test_one_switch_shows_all_code_and_is_remembered(visit):
    with visit("notebooks/guideline/09_standing_room.html") as page:
        code = page.locator(".highlight-ipython3, .highlight-python")
        expect(code.locator("visible=true")).to_have_count(0)
        page.get_by_role("switch").check()
        page.reload()
        expect(code.locator("visible=true")).to_have_count(code.count())


def test_no_example_is_cut_off_on_a_phone(visit):
    too_wide = """() => [document.documentElement, ...document.querySelectorAll(
        ".table-wrapper, .output.text_html:has(.ddc-example, .ddc-table), .ddc-number, .ddc-header")]
        .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.innerText.slice(0, 60))"""
    with visit("notebooks/de/index.html") as page:
        page.set_viewport_size({"width": 390, "height": 844})
        cut_off = {}
        for name in (name for name in NOTEBOOKS if name.startswith("de/")):
            page.goto(f"notebooks/{name}.html")
            cut_off |= dict.fromkeys(page.evaluate(too_wide), name)
        assert cut_off == {}


def test_an_example_opens_in_the_workbench(visit):
    with visit("notebooks/de/guideline/11_exhibitions.html") as page:
        page.locator(".ddc-example", has_text="5400 [DDC22ger]340.54007449472").first.get_by_role("link").first.click()
        expect(panel(ready(page)).locator("textarea").first).to_have_value(re.compile("340.54007449472"))


def test_a_cataloguer_checks_fields_and_an_xml_file_and_follows_a_finding(visit):
    with visit("./") as page:
        page.get_by_role("link", name="Prüfen und bilden").click()
        panel(ready(page)).locator("textarea").first.fill("5400 [DDC23ger]327.43044\n5401 327.3-327.9")
        expect(page.locator(".ddc-finding", has_text="327.3-327.9").first).to_be_visible()
        link = page.locator('a[href*="08_spans"]').first.evaluate("link => link.href")
        assert "/ddc/notebooks/de/guideline/08_spans.html" in link and page.request.get(link).ok

        upload(page, "Datei öffnen", {"name": "titel.xml", "mimeType": "text/xml", "buffer": MARCXML})
        expect(panel(page)).to_contain_text("Berühmte Köpfe")
        expect(page.locator(".ddc-finding", has_text="920.0").first).to_be_visible()


def test_the_course_opens_from_the_header(visit):
    with visit("docs/index.html", locale="en-GB") as page:
        page.get_by_role("link", name="Course", exact=True).click()
        expect(panel(ready(page))).to_contain_text(lessons()[0].title.en)


def test_an_explorer_is_live_one_click_from_its_page_and_every_notebook_runs_there(visit):
    with visit("notebooks/de/guideline/04_whole_and_unbuilt.html") as page:
        expect(page.get_by_text("set_language").first).to_be_hidden()
        page.locator(".ddc-run a").first.click()
        expect(page.get_by_text("Wird geladen")).to_be_visible()
        expect(page.get_by_text("Wird geladen")).to_have_count(0, timeout=START)
        fields = page.locator(".widget-textarea textarea").first
        expect(fields).to_be_in_viewport()
        expect(page).to_have_title(re.compile(r"^4\. "))
        page.get_by_role("menuitem", name="Datei", exact=True).click(trial=True)  # our header covers none of Jupyter
        fields.fill("5400 [DDC23ger]327.43044\n5401 327.3-327.9")
        explorer = page.locator(".widget-vbox", has=page.locator(".widget-textarea")).first
        expect(explorer.locator(".ddc-finding", has_text="327.3-327.9").first).to_contain_text("Notationsspanne")

        run = """async (code) => {
            const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
            const { content } = await kernel.requestExecute({ code }).done;
            return content.status === "ok" ? "ok" : `${content.ename}: ${content.evalue}`;
        }"""
        assert page.evaluate(run, "import pandas").startswith("<class 'ModuleNotFoundError'>")
        for name in (name for name in NOTEBOOKS if name.startswith("de/")):  # the twins have the same code
            cells = json.loads(Path(ROOT, "notebooks", f"{name}.ipynb").read_bytes())["cells"]
            code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
            assert (name, page.evaluate(run, code)) == (name, "ok")

        page.get_by_role("link", name="English", exact=True).click()
        page.wait_for_url("**/live/notebooks/index.html?path=guideline*")
        expect(fields).to_have_value("5400 [DDC23ger]327.43044\n5401 327.3-327.9", timeout=START)
        expect(explorer.locator(".ddc-finding", has_text="327.3-327.9").first).to_be_visible()
        page.get_by_role("link", name="Rulebook", exact=True).click()
        page.wait_for_url("**/ddc/notebooks/guideline/04_whole_and_unbuilt.html")
