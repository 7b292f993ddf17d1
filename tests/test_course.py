"""The course's content, its marking, the final test and progress."""

import json
import re
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ddcrules import Error, check, parse
from ddcrules.citation import section_of
from ddcrules.corpus import clauses
from ddcrules.course import lessons, read_progress
from ddcrules.course.answers import items
from ddcrules.course.exam import Score, marked, questions, scores, slips_of
from ddcrules.course.progress import Place, Progress, Sitting

EXERCISES = {exercise.id: exercise for lesson in lessons() for exercise in lesson.exercises}
FIRST_FORMAT = Path(__file__).parent / "releases/1.0.0/course.toml"
SECOND = Path(__file__).parent / "releases/1.1.0"
GUIDELINE = [f"einzelablage-{number}" for number in range(1, 14)]
every_exercise = pytest.mark.parametrize("exercise", EXERCISES.values(), ids=EXERCISES)


@cache
def variations(exercise):
    """No exercise has more than 35."""
    found = {each.task: each for each in map(exercise.variation, range(35))}
    assert exercise.variation(35).task in found
    return list(found.values())


def notations(text):
    return list(dict.fromkeys(re.findall(r"T[1-6][ABC]?--[0-9-]+|(?<![0-9.-])[0-9]{3}(?![0-9])(?:[.-][0-9]+)*", text)))


def having(name, *words):
    return next(each for each in variations(EXERCISES[name]) if all(word in each.solution for word in words))


# The content
def test_every_number_of_the_guideline_is_practised_and_each_id_is_unique():
    assert len(EXERCISES) == sum(len(lesson.exercises) for lesson in lessons())
    assert set(GUIDELINE) <= {section_of(each.clause) for each in EXERCISES.values()}


def test_symbol_including_note_script_and_old_data_are_shown():
    german = " ".join(each.task.de for each in EXERCISES.values()) + " ".join(x.introduction.de for x in lessons())
    for word in ("✚", "Einschließlich: ", "Synthese-Anweisung: ", "ddcNotationUebernehmen", "Altdaten"):
        assert word in german


@every_exercise
def test_both_languages_say_the_same_notations(exercise):
    [lesson] = [each for each in lessons() if exercise in each.exercises]
    texts = [lesson.introduction, *exercise.hints, *(slip.miss.message for slip in exercise.slips)]
    for text in texts + [each.task for each in variations(exercise)]:
        assert text.en != text.de and set(notations(text.en)) == set(notations(text.de)), text.en
        assert not set("{}<>") & set(text.en + text.de)


@every_exercise
def test_the_mock_up_has_every_component_and_no_hint_names_one(exercise):
    for each in variations(exercise):
        plain = [entry.notation for entry in each.entries if not entry.marked]
        components = [notation for tag, notation in items(each.solution) if tag[3] != "0"]
        assert len(set(plain)) == len(plain) and set(components) <= set(plain)
        assert each.hints and not notations(" ".join(hint.en for hint in each.hints))


@every_exercise
def test_it_comes_back_with_other_numbers(exercise):
    for number in range(8):
        assert exercise.variation(number + 1).mark(exercise.variation(number).solution)


@every_exercise
def test_the_checker_doubts_no_solution_but_for_standing_room(exercise):
    for each in variations(exercise):
        standing = any(slip.miss.clause == "einzelablage-9.stored" for slip in each.slips)
        allowed = {"not-appended"} if standing else set()
        found = check(parse(each.solution), level="info")
        assert {x.rule for x in found if x.level != "info" or x.is_question} <= allowed, each.solution


@pytest.mark.parametrize("lesson", lessons(), ids=lambda each: each.title.en)
def test_each_strip_reads_as_the_solution_and_is_labelled_as_in_the_mock_up(lesson):
    assert lesson.worked[0].case.id == lesson.example.id
    for each in (*lesson.worked, *(one for exercise in lesson.exercises for one in variations(exercise))):
        labels = {entry.notation: entry.label.de for entry in each.entries}
        standing = each.id == "54X3.standing" or any(x.miss.clause == "einzelablage-9.stored" for x in each.slips)
        for group, (segments, kept_out) in zip(each.record.groups, each.strips("de"), strict=True):
            assert "".join(x.digits for x in segments) == group.number.digits and bool(kept_out) == standing
            assert not [x for x in segments if x.role == "unknown" or x.doubtful or x.implied], each.solution
            assert all(x.caption == labels[x.component] for x in segments if x.component), each.solution


def test_insertion_is_shown_in_an_example_before_an_exercise_needs_it():
    def inserts(each):
        group = each.record.groups[0]
        return not group.number.digits.startswith(group.bases[0].digits.rstrip("0"))

    first = next(lesson for lesson in lessons() if any(map(inserts, lesson.exercises)))
    assert any(map(inserts, first.worked)) and "eingeschoben" in first.introduction.de


# Copying
def _copy(exercise, found, number=False):
    """The first number into 5401, the others into 5402, table numbers into 5403."""
    tables, numbers = [x for x in found if x[0] == "T"], [x for x in found if x[0] != "T"]
    lines = [f"{5402 if at else 5401} {each}" for at, each in enumerate(numbers)] + [f"5403 -{x}" for x in tables]
    start = "\n".join(line for line in exercise.start.splitlines() if line[:4] <= "5400")
    if exercise.kind == "build":
        start += next((x for x in numbers if number), "") if number else exercise.record.groups[0].number.text
    return "\n".join([start, *lines])


def _one_of_each(found, at):
    kinds = {each.partition("--")[0] if each[0] == "T" else "" for each in found}
    return [[x for x in found if (x.partition("--")[0] if x[0] == "T" else "") == kind][at] for kind in sorted(kinds)]


def _entries(exercise):
    return [str(entry.notation) for entry in exercise.entries]


def _plain(exercise):
    return [str(x.notation) for x in exercise.entries if not x.marked and not x.notation.span]


BLIND = {
    "change nothing": lambda each: each.start,
    "all of the task": lambda each: _copy(each, notations(each.task.en)),
    "all entries": lambda each: _copy(each, _entries(each)),
    "all plain entries": lambda each: _copy(each, _plain(each)),
    "all entries, added to what is given": lambda each: f"{each.start}\n{_copy(each, _entries(each))}",
    "the first entry of each table": lambda each: _copy(each, _one_of_each(_plain(each), 0), number=True),
    "the last entry of each table": lambda each: _copy(each, _one_of_each(_plain(each), -1), number=True),
    "the full number as the base": lambda each: _copy(each, notations(each.start)[:1]),
}
"""Where they take all entries, they are even given the full number of an exercise that asks for it."""


@pytest.mark.parametrize("strategy", BLIND)
def test_blind_copying_solves_at_most_15_percent(strategy):
    for number in range(7):
        drawn = [each.variation(number) for each in EXERCISES.values()]
        assert sum(not each.mark(BLIND[strategy](each)) for each in drawn) <= 0.15 * len(drawn)


def test_the_same_copying_passes_the_first_course():
    """So the strategies are no straw men."""
    old = [each for lesson in lessons(FIRST_FORMAT) for each in lesson.exercises]
    assert sum(not each.mark(BLIND["all of the task"](each)) for each in old) > 0.3 * len(old)


# Marking
@every_exercise
def test_the_solution_is_right_and_each_slip_is_named(exercise):
    for each in variations(exercise):
        assert each.judge(each.solution) == ([], [])
        for slip in each.slips:
            assert each.mark(slip.made_in(each.solution)) == [slip.miss]
    assert (exercise.mark(exercise.start) == []) is (exercise.id in ("course.script", "course.old-data"))


@every_exercise
def test_every_field_and_every_last_digit_counts_and_is_not_given_away(exercise):
    lines = exercise.solution.splitlines()
    for line in (each for each in lines if each.startswith("54")):
        others = [each for each in lines if each != line]
        for answer in ("\n".join(others), "\n".join([*others, line[:-1] + ("9" if line[-1] != "9" else "7")])):
            [miss] = exercise.mark(answer)
            assert miss.clause in clauses() and notations(line)[0] not in notations(miss.message.en)
    assert exercise.mark(exercise.solution + "5403 -T2--73")
    assert exercise.judge("\r\n\r\n".join(reversed(lines))) == ([], [])


COOKING = "5400 [DDC23ger]641.5944|5401 641.59|5403 -T2--44"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("-T2--44", "-T2--45", "T2--45 (Italy) is not the right entry here"),
        ("-T2--44", "-T2--52", "The mock-up has no entry “T2--52”"),
        ("5403 -T2--44", "5402 -T2--44", "T2--44 belongs in 5403, not in 5402"),
        ("5403 -T2--44", "5413 -T2--44", "T2--44 belongs in 5403, not in 5413"),
        ("5401", "5402", "641.59 belongs in 5401, not in 5402"),
        ("5401", "5403", "641.59 belongs in 5401, not in 5403"),
        ("-T2--44", "44", "“44” in 5403 names no table"),
        ("-T2--44", "-T5--44", "names the wrong table"),
        ("-T2--44", "-T2--4", "T2--4 is too broad"),
        ("-T2--44", "-T2--440", "ends in 0"),
        ("-T2--44", "-T2--4436", "5403 goes too far"),
        ("-T2--44", "-T2--44|5403 -T2--4", "T2--4 (Europe) is not stored for this title"),
        ("-T2--44", "-T2--44|5404 9", "DNB leaves 5404 empty"),
        ("-T2--44", "-T2--44|5411 636.7", "5411 is for a further subject"),
        ("5403 -T2--44", "", "The place is in the full number, but is not stored"),
        ("5403 -T2--44", "T2--44", "does not begin with a tag"),
        ("5403", "5043", "did you mean 5403?"),
        ("5401 641.59", "5401 641.5", "641.5 is too broad"),
        ("5401 641.59", "5401 641.5944", "641.5944 is the full number"),
        ("5401 641.59", "5401 59", "has only the end of the notation"),
        ("5401 641.59", "5401 641,59", "is not a Dewey number"),
        ("5401 641.59", "5401 641.593-641.599", "is a span"),
        ("5401 641.59", "5401 641.59 636.7", "a field of its own"),
        ("5401 641.59", "", "The base is missing in 5401"),
        ("641.5944", "", "The full number is missing in 5400"),
        ("641.5944", "641.59", "5400 is cut short"),
        ("641.5944", "641.594403", "5400 goes too far"),
        ("641.5944", "641.59044", "a zero too many"),
        ("641.5944", "641.5945", "Digit no. 7"),
        ("641.5944", "641.5944|5400 636.7", "takes one number only"),
    ],
)
def test_feedback_names_the_mistake(old, new, said):
    [miss] = having("pattern.place-after-base", "T2--44").mark(COOKING.replace(old, new).replace("|", "\n"))
    assert said in miss.message.en


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("-T2--44", "T2 44", "is typed “-T2--44”"),
        ("-T2--44", "–t2—44", "is typed “-T2--44”"),
        ("DDC23ger", "Quatsch", "“Quatsch” is no edition"),
        ("[DDC23ger]", "", "begins with the edition"),
        ("641.5944", "641.59/44", "is typed “641.5944”"),
        ("5401 641.59", "5401 641.59|5401 641.59", "is there twice"),
    ],
)
def test_odd_typing_draws_a_remark_but_fails_where_it_is_the_point(old, new, said):
    answer = COOKING.replace(old, new).replace("|", "\n")
    misses, [remark] = having("pattern.place-after-base", "T2--44").judge(answer)
    assert misses == [] and said in remark.message.en
    assert having("course.typing", "T2--44").judge(answer) == ([remark], [])


@pytest.mark.parametrize(
    ("name", "bridge", "outcome"),
    [
        ("einzelablage-1.marked-bare", "09", "remark"),
        ("einzelablage-9.mines-appended", "09", "remark"),
        ("einzelablage-3.place", "09", "the point"),
        ("einzelablage-3.people-joined", "089", "the point"),
        ("course.region", "091", "the point"),
        ("einzelablage-1.marked-bare", "089", "no bridge"),
        ("pattern.place-after-base", "09", "no bridge"),
        ("54X1.law", "09", "no bridge"),
        ("einzelablage-8.biographies", "09", "no bridge"),
    ],
)
def test_a_bridge_is_tolerated_where_the_number_is_built_over_it_unless_it_is_the_point(name, bridge, outcome):
    marking = EXERCISES[name].judge(f"{EXERCISES[name].solution}5403 -T1--{bridge}")
    expected = {
        "remark": [[], ["einzelablage-3.bridge"]],
        "the point": [["einzelablage-3.bridge"], []],
        "no bridge": [["groups.all"], []],
    }
    assert [[each.clause for each in said] for said in marking] == expected[outcome]


@settings(max_examples=300, derandomize=True)
@given(st.sampled_from(list(EXERCISES.values())), st.data())
def test_half_an_answer_is_wrong_and_no_crash(exercise, data):
    typed = exercise.solution[: data.draw(st.integers(0, len(exercise.solution) - 2))]
    more = data.draw(st.text(max_size=5) | st.text("0135.-T []\n", max_size=12))
    assert all(miss.clause in clauses() for miss in exercise.mark(typed + more))
    assert exercise.mark(typed)


# The final test
SEEN_FROM_THE_TITLE = ("einzelablage-6.double", "einzelablage-9.", "einzelablage-10.reprint", "einzelablage-13.after")
"""Slips that only the title or WebDewey shows, so that the checker may find nothing."""


@every_exercise
def test_a_record_with_a_slip_is_doubted_by_the_checker_too_unless_only_the_task_shows_it(exercise):
    for each in variations(exercise):
        for slip in slips_of(each):
            wrong = slip.made_in(each.solution)
            doubted = any(x.level != "info" or x.is_question for x in check(parse(wrong), level="info"))
            assert doubted or slip.miss.clause.startswith(SEEN_FROM_THE_TITLE), wrong


@pytest.mark.parametrize("seed", range(1, 21))
def test_the_final_test_has_right_and_wrong_records_for_every_section(seed):
    asked = questions(EXERCISES.values(), seed)
    assert Counter(each.section for each in asked) == dict.fromkeys(GUIDELINE, 2)
    assert len({each.exercise.task for each in asked}) == 26
    untouched = marked(asked, {at: each.exercise.start for at, each in enumerate(asked)})
    assert untouched == {at: [each.slip.miss] for at, each in enumerate(asked) if each.slip}
    assert len(untouched) == 17
    assert marked(asked, {at: each.exercise.solution for at, each in enumerate(asked)}) == {}


def test_each_test_is_new_and_can_be_drawn_again():
    one, again, other = ([x.exercise.start for x in questions(EXERCISES.values(), seed)] for seed in (1, 1, 2))
    assert one == again and len(set(one) & set(other)) < 5


def test_the_result_is_by_section_and_an_open_record_is_lost():
    asked = questions(EXERCISES.values(), 1)
    answers = {at: each.exercise.solution for at, each in enumerate(asked) if each.section != "einzelablage-9"}
    result = scores(asked, marked(asked, answers))
    assert list(result) == [(name, 0 if name == "einzelablage-9" else 2, 2) for name in GUIDELINE]


# Files
def test_a_course_in_version_1_opens_and_its_exercises_keep_their_ids():
    old = [each for lesson in lessons(FIRST_FORMAT) for each in lesson.exercises]
    assert len(old) == 39 and {each.id for each in old} <= set(EXERCISES)
    assert all(each.mark(each.start) and not each.mark(each.solution) for each in old)
    assert old[0].start == "5400 [DDC22ger]330.944\n" and old[0].task.de.startswith("Ein Buch über die französische")
    assert questions(old, 1) == []


def test_a_course_of_release_1_1_0_opens_whole():
    stored, read = tomllib.loads((SECOND / "course.toml").read_text("utf-8")), lessons(SECOND / "course.toml")
    assert [len(each.exercises) for each in read] == [7, 5, 4]
    for table, lesson in zip(stored["lessons"], read, strict=True):
        assert (lesson.introduction._asdict(), lesson.example.id) == (table["introduction"], table["example"])
        for row, each in zip(table["exercises"], lesson.exercises, strict=True):
            assert (each.id, each.kind, each.clause) == (row["id"], row["kind"], row["clause"])
            assert [hint._asdict() for hint in each.hints] == row["hints"]
            assert len(each.entries) == len(row["shows"] + row.get("marked", []))
            assert [len(each.mark(slip.made_in(each.solution))) for slip in each.slips] == [1] * len(
                row.get("slips", [])
            )
            assert not each.mark(each.solution) and each.variation(1).mark(each.solution)
    assert read[0].exercises[0].solution == "5400 [DDC23ger]641.5943\n5401 641.59\n5403 -T2--43\n"


def test_progress_of_release_1_1_0_opens_whole_and_its_test_has_the_same_result():
    """It has three exercises solved and one helped. Of its test, 20 answers are right, 4 wrong and 2 open."""
    progress = Progress.read(SECOND / "progress.json")
    assert progress.solved == {"pattern.place-after-base", "pattern.standard-subdivision", "54X2.whole-number"}
    assert (progress.helped, progress.shown) == ({"einzelablage-4.no-base"}, {"einzelablage-4.no-base": 1})
    [test] = progress.tests
    assert (progress.place.exercise, test.handed_in, len(test.answers)) == ("test", "2026-12-24", 24)
    assert list(marked(test.asked, dict(test.answers))) == [20, 21, 22, 23, 24, 25]
    assert test.scores == tuple((f"einzelablage-{n}", 1 if n in (3, 4, 5, 6, 9, 13) else 2, 2) for n in range(1, 14))
    assert Progress.loads(progress.dumps(), "").merged(progress) == progress


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("version = 2", "version = 3", "no course in version 1 or 2"),
        ('is = "only-tail"', 'is = "tail"', r"mine.toml: 2\.1: 'tail' is missing or unknown"),
        ('kind = "store"', 'kind = "guess"', r"1\.1: 'guess' is missing"),
        ("version = 2", "version 2", "not TOML"),
    ],
)
def test_a_faulty_course_is_told_its_place(tmp_path, old, new, said):
    text = (Path(__file__).parents[1] / "corpus" / "course.toml").read_text("utf-8")
    (tmp_path / "mine.toml").write_text(text.replace(old, new, 1), "utf-8")
    with pytest.raises(Error, match=said):
        lessons(tmp_path / "mine.toml")


def test_progress_is_kept_in_a_file(tmp_path):
    path = tmp_path / "new" / "course.json"
    assert read_progress(path) == set()
    tests = [Sitting(3, 9, "", 4, ((2, "5400 ä"), (10, ""))), Sitting(4, 9, "2026-01-02", 5, (), (Score("a", 1, 2),))]
    progress = Progress({"a"}, {"b"}, {"b": 2}, Place(5, "b"), tests)
    progress.write(path)
    assert Progress.read(path) == progress and read_progress(path) == {"a"}


def test_progress_merges_in_either_order():
    one = Progress({"a"}, {"b"}, {"b": 1}, Place(2, "b"), [Sitting(7, time=1, answers=((0, "old"), (1, "only")))])
    other = Progress({"c"}, set(), {"b": 3}, Place(1, "c"), [Sitting(7, time=2, answers=((0, "new"),))])
    both = Progress({"a", "c"}, {"b"}, {"b": 3}, Place(2, "b"), [Sitting(7, time=2, answers=((0, "new"), (1, "only")))])
    assert one.merged(other) == other.merged(one) == both == both.merged(both)


@pytest.mark.parametrize(
    ("later", "stays"),
    [(Sitting(8, time=9), True), (Sitting(7, time=9), False), (Sitting(7, 0, "2026-02-02", 9), True)],
    ids=["a new test", "the same, still open elsewhere", "the same, handed in again"],
)
def test_no_later_test_replaces_one_that_was_handed_in(later, stays):
    result = Sitting(7, 0, "2026-01-01", 5, ((0, "mine"),))
    one, other = Progress(tests=[result]), Progress(tests=[later])
    assert one.merged(other).tests == other.merged(one).tests == [result, *[later] * stays]


@pytest.mark.parametrize(
    "change",
    [
        {"version": 4},
        {"tests": {}},
        {"tests": [{"seed": 1, "scores": {"a": [1]}}]},
        {"solved": 3},
        {"solved": "ab"},
        {"solved": [1]},
        {"shown": {"a": "1"}},
        {"place": {"time": "now"}},
        {"test": {"answers": {"first": ""}}},
        {"test": []},
    ],
)
def test_another_file_is_not_taken_for_progress(tmp_path, change):
    (tmp_path / "mine.json").write_text(json.dumps({"version": 2, "solved": []} | change))
    with pytest.raises(Error, match=r"mine\.json: this is no file of course progress"):
        read_progress(tmp_path / "mine.json")
