"""The final test's pages: `test`, a record (`test.5`), handing in (`test.end`) and a result (`test.result.TIME`)."""

from datetime import date
from typing import Any

from ..course.exam import drawn, marked
from ..course.progress import Progress, Sitting, after
from .visit import Visit

TEST = "test"


def _running(progress: Progress) -> list[Sitting]:
    """The last one is the one that she is working on."""
    return [each for each in progress.tests if not each.handed_in and each.asked]


def _drafted(visit: Visit, test: Sitting) -> Sitting:
    """A record that she has edited counts as answered."""
    keys = {at: f"_test.{test.seed}.{at}" for at in range(len(test.asked))}
    return test.answering((at, visit.state[key]) for at, key in keys.items() if key in visit.state)


def _keep(progress: Progress, test: Sitting) -> Sitting:
    test = test._replace(time=after(max((each.time for each in progress.tests), default=0)))
    progress.keep(test)
    return test


def take_drafts(visit: Visit, progress: Progress) -> None:
    for test in _running(progress):
        if (drafted := _drafted(visit, test)) != test:
            progress.keep(drafted._replace(time=test.time + 1))


def _next_open(test: Sitting, begin: int) -> str:
    places, answers = range(len(test.asked)), dict(test.answers)
    return next((f"{TEST}.{at + 1}" for at in (*places[begin:], *places) if at not in answers), f"{TEST}.end")


def _act(visit: Visit, progress: Progress, test: Sitting | None, at: int | None) -> str:
    """Gives the address to which the action leads, if any."""
    if visit.action == "begin":
        seed = after(max((each.seed for each in progress.tests), default=0))
        return _next_open(_keep(progress, Sitting(seed, drawn(seed)[1])), 0)
    if chosen := [each for each in _running(progress) if visit.action == f"resume:{each.seed}"]:
        return _next_open(_keep(progress, chosen[0]), 0)
    if test and at is not None and visit.action == "take":
        answer = dict(test.answers).get(at, test.asked[at].exercise.start)
        return _next_open(_keep(progress, test.answering([(at, answer)])), at)
    if test and at is not None and visit.action == "reset":
        visit.state[f"_test.{test.seed}.{at}"] = test.asked[at].exercise.start
        return visit.state["exercise"]
    if test and visit.action == "hand-in" and visit.state.pop("_sure", "") == "handing":
        return f"{TEST}.result.{_keep(progress, test._replace(handed_in=date.today().isoformat()).scored()).time}"
    return ""


def _record(visit: Visit, test: Sitting | None) -> int | None:
    places = range(len(test.asked) if test else 0)
    return next((at for at in places if visit.state["exercise"] == f"{TEST}.{at + 1}"), None)


def sit(visit: Visit, progress: Progress) -> tuple[str, dict[str, Any]]:
    """Carry out the action, and give the page's template and what it shows."""
    running = [_drafted(visit, each) for each in _running(progress)]
    test = running[-1] if running else None
    if address := _act(visit, progress, test, at := _record(visit, test)):
        visit.state["exercise"], visit.action, visit.top, visit.focus = address, "", True, "task"
        return sit(visit, progress)
    for each in progress.tests:
        if each.handed_in and visit.state["exercise"] == f"{TEST}.result.{each.time}":
            return "result", {"test": each, "failed": marked(each.asked, dict(each.answers))}
    if test and (at is not None or visit.state["exercise"] == f"{TEST}.end"):
        return "handing" if at is None else "record", {"test": test, "at": at, "answers": dict(test.answers)}
    return "test", {"running": running}
