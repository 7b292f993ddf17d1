"""The digit strip: a number cut into its segments, aligned with what each one is. Colour only repeats the words."""

from collections.abc import Sequence
from html import escape
from typing import Any, Literal, NamedTuple

from ..notation import Notation
from ..text import Lang, _

SegmentRole = Literal["base", "schedule", "table", "bridge", "facet", "add-table", "unknown"]

ROLES = {  # label, terminal colour, colour on a page
    "base": (_("base"), 34, "#2f7ed8"),
    "schedule": (_("schedule"), 35, "#a05cc8"),
    "table": (_("table"), 32, "#2e9e5b"),
    "bridge": (_("bridge"), 36, "#8a8f98"),
    "facet": (_("zero"), 36, "#8a8f98"),
    "add-table": (_("add table"), 33, "#c98a1b"),
    "unknown": (_("unexplained"), 31, "#e0443e"),
}


class Segment(NamedTuple):
    """A run of digits with one role."""

    digits: str
    role: SegmentRole
    component: Notation | None = None
    """The stored component that gives the digits."""
    pattern: str = ""
    """The name of the pattern under which they stand here."""
    implied: Notation | None = None
    """For digits that nothing stored explains: the component that the number itself implies, if any."""
    caption: str = ""
    """The component's caption, from the user's scheme."""

    def as_dict(self) -> dict[str, Any]:
        more = {key: str(value) for key in ("pattern", "implied", "caption") if (value := getattr(self, key))}
        return {"digits": self.digits, "role": self.role, "component": self.component and str(self.component), **more}


def _digits(segments: Sequence[Segment]) -> list[str]:
    """The segments' digits, with the point back in its place."""
    shown, at = [], 0
    for segment in segments:
        cut = 3 - at
        shown.append(
            f"{segment.digits[:cut]}.{segment.digits[cut:]}" if 0 <= cut < len(segment.digits) else segment.digits
        )
        at += len(segment.digits)
    return shown


def _source(segment: Segment) -> str:
    return f"{segment.implied}?" if segment.implied else str(segment.component or "")


def strip_lines(segments: Sequence[Segment], lang: Lang = "en", colour: bool = False) -> list[str]:
    """Digits, component and role in aligned columns; carets mark unexplained digits."""
    rows: list[list[str]] = [[], [], [], []]
    for segment, digits in zip(segments, _digits(segments), strict=True):
        label, code, __ = ROLES[segment.role]
        cells = digits, "^" * len(digits) * (segment.role == "unknown"), _source(segment), label.to(lang)
        width = max(map(len, cells))
        for row, cell in zip(rows, cells, strict=True):
            row.append((f"\x1b[{code}m{cell}\x1b[0m" if colour and cell else cell) + " " * (width - len(cell)))
    return [line for row in rows if (line := "  ".join(row).rstrip())]


def strip_html(segments: Sequence[Segment], lang: Lang = "en") -> str:
    """Needs no style sheet and takes the page's text colour, so it is legible in light and dark themes."""
    cells = []
    for segment, digits in zip(segments, _digits(segments), strict=True):
        label, __, colour = ROLES[segment.role]
        line = "dashed" if segment.role == "unknown" else "solid"
        cells.append(
            f'<div style="padding:.2em .6em;text-align:center;background:{colour}26;border-bottom:3px {line} {colour}">'
            f'<div style="font:bold 1.35em/1.4 monospace">{digits}</div>'
            f'<div style="font-family:monospace">{escape(_source(segment)) or "&nbsp;"}</div>'
            f'<div style="font-size:.85em">{label.to(lang)}</div></div>'
        )
    strip = f'<div style="display:flex;flex-wrap:wrap;gap:3px;margin:.25em 0">{"".join(cells)}</div>'
    return f'<div class="ddc-strip" style="margin:.4em 0;line-height:1.45">{strip}</div>'
