"""Every reason that the course gives is true of the answer. Each is read as a claim, and held against plain strings."""

import re
from typing import NamedTuple

import pytest
from novice import digits, fields, typed, wrong_answers

from ddcrules import check, parse
from ddcrules.course import lessons

EXERCISES = {f"{a}.{b}": each for a, lesson in enumerate(lessons(), 1) for b, each in enumerate(lesson.exercises, 1)}
BRIDGES = {("5403", "T1--09"), ("5403", "T1--091"), ("5403", "T1--089")}


class Facts(NamedTuple):
    given: set
    right: set
    entries: dict

    def wrong(self, notation, tag=None):
        return any(x == notation and tag in (None, t) for t, x in self.given - self.right)

    def tags(self, notation):
        """Of the solution's components with this notation."""
        return {t for t, x in self.right if x == notation and t[3] != "0"}

    def lacking(self, tag):
        return {x for t, x in self.right - self.given if t == tag}

    def has(self, tag, start=""):
        return any(t == tag and x.startswith(start) for t, x in self.given)

    def instead(self, notation):
        """What is lacking in the fields in which she typed this notation."""
        return {each for t, x in self.given - self.right if x == notation for each in self.lacking(t)}

    def any_instead(self, notation, test):
        return any(test(digits(notation), digits(each)) for each in self.instead(notation))


def bare(pairs):
    return {(tag, re.sub("^-T", "T", content)) for tag, content in pairs}


def filled(ours):
    return ours.rstrip("0") if len(ours) == 3 else ours


def mistyped_tag(facts, line, tag):
    return line.split()[0] == tag and facts.has(tag) and not re.fullmatch("54[0-4][0-4]", tag)


def without_one(text, which="0123456789"):
    return {text[:at] + text[at + 1 :] for at, each in enumerate(text) if each in which}


SLIPS = {
    "is cut short": lambda a, b: b.startswith(a) and a != b,
    "goes too far": lambda a, b: a.startswith(b) and a != b,
    "has only the end of the notation": lambda a, b: b.endswith(a) and a != b,
    "names the wrong table": lambda a, b: a.strip("0") == b.strip("0"),
    "has a wrong digit": lambda a, b: len(a) == len(b) and sum(map(str.__ne__, a, b)) == 1,
    "has two digits swapped": lambda a, b: sorted(a) == sorted(b) and sum(map(str.__ne__, a, b)) == 2,
    "has a zero too many": lambda a, b: b in without_one(a, "0"),
    "has lost a zero": lambda a, b: a.replace("0", "") == b.replace("0", "") and len(a) < len(b),
    "has lost a digit": lambda a, b: a in without_one(b),
    "has a digit twice": lambda a, b: b in without_one(a) and re.search(r"(.)\1", a),
    "has a digit too many": lambda a, b: b in without_one(a),
}


def slipped(facts, notation, tag, slip):
    """With or without the zeros that fill a number up to three digits."""
    test = SLIPS[slip]
    return facts.wrong(notation, tag) and facts.any_instead(
        notation, lambda a, b: test(a, b) or test(filled(a), filled(b))
    )


CLAIMS = {
    r"“(.+)” is not right: (\d+) (.+)\.": slipped,
    r"“(.+)”: there is no Dewey field (\d+);": mistyped_tag,
    r"“((\d+) .+)”: (?:it|The line) does not begin with a tag": mistyped_tag,
    r"“(.+)” has a “(.)” where only digits": lambda f, x, sign: f.wrong(x) and sign in digits(x) and not sign.isdigit(),
    r"DNB leaves (\d+) empty": lambda f, tag: f.has(tag) and tag.endswith("4"),
    r"(\S+) belongs in (\d+) only, not in (\d+)": lambda f, x, home, tag: (
        f.wrong(x, tag) and (home, x) in f.given & f.right and f.tags(x) == {home}
    ),
    r"(\S+) belongs in (\d+), not in (\d+)": lambda f, x, home, tag: f.wrong(x, tag) and x in f.lacking(home),
    r"(\S+) is appended here. The base is another": lambda f, x: (
        f.wrong(x, "5401") and f.tags(x) == {"5402"} and f.lacking("5401")
    ),
    r"(\d+) is for a further subject": lambda f, tag: f.has(tag) and all(t[:3] != tag[:3] for t, __ in f.right),
    r"(\S+) is a table number, and (\d+) takes none": lambda f, x, tag: f.wrong(x, tag) and x[0] == "T" != tag[3],
    r"“(.+)” in (54.3) names no table": lambda f, x, tag: f.wrong(x, tag) and "T" not in x,
    r"(\d+) takes one number only": lambda f, tag: sum(t == tag for t, __ in f.given) > 1,
    r"Digit no. (\d+) of (\S+) is wrong": lambda f, n, x: f.any_instead(
        x, lambda a, b: a[int(n) - 1] != b[int(n) - 1] and a[: int(n) - 1] == b[: int(n) - 1]
    ),
    r"(\S+) carries the symbol": lambda f, x: f.wrong(x) and f.entries[x].marked,
    r"(\S+) is the full number. (\d+) takes a part": lambda f, x, tag: (
        f.wrong(x, tag) and (f"{tag[:3]}0", x) in f.right and not f.tags(x)
    ),
    r"(\S+) only has the instruction": lambda f, x: f.wrong(x, "5401") and x in ("346", "943") and f.lacking("5401"),
    r"(\S+) is too broad": lambda f, x: f.any_instead(x, lambda a, b: b.startswith(filled(a)) and a != b),
    r"The mock-up has no entry “(.+)”": lambda f, x: f.wrong(x) and x not in f.entries,
    r"(\S+) \((.+)\) is not the base here": lambda f, x, label: (
        f.entries[x].label.en == label and not f.tags(x) and (f.wrong(x, "5401") or f.wrong(x, "5411")) and f.instead(x)
    ),
    r"(\S+) \((.+)\) is not the right entry": lambda f, x, label: (
        f.entries[x].label.en == label and not f.tags(x) and f.instead(x)
    ),
    r"(\S+) \((.+)\) is not stored for": lambda f, x, label: (
        f.entries[x].label.en == label and f.wrong(x) > any(f.tags(x))
    ),
    r"A (further )?number of Table (\w+) is missing in (\d+)": lambda f, further, table, tag: (
        any(x.startswith(f"T{table}-") for x in f.lacking(tag))
        and bool(further) == any(t == tag and x.startswith(f"T{table}-") for t, x in f.given & f.right)
    ),
    r"A further field (\d+) is missing": lambda f, tag: f.has(tag) and f.lacking(tag),
    r"The base is missing in (54.1)": lambda f, tag: f.lacking(tag) and not f.has(tag),
    r"The full number is missing in (54.0)": lambda f, tag: f.lacking(tag) and not f.has(tag),
    r"A number of the schedules is appended here. It is missing in (54.2)": lambda f, tag: f.lacking(tag),
    r"(\S+) only leads over": lambda f, x: f.wrong(x, "5403") and ("5403", x) in BRIDGES,
}


def is_true(exercise, answer, miss):
    said, given = miss.message.en, bare(answer)
    facts = Facts(given, bare(fields(exercise.solution)), {str(each.notation): each for each in exercise.entries})
    if slips := [each for each in exercise.slips if each.miss == miss]:  # its words are about one whole record
        return any(given - BRIDGES == bare(fields(each.made_in(exercise.solution))) - BRIDGES for each in slips)
    for pattern, claim in CLAIMS.items():
        if match := re.match(pattern, said):
            return bool(claim(facts, *match.groups()))
    # The checker's, then: it says the same of her own text, about a field of hers that the solution does not have.
    found = [each for each in check(parse(typed(answer))) if each.message.en.lower().startswith(said.lower()[:-1])]
    return any(bare(fields(str(each.field))) & (given - facts.right) for each in found)


@pytest.mark.parametrize("address", [each for each in EXERCISES if EXERCISES[each].strict != "form"])
def test_a_wrong_answer_gets_one_reason_which_is_true_and_gives_nothing_away(address):
    exercise = EXERCISES[address].variation(list(EXERCISES).index(address))
    right, answers = bare(fields(exercise.solution)), dict.fromkeys(map(tuple, wrong_answers(exercise)))
    for answer in answers:
        misses = exercise.mark(typed(answer))
        if bare(answer) - BRIDGES != right - BRIDGES:
            assert len(misses) == 1, answer
        for miss in misses:
            assert is_true(exercise, answer, miss), (answer, miss.message.en)
            named = set(re.findall(r"T\w+--\d+|\d{3}\.\d+", miss.message.en)) - {"T6--41"}
            assert not named & ({x for __, x in right} - {x for __, x in bare(answer)}), (answer, miss.message.en)
    assert len(answers) > 60


def test_a_reason_does_not_hold_for_just_any_answer():
    """So the claims above can fail: few reasons are true of the answer that comes next."""
    exercise = EXERCISES["2.3"]
    answers = [each for each in dict.fromkeys(map(tuple, wrong_answers(exercise))) if exercise.mark(typed(each))]
    pairs = zip(answers, reversed(answers), strict=True)
    assert sum(is_true(exercise, other, exercise.mark(typed(one))[0]) for one, other in pairs) < len(answers) / 10


def having(address, word):
    return next(each for each in map(EXERCISES[address].variation, range(35)) if word in each.solution)


@pytest.mark.parametrize(
    ("address", "word", "answer", "said"),
    [
        ("1.6", "796.334", "5400 796.3|5401 796.3", "796.3 is too broad: a more exact entry fits."),
        ("1.6", "796.334", "5400 796|5401 796", "796 is too broad: a more exact entry fits."),
        ("1.3", "636.2", "5400 016.6362|5401 636.2", "636.2 is appended here. The base is another entry."),
        ("2.2", "611.24", "5400 616.99424|5401 611.24|5402 616.994", "The base is another entry."),
        ("10.2", "944.081", "5400 914.40481|5401 944.081|5403 -T2--44", "The base is another entry."),
        ("4.5", "599.78", "5400 830.9362978|5401 830|5402 599.78|5403 -T3--362", "5403 names the wrong table"),
        ("3.2", "634.8", "5400 634.8|5401 634.8", "“634.8” is not right: 5400 is cut short"),
        ("1.1", "T2--43", "5400 641.5943|5401 641.59|5403 --43", "“--43” in 5403 names no table"),
        ("1.1", "T2--43", "5400 641.5943|5401 641.59|543 -T2--43", "did you mean 5403?"),
        ("1.1", "T2--43", "5400 641.5943|5401 641.59 5403 -T2--43", "Each field takes a line of its own."),
        ("1.1", "T2--43", "5400 DDC23ger 641.5943|5401 641.59|5403 -T2--43", "stands in square brackets"),
        ("1.1", "T2--43", "5400 641.5943|5401 -641.59|5403 -T2--43", "has a “-” where only digits belong"),
        ("1.2", "510", "5400 510.3|5401 51O|5403 -T1--03", "has a “O” where only digits belong"),
        ("2.4", "346.44045", "5400 346.44045|5401 346|5403 -T2--44", "the place is inserted"),
        ("10.3", "943.2244085", "5400 943.2244085|5401 943|5403 -T2--432244", "the place is inserted"),
        (
            "2.5",
            "327.4404509042",
            "5400 327.4404509043|5401 327|5403 -T2--44|5403 -T2--45|5403 -T1--09043",
            "T1--09043 (1930-1939) is not the right entry here",
        ),
    ],
)
def test_ordinary_mistakes_get_the_reason_that_a_teacher_would_give(address, word, answer, said):
    [miss] = having(address, word).mark(answer.replace("|", "\n"))
    assert said in miss.message.en


@pytest.mark.parametrize(
    "line", ["543 -T2--44", "540", "4503 -T2--44", "504 -T2--44", "4000 Titel", "5402", "# so", "1131 Atlas", "5450 x"]
)
def test_no_typed_line_is_dropped_in_silence(line):
    misses, remarks = EXERCISES["1.1"].judge(f"{EXERCISES['1.1'].solution}{line}")
    assert [f"“{line}”" in each.message.en for each in misses + remarks] == [True]
