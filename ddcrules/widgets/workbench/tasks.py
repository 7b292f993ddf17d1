"""The HTML of the course: a lesson, a task with its mock-up of WebDewey, and what is said about an answer."""

from collections.abc import Iterable
from html import escape

from ...course.answers import Miss
from ...course.exercise import Exercise, Lesson
from ...course.expected import SYMBOL, Entry
from ...course.marking import GENERAL
from ...text import Lang, Text, _
from ..views import fields_html, strips_html
from .pieces import aside, clause_html, prose

_MOCK_UP = _("WebDewey (mock-up)")
_LEGEND = _(
    "{symbol} marks a built number. Words and notes are made for this exercise, and are not the DDC's.", symbol=SYMBOL
)
_SYMBOL = _("Symbol for built numbers")


def paragraphs_html(title: Text, text: Text, lang: Lang) -> str:
    return f"<h2>{escape(title.to(lang))}</h2>" + "".join(
        f"<p>{prose(line)}</p>" for line in text.to(lang).splitlines()
    )


def lesson_html(lesson: Lesson, lang: Lang) -> str:
    example = lesson.example
    return (
        f"{paragraphs_html(lesson.title, lesson.introduction, lang)}"
        f"<p><b>{_('Example').to(lang)}:</b> {escape(example.title.to(lang))}</p>"
        f"{fields_html(example.group)}{strips_html([example.group], lang)}"
    )


def _entry_html(entry: Entry, lang: Lang) -> str:
    name = _SYMBOL.to(lang)
    symbol = f' <span class="ddc-symbol" role="img" aria-label="{name}" title="{name}">{SYMBOL}</span>' * entry.marked
    notes = "".join(f"<small><i>{kind.to(lang)}:</i> {prose(note.to(lang))}</small>" for kind, note in entry.notes)
    return f"<dt>{escape(str(entry.notation))}{symbol}</dt> <dd>{escape(entry.label.to(lang))} {notes}</dd>"


def task_html(heading: str, exercise: Exercise, lang: Lang) -> str:
    html = f"<h2>{escape(heading)}</h2>"
    if exercise.title:
        html += f'<p class="ddc-book"><small>{_("Title").to(lang)}</small> {prose(exercise.title.to(lang))}</p>'
    if exercise.about:
        html += f"<p>{prose(exercise.about.to(lang))}</p>"
    if exercise.entries:
        entries = "".join(f"<div>{_entry_html(each, lang)}</div>" for each in exercise.entries)
        html += f'<div class="ddc-mock"><p>{_MOCK_UP.to(lang)}</p><dl>{entries}</dl></div>{aside(_LEGEND.to(lang))}'
    return html


def misses_html(misses: Iterable[Miss], lang: Lang) -> str:
    """A clause is cited once, and only where a special one is missed."""
    html, cited = "", set(GENERAL)
    for message, clause in misses:
        html += f"<li>{prose(message.to(lang))}{'' if clause in cited else clause_html(clause, lang)}</li>"
        cited.add(clause)
    return html and f"<ul>{html}</ul>"
