"""How much longer `check` takes where three groups in ten have a slip.

    python benchmarks/faulty.py FILE

It times the file's own records, and then only their groups, each group once. The time includes start-up.
"""

import random
import resource
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from accuracy import distinct_groups, outcome, spoiled

from ddcrules import Record, dumps, read

SHARE, RUNS = 0.3, 3


def seconds(records: list[Record]) -> float:
    """Of processor time; the best run counts."""
    with TemporaryDirectory() as folder:
        path, times = Path(folder, "records.dat"), []
        path.write_text(dumps(records, "normalized"), encoding="utf-8")
        for _ in range(RUNS):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            options = "--jobs", "1", "--level", "info", "--format", "jsonl"
            subprocess.run([sys.executable, "-m", "ddcrules", "check", path, *options], capture_output=True)
            times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    dice = random.Random(0)
    sound = [group for group in distinct_groups(sys.argv[1:]) if group.position == 1 and not outcome(group, group)[1]]
    slips = {
        each: dice.choice(found)[1] for each in sound if dice.random() < SHARE and (found := [*spoiled(each, dice)])
    }
    inputs = {
        "The file's records": list(read(sys.argv[1])),
        "Only its sound groups": [Record((each,)) for each in sound],
    }
    for name, records in inputs.items():
        faulty = [replace(each, groups=tuple(slips.get(group, group) for group in each.groups)) for each in records]
        print(f"{name}: {seconds(faulty) / seconds(records):.1f} times as long")
