"""The course's content, and marking by meaning."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Error, check, parse
from ddcrules.corpus import clauses
from ddcrules.course import lessons, read_progress, write_progress

EXERCISES = {exercise.case.id: exercise for lesson in lessons() for exercise in lesson.exercises}
every_exercise = pytest.mark.parametrize("exercise", EXERCISES.values(), ids=EXERCISES)


def notations(text):
    return set(re.findall(r"T[1-6][ABC]?--[0-9]+|(?<![0-9-])[0-9]{3}\.[0-9]+", text))


def test_there_are_at_least_30_exercises_each_on_a_case_of_its_own():
    assert len(EXERCISES) == sum(len(lesson.exercises) for lesson in lessons()) >= 30
    assert {exercise.kind for exercise in EXERCISES.values()} == {"store", "build", "mend"}
    assert not {lesson.example.id for lesson in lessons()} & set(EXERCISES)


def test_every_number_of_the_guideline_is_practised():
    sections = {clauses()[name].section.id for each in EXERCISES.values() for name in (each.clause, *each.case.clauses)}
    assert {f"einzelablage-{number}" for number in range(1, 14)} <= sections


def test_both_languages_say_the_same_notations():
    texts = [text for lesson in lessons() for text in (lesson.title, lesson.introduction)]
    texts += [text for exercise in EXERCISES.values() for text in (exercise.task, *exercise.hints)]
    for text in texts:
        assert text.en and text.de and text.en != text.de
        assert notations(text.en) == notations(text.de), text.en


@every_exercise
def test_the_solution_is_accepted_and_the_start_is_not(exercise):
    assert exercise.mark(exercise.solution) == []
    assert check(parse(exercise.solution), scheme=exercise.case.webdewey) == []
    assert exercise.hints and exercise.clause in clauses()
    misses = exercise.mark(exercise.start)
    assert misses and all(miss.clause in clauses() for miss in misses)


@every_exercise
def test_order_dashes_edition_and_empty_lines_do_not_count(exercise):
    lines = exercise.solution.splitlines()
    assert exercise.mark("\r\n\r\n".join(reversed(lines))) == []
    assert exercise.mark(exercise.solution.replace(" -T", " t").replace("--", "—")) == []
    for edition in ("[DDC23ger]", ""):
        assert exercise.mark(re.sub(r"\[\w+\]", edition, exercise.solution)) == []


@every_exercise
def test_every_field_and_every_last_digit_counts(exercise):
    lines = exercise.solution.splitlines()
    for at, line in enumerate(lines):
        if line.startswith("54"):
            others = lines[:at] + lines[at + 1 :]
            assert exercise.mark("\n".join(others))
            assert exercise.mark("\n".join([*others, line[:-1] + ("7" if line[-1] != "7" else "8")]))
    assert exercise.mark(exercise.solution + "5403 -T2--73")


@every_exercise
def test_the_task_gives_every_component(exercise):
    if exercise.case.id == "errata.lost-digits":  # its components are to be read off the number
        return
    introduction = next(lesson.introduction for lesson in lessons() if exercise in lesson.exercises)
    for group in exercise.record.groups:
        for component in (*group.bases, *group.schedule, *group.tables):
            assert str(component) in exercise.task.en + exercise.start + introduction.en


@pytest.mark.parametrize(
    ("name", "bridge", "tolerated"),
    [
        ("einzelablage-3.place", "09", True),
        ("einzelablage-3.people-joined", "089", True),
        ("einzelablage-9.mines-appended", "09", True),
        ("einzelablage-3.place", "091", False),
        ("einzelablage-3.place", "089", False),
        ("54X1.law", "09", False),
        ("einzelablage-8.biographies", "09", False),
    ],
)
def test_a_bridge_is_tolerated_only_where_the_number_is_built_over_it(name, bridge, tolerated):
    exercise = EXERCISES[name]
    assert (exercise.mark(f"{exercise.solution}5403 -T1--{bridge}") == []) is tolerated


@pytest.mark.parametrize(
    ("name", "answer", "missed"),
    [
        ("einzelablage-3.place", "5403 -T2--44", ["einzelablage-4.base"]),
        ("einzelablage-3.place", "5401 720|5403 -T1--0944", ["einzelablage-3.bridge"]),
        ("einzelablage-3.place", "5401 720|5403 -T1--09", ["groups.all"]),
        ("einzelablage-3.place", "5401 720|5403 44", ["einzelablage-4.form"]),
        ("einzelablage-2.models", "5401 331.11423|5402 511.8 510", ["groups.all"]),
        ("einzelablage-12.guide", "5400 914.504|5403 -T2--44", ["54X0.number"]),
        ("einzelablage-3.history", "5401 510", ["einzelablage-3.alone"]),
        ("einzelablage-4.tail-stored-whole", "5401 759|5403 -T2--4", ["einzelablage-4.whole"]),
        ("einzelablage-2.models", "5401 331.11423|5403 -T1--015", ["einzelablage-2.schedule"]),
        ("einzelablage-2.turks", "5401 305.8|5403 -T5--943", ["einzelablage-2.table"]),
        ("einzelablage-6.seminaries", "5401 296|5403 -T1--0711", ["einzelablage-6.double"]),
        ("einzelablage-7.therapy", "5401 616.241|5403 -T1--06", ["einzelablage-7.other"]),
        ("einzelablage-7.pictures", "5401 914|5403 -T2--435954", ["einzelablage-7.mirror"]),
        ("einzelablage-8.biographies", "5401 920.0|5403 -T2--432224", ["einzelablage-8.zero"]),
        ("einzelablage-8.biographies", "5401 920.03-920.09|5403 -T2--432224", ["einzelablage-8.span"]),
        ("einzelablage-9.journal", "5400 004.1605|5403 -T1--05", ["einzelablage-9.judgement"]),
        ("einzelablage-9.journal", "5400 004.16", ["einzelablage-9.stored"]),
        ("einzelablage-12.guide", "5400 914.40484|5403 -T2--44", ["einzelablage-12.current"]),
        ("54X2.whole-number", "5402 016|5402 636.7", ["einzelablage-4.base"]),
        ("einzelablage-2.turks", "5401 305.8|5403 -T5--943|5403 -T6--9435|5400 305.89435", ["54X0.once"]),
    ],
)
def test_a_wrong_answer_is_told_its_clause(name, answer, missed):
    exercise = EXERCISES[name]
    assert [miss.clause for miss in exercise.mark(exercise.start + answer.replace("|", "\n"))] == missed


@every_exercise
def test_marking_does_not_give_the_solution_away(exercise):
    said = " ".join(text for miss in exercise.mark(exercise.start) for text in miss.message)
    assert not notations(said) & (notations(exercise.solution) - notations(exercise.start))


@pytest.mark.parametrize("answer", ["", "720 T2--44", "5400 720.944\n5401 720\nT2--44"])
def test_an_answer_without_tags_is_told_how_to_write_fields(answer):
    [miss] = EXERCISES["einzelablage-3.place"].mark(answer)
    assert "beginning with its tag" in miss.message.en


@given(st.sampled_from(list(EXERCISES.values())), st.data())
def test_half_an_answer_is_wrong_and_no_crash(exercise, data):
    typed = exercise.solution[: data.draw(st.integers(0, len(exercise.solution) - 2))]
    assert all(miss.clause in clauses() for miss in exercise.mark(typed + data.draw(st.text(max_size=5))))
    assert exercise.mark(typed)


def test_progress_is_kept_in_a_file(tmp_path):
    path = tmp_path / "new" / "course.json"
    assert read_progress(path) == set()
    write_progress(path, {"a", "b"})
    assert read_progress(path) == {"a", "b"}


@pytest.mark.parametrize("content", ["", "[]", '{"version": 2, "solved": []}', '{"version": 1, "solved": 3}'])
def test_another_file_is_not_taken_for_progress(tmp_path, content):
    (tmp_path / "mine.json").write_text(content)
    with pytest.raises(Error, match=r"mine\.json"):
        read_progress(tmp_path / "mine.json")
