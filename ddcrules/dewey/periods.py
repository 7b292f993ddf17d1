"""What periods.toml says of the periods in 930-990."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ..notation import Notation

STILL_RUNNING = 9999


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _countries() -> frozenset[str]:
    return frozenset(_table()["countries"].split())


def country_of(place: str) -> str:
    """The first digits of a place, as far as they name the area whose periods apply to it."""
    return next((place[:end] for end in (4, 3) if place[:end] in _countries()), place[:2])


def last_year(period: Notation) -> int | None:
    """None if it is not known."""
    text, ends = str(period), _table()["ends"]
    return next((ends[text[:end]] for end in range(len(text), 3, -1) if text[:end] in ends), None)
