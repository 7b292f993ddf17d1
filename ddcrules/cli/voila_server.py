"""Voilà, without its risky defaults. It is imported only when the extra `workbench` is there."""

import asyncio
import ipaddress
import os
import re
import socket
from datetime import UTC, datetime
from typing import Any

import nbformat
from jupyter_core.paths import jupyter_config_path
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from nbconvert import HTMLExporter
from tornado.web import HTTPError
from traitlets.config import Config
from voila.app import Voila

from .. import resources
from . import copies, serving

MOST_UNCLAIMED = 3
"""Each request for the page starts a kernel of some 60 MB, even if no browser is there to connect to it."""
_GRACE, _LIFE = 5, 60
"""Seconds after which an unclaimed kernel makes room for another, and after which it ends in any case."""

# Voilà's page without its links to a CDN.
_TEMPLATE = """\
{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}
{% for line in super().splitlines() if 'href="https://' not in line %}{{ line }}
{% endfor %}
{%- endblock notebook_css -%}
{%- block html_head_js_mermaidjs -%}{%- endblock html_head_js_mermaidjs -%}
"""
_HEAD = """<!doctype html><html lang="{lang}"><meta charset="utf-8"><title>ddcrules</title><style>
body {{ max-width: 55em; margin: 2em auto; padding: 0 1em; font: 16px/1.5 system-ui, sans-serif }}
table {{ border-collapse: collapse }} th, td {{ padding: .2em .6em; border-bottom: 1px solid #8884; text-align: left }}
.output {{ margin: 1em 0; overflow-x: auto }} .anchor-link {{ display: none }}</style>"""


_Manager: Any = AsyncMappingKernelManager  # it has next to no annotations


class Kernels(_Manager):  # type: ignore[misc]
    _turn = asyncio.Lock()

    async def start_kernel(self, **options: Any) -> str:
        """Wait until there is room, so that a burst of requests cannot fill the memory."""
        async with self._turn:
            while len(unclaimed := [each for each in self.list_kernels() if not each["connections"]]) >= MOST_UNCLAIMED:
                oldest = min(unclaimed, key=lambda each: each["last_activity"])
                waited = datetime.now(UTC) - datetime.fromisoformat(oldest["last_activity"])
                if oldest["execution_state"] == "idle" and waited.total_seconds() > _GRACE:
                    await self.shutdown_kernel(oldest["id"], now=True)
                await asyncio.sleep(0.2)
            return str(await super().start_kernel(**options))


class _Section(JupyterHandler):
    """A notebook as it was saved, without its code: where a finding's link leads."""

    def get(self, name: str) -> None:
        folder = resources.folder("notebooks")
        if f"{name}.ipynb" not in copies.files(folder):
            raise HTTPError(404)
        shown = Config({"NbConvertBase": {"display_data_priority": ["text/html", "text/markdown", "text/plain"]}})
        exporter = HTMLExporter(shown, template_name="basic", exclude_input=True, exclude_output_prompt=True)
        html, __ = exporter.from_notebook_node(nbformat.read(folder / f"{name}.ipynb", as_version=4))
        html = re.sub(r'(href="[^":]+)\.ipynb', r"\1.html", html)
        self.finish(_HEAD.format(lang="de" if name.startswith("de/") else "en") + html)


class Server(Voila):  # type: ignore[misc]
    def init_handlers(self) -> list[Any]:
        return [(r"/notebooks/(.*)\.html", _Section), *super().init_handlers()]


def serve(program: str, host: str, arguments: list[str]) -> None:
    """Show what `program` displays, with a kernel for each visitor."""
    os.environ[resources.LINKS] = "/notebooks/{}.html"
    metadata = {"title": "ddcrules", "kernelspec": {"name": "python3", "display_name": "", "language": "python"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(program)], metadata=metadata)
    local = ipaddress.ip_address(socket.getaddrinfo(host, None)[0][4][0]).is_loopback
    with serving.own_kernel() as data:
        nbformat.write(notebook, data / "workbench.ipynb")
        template = data / "voila" / "templates" / "ddcrules"
        template.mkdir(parents=True)
        (template / "conf.json").write_text('{"base_template": "lab"}', encoding="utf-8")
        (template / "index.html.j2").write_text(_TEMPLATE, encoding="utf-8")
        config = Config()
        config.Voila.config_file_paths = jupyter_config_path()  # by default, a ./voila.py would be run too
        config.Voila.tornado_settings = serving.TORNADO | {
            "allow_remote_access": not local,  # or another site's page could reach this one, by a name of its own
            "local_hostnames": ["localhost", host],
        }
        config.VoilaConfiguration.multi_kernel_manager_class = Kernels
        config.VoilaConfiguration.extension_denylist = ["@jupyterlite/pyodide-kernel-extension"]
        config.MappingKernelManager = Config(cull_idle_timeout=_LIFE, cull_interval=10, cull_busy=True)
        Server.launch_instance([str(data / "workbench.ipynb"), "--template=ddcrules", *arguments], config=config)
