"""How well check, explain and suggest do on the groups of any DNB file. docs/accuracy.md gives the method.

python benchmarks/accuracy.py FILE... [--most N]
"""

import argparse
import hashlib
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ddcrules import Error, Group, Record, TableNumber, check, explain, learn, read, suggest
from ddcrules.dewey.lexicon import Lexicon


def distinct_groups(files: Iterable[str]) -> Iterator[Group]:
    seen = set()
    for group in (group for file in files for record in read(file) for group in record.groups):
        if group.number and not group.foreign and (key := (group.number, stored(group))) not in seen:
            seen.add(key)
            yield group


def stored(group: Group) -> tuple[frozenset[object], ...]:
    return frozenset(group.bases), frozenset(group.schedule + group.tables)


def is_held_out(group: Group) -> bool:
    """A quarter of all numbers, the same in every run and file."""
    return hashlib.sha1(str(group.number).encode()).digest()[1] % 4 == 0


def mistyped(text: str, start: int, dice: random.Random) -> str:
    place = dice.choice([at for at, character in enumerate(text) if at >= start and character.isdigit()])
    return f"{text[:place]}{dice.choice(sorted(set('123456789') - {text[place]}))}{text[place + 1 :]}"


def spoiled(group: Group, dice: random.Random) -> Iterator[tuple[str, Group]]:
    """The group with one slip: in its base, or in a T1 or T2 number that can be seen whole after the base."""
    if len(group.bases) != 1 or not group.bases[0].well_formed:
        return
    number, base, components = str(group.number), group.bases[0], [*group.schedule, *group.tables]
    yield "Wrong base", Group.of(number, mistyped(base.text, 0, dice), *map(str, components))
    appended = number.replace(".", "")[len(base.digits.rstrip("0")) :]
    if visible := [t for t in group.tables if t.table in ("T1", "T2") and len(t.text) > 1 and t.text in appended]:
        victim = dice.choice(visible)
        slips = {
            "Wrong digit in a component": [mistyped(victim.text, victim.table == "T1", dice)],
            "Lost digit": [victim.text[1:]],
            "Missing component": [],
        }
        for kind, texts in slips.items():
            kept = [each for each in components if each != victim] + [TableNumber(victim.table, t) for t in texts]
            yield kind, Group.of(number, base.text, *map(str, kept))


def verdict(group: Group) -> str:
    try:
        return explain(group).verdict
    except Error:
        return "conflict"


def checking(groups: list[Group]) -> Iterator[tuple[str, list[bool]]]:
    dice = random.Random(0)
    slips = [slip for group in groups for slip in spoiled(group, dice)]
    yield "Real groups with a warning or error", [bool(check(group)) for group in groups]
    for kind in Counter(kind for kind, _ in slips):
        yield f"{kind}, caught", [bool(check(group)) for slip, group in slips if slip == kind]
    yield "Real groups `exact`", [verdict(group) == "exact" for group in groups]
    yield "Spoiled groups called `exact`", [verdict(group) == "exact" for _, group in slips]


def suggesting(groups: list[Group], lexicon: Lexicon | None) -> Iterator[tuple[str, list[bool]]]:
    answers = []
    for group in groups:
        try:
            candidates = suggest(str(group.number), lexicon=lexicon)
        except Error:
            candidates = []
        right = [stored(candidate.group) == stored(group) for candidate in candidates]
        answers.append((right, bool(candidates) and candidates[0].confidence > 0.9))
    how = "with a lexicon" if lexicon else "no lexicon"
    yield f"First suggestion right, {how}", [any(right[:1]) for right, _ in answers]
    yield f"One of the first three right, {how}", [any(right) for right, _ in answers]
    yield f"Right where the confidence is above 0.9, {how}", [right[0] for right, sure in answers if sure]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--most", type=int, default=20_000, metavar="N", help="distinct groups to take (%(default)s)")
    options = parser.parse_args()
    try:
        groups = list(islice(distinct_groups(options.files), options.most))
    except Error as error:
        parser.exit(2, f"{error.text}\n")
    asked, lexicon = list(filter(is_held_out, groups)), learn(Record((g,)) for g in groups if not is_held_out(g))
    print("| Measure | Share | Count |\n|---|--:|--:|")
    for name, hits in (*checking(groups), *suggesting(asked, lexicon), *suggesting(asked, None)):
        print(f"| {name} | {f'{sum(hits) / len(hits):.1%}' if hits else '-'} | {sum(hits)} of {len(hits)} |")


if __name__ == "__main__":
    main()
