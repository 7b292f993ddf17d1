"""Speed and memory of ddcrules, beside other readers. Prints Markdown tables. Linux and macOS.

Each FILE holds real DNB records in ISO 2709, MARCXML, or normalized or plain PICA+; catalogue.py says how a large
input is made of them. Peers that are not installed are left out: `pip install polars-marc21`, and
`npm install pica-data` in --node.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from catalogue import generate

HERE = Path(__file__).resolve().parent
PEERS = {  # each with the jobs that ddcrules gets against it; None is the default, as polars uses all cores too
    "marc": {"pymarc": 1, "polars-marc21": None},
    "marcxml": {"pymarc": 1},
    "normalized": {"pica-data": 1},
}
TARGETS = {"marc": ("marcxml", "plain"), "marcxml": ("marc",), "normalized": ("plain", "picaxml", "marc")}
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
    seconds: float
    megabytes: float
    """Of the largest process."""


def measure(command, checkout, clock):
    """Runs in a checkout, so that `-m ddcrules` is that checkout's."""
    meter = [sys.executable, "-S", "-c", METER, *map(str, command)]
    done = subprocess.run(meter, capture_output=True, text=True, cwd=checkout)
    *cost, status = done.stdout.split() or ["failed"]
    if status != "0" and not (status == "1" and "check" in command and "Traceback" not in done.stderr):
        sys.exit(f"{done.stderr}\n{command} ended with status {status}")
    return Cost(float(cost[clock == "cpu"]), float(cost[2]))


def race(commands, options, elsewhere=()):
    """The best run of each command. They take turns, so that a busy spell of the machine hits all alike."""
    rounds = [
        {
            name: measure(command, options.against if name in elsewhere else HERE.parent, options.clock)
            for name, command in commands.items()
        }
        for _ in range(options.repeat)
    ]
    return {name: min(costs[name] for costs in rounds) for name in commands}


def check(path, jobs=None):
    options = ["--level", "info", "--format", "jsonl", *["-j", jobs] * bool(jobs)]
    return [sys.executable, "-m", "ddcrules", "check", path, *options]


def peer(name, form, path, options):
    if name == "pica-data":
        installed = shutil.which("node") and (options.node / "node_modules" / name).is_dir()
        return installed and ["node", HERE / "peer.mjs", options.node, path]
    function = "polars_marc21" if name != "pymarc" else "pymarc_iso" if form == "marc" else "pymarc_xml"
    return find_spec(name.replace("-", "_")) and [sys.executable, HERE / "peers.py", function, path]


def table(head, rows):
    print(f"| {' | '.join(head)} |\n|{'---|' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)


def formats(options, path):
    inputs, speeds = [], []
    for source in options.files:
        generate(source, path, options.size / 10, options.new)
        small = measure(check(path, 1), HERE.parent, options.clock)
        form, records, groups, distinct = generate(source, path, options.size, options.new)
        peers = {name: peer(name, form, path, options) for name in PEERS.get(form, ())}
        for name in [name for name, command in peers.items() if not command]:
            print(f"{name} is not installed", file=sys.stderr)
            del peers[name]
        cost = race({jobs: check(path, jobs) for jobs in {1, *(PEERS[form][name] for name in peers)}} | peers, options)
        memory = f"{small.megabytes:.0f} MB", f"{cost[1].megabytes:.0f} MB"
        inputs.append([f"`{source.name}`", form, f"{records:,}", f"{groups:,}", f"{distinct:,}", *memory])
        for name in peers or [""]:
            jobs = PEERS[form][name] if name else 1
            ours = cost[jobs].seconds
            beside = [f"{records / cost[name].seconds:,.0f}", f"{cost[name].seconds / ours:.1f}×"] if name else ["", ""]
            speeds.append([f"`{source.name}`", jobs or "default", f"{records / ours:,.0f}", name, *beside])
    table(["Made from", "Format", "Records", "Groups", "Distinct", "Memory at a tenth of it", "Memory"], inputs)
    table(["Made from", "Jobs", "Records a second", "Peer", "Its records a second", "Ours to its"], speeds)


def work(options, path):
    """New groups, conversions and start-up; with --against, in the other checkout too."""
    rows, seen = [], set()

    def row(label, command, count=None):
        cost = race(dict.fromkeys(["here", "there"][: 1 + bool(options.against)], command), options, ["there"])
        shown = [
            f"{count / each.seconds:,.0f} a second" if count else f"{each.seconds:.2f} s" for each in cost.values()
        ]
        ratio = [f"{cost['there'].seconds / cost['here'].seconds:.1f}×"] if options.against else []
        rows.append([label, shown[0], f"{cost['here'].megabytes:.0f} MB", *shown[1:], *ratio])

    _, _, groups, distinct = generate(options.files[-1], path, options.size / 15, new=1, only_groups=True)
    row(f"`check`, {groups:,} groups of which {distinct:,} differ, and no other fields", check(path, 1), groups)
    for source in options.files:
        form, records, *_ = generate(source, path, options.size / 5, options.new)
        for to in () if form in seen else TARGETS.get(form, ()):
            command = [sys.executable, "-m", "ddcrules", "convert", path, "--to", to]
            row(f"`convert`, records of {form} to {to}", command, records)
        seen.add(form)
    path.write_text("5400 [DDC22ger]636.700943\n5401 636.7\n5403 -T2--43\n")
    row("`check`, one record", check(path))
    table(["Work, one job", "Speed", "Memory", *["The other checkout", "Ours to its"] * bool(options.against)], rows)


def main():
    def resolved(name):
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "files", metavar="FILE", nargs="+", type=resolved, help="the last also gives the all-new groups"
    )
    parser.add_argument("--size", type=float, default=80, help="megabytes of each input (80)")
    parser.add_argument("--new", type=float, help="the share of new groups; 0 repeats the records (as in each FILE)")
    parser.add_argument("--against", type=resolved, metavar="FOLDER", help="another checkout, to compare with")
    parser.add_argument("--repeat", type=int, default=3, help="runs of each command; the best counts (3)")
    parser.add_argument("--only", choices=("formats", "work"), help="run only this part")
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall", help="cpu is steadier on a busy machine")
    parser.add_argument("--node", type=resolved, default=".", help="the folder that holds node_modules (.)")
    options = parser.parse_args()
    if options.against and not (options.against / "ddcrules" / "__main__.py").exists():
        parser.error(f"{options.against} is no checkout of ddcrules")
    info = Path("/proc/cpuinfo")
    names = [line for line in info.read_text().splitlines() if line.startswith("model name")] if info.exists() else []
    print(
        f"{names[0].partition(': ')[2] if names else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}; {options.size:g} MB, {options.clock} time, best of {options.repeat}.\n"
    )
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder) / "bytecode")
        for checkout in filter(None, (HERE.parent, options.against)):
            measure(check(options.files[0]), checkout, options.clock)
        for part in (formats, work):
            if options.only in (None, part.__name__):
                part(options, Path(folder) / "input")


if __name__ == "__main__":
    main()
