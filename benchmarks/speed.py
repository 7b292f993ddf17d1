"""Speed, memory and start-up of `ddcrules check`, beside other readers. Prints Markdown tables. Linux and macOS.

Each FILE is a DNB file in ISO 2709, MARCXML or a PICA text format. Its records are repeated up to --size.
Peers that are not installed are left out: `pip install polars-marc21`, and `npm install pica-data` in --node.
"""

import argparse
import os
import platform
import random
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from lxml import etree

import ddcrules
from ddcrules.formats.blocks import split

HERE = Path(__file__).parent
PARTS = ("peers", "distinct", "memory", "start")
CATALOGUE = 40_000_000
PEERS = {  # name, our jobs (None: the default), target
    "marc": [("polars-marc21", None, 1), ("pymarc", 1, 10)],
    "marcxml": [("pymarc", 1, 3)],
    "normalized": [("pica-data", 1, 5)],
}
MEMORY = [  # input, report: each is there at least once
    ("pica3", "text"), ("plain", "jsonl"), ("normalized", "html"), ("picaxml", "csv"), ("picajson", "ppn"),
    ("marc", "dvrf"), ("marcxml", "html"),
]  # fmt: skip
# A child inherits its parent's peak memory, so a small process stands between.
METER = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak / 1e6, os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    """Of the largest process."""


def measure(command):
    done = subprocess.run([sys.executable, "-S", "-c", METER, *map(str, command)], capture_output=True, text=True)
    *cost, status = done.stdout.split() or ["failed"]
    if status != "0" and not (status == "1" and "check" in command and "Traceback" not in done.stderr):
        sys.exit(f"{done.stderr}\n{command} ended with status {status}")
    return Cost(*map(float, cost))


def race(commands, options):
    """The best time of each command. They take turns, so that a busy spell of the machine hits all alike."""
    rounds = [{name: measure(command) for name, command in commands.items()} for _ in range(options.repeat)]
    return {name: min(getattr(costs[name], options.clock) for costs in rounds) for name in commands}


def check(path, jobs=None, report="jsonl", forgetful=False):
    start = [HERE / "forgetful.py"] if forgetful else ["-m", "ddcrules"]
    return [sys.executable, *start, "check", path, "--level", "info", "--format", report] + ["-j", jobs] * bool(jobs)


def peer(name, form, path, options):
    if name == "pica-data":
        installed = shutil.which("node") and (options.node / "node_modules" / name).is_dir()
        return installed and ["node", HERE / "peer.mjs", options.node, path]
    function = "polars_marc21" if name != "pymarc" else "pymarc_iso" if form == "marc" else "pymarc_xml"
    return find_spec(name.replace("-", "_")) and [sys.executable, HERE / "peers.py", function, path]


def scale(source, path, megabytes):
    """Repeat a file's records, byte for byte. Gives its format and the number of records written."""
    blocks = list(split(source))
    form, head, tail = blocks[0].input.format, b"", b""
    records = [data for block in blocks for _, data in block.pieces if isinstance(data, bytes)]
    if form.endswith("xml"):
        head, tail = b"<collection>\n", b"</collection>\n"
        records = [etree.tostring(etree.fromstring(data)[0], encoding="utf-8") + b"\n" for data in records]
    elif form in ("plain", "pica3"):
        records[-1] += b"\n\n"
    sample = b"".join(records)
    copies = max(1, round(megabytes * 1e6 / len(sample)))
    with path.open("wb") as stream:
        stream.writelines([head, *[sample] * copies, tail])
    return form, copies * len(records)


def distinct(count, faulty):
    """Records with one built number each, no two alike. One in `faulty` stores the wrong place."""
    for position, value in enumerate(random.Random(1).sample(range(9**7), count)):
        digits = "".join(str(value // 9**place % 9 + 1) for place in range(7))
        base, place = f"{'3567'[position % 4]}{digits[:2]}.{digits[2:4]}", f"4{digits[4:]}"
        stored = place if position % faulty else f"5{place[1:]}"
        group = ddcrules.Group.of(f"{base}09{place}", base, "T1--09", f"T2--{stored}")
        yield ddcrules.Record((group,), id=str(position), type="Aa")


def write(records, form, path):
    with path.open("wb") as stream:
        ddcrules.write(records, form, stream, on_loss=lambda *_: None)
    return path


def table(head, rows):
    print(f"| {' | '.join(head)} |\n|{'---|' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def peers(options, folder):
    rates, ratios, path = [], [], folder / "scaled"
    for source in options.files:
        form, records = scale(source, path, options.size)
        sample = ddcrules.audit(source)
        commands = {(jobs, cold): check(path, jobs, forgetful=cold) for jobs in (1, None) for cold in (False, True)}
        commands |= {name: found for name, *_ in PEERS.get(form, []) if (found := peer(name, form, path, options))}
        took = race(commands, options)
        label = f"`{source.name}` ({form})"
        for name, jobs, target in PEERS.get(form, []):
            if name not in took:
                print(f"{name} is not installed", file=sys.stderr)
                continue
            ours = [f"{took[jobs, cold]:.2f} s, {took[name] / took[jobs, cold]:.1f}×" for cold in (False, True)]
            ratios.append([label, name, f"{took[name]:.2f} s", jobs or "default", *ours, f"{target}×"])
        speeds = [f"{records / took[jobs, cold]:,.0f}" for jobs in (1, None) for cold in (False, True)]
        minutes = [f"{CATALOGUE / records * took[None, cold] / 60:.0f}" for cold in (False, True)]
        share = f"{100 * sample.groups / sample.records:.0f}"
        rates.append(
            [label, f"{records:,}", share, " / ".join(speeds[:2]), " / ".join(speeds[2:]), " / ".join(minutes)]
        )
    table(["Input", "Peer", "Its time", "Our jobs", "Ours, warm", "Ours, cold", "Target"], ratios)
    head = ["Input", "Records", "Groups in 100 records", "Records/s, one job, warm / cold", "Default jobs, warm / cold"]
    table([*head, "Projection: minutes for 40 million, warm / cold"], rates)


def distinct_groups(options, folder):
    count = round(options.size * 250)
    path = write(distinct(count, 100), "normalized", folder / "distinct")
    took = race({jobs: check(path, jobs) for jobs in (1, None)}, options)
    row = [f"{count:,}", *(f"{count / seconds:,.0f}" for seconds in took.values())]
    table(["Distinct built numbers", "Groups/s, one job", "Groups/s, default jobs"], [row])


def memory(options, folder):
    count, path, rows = round(options.size * 100), folder / "memory", []

    def scaled(source, megabytes):
        for size in (megabytes, 10 * megabytes):
            scale(source, path, size)
            yield path

    def note(label, report, paths):
        rows.append([label, report, *(f"{measure(check(each, report=report)).megabytes:.0f} MB" for each in paths)])

    for source in options.files:
        note(f"`{source.name}`, {options.size / 10:g} MB", "jsonl", scaled(source, options.size / 10))
    for form, report in MEMORY:
        few = write(distinct(100, 1), form, folder / "few")
        note(f"{form}, {count:,} faulty groups", report, scaled(few, few.stat().st_size * count / 100 / 1e6))
    paths = (write(distinct(size, 100), "normalized", path) for size in (count, 10 * count))
    note(f"normalized, {count:,} distinct groups", "text", paths)
    table(["Input", "Report", "Largest process", "At ten times the input"], rows)


def start(options, folder):
    commands = {
        "`python -c pass`": [sys.executable, "-c", "pass"],
        "`python -c 'import click'`": [sys.executable, "-c", "import click"],
        "`ddcrules check`, one record": check(write(distinct(1, 1), "pica3", folder / "one"), report="text"),
    }
    took = race(commands, argparse.Namespace(repeat=5 * options.repeat, clock=options.clock))
    table(["Start-up", "Time"], ([name, f"{1000 * seconds:.0f} ms"] for name, seconds in took.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.add_argument("--size", type=float, default=200, help="megabytes of each input (200)")
    parser.add_argument("--repeat", type=int, default=3, help="runs of each command; the best counts (3)")
    parser.add_argument("--only", choices=PARTS, action="append", help="run only this part")
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall", help="cpu is steadier on a busy machine")
    parser.add_argument("--node", type=Path, default=Path(), help="the folder that holds node_modules (.)")
    options = parser.parse_args()
    info = Path("/proc/cpuinfo")
    names = [line for line in info.read_text().splitlines() if line.startswith("model name")] if info.exists() else []
    print(
        f"{names[0].partition(': ')[2] if names else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}; {options.size:g} MB, {options.clock} time, best of {options.repeat}.\n"
    )
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder) / "bytecode")
        measure(check(options.files[0], report="html"))
        for name, part in zip(PARTS, (peers, distinct_groups, memory, start), strict=True):
            if name in (options.only or PARTS):
                part(options, Path(folder))


if __name__ == "__main__":
    main()
