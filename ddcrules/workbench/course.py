"""The view of the course: its overview, a lesson, an exercise. The address names the page under `exercise`."""

from functools import cache
from typing import Any, NamedTuple
from zlib import crc32

from ..citation import cite
from ..corpus import clauses, sections
from ..course import lessons
from ..course.exercise import Exercise, Lesson
from ..course.progress import Place, Progress, after
from ..render import environment
from ..text import Error, Text, _
from . import course_exam
from .visit import Visit

START = "start"


class Step(NamedTuple):
    """A lesson's introduction (`3`), or one of its exercises (`3.2`)."""

    address: str
    lesson: Lesson
    exercise: Exercise | None = None


@cache
def steps() -> dict[str, Step]:
    found = []
    for number, lesson in enumerate(lessons(), 1):
        found.append(Step(f"{number}", lesson))
        found += [Step(f"{number}.{at}", lesson, each) for at, each in enumerate(lesson.exercises, 1)]
    return {each.address: each for each in found}


def _count(visit: Visit, key: str, otherwise: int = 0) -> int:
    return int(value) if (value := visit.state.get(key, "")).isdecimal() else otherwise


def _practise(visit: Visit, progress: Progress, first: Exercise) -> dict[str, Any]:
    """Carry out the action on an exercise. Each set of numbers has its own draft and hints in the state."""
    state, name, fresh = visit.state, first.id, progress.shown.get(first.id, 0)
    number = _count(visit, f"_numbers.{name}", fresh)
    if visit.action == "again" or (visit.action == "next" and number < fresh):
        number, visit.focus = max(number + 1, fresh), "task"
    state[f"_numbers.{name}"] = str(number)
    exercise = first.variation(number)
    draft, helped, handed = (f"_{key}.{name}.{number}" for key in ("answer", "hints", "marked"))
    answer, hints = state.setdefault(draft, exercise.start), _count(visit, helped)
    if visit.action == "hint":
        hints = max(hints, min(hints + 1, len(exercise.hints)))
    elif visit.action == "solution" and hints >= len(exercise.hints):
        hints, progress.shown[name] = len(exercise.hints) + 1, max(number + 1, fresh)
    elif visit.action == "mark":
        state[handed] = answer
    elif visit.action == "reset":
        state[draft] = answer = exercise.start
    state[helped], seen = str(hints), number < progress.shown.get(name, 0)
    marking = exercise.judge(state[handed]) if handed in state else None
    current = state.get(handed) == answer
    if visit.action == "mark" and marking and not marking.misses:
        (progress.helped if seen else progress.solved).add(name)
        visit.focus = "next"
    if visit.action:
        progress.place = Place(after(progress.place.time), name)
    return {"exercise": exercise, "draft": draft, "hints": hints, "seen": seen, "marking": marking, "current": current}


def _stored(visit: Visit, notices: list[Text]) -> Progress:
    """From the browser, or from the file if there is one. What that could not take yet waits in the state."""
    state, progress = visit.state, Progress()
    try:
        progress = Progress.loads(visit.progress, "") if visit.progress else progress
    except Error:  # it may be a later release's, so it is put aside for her to save
        state["_unreadable"], visit.progress = visit.progress, ""
    if not (file := visit.setup.progress):
        return progress
    if visit.progress and state.get("_taken") != (checksum := str(crc32(progress.dumps().encode()))):
        state["_taken"], state["_unsaved"] = checksum, progress.dumps()  # once, so that no second file gets it
    try:
        progress = Progress.read(file)
    except Error as error:
        progress = Progress()
        notices.append(error.text)
    return progress.merged(Progress.loads(state["_unsaved"], "")) if "_unsaved" in state else progress


def _store(visit: Visit, progress: Progress) -> None:
    if not (file := visit.setup.progress):
        visit.progress = progress.dumps()
        return
    try:
        Progress.read(file)  # a file that holds something else is left alone
        progress.write(file)
        visit.state.pop("_unsaved", None)
    except (Error, OSError):
        visit.state["_unsaved"] = progress.dumps()


def _manage(visit: Visit, progress: Progress, notices: list[Text]) -> Progress:
    """Save, load and start over."""
    name = _("ddc-course.json").to(visit.lang)
    if visit.action in ("save", "rescue"):
        content = progress.dumps() if visit.action == "save" else visit.state.get("_unreadable", "")
        visit.save(name, content, "application/json")
    elif visit.action == "forget" and visit.state.get("_sure") == START:
        visit.state.clear()
        visit.progress = ""
        notices.append(_("Your progress is erased."))
        return Progress()
    elif visit.file:
        try:
            progress = progress.merged(Progress.loads(visit.file.content, visit.file.name))
            notices.append(_("{file} is loaded. Nothing that you had was replaced.", file=visit.file.name))
        except Error as error:
            notices.append(error.text)
    return progress


def _open(progress: Progress) -> list[Step]:
    """The exercises that are not solved, from where she last worked."""
    every = [(each, each.exercise.id) for each in steps().values() if each.exercise]
    at = next((at for at, (__, name) in enumerate(every) if name == progress.place.exercise), 0)
    return [step for step, name in every[at:] + every[:at] if name not in progress.solved]


def draw(visit: Visit) -> str:
    state, notices = visit.state, list[Text]()
    progress = _stored(visit, notices)
    before = progress.dumps()
    if visit.action:
        course_exam.take_drafts(visit, progress)
    progress = _manage(visit, progress, notices)
    if visit.action == "reset":
        visit.undoable(_("The fields are as they were given."))
    step, addresses = steps().get(state.get("exercise", "")), [*steps(), course_exam.TEST]
    values = _practise(visit, progress, step.exercise) if step and step.exercise else {}
    if step and visit.action == "next":
        state["exercise"] = addresses[addresses.index(step.address) + 1]
        visit.action, visit.top, visit.focus = "", True, "task"
        _store(visit, progress)
        return draw(visit)
    page = "exercise" if values else "lesson" if step else START
    if state.get("exercise", "").startswith(course_exam.TEST):
        page, values = course_exam.sit(visit, progress)
    if state.get("_sure") != page:  # a tick holds for one visit to its page
        state.pop("_sure", None)
    if progress.dumps() != before or "_unsaved" in state:
        _store(visit, progress)
    values |= {"steps": steps(), "step": step, "open": _open(progress), "notices": notices}
    template = environment(visit.lang).get_template(f"course/{page}.html")
    return template.render(visit=visit, progress=progress, cite=cite, clauses=clauses(), sections=sections(), **values)
