"""A small server for the page. It keeps no session: each request brings the state that it is about."""

import errno
import ipaddress
import re
import socket
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Lock
from urllib.parse import urlsplit

from .. import resources
from ..render import html
from ..text import Error, _
from .page import MOST_BYTES, answer, static
from .visit import Setup

FIRST_PORT, PORTS = 8866, 50
LARGEST_REQUEST = 2 * MOST_BYTES
"""A file comes in base64."""


@cache
def _section(name: str) -> str:
    """A notebook as it was saved, without its code: where a finding's link leads."""
    import nbformat
    from nbconvert import HTMLExporter

    shown = {"NbConvertBase": {"display_data_priority": ["text/html", "text/markdown", "text/plain"]}}
    exporter = HTMLExporter(shown, template_name="basic", exclude_input=True, exclude_output_prompt=True)
    body, __ = exporter.from_notebook_node(nbformat.read(resources.folder("notebooks") / f"{name}.ipynb", as_version=4))
    body = re.sub(r'(href="[^":]+)\.ipynb', r"\1.html", body)
    return html("workbench/page.html", "section", "de" if name.startswith("de/") else "en", name, body, static)


class _Handler(BaseHTTPRequestHandler):
    server: "Server"
    timeout = 60

    def _send(self, content: str, mime: str) -> None:
        data = content.encode(errors="replace")
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{mime}; charset=utf-8")
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        with suppress(ConnectionError):  # the page was closed meanwhile
            self.wfile.write(data)

    def do_GET(self) -> None:
        path = urlsplit(self.path).path
        if not self.server.is_called(self.headers.get("Host", "")):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif path == "/":
            self._send(self.server.page, "text/html")
        elif path in self.server.sections:
            self._send(_section(self.server.sections[path]), "text/html")
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        """Browsers let no other site's page send JSON here unless we agree, which we never do."""
        size = self.headers.get("Content-Length", "")
        if not self.server.is_called(self.headers.get("Host", "")):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif self.headers.get_content_type() != "application/json":
            self.send_error(HTTPStatus.UNSUPPORTED_MEDIA_TYPE)
        elif not size.isdecimal() or int(size) > LARGEST_REQUEST:
            self.send_error(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            request = self.rfile.read(int(size)).decode(errors="replace")
            with self.server.turn:
                reply = answer(request, self.server.setup)
            self._send(reply, "application/json")

    def log_message(self, format: str, *args: object) -> None:
        """Each key that is typed is a request."""


class Server(ThreadingHTTPServer):
    def __init__(self, host: str, port: int, page: str, setup: Setup, sections: bool) -> None:
        """`sections`: also serve the notebooks as pages, which needs nbconvert."""
        self.address_family, *__, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        self.host, self.page, self.setup, self.turn = host, page, setup, Lock()
        folder = resources.folder("notebooks")
        names = (path.relative_to(folder).with_suffix("").as_posix() for path in folder.rglob("*.ipynb"))
        self.sections = {f"/notebooks/{name}.html": name for name in names if sections}
        super().__init__(address, _Handler)  # type: ignore[arg-type]

    @property
    def url(self) -> str:
        return f"http://{f'[{self.host}]' if ':' in self.host else self.host}:{self.server_port}/"

    def is_called(self, name: str) -> bool:
        """On loopback only by its own names, or another site's page could reach it by a name of that site."""
        own = "localhost", "127.0.0.1", "[::1]", self.host.lower()
        return (
            re.sub(r":\d+$", "", name.lower()) in own
            or not ipaddress.ip_address(self.socket.getsockname()[0]).is_loopback
        )


def listen(host: str, port: int | None, page: str, setup: Setup, sections: bool) -> Server:
    """A port that was asked for is taken or refused, never exchanged."""
    for each in [port] if port else range(FIRST_PORT, FIRST_PORT + PORTS):
        try:
            return Server(host, each, page, setup, sections)
        except (OSError, UnicodeError) as error:
            cause = error
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                break
    raise Error(_("cannot serve on {place}: {error}", place=f"{host}:{port}" if port else host, error=cause))
