"""Sphinx's settings for `make site`. The source folder is the checkout, so links work there and on the site alike."""

project = html_title = "ddcrules"
extensions = ["myst_nb"]
root_doc = "docs/index"
include_patterns = ["README.md", "docs/*.md", "notebooks/**.ipynb"]
exclude_patterns = [".*", "**/.ipynb_checkpoints", "build", "site"]

smartquotes = False  # it would turn the two hyphens of T2--43 into a dash
highlight_language = "text"
myst_heading_anchors = 3

nb_execution_mode = "off"  # the committed outputs are what nbval checks
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]
nb_ipywidgets_js = {}  # by default two scripts from a CDN

html_theme = "furo"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = html_copy_source = False
html_theme_options = {"top_of_page_buttons": []}
