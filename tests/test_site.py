"""The site builds with no network and no warning, and has all that it promises."""

import json
import re
import socket
from html import unescape

import build_site
import pytest
from contents import ROOT, notebooks

from ddcrules.rules import RULES

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning:myst_parser")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket.socket, "connect", lambda *_: pytest.fail("the build asked the network"))
        assert build_site.build(folder) == 0
    return folder


@pytest.fixture(scope="module")
def pages(site):
    return {path.relative_to(site).as_posix(): path.read_text(encoding="utf-8") for path in site.rglob("*.html")}


def test_every_notebook_and_page_of_the_manual_is_there(pages):
    wanted = {f"notebooks/{name.removesuffix('.ipynb')}.html" for name in notebooks()}
    wanted |= {f"docs/{path.stem}.html" for path in (ROOT / "docs").glob("*.md")}
    assert pages.keys() == wanted | {"README.html", "index.html", "search.html", "genindex.html"}


def test_nothing_is_loaded_from_another_host(site, pages):
    loads = re.compile(r'<(?:script|link|img|iframe)\b[^>]*\b(?:src|href)="(?:https?:)?//|(?:url\(|@import )\W*http')
    styles = {path.name: path.read_text(encoding="utf-8") for path in site.rglob("*.css")}
    assert [name for name, text in (pages | styles).items() if loads.search(text)] == []


def test_every_local_link_leads_to_a_file(site, pages):
    targets = {
        ((site / name).parent, link)
        for name, text in pages.items()
        for link in re.findall(r'<[^<>]*\b(?:href|src)="([^"#?:]+)[#?"]', text)
    }
    assert len(targets) > len(pages)
    assert [(folder, link) for folder, link in targets if not (folder / link).exists()] == []


def test_an_explorer_shows_its_example(pages):
    assert "✓ found" in pages["notebooks/fields/index_keys.html"]


def test_table_numbers_keep_their_two_hyphens(pages):
    assert "France is T2--44," in unescape(pages["notebooks/fields/54X1_base_number.html"])


def test_each_rule_has_an_anchor_of_its_name(pages):
    assert [name for name in RULES if f'<section id="{name}">' not in pages["docs/rules.html"]] == []


def test_the_search_finds_a_german_term(site):
    script = (site / "searchindex.js").read_text(encoding="utf-8")
    index = json.loads(script[script.index("{") : script.rindex("}") + 1])
    assert "notebooks/00_start" in [index["docnames"][number] for number in index["terms"]["stehplatz"]]


def test_a_warning_fails_the_build_and_leaves_the_old_site(tmp_path, capfd):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "index.md").write_text("# Title\n\n[gone](gone.md)\n")
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "old.html").touch()
    assert build_site.build(tmp_path / "site", source=tmp_path) != 0
    assert "gone.md" in capfd.readouterr().err
    assert [path.name for path in (tmp_path / "site").iterdir()] == ["old.html"]
