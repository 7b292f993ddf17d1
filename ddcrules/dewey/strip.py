"""The digit strip: a number cut into its segments, aligned with what each one is. Colour only repeats the words."""

from collections.abc import Sequence
from html import escape
from typing import Any, Literal, NamedTuple

from ..notation import Notation
from ..text import Lang, _, printable
from .labels import label

SegmentRole = Literal["base", "schedule", "table", "bridge", "facet", "add-table", "unknown"]

ROLES = {  # label, terminal colour, colour on a page
    "base": (_("base"), 34, "#2f7ed8"),
    "schedule": (_("schedule"), 35, "#a05cc8"),
    "table": (_("table"), 32, "#2e9e5b"),
    "bridge": (_("bridge"), 36, "#8a8f98"),
    "facet": (_("zero"), 36, "#8a8f98"),
    "add-table": (_("add table"), 36, "#1b9aaa"),
    "unknown": (_("unexplained"), 31, "#e0443e"),
}
_DOUBTFUL = 33, "#d98e04"
_UNOFFICIAL = _("unofficial labels")
WIDEST = 76
"""Columns up to which a strip in text has a line of labels."""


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
    doubtful: bool = False
    """The digits may be right, but nothing known says so."""

    def as_dict(self) -> dict[str, Any]:
        more: dict[str, Any] = {
            key: str(value) for key in ("pattern", "implied", "caption") if (value := getattr(self, key))
        }
        if self.doubtful:
            more["doubtful"] = True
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


def _role(segment: Segment, lang: Lang) -> tuple[str, int, str]:
    name, code, colour = ROLES[segment.role]
    return (f"{name.to(lang)}?", *_DOUBTFUL) if segment.doubtful else (name.to(lang), code, colour)


def _label(segment: Segment, lang: Lang) -> str:
    """Ours, unless the export has a caption."""
    notation = segment.implied or segment.component
    return text.to(lang) if notation and not segment.caption and (text := label(notation)) else ""


def strip_lines(segments: Sequence[Segment], lang: Lang = "en", colour: bool = False) -> list[str]:
    """Digits, component and role in aligned columns; ^ marks unexplained digits, and ? doubtful ones.

    Labels would pull the digits apart. Those of the appended components have a line below, if that stays narrow.
    """
    rows: list[list[str]] = [[], [], [], []]
    for segment, digits in zip(segments, _digits(segments), strict=True):
        role, code, __ = _role(segment, lang)
        mark = "?" if segment.doubtful else "^" * (segment.role == "unknown")
        cells = digits, mark * len(digits), _source(segment), role
        width = max(map(len, cells))
        for row, cell in zip(rows, cells, strict=True):
            row.append((f"\x1b[{code}m{cell}\x1b[0m" if colour and cell else cell) + " " * (width - len(cell)))
    labels = dict.fromkeys(
        f"{each.implied or each.component} {text}"
        for each in segments
        if each.role != "base" and (text := _label(each, lang))
    )
    legend = f"({_('unofficial').to(lang)}) {'; '.join(labels)}"
    return [line for row in rows if (line := "  ".join(row).rstrip())] + [legend] * (
        bool(labels) and len(legend) <= WIDEST
    )


def strip_html(segments: Sequence[Segment], lang: Lang = "en") -> str:
    """Needs no style sheet and takes the page's text colour, so it is legible in light and dark themes.

    `data-text` holds the strip as text. There is no `div` inside, so the first `</div>` ends it.
    """
    row = '<span style="display:block;{}">{}</span>'.format
    cells = ""
    for segment, digits in zip(segments, _digits(segments), strict=True):
        role, __, colour = _role(segment, lang)
        line = "dashed" if segment.role == "unknown" or segment.doubtful else "solid"
        meaning = escape(printable(segment.caption)) or ((ours := _label(segment, lang)) and f"<i>{escape(ours)}</i>")
        cells += row(
            f"padding:.2em .6em;text-align:center;background:{colour}26;border-bottom:3px {line} {colour}",
            row("font:bold 1.35em/1.4 monospace", digits + "?" * segment.doubtful)
            + row("font-family:monospace", escape(_source(segment)) or "&nbsp;")
            + row("font-size:.85em", role)
            + row("font-size:.85em;max-width:14em;margin:auto", meaning) * bool(meaning),
        )
    if any(segment.role == "bridge" or _label(segment, lang) for segment in segments):  # that word is ours too
        cells += row("align-self:end;padding:0 .5em;font-size:.75em;opacity:.8", f"<i>{_UNOFFICIAL.to(lang)}</i>")
    text = escape("\n".join(strip_lines(segments, lang))).replace("\n", "&#10;")
    return (
        f'<div class="ddc-strip" data-text="{text}" '
        f'style="display:flex;flex-wrap:wrap;gap:3px;margin:.4em 0;line-height:1.45">{cells}</div>'
    )
