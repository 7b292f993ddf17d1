"""The course as the workbench draws it."""

import json
import re
from base64 import b64decode
from html import unescape
from pathlib import Path

import pytest

from ddcrules.course import read_progress
from ddcrules.course.progress import Progress
from ddcrules.workbench.course import draw, steps
from ddcrules.workbench.visit import File, Setup, Visit

RELEASES = Path(__file__).with_name("releases")


class Learner:
    """Stands in for the page: it keeps state and progress between requests."""

    def __init__(self, at="", lang="en", progress="", file=None, storage=True):
        self.state, self.progress = {"exercise": at} if at else {}, progress
        self.options = {"lang": lang, "setup": Setup(progress=file), "storage": storage}
        self.do()

    def do(self, action="", file=None, **state):
        self.visit = Visit(state=self.state | state, action=action, file=file, progress=self.progress, **self.options)
        self.html = draw(self.visit)
        self.state, self.progress = self.visit.state, self.visit.progress
        return self.text

    @property
    def text(self):
        return " ".join(unescape(re.sub("<[^>]*>", " ", self.html)).split())

    @property
    def box(self):
        name, value = re.search(r'<textarea[^>]* name="(.*?)".*?>\n(.*?)</textarea>', self.html, re.DOTALL).groups()
        return name, unescape(value)

    @property
    def exercise(self):
        first = steps()[self.state["exercise"]].exercise
        return first.variation(int(self.state[f"_numbers.{first.id}"]))

    @property
    def tests(self):
        return Progress.loads(self.progress, "").tests

    def answer(self, fields, action="mark"):
        return self.do(action, **{self.box[0]: fields})

    def see_the_solution(self):
        for action in ["hint"] * len(self.exercise.hints) + ["solution"]:
            self.do(action)

    def load(self, content):
        return self.do("load", File("mine.json", content, len(content)), exercise="start")

    def hand_in(self):
        return self.do("hand-in", exercise="test.end", _sure="handing")


def test_next_leads_from_the_welcome_through_every_lesson_and_exercise_to_the_test():
    she, visited = Learner(), []
    assert "Welcome" in she.text and 'exercise=1">Begin the course' in she.html
    she.do(exercise="1")
    while (at := she.state["exercise"]) != "test":
        visited.append(at)
        if "." in at:
            assert "✓ Right." in she.answer(she.exercise.solution) and 'value="mark"' not in she.html
            assert "assum" not in she.text and "within:" not in she.text
        she.do("next")
        assert she.visit.top
    assert visited == list(steps()) and len(visited) == 55 and "45 of 45" in she.text
    she.do("next", exercise="2.1")
    assert she.state["exercise"] == "2.2"  # though that is solved


def test_the_overview_leads_on_from_where_she_last_worked():
    she = Learner("3.1")
    she.answer(she.exercise.solution)
    assert "Go on with exercise 3.2" in Learner(progress=she.progress).text


def test_a_right_answer_under_standing_room_is_shown_as_right():
    she = Learner("8.3")
    assert "T1--05 (Journals) is stored but not appended, because of standing room" in she.answer(she.exercise.solution)


def test_no_number_of_hints_shows_the_solution_and_none_is_shown_before_the_last_hint():
    she = Learner("1.1")
    for action in ("solution", "hint", "solution", "hint", "hint", "hint"):
        assert "5401 641.59" not in she.do(action)
    assert "Hint 2" in she.text and "5401 641.59" in she.do("solution")


def test_a_reason_is_not_passed_off_as_that_of_an_answer_that_has_changed_since():
    she = Learner("1.1")
    assert "Not yet" in she.answer("5400 641.5943\n5401 641.5")
    assert "On your earlier answer: 641.5 is too broad" in she.answer("5400 641.5943\n5401 641.59", action="")
    she.answer(she.exercise.solution)
    assert "✓ Right" not in she.answer(she.exercise.solution + "5402 510", action="") and 'value="mark"' in she.html


def test_a_solution_that_was_shown_does_not_count_and_the_exercise_comes_back_with_other_numbers():
    she = Learner("1.1")
    she.see_the_solution()
    seen = she.exercise.solution
    assert "Not yet" in Learner("1.1", progress=she.progress).answer(seen)
    assert "counts once you solve it with other numbers" in she.answer(seen) and "0 of 45" in she.text
    she.do("next")
    assert "1.1 ◐" in she.do(exercise="1.1") and "Hint 1" not in she.text and "Not yet" in she.answer(seen)
    assert "1 of 45" in she.answer(she.exercise.solution)


def test_resetting_the_fields_can_be_undone():
    she = Learner("1.4")
    she.answer("5401 mine", "reset")
    assert she.box[1] == she.exercise.start and she.visit.undo


def test_two_pages_share_one_file(tmp_path):
    both = [Learner(at, file=tmp_path / "course.json") for at in ("1.1", "3.1")]
    for she in both:
        she.answer(she.exercise.solution)
    assert read_progress(tmp_path / "course.json") == {"pattern.place-after-base", "einzelablage-3.place"}


def test_what_the_browser_holds_goes_into_the_file_and_into_no_second_one(tmp_path):
    she = Learner(progress=(RELEASES / "1.1.0" / "progress.json").read_text(), file=tmp_path / "mine.json")
    assert "3 of 45" in she.text and len(Progress.read(tmp_path / "mine.json").tests) == 1
    she.options["setup"] = Setup(progress=tmp_path / "colleague.json")
    assert "0 of 45" in she.do()


def test_an_answer_that_was_right_under_another_progress_file_can_be_checked_again(tmp_path):
    she = Learner("1.1", file=tmp_path / "mine.json")
    she.answer(she.exercise.solution)
    she.options["setup"] = Setup(progress=tmp_path / "other.json")
    assert "saw the solution" not in she.do() and "1 of 45" in she.do("mark")


def test_a_file_that_cannot_be_written_or_is_no_progress_is_left_alone_and_she_is_told(tmp_path):
    (tmp_path / "notes").write_text("notes")
    for name in ("notes/course.json", "notes"):
        she = Learner("1.1", file=tmp_path / name)
        she.answer(she.exercise.solution)
        assert "cannot be saved" in she.do(exercise="start") and "1 of 45" in she.text and "is kept in" not in she.text
    assert (tmp_path / "notes").read_text() == "notes"


def test_it_says_so_if_the_browser_stores_nothing():
    assert "This browser keeps your progress" in Learner().text
    for at in ("start", "1.1", "test"):
        assert "is lost when" in (text := Learner(at, storage=False).text) and "keeps your progress" not in text


def test_what_the_browser_holds_and_cannot_be_read_is_put_aside():
    she = Learner("1.1", progress='{"version": 9}')
    she.answer(she.exercise.solution)
    assert "put aside" in she.do("rescue", exercise="start")
    assert b64decode(she.visit.download["content"]) == b'{"version": 9}'


def test_starting_over_needs_the_tick_and_the_tick_does_not_wait_for_another_day():
    she = Learner("1.1")
    she.answer(she.exercise.solution)
    assert "1 of 45" in she.do("forget", exercise="start")
    she.do(_sure="start")
    she.do(exercise="1.1")
    assert "1 of 45" in she.do("forget", exercise="start")
    assert "0 of 45" in she.do("forget", _sure="start") and "641.59\n5403" not in str(she.state)


@pytest.mark.parametrize(("release", "solved", "results"), [("1.0.0", 10, 0), ("1.1.0", 3, 1), ("1.2.0", 3, 1)])
def test_stored_progress_opens_whole_from_the_browser_from_its_file_and_loaded(release, solved, results, tmp_path):
    content = (RELEASES / release / "progress.json").read_bytes()
    (tmp_path / "course.json").write_bytes(content)
    loading = Learner()
    loading.load(content)
    for she in (Learner(progress=content.decode()), Learner(file=tmp_path / "course.json"), loading):
        she.do("hint", exercise="5.1")  # which stores it anew
        assert f"{solved} of 45" in she.do(exercise="start")
        assert she.text.count("2026-12-24: 20 of 26 records") == she.text.count("1.4 ◐") == results


def test_another_file_is_refused_by_name():
    assert "mine.json: this is no file of course progress" in Learner().load(b"<b>")


def test_the_final_test_is_kept_as_she_goes_and_is_marked_by_section():
    she = Learner("test")
    she.do("begin")
    for at, question in enumerate(she.tests[0].asked[:-1]):
        if at == 10:  # on another computer
            she = Learner("test", progress=she.progress)
            she.do(re.search('value="(resume:.*?)"', she.html)[1])
        assert f"Record {at + 1} of 26" in she.text and she.box[1] == question.exercise.start
        she.answer(question.exercise.solution if at else "5401 <img src=x>", "take")
    assert "not answered: 1." in she.do("hand-in", exercise="test.end") and not she.tests[0].handed_in
    assert "24 of 26 records" in she.hand_in() and she.html.count("<tr>") == 13
    assert "You did not answer it" in she.text and "<img" in she.text and "<img" not in she.html


def test_an_edit_counts_though_she_only_follows_a_link():
    she = Learner("test")
    she.do("begin")
    she.answer(she.tests[0].asked[0].exercise.solution + "\n", action="")
    assert "1 of 26 records" in she.hand_in()


def test_neither_a_new_test_nor_a_loaded_file_replaces_a_result_or_an_open_test():
    she, other = Learner("test"), Learner("test")
    she.do("begin")
    she.hand_in()
    [result] = she.tests
    she.do("begin", exercise="test")
    she.answer("5401 mine", "take")
    other.do("begin")
    she.load(other.progress.encode())
    assert she.tests[0] == result and [dict(each.answers) for each in she.tests[1:]] == [{0: "5401 mine"}, {}]
    assert "0 of 26 records" in she.do(exercise="test") and "(1 of 26 answered)" in she.text


def test_a_result_outlasts_a_change_of_the_records_and_an_open_test_is_not_marked_against_others():
    scores = {"einzelablage-1": [1, 2], "<gone>": [2, 2]}
    tests = [{"seed": 5, "records": 1, "time": 7, "handed_in": "2026-01-01", "scores": scores}, {"seed": 6}]
    she = Learner("test", progress=json.dumps({"version": 3, "solved": [], "tests": tests}))
    assert "cannot be continued" in she.text and "3 of 4 records" in she.do(exercise="test.result.7")


@pytest.mark.parametrize("address", ["0", "1.99", "test.0", "test.27", "test.end", "test.result.1", "<b>", "²"])
def test_an_address_that_names_nothing_leads_to_a_beginning(address):
    assert re.search("Welcome|Begin a new test", Learner(address).text)


def test_german_is_all_german_and_markup_stays_text():
    she = Learner("1.1", "de")
    pages = [she.answer('5401 </textarea><img src=x onerror="alert(1)">')]
    assert "Noch nicht" in she.text and "<img" in she.text and "<img" not in she.html
    she.see_the_solution()
    pages += [she.text, she.do(exercise="start"), she.do(exercise="test"), she.do("begin"), she.do(exercise="test.end")]
    pages += [she.hand_in(), *(she.do(exercise=f"{number}") for number in range(1, 11))]
    assert not re.findall(r"\b(?:the|and|of|is|not|you|your)\b", " ".join(pages), re.IGNORECASE)
