"""The view of the course."""

from dataclasses import dataclass
from html import escape
from pathlib import Path

from ipywidgets import HTML, Button, Dropdown, Textarea

from ...course import Exercise, Miss, lessons, read_progress, write_progress
from ...text import Error, Lang, _
from ..views import fields_html, hint_html, strips_html
from .pieces import clause_html, prose
from .view import View, box, offer

_KINDS = {
    "store": _("Store"),
    "build": _("Build and store"),
    "mend": _("Find the mistake"),
}
_ASKS = {
    "store": _("Store the components."),
    "build": _("Add the full number in 5400, and the other components."),
    "mend": _("Find the mistake, and correct the fields."),
}


@dataclass
class Attempt:
    """Where the learner stands with one exercise."""

    answer: str
    helped: int = 0
    """How many hints are open; one more than there are if the solution is."""
    misses: list[Miss] | None = None
    """None until this answer is marked."""


class Learning(View):
    title = _("Course")

    def __init__(self, lang: Lang, progress: Path | None) -> None:
        super().__init__(lang)
        self._file, self.solved = progress, read_progress(progress) if progress else set()
        self._unsaved = False
        self._all = [(lesson, exercise) for lesson in lessons() for exercise in lesson.exercises]
        self._attempts = {exercise: Attempt(exercise.start) for __, exercise in self._all}
        self._at = next((at for at, (__, each) in enumerate(self._all) if each.case.id not in self.solved), 0)
        self.lesson = self.control(
            Dropdown(_dom_classes=["ddc-grow"]),
            lambda: self._go(lessons()[self.lesson.value].exercises[0]),
            description=_("Lesson"),
        )
        self.exercise = self.control(
            Dropdown(_dom_classes=["ddc-wide"]),
            lambda: self._go(self.exercise.value),
            description=_("Exercise"),
        )
        self.answer = self.control(
            Textarea(rows=7, continuous_update=False, _dom_classes=["ddc-fields"]),
            self._edited,
            description=_("Your fields"),
        )
        self.mark = self.control(Button(_dom_classes=["ddc-first"]), self._mark, description=_("Check my answer"))
        self.help = self.control(Button(), self._help)
        self.again = self.control(Button(), self._again, description=_("Reset"))
        self.next = self.control(Button(), self._next, description=_("Next"))
        self.progress, self.introduction, self.task = HTML(), HTML(), HTML()
        buttons = box("ddc-row", self.mark, self.help, self.next, self.again)
        work = box("ddc-side", self.task, self.answer, buttons, self.result)
        top = box("ddc-row ddc-top", self.lesson, self.exercise, self.progress)
        self.children = [top, box("ddc-split ddc-even", box("ddc-side", self.introduction), work)]
        self.update()

    @property
    def current(self) -> Exercise:
        return self._all[self._at][1]

    @property
    def _attempt(self) -> Attempt:
        return self._attempts[self.current]

    def _go(self, exercise: Exercise) -> None:
        self._at = list(self._attempts).index(exercise)

    def _next(self) -> None:
        self._at = (self._at + 1) % len(self._all)

    def _edited(self) -> None:
        self._attempt.answer, self._attempt.misses = self.answer.value, None

    def _help(self) -> None:
        self._attempt.helped += 1

    def _again(self) -> None:
        self._attempts[self.current] = Attempt(self.current.start)
        self.solved.discard(self.current.case.id)
        self._save()

    def _mark(self) -> None:
        self._attempt.misses = self.current.mark(self._attempt.answer)
        if not self._attempt.misses:
            self.solved.add(self.current.case.id)
            self._save()

    def _save(self) -> None:
        try:
            if self._file:
                write_progress(self._file, self.solved)
            self._unsaved = False
        except (Error, OSError):
            self._unsaved = True

    def _draw_lists(self) -> None:
        def tick(*exercises: Exercise) -> str:
            return "✓" if all(each.case.id in self.solved for each in exercises) else "○"

        lesson = self._all[self._at][0]
        number = lessons().index(lesson)
        titles = [f"{tick(*each.exercises)} {at}. {each.title.to(self.lang)}" for at, each in enumerate(lessons(), 1)]
        offer(self.lesson, [(title, at) for at, title in enumerate(titles)], number)
        names = [
            (f"{tick(each)} {number + 1}.{at} {_KINDS[each.kind].to(self.lang)}", each)
            for at, each in enumerate(lesson.exercises, 1)
        ]
        offer(self.exercise, names, self.current)
        done, count = sum(each.case.id in self.solved for each in self._attempts), len(self._all)
        said = self.say(_("{done} of {count} exercises solved", done=done, count=count))
        self.progress.value = f'<label>{said}<progress max="{count}" value="{done}"></progress></label>'

    def _feedback(self) -> str:
        misses, lang = self._attempt.misses, self.lang
        if misses is None:
            return ""
        if misses:
            verdict = self.say(_("✗ Not yet."))
            found = (f"<li>{prose(each.message.to(lang))}{clause_html(each.clause, lang)}</li>" for each in misses)
            return f'<div role="status" class="ddc-wrong"><b>{verdict}</b><ul>{"".join(found)}</ul></div>'
        verdict, why = self.say(_("✓ Right.")), clause_html(self.current.clause, lang)
        if all(each.case.id in self.solved for each in self._attempts):
            verdict += self.say(_(" You have finished the course."))
        strips = strips_html(self.current.record.groups, lang)
        return f'<div role="status" class="ddc-right"><b>{verdict}</b>{why}</div>{strips}'

    def draw(self) -> str:
        (lesson, exercise), attempt, lang = self._all[self._at], self._attempt, self.lang
        self._draw_lists()
        self.answer.value = attempt.answer
        paragraphs = "".join(f"<p>{prose(line)}</p>" for line in lesson.introduction.to(lang).splitlines())
        example = lesson.example
        self.introduction.value = (
            f"<h2>{escape(lesson.title.to(lang))}</h2>{paragraphs}"
            f"<p><b>{self.say(_('Example'))}:</b> {escape(example.title.to(lang))}</p>"
            f'<div class="ddc-columns">{fields_html(example.group)}{strips_html([example.group], lang)}</div>'
        )
        self.task.value = (
            f"<h2>{self.say(_('Exercise'))} {self.exercise.label.split()[1]}</h2>"
            f"<p>{prose(exercise.task.to(lang))}</p><p><b>{_ASKS[exercise.kind].to(lang)}</b></p>"
        )
        more = attempt.helped < len(exercise.hints)
        self.help.description = self.say(_("Give a hint")) if more else self.say(_("Show the solution"))
        html = self._feedback()
        if self._unsaved:
            html += hint_html(
                self.say(
                    _("{file}: your progress cannot be saved", file=self._file),
                )
            )
        for at, hint in enumerate(exercise.hints[: attempt.helped], 1):
            html += hint_html(f"{self.say(_('Hint'))} {at}: {hint.to(lang)}")
        if attempt.helped > len(exercise.hints):
            html += f"<p><b>{self.say(_('Solution'))}</b></p>{fields_html(exercise.solution)}"
        return html

    def still(self) -> str:
        shown = (self.progress, self.introduction, self.task)
        return f"{''.join(each.value for each in shown)}{fields_html(self.answer.value)}{self.result.value}"
