"""What `lab` and `workbench` share, and how `lab` starts a Jupyter server in this process."""

import json
import os
import socket
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata, util
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from ..text import Error, _

LOOPBACK = "127.0.0.1"
LARGEST_UPLOAD = 50_000_000
"""In bytes."""
TORNADO = {"websocket_max_message_size": LARGEST_UPLOAD + 100_000}

port = click.option("--port", type=click.IntRange(1, 65535), help="Serve on this port.  [default: a free one]")
no_browser = click.option("--no-browser", is_flag=True, help="Only print the address.")


def require(extra: str, *modules: str) -> None:
    """Name a missing extra. The line lists its packages, so it works wherever ddcrules itself came from."""
    if sys.path[0] in (
        "",
        os.getcwd(),
    ):  # `python -m` put it there, and would take a jupyterlab.py in it for JupyterLab
        del sys.path[0]
    if all(util.find_spec(module) for module in modules):
        return
    requirements = (line.partition(";") for line in metadata.requires("ddcrules") or ())
    packages = " ".join(f'"{name.strip()}"' for name, __, marker in requirements if extra in marker)
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    installer = f"{python} -m pip install" if util.find_spec("pip") else f"uv pip install --python {python}"
    raise Error(
        _(
            "the extra '{extra}' is not installed. Install it with: {installer} {packages}",
            extra=extra,
            installer=installer,
            packages=packages,
        )
    )


def server_options(app: str, host: str, port: int | None, no_browser: bool) -> list[str]:
    """A port that was asked for is taken or refused, never exchanged. With no screen, no browser is tried."""
    try:
        family, *__, address = socket.getaddrinfo(host, port or 0, type=socket.SOCK_STREAM)[0]
        socket.create_server(address, family=family).close()
    except (OSError, UnicodeError) as error:
        place = f"{host}:{port}" if port else host
        raise Error(_("cannot serve on {place}: {error}", place=place, error=error)) from None
    screen = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    options = [f"--{app}.ip={host}"]
    if port:
        options += [f"--{app}.port={port}", f"--{app}.port_retries=0"]
    return options if screen and not no_browser else [*options, "--no-browser"]


@contextmanager
def own_kernel() -> Iterator[Path]:
    """Let notebooks run in this Python and find this `ddcrules`, whatever other kernels the user has; allow uploads.

    Gives a folder that Jupyter searches first for kernels, settings and custom.css.
    """
    from ipykernel.kernelspec import write_kernel_spec

    with TemporaryDirectory(prefix="ddcrules-") as folder:
        write_kernel_spec(Path(folder, "kernels", "python3"))
        settings = {"ServerApp": {"tornado_settings": TORNADO | {"static_custom_path": [folder]}}}
        Path(folder, "jupyter_server_config.json").write_text(json.dumps(settings), encoding="utf-8")
        firsts = {"JUPYTER_PATH": folder, "JUPYTER_CONFIG_PATH": folder, "PATH": sysconfig.get_path("scripts")}
        for variable, first in firsts.items():
            os.environ[variable] = os.pathsep.join(filter(None, (first, os.environ.get(variable))))
        yield Path(folder)
