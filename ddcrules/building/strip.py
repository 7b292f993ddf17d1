"""The digit strip: a number cut into its segments, aligned with what each one is. Colour only repeats the words."""

from html import escape
from typing import TYPE_CHECKING

from ..text import Lang, _, printable

if TYPE_CHECKING:
    from .reading import Explanation, Segment

ROLES = {  # label, terminal colour, colour on a page
    "base": (_("base"), 34, "#2f7ed8"),
    "schedule": (_("schedule"), 35, "#a05cc8"),
    "table": (_("table"), 32, "#2e9e5b"),
    "bridge": (_("bridge"), 36, "#8a8f98"),
    "facet": (_("zero"), 36, "#8a8f98"),
    "add-table": (_("add table"), 33, "#c98a1b"),
    "unknown": (_("unexplained"), 31, "#e0443e"),
}
VERDICTS = {
    "exact": _("exact"),
    "plausible": _("plausible"),
    "conflict": _("conflict"),
}


def _digits(explanation: "Explanation") -> list[str]:
    """The segments' digits, with the point back in its place."""
    shown, at = [], 0
    for segment in explanation.segments:
        cut = 3 - at
        shown.append(
            f"{segment.digits[:cut]}.{segment.digits[cut:]}" if 0 <= cut < len(segment.digits) else segment.digits
        )
        at += len(segment.digits)
    return shown


def _source(segment: "Segment") -> str:
    return f"{segment.implied}?" if segment.implied else str(segment.component or "")


def _notes(explanation: "Explanation", lang: Lang) -> list[str]:
    notes = [_("assumed: {text}", text=text) for text in explanation.assumptions]
    if explanation.verdict == "conflict":
        if base := explanation.wrong_base:
            notes.append(_("the stored base {base} does not fit", base=base))
        notes += [_("stored, but not in the number: {each}", each=each) for each in explanation.unappended]
    captions = dict.fromkeys(f"{each.component}: {each.caption}" for each in explanation.segments if each.caption)
    return [*(note.to(lang) for note in notes), *captions]


def strip_lines(explanation: "Explanation", lang: Lang = "en", colour: bool = False) -> list[str]:
    """Digits, component and role in aligned columns; carets mark unexplained digits."""
    rows: list[list[str]] = [[], [], [], []]
    for segment, digits in zip(explanation.segments, _digits(explanation), strict=True):
        label, code, __ = ROLES[segment.role]
        cells = digits, "^" * len(digits) * (segment.role == "unknown"), _source(segment), label.to(lang)
        width = max(map(len, cells))
        for row, cell in zip(rows, cells, strict=True):
            row.append((f"\x1b[{code}m{cell}\x1b[0m" if colour and cell else cell) + " " * (width - len(cell)))
    return [line for row in rows if (line := "  ".join(row).rstrip())]


def strip_text(explanation: "Explanation", lang: Lang = "en", colour: bool = False) -> str:
    lines = strip_lines(explanation, lang, colour) + [printable(note) for note in _notes(explanation, lang)]
    return "\n  ".join([f"{explanation.number}: {VERDICTS[explanation.verdict].to(lang)}", *lines])


def strip_html(explanation: "Explanation", lang: Lang = "en", alone: bool = True) -> str:
    """Needs no style sheet and takes the page's text colour, so it is legible in light and dark themes.

    Inside a finding it is not `alone`, and leaves the verdict and the notes to that.
    """
    cells = []
    for segment, digits in zip(explanation.segments, _digits(explanation), strict=True):
        label, __, colour = ROLES[segment.role]
        line = "dashed" if segment.role == "unknown" else "solid"
        cells.append(
            f'<div style="padding:.2em .6em;text-align:center;background:{colour}26;border-bottom:3px {line} {colour}">'
            f'<div style="font:bold 1.35em/1.4 monospace">{digits}</div>'
            f'<div style="font-family:monospace">{escape(_source(segment)) or "&nbsp;"}</div>'
            f'<div style="font-size:.85em">{label.to(lang)}</div></div>'
        )
    strip = f'<div style="display:flex;flex-wrap:wrap;gap:3px;margin:.25em 0">{"".join(cells)}</div>'
    if alone:
        notes = "".join(f"<div>{escape(note)}</div>" for note in _notes(explanation, lang))
        strip = f"<div><b>{explanation.number}</b>: {VERDICTS[explanation.verdict].to(lang)}</div>{strip}{notes}"
    return f'<div class="ddc-strip" style="margin:.4em 0;line-height:1.45">{strip}</div>'
