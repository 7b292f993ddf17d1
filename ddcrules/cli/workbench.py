"""`ddcrules workbench`: the no-code page, served by Voilà."""

import os

import click

from .. import resources
from . import language, options, serving

# Voilà's page without its links to a CDN
_TEMPLATE = """\
{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}
{% for line in super().splitlines() if 'href="https://' not in line %}{{ line }}
{% endfor %}
{%- endblock notebook_css -%}
{%- block html_head_js_mermaidjs -%}{%- endblock html_head_js_mermaidjs -%}
"""


@click.command()
@click.option("--host", default=serving.LOOPBACK, show_default=True, help="Serve on this address. There is no login.")
@serving.port
@serving.no_browser
@click.option("--theme", type=click.Choice(["light", "dark"]), default="light", show_default=True, help="Colours.")
@options.lang
def workbench(host: str, port: int | None, no_browser: bool, theme: str) -> None:
    """Check, explain and build numbers in the browser, without code."""
    serving.require("workbench", "voila", "ipywidgets", "ipykernel")
    from voila.app import Voila

    os.environ["LANGUAGE"] = language()
    with serving.own_kernel() as data:
        template = data / "voila" / "templates" / "ddcrules"
        template.mkdir(parents=True)
        (template / "conf.json").write_text('{"base_template": "lab"}', encoding="utf-8")
        (template / "index.html.j2").write_text(_TEMPLATE, encoding="utf-8")
        arguments = [str(resources.folder("notebooks") / "workbench.ipynb"), "--template=ddcrules", f"--theme={theme}"]
        Voila.launch_instance([*arguments, *serving.server_options("Voila", host, port, no_browser)])
