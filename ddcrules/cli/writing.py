"""Text and JSON Lines on the output stream of a command."""

import json
import os
from typing import IO


def wants_colour(stream: IO[bytes]) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def put(stream: IO[bytes], text: str) -> None:
    stream.write(f"{text}\n".encode(errors="backslashreplace"))


def put_json(stream: IO[bytes], data: object) -> None:
    put(stream, json.dumps(data))
