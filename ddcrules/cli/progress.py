"""One line on a terminal that says how far a long run is. Anywhere else it writes nothing."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

from ..formats.files import Source
from ..reports.tally import Tally, counted
from ..text import Lang, _

DELAY = 0.5
"""Seconds before the line is shown, and between two of them."""


def _size(file: str) -> int | None:
    """None for standard input, a pipe, and whatever is no file."""
    return os.path.getsize(file) if file != "-" and os.path.isfile(file) else None


class Progress:
    def __init__(self, files: tuple[str, ...], lang: Lang) -> None:
        self.lang, self.on = lang, sys.stderr.isatty()
        self.sizes = {file: _size(file) for file in files}
        self.total = 0 if None in self.sizes.values() else sum(self.sizes[file] or 0 for file in files)
        self.done = self.width = 0
        self.stream: IO[bytes] | None = None
        self.started = self.last = time.monotonic()

    @contextmanager
    def reading(self, file: str) -> Iterator[Source]:
        """The file, opened here if its position can tell how far the run is, which also holds for gzip."""
        self.clear()
        with ExitStack() as stack:
            if self.on and self.total:
                with suppress(OSError):  # the reader will say why
                    self.stream = stack.enter_context(open(file, "rb"))
            try:
                yield self.stream or file
            finally:
                self.stream, self.done = None, self.done + (self.sizes[file] or 0)

    def show(self, summary: Tally) -> None:
        if not self.on or (now := time.monotonic()) < self.last + DELAY:
            return
        line = (
            f"{counted(summary.records, 'record', self.lang)}, "
            f"{counted(summary.findings.total(), 'finding', self.lang)}"
        )
        if self.total and (share := min(1, (self.done + (self.stream.tell() if self.stream else 0)) / self.total)):
            minutes, seconds = divmod(round((now - self.started) * (1 - share) / share), 60)
            left = _("{minutes}:{seconds:02} left", minutes=minutes, seconds=seconds).to(self.lang)
            line = f"{share:.0%}  {line}, {left}"
        print(f"\r{line:{self.width}}", end="", file=sys.stderr, flush=True)
        self.last, self.width = now, len(line)

    def clear(self) -> None:
        """Call this before anything else is written to the terminal."""
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
            self.width = 0
