"""Start `ddcrules lab`, `ddcrules workbench` or a static server on loopback, apart from the user's settings."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.request import ProxyHandler, Request, build_opener

TOKEN = "test"
PATIENCE = 180
"""Seconds. Only a failing test waits that long."""


class Server:
    def __init__(self, port, log):
        self.url, self._log = f"http://127.0.0.1:{port}", log

    @property
    def log(self):
        return self._log.read_text(errors="replace")

    def get(self, path, **headers):
        request = Request(self.url + path, headers={"Authorization": f"token {TOKEN}", **headers})
        with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as response:
            return response.read().decode()

    def answers(self):
        """Whether it has printed its address, and listens there."""
        if f"{self.url}/" not in self.log:
            return False
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", int(self.url.rpartition(":")[2]))) == 0


@contextmanager
def serving(folder, *arguments, **variables):
    """Run the command in `folder`, with these further environment variables."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR", "XDG_CONFIG_HOME")
    private = dict.fromkeys(homes, str(folder / ".settings")) | {"JUPYTER_TOKEN": TOKEN, "LANGUAGE": "en"}
    environment = os.environ | private | {name: str(value) for name, value in variables.items()}
    command = [sys.executable, "-m", "ddcrules", *map(str, arguments), "--no-browser", "--port", str(port)]
    server = Server(port, folder / "log")
    with (folder / "log").open("w") as output:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + PATIENCE
        while not server.answers():
            assert process.poll() is None and time.monotonic() < deadline, server.log
            time.sleep(0.1)
        yield server
    finally:
        process.terminate()
        try:
            process.wait(60)
        finally:
            process.kill()


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *words):
        pass


@contextmanager
def hosting(folder):
    """Serve a folder as any static web server would, and give its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
