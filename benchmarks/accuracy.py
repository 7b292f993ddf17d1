"""How well check, its repairs, explain and suggest do on the groups of any DNB file. docs/accuracy.md gives the method.

python benchmarks/accuracy.py FILE... [--most N]
"""

import argparse
import hashlib
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ddcrules import Error, Group, Number, Record, TableNumber, check, explain, learn, read, suggest
from ddcrules.advice.lexicon import Lexicon
from ddcrules.guideline.no03_bridges import is_bridge
from ddcrules.notation import Notation, significant

Slips = Iterator[tuple[str, Group]]
COLUMNS = "Warning or error", "Any finding", "Original offered", "Original first", "Only wrong repairs"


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


def swapped(digits: str, start: int, dice: random.Random) -> str:
    at = dice.randrange(start, max(len(digits) - 1, start + 1))
    return digits[:at] + digits[at : at + 2][::-1] + digits[at + 2 :]


def dotted(digits: str) -> str:
    return str(Number.from_digits(digits))


def exchanged(group: Group, old: Notation, *new: Notation) -> Group:
    kept = [each for each in group.schedule + group.tables if each != old]
    return Group.of(str(group.number), map(str, group.bases), *map(str, [*kept, *new]))


def renumbered(group: Group, digits: str) -> Group:
    return Group.of(dotted(digits), map(str, group.bases), *map(str, group.schedule + group.tables))


def component_slips(group: Group, appended: str, dice: random.Random) -> Slips:
    """One component of each kind whose digits show in the number, spoiled in each way that suits it."""
    shown: dict[str, list[Notation]] = {}
    for each in group.schedule + group.tables:
        kind = "T1 or T2 number" if each.table in ("T1", "T2") else "T3-T6 number" if each.table else "Schedule number"
        tail = each.digits if kind == "T1 or T2 number" else significant(each)[-1:]
        is_shown = each.well_formed and tail in appended and (len(tail) > 1 or kind != "T1 or T2 number")
        if is_shown and not is_bridge(each, group.tables):
            shown.setdefault(kind, []).append(each)
    for kind, victim in ((kind, dice.choice(found)) for kind, found in shown.items()):
        texts = {"wrong digit": mistyped(victim.text, victim.table == "T1", dice)}
        if kind == "T1 or T2 number":
            texts["first digit lost"] = victim.text[1:]
            texts["a digit twice"] = victim.text + victim.text[-1]
            texts["digits swapped"] = swapped(victim.text, victim.table == "T1", dice)
            other = TableNumber("T5" if victim.table == "T2" else "T2", victim.text)
            yield f"{kind}: wrong table", exchanged(group, victim, other)
        if len(victim.digits) > (3 if victim.table else 4):
            texts["cut short"] = victim.text[:-1].rstrip("0").rstrip(".")
        for slip, text in texts.items():
            yield f"{kind}: {slip}", exchanged(group, victim, replace(victim, text=text))
        yield f"{kind}: missing", exchanged(group, victim)
    if shown and len(appended) > 1:
        yield "Nothing stored: the number is its own base", Group.of(str(group.number), str(group.number))


def number_slips(group: Group, start: int, dice: random.Random) -> Slips:
    """The full number, spoiled where its first T1 or T2 number stands."""
    digits = group.number.digits
    for each in [each for each in group.tables if each.table in ("T1", "T2") and len(each.text) > 1][:1]:
        if (at := digits.find(each.text, start)) > 0:
            end = at + len(each.text)
            lost = dice.randrange(at + (each.table == "T1"), end)
            yield "Full number: wrong digit", renumbered(group, mistyped(digits[:end], at, dice) + digits[end:])
            yield "Full number: digits swapped", renumbered(group, swapped(digits[:end], at, dice) + digits[end:])
            yield "Full number: a digit lost", renumbered(group, digits[:lost] + digits[lost + 1 :])
            yield "Full number: a digit twice", renumbered(group, digits[: lost + 1] + digits[lost:])
            yield "Full number: nothing appended", renumbered(group, group.bases[0].digits)
            if each.table == "T2" and digits.endswith("09", start, at):
                at -= 2
                yield "Full number: 09 left out", renumbered(group, digits[:at] + digits[at + 2 :])
            if digits[at] == "0":
                yield "Full number: a zero too many", renumbered(group, f"{digits[:at]}0{digits[at:]}")
                if at > start and digits[at - 1] == "0":
                    yield "Full number: a zero too few", renumbered(group, digits[:at] + digits[at + 1 :])


def base_slips(group: Group, dice: random.Random) -> Slips:
    number, base, others = str(group.number), group.bases[0], list(map(str, group.schedule + group.tables))
    yield "Base: wrong digit", Group.of(number, mistyped(base.text, 0, dice), *others)
    yield "Base: digits swapped", Group.of(number, dotted(swapped(base.digits, 0, dice)), *others)
    yield "Base: missing", Group.of(number, [], *others)
    if len(base.digits) > 3:
        above = str(Number.from_digits(base.digits[:-1]))
        yield "Base: cut short", Group.of(number, above, *others)
        yield "Base: the class above beside it", Group.of(number, [base.text, above], *others)
    if others and number.startswith(base.text) and number != base.text:
        yield "Base: swapped with the full number", Group.of(base.text, number, *others)
        yield "Base: a digit too long", Group.of(number, dotted(group.number.digits[: len(base.digits) + 1]), *others)


def spoiled(group: Group, dice: random.Random) -> Slips:
    """The group with one slip each."""
    if len(group.bases) == 1 and group.bases[0].well_formed:
        start = len(group.bases[0].digits.rstrip("0"))
        found = *base_slips(group, dice), *number_slips(group, start, dice)
        for kind, slip in (*found, *component_slips(group, group.number.digits[start:], dice)):
            if meaning(slip) != meaning(group):
                yield kind, slip


def meaning(group: Group) -> tuple[object, ...]:
    """What a group says, whether or not it stores its bridges."""
    tables = {each for each in group.tables if not is_bridge(each, group.tables)}
    return group.number, set(group.bases), set(group.schedule), tables


def verdict(group: Group) -> str:
    try:
        return explain(group).verdict
    except Error:
        return "conflict"


def outcome(group: Group, meant: Group) -> tuple[bool, ...]:
    """One answer for each of `COLUMNS`, and whether a certain fix is wrong. A stored bridge is tolerated."""
    findings = check(group, level="info", ignore="bridge-stored")
    right = [meaning(each.group) == meaning(meant) for each in next((f.repairs for f in findings if f.repairs), ())]
    is_warned, is_certain = any(each.level != "info" for each in findings), any(each.certain for each in findings)
    return (
        is_warned,
        bool(findings),
        any(right),
        any(right[:1]),
        right != [] and not any(right),
        is_certain and not right[0],
    )


def share(hits: Sequence[bool]) -> str:
    return f"{sum(hits) / len(hits):.1%}" if hits else "-"


def print_checking(groups: list[Group], slips: list[tuple[str, Group, Group]]) -> None:
    print(f"| Groups | Count | {' | '.join(COLUMNS)} |\n|---|--:|{'--:|' * len(COLUMNS)}")
    warned, noticed, *_ = zip(*map(outcome, groups, groups), strict=True)
    print(f"| Real, as stored | {len(groups):,} | {share(warned)} | {share(noticed)} | | | |")
    kinds: dict[str, list[tuple[bool, ...]]] = {}
    for kind, slip, meant in slips:
        kinds.setdefault(kind, []).append(outcome(slip, meant))
    every = [each for outcomes in kinds.values() for each in outcomes]
    for name, outcomes in [*sorted(kinds.items()), ("All slips", every)]:
        shares = [share(column) for column in zip(*outcomes, strict=True)]
        print(f"| {name} | {len(outcomes):,} | {' | '.join(shares[: len(COLUMNS)])} |")
    print(f"\nCertain fixes that are wrong: {sum(each[-1] for each in every)}")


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
    if not groups:
        parser.exit(2, "These files have no group of DNB's.\n")
    dice = random.Random(0)
    slips = [(*slip, group) for group in groups if not outcome(group, group)[1] for slip in spoiled(group, dice)]
    print_checking(groups, slips)
    exact = {
        "Real groups `exact`": [verdict(group) == "exact" for group in groups],
        "Spoiled groups with components called `exact`": [verdict(g) == "exact" for _, g, _ in slips if not g.is_bare],
    }
    print("\n| Measure | Count | Share |\n|---|--:|--:|")
    for name, hits in (*exact.items(), *suggesting(asked, lexicon), *suggesting(asked, None)):
        print(f"| {name} | {len(hits):,} | {share(hits)} |")


if __name__ == "__main__":
    main()
