"""Sphinx's settings for `make site`. It runs once for each language, so that each has its own menu and search."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).with_name("site")))

project = html_title = "ddcrules"
extensions = ["myst_nb", "pages"]
if tags.has("de"):  # noqa: F821
    language, root_doc = "de", "index"
    nb_code_prompt_show, nb_code_prompt_hide = "Python-Code", "Python-Code"
else:
    language, root_doc = "en", "docs/index"
    nb_code_prompt_show, nb_code_prompt_hide = "Python code", "Python code"
    exclude_patterns = ["notebooks/de", "README.de.md"]

smartquotes = False  # it would turn the two hyphens of T2--43 into a dash
highlight_language = "text"
myst_heading_anchors = 3

nb_execution_mode = "off"  # the committed outputs are what nbval checks
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]
nb_ipywidgets_js = {}  # by default two scripts from a CDN

html_theme = "furo"
html_static_path = ["site.css", "site/pages.js"]
html_css_files = ["site.css"]
html_js_files = ["pages.js"]
html_show_copyright = html_copy_source = html_use_index = html_show_sphinx = False
html_theme_options = {"top_of_page_buttons": []}
