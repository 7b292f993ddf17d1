"""A cataloguer's steps, and how they are written on the command line, in the workbench and in the corpus."""

import re

from ..guideline.worksheet import Addition, Step
from ..notation import TABLES, Notation, is_parted, parse_notation, tidy
from ..text import Error, _


def notation_of(text: str) -> Notation:
    if not isinstance(text, str | Notation):
        raise Error(_("{text!r} is not a notation; write it like 636.7 or T2--43", text=text))
    notation = parse_notation(str(text))
    if is_parted(str(text)) or not (notation.well_formed or notation.span) or notation.table not in ("", *TABLES):
        raise Error(_("{text!r} is not a notation; write it like 636.7 or T2--43", text=text))
    return notation


def parse_step(typed: str) -> Step:
    """`T2--43`, `615.854,drop=4`, `T1--05,zeros=1`; the entries `+04`, `+00222=T1--0222`, `+007=own`; a mark."""
    text = tidy(typed).lower()
    if text in ("standing-room", "listed"):
        return text
    if entry := re.fullmatch(r"\+([0-9]*[1-9])(?:=(-?t1-.*)|=(own))?", text):
        return Addition(notation_of(entry[2]) if entry[2] else None, entry[1], own=bool(entry[3]))
    first, *options = typed.split(",")
    stated = [re.fullmatch(r"(zeros|drop)=([0-9])", tidy(option)) for option in options]
    if text.startswith("+") or not all(stated):
        raise Error(
            _(
                "{typed!r} is not a step; write it like T2--43, 615.854,drop=4, T1--05,zeros=1, +04 or +00222=T1--0222",
                typed=typed,
            )
        )
    counts = {option[1]: int(option[2]) for option in stated if option}
    return Addition(notation_of(first), zeros=counts.get("zeros"), drop=counts.get("drop"))
