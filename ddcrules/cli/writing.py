"""The output of a command, and text and JSON Lines on it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..formats.files import open_output
from .options import also_read


@contextmanager
def writing_to(path: Path | None, *inputs: str | None) -> Iterator[IO[bytes]]:
    """It replaces neither an input, nor the file of an option, nor what a person has entered in a list."""
    with open_output(path, [*filter(None, inputs), *also_read()]) as stream:
        yield stream
        if path and str(path) != "-" and path.is_file() and os.access(path, os.R_OK):
            from .keeping import keep_entries

            keep_entries(path)


def wants_colour(stream: IO[bytes]) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def put(stream: IO[bytes], text: str) -> None:
    stream.write(f"{text}\n".encode(errors="backslashreplace"))


def put_json(stream: IO[bytes], data: object) -> None:
    put(stream, json.dumps(data))
