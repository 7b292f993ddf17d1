"""Sphinx's settings for `make site`. It runs once for each language, so that each has its own menu."""

import sys
from pathlib import Path

from ddcrules.render import STATIC

sys.path.append(str(Path(__file__).parents[1] / "tools"))

project = html_title = "ddcrules"
extensions = ["myst_nb", "site_pages"]
if tags.has("de"):  # noqa: F821
    language, root_doc = "de", "index"
else:
    language, root_doc = "en", "docs/index"
    exclude_patterns = ["notebooks/de", "README.de.md"]

smartquotes = False  # it would turn the two hyphens of T2--43 into a dash
highlight_language = "text"
myst_heading_anchors = 3

nb_execution_mode = "off"  # the committed outputs are what nbval checks
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]
nb_ipywidgets_js = {}  # by default two scripts from a CDN

html_theme = "furo"
html_favicon = "site/icon.svg"
templates_path = ["site/templates"]
html_additional_pages = {"search": "search.html"}
html_sidebars = {"**": ["sidebar/scroll-start.html", "sidebar/navigation.html", "sidebar/scroll-end.html"]}
html_static_path = [str(STATIC), "site.css", "site/pages.js", "site/search.js"]
html_css_files = ["look.css", "site.css"]
html_js_files = ["pages.js", "search.js"]
html_show_copyright = html_copy_source = html_use_index = html_show_sphinx = False
html_theme_options = {"top_of_page_buttons": []}
