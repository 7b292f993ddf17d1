"""Fit the weights of `suggest` to the groups of DNB files, and write them into ddcrules/advice/weights.toml.

    python benchmarks/fit_weights.py FILE...

It leaves out the numbers that accuracy.py asks for. Run it twice after a change to the patterns or to likelihood.py,
since the weights also decide which readings are found.
"""

import re
import sys
import tomllib
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from accuracy import distinct_groups, is_held_out, stored

from ddcrules import Group, Record, learn
from ddcrules.advice import likelihood
from ddcrules.advice.guessing import Guessing
from ddcrules.advice.knowledge import Knowledge

FOLDS, ROUNDS, PENALTY = 6, 900, 0.5
Reading = tuple[Counter[str], bool]
"""What was observed of a reading, and whether DNB stored just that."""


def labelled(group: Group, known: Knowledge) -> Iterator[Reading]:
    search = Guessing(known.likelihood, known.built)
    for path in search.readings(group.number.digits):
        observed = Counter(dict(known.likelihood.of_base(path.base)))
        for before, step in path.trail():
            observed.update(dict(known.likelihood.of_step(before, step)))
        yield observed, tuple(map(frozenset, search.parts(path))) == stored(group)


def choices(groups: list[Group]) -> Iterator[tuple[list[Reading], float]]:
    """Each group's readings: with a lexicon of the other folds, and at half weight with none."""
    for fold in range(FOLDS):
        lexicon = learn(Record((group,)) for at, group in enumerate(groups) if at % FOLDS != fold)
        for known, weight in ((Knowledge(None, lexicon, None), 1.0), (Knowledge(None, None, None), 0.5)):
            for group in groups[fold::FOLDS]:
                readings = list(labelled(group, known))
                if len({right for _, right in readings}) == 2:
                    yield readings, weight


def fit(data: list[tuple[list[Reading], float]], fixed: dict[str, float]) -> dict[str, float]:
    """Maximum likelihood of the right readings, with a quadratic penalty, by Adam's gradient steps."""
    rows = [(at, weight, *reading) for at, (readings, weight) in enumerate(data) for reading in readings]
    names = sorted({name for _, _, observed, _ in rows for name in observed} - fixed.keys())
    offset = np.array([sum(row[2][name] * each for name, each in fixed.items()) for row in rows])
    owner, weight, right = (np.array([row[column] for row in rows]) for column in (0, 1, 3))
    table = np.array([[row[2][name] for name in names] for row in rows], dtype=float)
    weights, mean, square = np.zeros((3, len(names)))
    for step in range(ROUNDS):
        odds = np.exp(table @ weights + offset)
        surprise = odds * right / np.bincount(owner, odds * right)[owner] - odds / np.bincount(owner, odds)[owner]
        slope = table.T @ (surprise * weight) - PENALTY * weights
        mean, square = 0.9 * mean + 0.1 * slope, 0.99 * square + 0.01 * slope**2
        weights += 0.05 * (1 - step / ROUNDS) * mean / (np.sqrt(square) + 1e-8)
    return {name: rounded for name, each in zip(names, weights, strict=True) if (rounded := round(float(each), 1))}


if __name__ == "__main__":
    usable = (g for g in distinct_groups(sys.argv[1:]) if not is_held_out(g) and g.number.well_formed)
    if not (data := list(choices(list(islice(usable, 20_000))))):
        sys.exit(__doc__)
    target = Path(likelihood.__file__).with_name("weights.toml")
    head = re.split(r"(?m)(?<=^\[fitted\]\n)", target.read_text(encoding="utf-8"))[0]
    fixed = {name: each for section in tomllib.loads(head).values() for name, each in section.items()}
    target.write_text(head + "".join(f"{name} = {each}\n" for name, each in fit(data, fixed).items()), encoding="utf-8")
