"""The course as the workbench shows it."""

import base64
import json
import re
from datetime import datetime
from pathlib import Path

from ddcrules.course import read_progress
from ddcrules.widgets import Workbench
from ddcrules.widgets.views import as_text

FIRST_PROGRESS = Path(__file__).with_name("releases") / "1.0.0" / "progress.json"


def opened(**options):
    return Workbench("course", **options).course


def text(widget):
    return " ".join(as_text(widget.value).split())


def answer(view, fields):
    view.answer.value = fields
    view.mark.click()
    return text(view.result)


def show_solution(view):
    for __ in range(len(view.current.hints) + 1):
        view.help.click()


def tell(view, **state):
    view.update(lambda: view.restore(state))


def load(view, content):
    file = {"name": "mine.json", "type": "", "size": len(content), "content": memoryview(content)}
    view.load.value = (file | {"last_modified": datetime.now()},)


def test_a_task_shows_title_and_mock_up_and_hints_come_before_the_solution():
    view = opened()
    assert view.current.title.en in text(view.task) and "WebDewey (mock-up)" in text(view.task)
    for hint in view.current.hints:
        assert view.help.description == "Give a hint"
        view.help.click()
        assert hint.en in text(view.result) and "5401 641.59" not in text(view.result)
    view.help.click()
    assert "5401 641.59" in text(view.result)


def test_pasting_every_solution_solves_nothing_and_each_exercise_comes_back():
    view, seen = opened(), {}
    for __ in view.exercises:
        show_solution(view)
        seen[view.current.id] = view.current.solution
        assert "counts apart" in answer(view, view.current.solution)
        view.next.click()
    assert f"0 of {len(seen)} exercises solved; {len(seen)} more only after" in text(view.progress)
    for name, old in seen.items():
        assert view.current.id == name and "Not yet" in answer(view, old)
        said = answer(view, view.current.solution)
        assert "✓ Right." in said and ("every exercise" in said) == (name == view.exercises[-1].id)
        view.next.click()
    assert view.state()["exercise"] == "test"


def test_neither_a_reload_nor_a_second_tab_makes_a_shown_solution_count(tmp_path):
    first, second = (opened(progress=tmp_path / "course.json") for __ in range(2))
    show_solution(first)
    assert "counts apart" in answer(second, first.current.solution)
    assert "Not yet" in answer(opened(progress=tmp_path / "course.json"), first.current.solution)


def test_two_tabs_share_one_file_and_it_remembers_the_exercise(tmp_path):
    first, second = (opened(progress=tmp_path / "course.json") for __ in range(2))
    second.lesson.index = 2
    for view in (first, second):
        answer(view, view.current.solution)
    assert read_progress(tmp_path / "course.json") == {"pattern.place-after-base", "einzelablage-3.place"}
    assert opened(progress=tmp_path / "course.json").state()["exercise"] == "3.1"


def test_two_tabs_share_the_browsers_storage_and_each_stays_where_it_is():
    first, second = opened(), opened()
    second.lesson.index = 2
    for view in (first, second):
        answer(view, view.current.solution)
    stored = [view.state()["progress"] for view in (first, second)]
    tell(first, progress=stored[1])
    tell(second, progress=stored[0])
    assert first.state()["progress"] == second.state()["progress"] and "2 of" in text(first.progress)
    assert [view.state()["exercise"] for view in (first, second)] == ["1.1", "3.1"]
    for state, place in (({"progress": stored[1]}, "3.1"), ({"exercise": "4.2"}, "4.2"), ({"progress": "["}, "1.1")):
        tell(reloaded := opened(), **state)
        assert reloaded.state()["exercise"] == place


def test_progress_is_saved_forgotten_and_loaded_also_in_version_1():
    view = opened()
    view.lesson.index = 4
    answer(view, view.current.solution)
    saved = base64.b64decode(re.search('base64,(.*?)"', view.save.value)[1])
    view.forget.click()
    assert "1 of" in text(view.progress)
    view.forget.click()
    assert "0 of" in text(view.progress)
    load(view, saved)
    assert "1 of" in text(view.progress) and view.state()["exercise"] == "5.1"
    load(view, FIRST_PROGRESS.read_bytes())
    assert "11 of" in text(view.progress)
    load(view, b"<b>")
    assert "mine.json: this is no file of course progress" in text(view.notice) and "11 of" in text(view.progress)


def test_a_file_that_cannot_be_written_or_is_no_longer_progress_is_left_alone(tmp_path):
    views = [opened(progress=tmp_path / name) for name in ("folder/course.json", "folder")]
    (tmp_path / "folder").write_text("notes")
    for view in views:
        assert "Right." in answer(view, view.current.solution) and "cannot be saved" in text(view.notice)
    assert (tmp_path / "folder").read_text() == "notes"


def test_the_final_test_survives_a_reload_and_is_marked_by_section(tmp_path):
    view = opened(progress=tmp_path / "course.json")
    view.lesson.index = len(view.lesson.options) - 1
    view.test.begin.click()
    for at, question in enumerate(view.test.asked[:-1]):
        if at == 10:
            view = opened(progress=tmp_path / "course.json")
        assert f"Record {at + 1} of 26" in text(view.test.task) and view.test.answer.value == question.exercise.start
        view.test.answer.value = question.exercise.solution if at else "5401 <img src=x>"
        view.test.next.click()
    assert view.test.hand_in.description == "Hand in (1 open)" and not view.test.report.value
    view.test.hand_in.click()
    assert view.test.hand_in.description == "Really hand in?" and not view.test.report.value
    view.test.hand_in.click()
    report = view.test.report.value
    assert "24 of 26 records" in report and report.count("<tr>") == 13 and "data-print" in report
    assert "Not answered" in report and "<img" not in report
    view.test.begin.click()
    assert not view.test.report.value and view.test.hand_in.description == "Hand in (26 open)"


def test_a_test_whose_records_another_release_drew_is_not_marked():
    view = opened()
    test = {"seed": 5, "records": 1, "handed_in": "2026-01-01"}
    tell(view, exercise="test", progress=json.dumps({"version": 2, "solved": [], "test": test}))
    assert not view.test.report.value and not view.test.begin.layout.display


def test_german_is_all_german_and_markup_stays_text():
    bench = Workbench("course")
    view = bench.course
    answer(view, '5401 <img src=x onerror="alert(1)">')
    bench.language.value = "de"
    assert "Noch nicht" in text(view.result) and "<img" in text(view.result) and "<img" not in view.still()
    assert not re.findall(r"\b(?:the|and|of|is|not)\b", as_text(view.still()) + text(view.notice))
