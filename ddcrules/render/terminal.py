"""Results as plain text, in colour if that is asked for."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..text import Lang, _, printable
from . import words

WIDEST = 76
"""Columns up to which a strip has a line of labels."""


def painted(text: str, code: int | str, colour: bool) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if colour and text else text


def strip(segments: Sequence[Any], lang: Lang = "en", colour: bool = False) -> list[str]:
    """Digits, marks, component and role in aligned columns.

    Labels would pull the digits apart. Those of the appended components have a line below, if that stays narrow.
    """
    rows: list[list[str]] = [[], [], [], []]
    labels = []
    for part in words.parts(segments):
        cells = part.digits, part.mark * len(part.digits), part.component, part.style.name.to(lang)
        width = max(map(len, cells))
        for row, cell in zip(rows, cells, strict=True):
            row.append(painted(cell, part.style.code, colour) + " " * (width - len(cell)))
        if part.label and part.segment.role != "base":
            labels.append(f"{part.component.removesuffix('?')} {part.label.to(lang)}")
    lines = [line for row in rows if (line := "  ".join(row).rstrip())]
    legend = f"({_('unofficial').to(lang)}) {'; '.join(dict.fromkeys(labels))}"
    return [*lines, printable(legend)] if labels and len(legend) <= WIDEST else lines


def explanation(reading: Any, lang: Lang, colour: bool) -> str:
    notes = [printable(note.to(lang)) for note in words.notes(reading)]
    head = f"{reading.number}: {words.VERDICTS[reading.verdict].to(lang)}"
    return "\n  ".join([head, *strip(reading.segments, lang, colour), *notes])


def _repairs(found: Any, lang: Lang) -> Iterator[str]:
    offered = words.offered(found)
    for number, repair in enumerate(offered, 1):
        name = _("proposal").to(lang) + (f" {number}" if len(offered) > 1 else "")
        yield f"{name}: {words.clip('; '.join(words.changes(repair.changes, lang)))}"
        if repair.why != found.message:
            yield f"  {words.clip(repair.why.to(lang))}"


def finding(found: Any, lang: Lang, colour: bool, repairs: bool = True) -> str:
    head = painted(f"{words.KINDS[found.level].name.to(lang)}[{found.rule}]", f"1;{words.style(found).code}", colour)
    digits = strip(found.explanation.segments, lang, colour) if found.explanation else []
    advice = [
        *(_repairs(found, lang) if repairs else ()),
        "        ".join(filter(None, [words.fix(found, lang), words.source(found, lang)])),
        *(f"  {row.to(lang)}" for row in words.rows(found)),
    ]
    return "\n".join(
        [
            printable("  ".join(words.place(found, lang))),
            f"{head}: {printable(words.clip(found.message.to(lang)))}",
            *(f"    {line}" for line in digits),
            *(f"  {printable(line)}" for line in advice),
        ]
    )


def findings(found: Sequence[Any], lang: Lang = "en", colour: bool = False) -> str:
    return "\n\n".join(finding(each, lang, colour, repairs) for each, repairs in words.once(found))


def built(result: Any, lang: Lang) -> str:
    rows = words.decisions(result, lang)
    wide, wider = (max(len(row[column]) for row in rows) for column in (0, 1))
    lines = [f"{subject:{wide}}  {source:{wider}}  {reason}" for subject, source, reason in rows]
    if result.uncertain:
        marks = "".join("?" if unsure else " " for __, unsure in words.uncertain(result))
        lines.insert(1, marks.rjust(len(rows[0][0])).rstrip())
    return "\n".join(lines + [f"{_('note').to(lang)}: {note.to(lang)}" for note in result.notes])


def candidate(suggested: Any, lang: Lang, colour: bool) -> str:
    digits = [f"    {line}" for line in strip(suggested.explanation.segments, lang, colour)]
    return "\n".join([f"{_('confidence').to(lang)} {suggested.confidence:.2f}", *digits, str(suggested.group)])


def suggestions(found: Any, lang: Lang, colour: bool) -> str:
    blocks = [f"{found.number}, {rank}: {candidate(each, lang, colour)}" for rank, each in enumerate(found, 1)]
    return "\n\n".join(blocks) or f"{found.number}: {words.NO_PATTERN.to(lang)}"
