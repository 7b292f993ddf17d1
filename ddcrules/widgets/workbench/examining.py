"""The final test, as a part of the course's view."""

from collections.abc import Callable
from datetime import date
from html import escape
from zlib import crc32

from ipywidgets import HTML, Button, Dropdown, Textarea

from ...citation import cite
from ...corpus import sections
from ...course.exam import Question, marked, questions, scores
from ...course.exercise import Exercise
from ...course.progress import Progress, Sitting, after
from ...text import Text, _
from ..views import fields_html
from .pieces import aside, prose
from .tasks import misses_html, paragraphs_html, task_html
from .view import View, box, offer, show

TITLE = _("Final test")
_ABOUT = _(
    "Each test has new records, two for each number of the guideline. Some are right; each of the others has one "
    "slip, which may touch more than one line.\n"
    "Correct a wrong record, and leave a right one as it is. There are no hints. You can go back to any record until "
    "you hand in, and you can take a break: your answers are kept.\n"
    "Then you see a result for each number of the guideline, which you can print."
)


class Examining:
    def __init__(self, view: View, exercises: list[Exercise], progress: Callable[[], Progress]) -> None:
        self._exercises, self._progress = exercises, progress
        self._view, self._at, self._seed = view, 0, 0
        self.asked: list[Question] = []
        self._asked_back = False
        control = view.control
        self.record = control(Dropdown(_dom_classes=["ddc-wide"]), self._go, description=_("Record"))
        self.answer = control(
            Textarea(rows=7, continuous_update=False, _dom_classes=["ddc-fields"]),
            self._keep,
            description=_("Correct what is wrong, if anything."),
        )
        self.next = control(Button(_dom_classes=["ddc-first"]), self._next, description=_("Take this answer"))
        self.hand_in = control(Button(), self._hand_in)
        self.begin = control(Button(_dom_classes=["ddc-first"]), self._begin, description=_("Begin a new test"))
        self.about, self.task, self.report = HTML(), HTML(), HTML()
        self._work = box("ddc-side", self.answer, box("ddc-row", self.next, self.hand_in))
        first = box("ddc-side", self.about, box("ddc-row", self.begin))
        self.columns = box("ddc-split ddc-course", first, box("ddc-side", self.task, self.report), self._work)

    @property
    def _sitting(self) -> Sitting:
        return self._progress().test

    def _change(self, sitting: Sitting) -> None:
        self._progress().test = sitting._replace(time=after(sitting.time))

    def _draw_records(self, seed: int) -> int:
        """Gives their checksum."""
        if seed != self._seed:
            self._seed, self.asked = seed, questions(self._exercises, seed) if seed else []
            answered = dict(self._sitting.answers) if seed == self._sitting.seed else {}
            self._at = next((at for at in range(len(self.asked)) if at not in answered), 0)
        return crc32("".join(each.exercise.start for each in self.asked).encode())

    def _begin(self) -> None:
        seed = after(self._sitting.seed)
        self._change(Sitting(seed, self._draw_records(seed)))

    def _go(self) -> None:
        self._at, self._asked_back = self.record.value, False

    def _keep(self) -> None:
        self._asked_back = False
        if self._sitting.seed == self._seed and not self._sitting.handed_in:  # another tab may have ended it
            answers = dict(self._sitting.answers) | {self._at: self.answer.value}
            self._change(self._sitting._replace(answers=tuple(sorted(answers.items()))))

    def _next(self) -> None:
        self._keep()
        answered, places = dict(self._sitting.answers), range(len(self.asked))
        self._at = next(
            (at for at in (*places[self._at :], *places) if at not in answered), min(self._at + 1, places[-1])
        )

    def _hand_in(self) -> None:
        """With records left open, it takes a second click."""
        self._asked_back = not self._asked_back and len(self._sitting.answers) < len(self.asked)
        if not self._asked_back:
            self._change(self._sitting._replace(handed_in=date.today().isoformat()))

    def _report_html(self, summary: Text) -> str:
        say, lang, answers = self._view.say, self._view.lang, dict(self._sitting.answers)
        failed = marked(self.asked, answers)
        rows = ""
        for name, (solved, asked) in scores(self.asked, failed).items():
            cells = (cite(name), sections()[name].title, _("{solved} of {asked}", solved=solved, asked=asked))
            row = "".join(f"<td>{escape(say(each))}</td>" for each in cells)
            rows += f"<tr>{row}<td>{'✓' * (solved == asked)}</td></tr>"
        count = len(self.asked)
        total = say(_("{solved} of {asked} records judged rightly", solved=count - len(failed), asked=count))
        day = self._sitting.handed_in
        day = ".".join(reversed(day.split("-"))) if lang == "de" else day
        html = (
            f'<div class="ddc-printable" data-reveal><h2>{say(_("Final test on the Einzelablage of DDC numbers"))}</h2>'
            f"<p>{escape(day)}: <b>{total}</b> <button data-print>{say(_('Print'))}</button></p>"
            f'<table class="ddc-scores">{rows}</table><p>{say(summary)}</p>'
            f"{aside(say(_('A self-test of ddcrules. It is no certificate of the German National Library.')))}"
            f'<p class="ddc-name">{say(_("Name"))}:</p></div>'
        )
        for at, misses in failed.items():
            exercise, slip = self.asked[at]
            said = _("The record had a slip.") if slip else _("The record was right.")
            heading = f"{say(_('Record'))} {at + 1}: {say(exercise.title or said)}"
            mine = fields_html(answers[at]) if misses else f"<p>{say(_('Not answered'))}</p>"
            html += (
                f'<details class="ddc-wrong"><summary>{prose(heading)}</summary><p>{say(said)}</p>'
                f"{misses_html(misses or ([slip.miss] if slip else []), lang)}"
                f'<div class="ddc-columns"><div>{say(_("Your fields"))}{mine}</div>'
                f"<div>{say(_('Solution'))}{fields_html(exercise.solution)}</div></div></details>"
            )
        return html

    def draw(self, summary: Text) -> None:
        """`summary` is that of the exercises, for the printed result."""
        sitting, say, lang = self._sitting, self._view.say, self._view.lang
        begun = self._draw_records(sitting.seed) == sitting.records and bool(self.asked)
        running, answers = begun and not sitting.handed_in, dict(sitting.answers)
        self.about.value = paragraphs_html(TITLE, _ABOUT, lang)
        self.report.value = self._report_html(summary) if begun and not running else ""
        show(self.begin, not running)
        for widget in (self.record, self.task, self._work):
            show(widget, running)
        if running:
            places, exercise = range(len(self.asked)), self.asked[self._at].exercise
            offer(self.record, [(f"{'●' if at in answers else '○'} {at + 1}", at) for at in places], self._at)
            heading = _("Record {number} of {count}", number=self._at + 1, count=len(places))
            self.task.value = task_html(say(heading), exercise, lang)
            self.answer.value = answers.get(self._at, exercise.start)
            left = sum(at not in answers for at in places)
            hand_in = _("Hand in ({count} open)", count=left) if left else _("Hand in")
            self.hand_in.description = say(_("Really hand in?") if self._asked_back else hand_in)
