"""The view of the course."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ipywidgets import HTML, Button, Dropdown, Textarea

from ...course import lessons
from ...course.exercise import Exercise
from ...course.marking import Marking
from ...course.progress import Place, Progress, after
from ...text import Error, Lang, Text, _
from ..views import fields_html, hint_html, strips_html
from .examining import TITLE, Examining
from .pieces import aside, clause_html, download_html
from .tasks import lesson_html, misses_html, task_html
from .view import View, box, offer, show

_KINDS = {"store": _("Store"), "build": _("Build and store"), "mend": _("Check a record")}
_ASKS = {
    "store": _("Store the components."),
    "build": _("Build the number, and store its components."),
    "mend": _("Correct what is wrong, if anything."),
}
_MARKS = _("✓ solved, ◐ solved after its solution was shown, ○ open")
_TEST = "test"
"""The final test, among the ids of the exercises and in the address."""


@dataclass
class Attempt:
    """Where the learner stands with one variation of an exercise."""

    number: int
    exercise: Exercise
    answer: str
    helped: int = 0
    """How many hints are open; one more than there are if the solution is."""
    marking: Marking | None = None
    """None until this answer is marked."""


class Learning(View):
    def __init__(self, lang: Lang, progress: Path | None) -> None:
        super().__init__(lang)
        self._file, self.kept = progress, Progress.read(progress) if progress else Progress()
        self._numbers = {
            each.id: (number, at) for number, lesson in enumerate(lessons()) for at, each in enumerate(lesson.exercises)
        }
        self.exercises = [each for lesson in lessons() for each in lesson.exercises]
        self._attempts: dict[str, Attempt] = {}
        self._notice: Text | None = None
        self._settled = self._sure = False
        self._resume()
        self.lesson = self.control(Dropdown(_dom_classes=["ddc-grow"]), self._open_lesson, description=_("Lesson"))
        self.exercise = self.control(
            Dropdown(_dom_classes=["ddc-exercise"]), lambda: self._go(self.exercise.value), description=_("Exercise")
        )
        self.answer = self.control(Textarea(rows=6, continuous_update=False, _dom_classes=["ddc-fields"]), self._edited)
        self.mark = self.control(Button(_dom_classes=["ddc-first"]), self._mark, description=_("Check my answer"))
        self.help = self.control(Button(), self._help)
        self.again = self.control(Button(), self._again, description=_("The same with other numbers"))
        self.next = self.control(Button(), self._next, description=_("Next"))
        self.load = self.file_button(_("Load progress"), self._load)
        self.forget = self.control(Button(), self._forget)
        self.progress, self.introduction, self.task, self.save, self.notice = (HTML() for __ in range(5))
        self.test = Examining(self, self.exercises, lambda: self.kept)
        work = box("ddc-side", self.answer, box("ddc-row", self.mark, self.help, self.next), self.result)
        task = box("ddc-side", self.task, box("ddc-row", self.again))
        self._columns = box("ddc-split ddc-course", box("ddc-side", self.introduction), task, work)
        top = box("ddc-row ddc-top", self.lesson, self.exercise, self.test.record, self.progress)
        bottom = box("ddc-row ddc-bottom", self.save, self.load, self.forget)
        self._below = box("ddc-row")
        self.children = [top, self._columns, self.test.columns, self._below, bottom, self.notice]
        self.update()

    # Where the learner is
    @property
    def current(self) -> Exercise:
        return self._attempt.exercise

    @property
    def _attempt(self) -> Attempt:
        return self._attempts[self._at]

    @property
    def _seen(self) -> bool:
        """Whether the solution for these numbers was shown, here or in another tab."""
        return self._attempt.number < self.kept.shown.get(self._at, 0)

    def _attempt_with(self, number: int) -> None:
        lesson, at = self._numbers[self._at]
        exercise = lessons()[lesson].exercises[at].variation(number)
        self._attempts[self._at] = Attempt(number, exercise, exercise.start)

    def _show(self, name: str) -> None:
        self._at = name
        if name != _TEST and (name not in self._attempts or self._seen):
            self._attempt_with(self.kept.shown.get(name, 0))

    def _first_open(self, names: list[str], otherwise: str) -> str:
        return next((each for each in names if each not in self.kept.solved), otherwise)

    def _resume(self) -> None:
        last = self.kept.place.exercise
        self._show(last if last in (*self._numbers, _TEST) else self._first_open(list(self._numbers), _TEST))

    def _go(self, name: str) -> None:
        self._show(name)
        self._settled, self.kept.place = True, Place(after(self.kept.place.time), name)

    def _open_lesson(self) -> None:
        names = [name for name, (lesson, __) in self._numbers.items() if lesson == self.lesson.value]
        self._go(self._first_open(names, names[0]) if names else _TEST)

    def _next(self) -> None:
        """After the last exercise come those that are still open, and then the test."""
        names = list(self._numbers)
        at = names.index(self._at)
        self._go(self._first_open(names[at + 1 :] + names[:at] + [self._at] * self._seen, _TEST))

    # What the learner does
    def _edited(self) -> None:
        self._settled, self._attempt.answer, self._attempt.marking = True, self.answer.value, None

    def _help(self) -> None:
        attempt = self._attempt
        attempt.helped, attempt.marking = attempt.helped + 1, None
        if attempt.helped > len(self.current.hints):
            self.kept.shown[self._at] = max(attempt.number + 1, self.kept.shown.get(self._at, 0))

    def _again(self) -> None:
        self._attempt_with(max(self._attempt.number + 1, self.kept.shown.get(self._at, 0)))

    def _mark(self) -> None:
        self._attempt.marking = self.current.judge(self._attempt.answer)
        if not self._attempt.marking.misses:
            (self.kept.helped if self._seen else self.kept.solved).add(self._at)

    # Keeping progress
    def _load(self, name: str, content: bytes, size: int) -> None:
        try:
            loaded = Progress.loads(content, name)
        except Error as error:
            self._notice = error.text
            return
        self.kept = self.kept.merged(replace(loaded, since=self.kept.since))
        self._notice = _("Loaded, and added to what you had: {summary}", summary=self.summary)
        self._resume()

    def _forget(self) -> None:
        if self._sure:
            self.kept, self._attempts = Progress(since=after(self.kept.since)), {}
            self._resume()
        self._sure = not self._sure

    def update(self, action: Callable[[], object] | None = None) -> None:
        def with_file() -> None:
            """Another tab may have written the file, so it is read before each action."""
            stored, self._notice = None, None
            self._sure &= action == self._forget
            with suppress(Error):
                stored = Progress.read(self._file) if self._file else None
            self.kept = self.kept.merged(stored) if stored else self.kept
            before = stored.dumps() if stored else None
            if action:
                action()
            if self._file and self.kept.dumps() != before and not (stored and self._saved(self._file)):
                self._notice = _("{file}: your progress cannot be saved", file=self._file)

        super().update(with_file)

    def _saved(self, file: Path) -> bool:
        try:
            self.kept.write(file)
        except (Error, OSError):
            return False
        return True

    def _address(self, name: str) -> str:
        return name if name == _TEST else ".".join(str(each + 1) for each in self._numbers[name])

    def state(self) -> dict[str, str]:
        return {"exercise": self._address(self._at), "progress": self.kept.dumps()}

    def restore(self, state: dict[str, str]) -> None:
        with suppress(Error):
            self.kept = self.kept.merged(Progress.loads(state.get("progress", ""), ""))
        if name := next((each for each in (*self._numbers, _TEST) if self._address(each) == state.get("exercise")), ""):
            self._go(name)
        elif not self._settled:  # later news come from another tab, which must not lead this one away
            self._resume()
        self._settled = True

    # Drawing
    @property
    def summary(self) -> Text:
        solved, helped = (
            len(each & set(self._numbers)) for each in (self.kept.solved, self.kept.helped - self.kept.solved)
        )
        said = _("{done} of {count} exercises solved", done=solved, count=len(self._numbers))
        return _("{solved}; {helped} more only after the solution", solved=said, helped=helped) if helped else said

    def _tick(self, *exercises: Exercise) -> str:
        left = {each.id for each in exercises} - self.kept.solved
        return "✓" if not left else "◐" if left <= self.kept.helped else "○"

    def _draw_frame(self) -> None:
        titles = [f"{self._tick(*each.exercises)} {at}. {self.say(each.title)}" for at, each in enumerate(lessons(), 1)]
        number = len(titles) if self._at == _TEST else self._numbers[self._at][0]
        offer(self.lesson, [(title, at) for at, title in enumerate([*titles, self.say(TITLE)])], number)
        done, count = len(self.kept.solved & set(self._numbers)), len(self._numbers)
        bar = f'<progress max="{count}" value="{done}"></progress>'
        self.progress.value = f'<label title="{self.say(_MARKS)}">{self.say(self.summary)}{bar}</label>'
        name = self.say(_("ddc-course.json"))
        self.save.value = download_html(self.say(_("Save progress")), name, self.kept.dumps(), "application/json")
        self.forget.description = self.say(_("Really forget all progress?") if self._sure else _("Start over"))
        where = (
            _("Your progress is kept in {file}.", file=self._file)
            if self._file
            else _("This browser keeps your progress.")
        )
        notice = f"<div data-reveal>{hint_html(self.say(self._notice))}</div>" if self._notice else ""
        self.notice.value = notice + aside(f"{self.say(where)} {self.say(_MARKS)}")

    def _feedback(self, marking: Marking) -> str:
        lang = self.lang
        if marking.misses:
            said = f"<b>{self.say(_('✗ Not yet.'))}</b>{misses_html(marking.misses, lang)}"
            return f'<div role="status" class="ddc-wrong">{said}</div>'
        said = f"<b>{self.say(_('✓ Accepted, with a remark.') if marking.remarks else _('✓ Right.'))}</b>"
        if self._at not in self.kept.solved:
            said += f" {self.say(_('You saw the solution, so this counts apart. The exercise will come back.'))}"
        elif self.kept.solved >= set(self._numbers):
            said += f" {self.say(_('You have solved every exercise. The final test is left.'))}"
        said += misses_html(marking.remarks, lang) or clause_html(self.current.clause, lang)
        style = "ddc-open" if marking.remarks or self._at not in self.kept.solved else "ddc-right"
        return f'<div role="status" class="{style}">{said}</div>{strips_html(self.current.record.groups, lang)}'

    def draw(self) -> str:
        self._draw_frame()
        testing = self._at == _TEST
        for widget in (self._columns, self.exercise):
            show(widget, not testing)
        for widget in (self.test.columns, self.test.record):
            show(widget, testing)
        self._below.children = [self.result] * testing  # an error must not hide with the exercise's columns
        if testing:
            self.test.draw(self.summary)
            return ""
        lesson, attempt, exercise = lessons()[self._numbers[self._at][0]], self._attempt, self.current
        names = [(f"{self._tick(e)} {self._address(e.id)} {self.say(_KINDS[e.kind])}", e.id) for e in lesson.exercises]
        offer(self.exercise, names, self._at)
        self.introduction.value = lesson_html(lesson, self.lang)
        self.task.value = task_html(f"{self.say(_('Exercise'))} {self._address(self._at)}", exercise, self.lang)
        self.answer.value, self.answer.description = attempt.answer, self.say(_ASKS[exercise.kind])
        more = attempt.helped < len(exercise.hints)
        self.help.description = self.say(_("Give a hint") if more else _("Show the solution"))
        parts = [self._feedback(attempt.marking)] if attempt.marking else []
        if attempt.helped > len(exercise.hints):
            parts.append(f"<b>{self.say(_('Solution'))}</b>{fields_html(exercise.solution)}")
        hints = list(enumerate(exercise.hints[: attempt.helped], 1))
        parts += [hint_html(f"{self.say(_('Hint'))} {at}: {self.say(hint)}") for at, hint in reversed(hints)]
        return "".join(f"<div{'' if at else ' data-reveal'}>{part}</div>" for at, part in enumerate(parts))

    def still(self) -> str:
        if self._at == _TEST:
            return f"{self.progress.value}{self.test.about.value}{self.test.report.value}"
        shown = (self.progress, self.introduction, self.task)
        return f"{''.join(each.value for each in shown)}{fields_html(self.answer.value)}{self.result.value}"
