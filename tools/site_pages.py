"""A Sphinx extension for the readable pages: their header and keywords, and links to twins and to the workbench."""

import os
import posixpath
import re
import tomllib
from itertools import count
from pathlib import Path

import sphinx.locale
from bs4 import BeautifulSoup
from docutils import nodes
from sphinx.addnodes import pending_xref

from ddcrules import render
from ddcrules.fields import BY_PICA3
from ddcrules.links import fragment
from ddcrules.record import Field
from ddcrules.text import _

FOLDERS = {"en": "", "de": "notebooks/de/"}
"""Where each language's build stands, in the checkout and on the site."""
WORKBENCH = "workbench/index.html"
_PARTS = Path(__file__).resolve().parents[1] / "docs" / "site"
WORDS = tomllib.loads((_PARTS / "words.toml").read_text("utf-8"))
TERMS = tomllib.loads((_PARTS / "terms.toml").read_text("utf-8"))
_TWINS = {"docs/index": "notebooks/de/index", "search": "notebooks/de/search", "README": "notebooks/de/README"}
_VIEWS = {"course": "course", "workbench": "check"}
_TABLE_NUMBER = re.compile(r"(-?T\d[ABC]?--\d+)")


def words(lang: str) -> dict[str, str]:
    return {key: both[lang] for key, both in WORDS.items()}


def header(lang: str):
    """The macro, for a template to call."""
    return render.environment(lang).get_template("frame.html").module.header


def doors(root: str, lang: str) -> dict[str, str]:
    """The header's links, from a page that reaches the site's top by `root`."""
    views = {door: root + WORKBENCH + fragment(view, lang) for door, view in _VIEWS.items()}
    return views | {"rulebook": root + ("notebooks/de/index.html" if lang == "de" else "docs/index.html")}


def terms(notebook: str, lang: str) -> list[str]:
    """A page's keywords. That of 54X3 has 5403 to 5443 and their PICA+ tags."""
    field = re.match(r"fields/(54..)_", notebook)
    specs = [spec for tag, spec in BY_PICA3.items() if field and re.fullmatch(field[1].replace("X", "[0-4]"), tag)]
    tags = (
        [field[1], *(spec.pica3 for spec in specs), *(Field(spec.tag, spec.occurrence, ()).pica_plus for spec in specs)]
        if field
        else []
    )
    return list(dict.fromkeys([*TERMS.get(notebook, {}).get(lang, ()), *tags]))


def _twin(page: str, lang: str) -> str:
    """The same page in the other language, or else its first page."""
    if lang == "de":
        return {de: en for en, de in _TWINS.items()}.get(page) or page.replace("notebooks/de/", "notebooks/")
    if page.startswith("notebooks/"):
        return page.replace("notebooks/", "notebooks/de/")
    return _TWINS.get(page, _TWINS["docs/index"])


def _link(body: BeautifulSoup, workbench: str, tries, lang: str) -> None:
    """Stored outputs know no address. Lead examples to the workbench, and each try-it box to the next of `tries`."""
    for link in body.select("a[data-view]"):
        link["href"] = workbench + fragment(link["data-view"], lang)
    for link in body.select("a[href*='.ipynb']:not([href*=':'])"):
        link["href"] = link["href"].replace(".ipynb", ".html")
    for place in body.select("[data-fragment]"):
        name = _("Open in the workbench").to(lang)
        place.append(body.new_tag("a", href=workbench + place["data-fragment"], string=name))
    for hint, address in zip(body.select(".ddc-run"), tries, strict=False):
        button = {"class": "ddc-button ddc-primary", "href": address}
        hint.clear()
        hint.append(body.new_tag("a", attrs=button, string=f"▶ {WORDS['run'][lang]}"))


def _fit_narrow(body: BeautifulSoup) -> None:
    """Let a table become a list on a narrow screen, and no table number break at its hyphens."""
    for table in body.select("table.docutils"):
        table["class"].append("site-stacked")
        heads = [head.get_text(strip=True) for head in table.select("th")]
        for row in table.select("tbody tr"):
            for head, cell in zip(heads, row.select("td"), strict=False):
                cell.attrs |= {"data-label": head} if head else {}
                if not cell.get_text(strip=True):
                    cell.clear()
    for text in body.find_all(string=_TABLE_NUMBER):
        if not text.find_parent(["pre", "code", "span", "style"]):
            pieces = _TABLE_NUMBER.split(text)
            pieces[1::2] = [body.new_tag("span", attrs={"class": "site-whole"}, string=each) for each in pieces[1::2]]
            text.replace_with(*pieces)


def _decorate(app, pagename, template, context, doctree) -> None:
    """Give templates/page.html what it shows around a page."""
    lang = app.config.language
    page, said = FOLDERS[lang] + pagename, words(lang)
    root, name = "../" * page.count("/") or "./", page.removeprefix("notebooks/")
    is_notebook = Path(app.srcdir, f"{pagename}.ipynb").is_file()
    live = f"{root}live/notebooks/index.html?path={name}.ipynb" if is_notebook else ""
    links = doors(root, lang) | {"language": f"{root}{_twin(page, lang)}.html"}
    body = BeautifulSoup(context.get("body", ""), "html.parser")
    door = links.get(posixpath.basename(page))  # the pages on the course and the workbench lead to these
    _link(body, root + WORKBENCH, (door or f"{live}&explorer={at}" for at in count()), lang)
    _fit_narrow(body)
    for heading in body.select("section[id] > :is(h2, h3)"):  # Pagefind leads only to a heading that has an id
        heading["id"] = f"heading-{heading.parent['id']}"
    context.update(
        body=str(body),
        header=header(lang),
        doors=links,
        root=root,
        live=live,
        words=said,
        terms=terms(name.removeprefix("de/"), lang),
        _=lambda message: said.get(message) or sphinx.locale._(message),
    )


def _link_across(app, doctree) -> None:
    """A link to a page of the other language's build is one that Sphinx cannot resolve."""
    here = app.env.docname
    for link in list(doctree.findall(pending_xref)):
        target = link["reftarget"]
        if link.get("refdomain") != "doc" or target in app.env.found_docs:
            continue
        if any(Path(app.srcdir, target + suffix).is_file() for suffix in (".md", ".ipynb")):
            folder = FOLDERS[app.config.language]
            inside = Path(os.path.relpath(app.srcdir / target, app.srcdir)).as_posix()  # it may be an absolute path
            page = posixpath.normpath(folder + inside).replace("README.de", _TWINS["README"])
            address = posixpath.relpath(f"/{page}.html", posixpath.dirname(f"/{folder}{here}"))
            anchor = f"#{link['reftargetid']}" if link.get("reftargetid") else ""
            link.replace_self(nodes.reference("", "", *link.children, refuri=address + anchor))


def setup(app):
    app.connect("builder-inited", lambda app: setattr(app.builder, "search", False))  # Pagefind does that
    app.connect("doctree-read", _link_across)
    app.connect("html-page-context", _decorate)
    return {"parallel_read_safe": True}
