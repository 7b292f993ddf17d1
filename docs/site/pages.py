"""A Sphinx extension for the readable pages: their bar, links between the languages, and a search for notations."""

import os
import posixpath
import re
from itertools import count
from pathlib import Path

import sphinx.locale
from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.search.de import SearchGerman
from sphinx.search.en import SearchEnglish

FOLDERS = {"en": "", "de": "notebooks/de/"}
"""Where each language's build stands, in the checkout and on the site."""
WORKBENCH = "workbench/voici/render/workbench.html"
_TWINS = {"docs/index": "notebooks/de/index", "search": "notebooks/de/search", "README": "notebooks/de/README"}
_VIEWS = {"course": "course", "workbench": "check"}
_WORDS = {
    "en": {"course": "Course", "check": "Workbench", "live": "Open this page live", "run": "Try it yourself"},
    "de": {"course": "Kurs", "check": "Werkbank", "live": "Diese Seite interaktiv", "run": "Selbst ausprobieren"},
}
_THEME = {"On this page": "Auf dieser Seite", "Next": "Weiter", "Previous": "Zurück", "Home": "Startseite"}
"""What the theme has no German for."""
_RUN = re.compile(r'(<(\w+) [^<>]*class="[^"]*\bddc-run\b[^<>]*>).*?(</\2>)', re.DOTALL)


def _twin(page: str, lang: str) -> str:
    """The same page in the other language, or else its first page."""
    if lang == "de":
        return {de: en for en, de in _TWINS.items()}.get(page) or page.replace("notebooks/de/", "notebooks/")
    if page.startswith("notebooks/"):
        return page.replace("notebooks/", "notebooks/de/")
    return _TWINS.get(page, _TWINS["docs/index"])


def _decorate(app, pagename, template, context, doctree) -> None:
    """Put the bar above a page, and let each still picture of a widget lead to the live one."""
    lang, words = app.config.language, _WORDS[app.config.language]
    page = FOLDERS[lang] + pagename
    root = "../" * page.count("/")
    views = {view: f"{root}{WORKBENCH}#lang={lang}&amp;view={view}" for view in ("course", "check")}
    other, name = ("en", "English") if lang == "de" else ("de", "Deutsch")
    context["theme_announcement"] = "".join(
        [
            *(f'<a href="{address}">{words[view]}</a>' for view, address in views.items()),
            f'<a href="{root}{_twin(page, lang)}.html" hreflang="{other}" lang="{other}">{name}</a>',
        ]
    )
    if lang == "de":
        context["_"] = lambda message: _THEME.get(message) or sphinx.locale._(message)
    body = re.sub(r'data-view="(\w+)"', lambda found: f'href="{views[found[1]]}"', context.get("body", ""))
    body = re.sub(r'(href="[^":]+)\.ipynb', r"\1.html", body)  # in a stored output, which Sphinx does not read
    if Path(app.srcdir, f"{pagename}.ipynb").is_file():
        live = f"{root}live/notebooks/index.html?path={page.removeprefix('notebooks/')}.ipynb"
        view = views.get(_VIEWS.get(posixpath.basename(page)))
        targets = (view or f"{live}&amp;explorer={at}" for at in count())
        button = f'<a class="site-button" href="{{}}">▶ {words["run"]}</a>'
        body = _RUN.sub(lambda hint: hint[1] + button.format(next(targets)) + hint[3], body)
        body = f'<p><a class="site-button" href="{live}">▶ {words["live"]}</a> </p>{body}'
    context["body"] = body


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


class _Notations:
    """Sphinx cuts 296.0711 at its point and drops all numbers. Keep it whole, and let 5401 pass for a word."""

    js_splitter_code = r"""
    var splitQuery = (query) => (query.match(/T\d[ABC]?--\d+|\d+\.\d+|[\p{L}\p{N}_]+/giu) ?? [])
      .map((word) => word.replace(/^\d+$/, "#$&"));
    """

    def split(self, text: str) -> list[str]:
        words = re.findall(r"T\d[ABC]?--\d+|\d+\.\d+|\w+", text)
        return [f"#{word}" if word.isdigit() else word for word in words]


class _English(_Notations, SearchEnglish):
    pass


class _German(_Notations, SearchGerman):
    pass


def setup(app):
    app.add_search_language(_English)
    app.add_search_language(_German)
    app.connect("doctree-read", _link_across)
    app.connect("html-page-context", _decorate)
    return {"parallel_read_safe": True}
