"""Speed and memory of ddcrules, beside other readers. Prints a Markdown table. Linux and macOS.

The three files hold real DNB records; catalogue.py says how large inputs are made of them. Peers that are not
installed are left out: `pip install polars-marc21`, and `npm install pica-data` in the folder of --node.
"""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from catalogue import as_it_is, generate

HERE = Path(__file__).resolve().parent
CHECK = ("check", "--level", "info", "--format", "jsonl")
ONE_JOB = (*CHECK, "--jobs", "1")


class Input(NamedTuple):
    source: str
    """The argument that names its real records."""
    form: str
    size: float
    """In megabytes; with `only_groups`, in groups. 0 takes the file as it is."""
    new: float | None = None
    """The share of new groups, if not the file's own."""
    only_groups: bool = False


ISO, XML, DUMP = Input("iso", "marc", 100), Input("xml", "marcxml", 100), Input("pica", "normalized", 60)
WORK = (  # what it is called, its input, the command, and the peer
    ("`check`, ISO 2709", ISO, ONE_JOB, "pymarc"),
    ("`check`, ISO 2709, all cores", ISO, CHECK, "polars-marc21"),
    ("`check`, repeated ISO 2709", ISO._replace(new=0), ONE_JOB, "pymarc"),
    ("`check`, repeated ISO 2709, all cores", ISO._replace(new=0), CHECK, "polars-marc21"),
    ("`check`, MARCXML", XML, ONE_JOB, "pymarc"),
    ("`check`, MARCMaker", Input("iso", "mrk", 12), ONE_JOB, "pymarc"),
    ("`check`, MARC in JSON", Input("iso", "marcjson", 25), ONE_JOB, "pymarc"),
    ("`check`, normalized PICA+", DUMP, ONE_JOB, "pica-data"),
    ("`check`, plain PICA+", Input("pica", "plain", 15), ONE_JOB, None),
    ("`check`, PICA XML", Input("pica", "picaxml", 25), ONE_JOB, None),
    ("`check`, PICA JSON", Input("pica", "picajson", 15), ONE_JOB, None),
    ("`check`, only new groups", Input("pica", "normalized", 20_000, new=1, only_groups=True), ONE_JOB, None),
    ("`check`, the PICA+ file as it is", Input("pica", "", 0), ("check", "--jobs", "1"), None),
    ("`convert`, ISO 2709 to MARCXML", ISO._replace(size=20), ("convert", "--to", "marcxml"), None),
    ("`convert`, MARCXML to ISO 2709", XML._replace(size=25), ("convert", "--to", "marc"), None),
    ("`convert`, normalized to plain", DUMP._replace(size=15), ("convert", "--to", "plain"), None),
    ("`convert`, normalized to ISO 2709", DUMP._replace(size=15), ("convert", "--to", "marc"), None),
)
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


def measure(command, folder, clock):
    """None if another release cannot do the work. It runs elsewhere, so that `-m ddcrules` is not this checkout."""
    meter = [sys.executable, "-S", "-c", METER, *map(str, command)]
    done = subprocess.run(meter, capture_output=True, text=True, cwd=folder)
    *cost, status = done.stdout.split() or ["failed"]
    found_errors = status == "1" and "check" in command and "Traceback" not in done.stderr
    if (status == "0" or found_errors) and "unreadable" not in done.stderr:
        return Cost(float(cost[clock == "cpu"]), float(cost[2]))
    if folder == HERE.parent:
        sys.exit(f"{done.stderr}\n{command} ended with status {status}")
    return None


def race(arguments, path, peer, options):
    """The best run of ours, the peer's and each other release's. They take turns, so a busy spell hits all alike."""
    command = ["-m", "ddcrules", *arguments, path]
    runs = [([sys.executable, *command], HERE.parent), (peer, HERE.parent)]
    runs += [([python, *command], options.scratch) for python in options.against]
    clock = "wall" if arguments == CHECK else options.clock  # only wall time shows what more cores gain
    rounds = [[run[0] and measure(*run, clock) for run in runs] for _ in range(options.repeat)]
    return [min(costs) if all(costs) else None for costs in zip(*rounds, strict=True)]


def version(python):
    asked = "from importlib.metadata import version; print(version('ddcrules'))"
    done = subprocess.run([python, "-I", "-c", asked], capture_output=True, text=True)
    return done.stdout.strip() or sys.exit(f"{python} has no ddcrules installed")


def peer_command(name, form, path, options):
    if name == "pica-data" and shutil.which("node") and (options.node / "node_modules" / name).is_dir():
        return ["node", HERE / "peer.mjs", options.node, path]
    if name and find_spec(name.replace("-", "_")):
        return [sys.executable, HERE / "peers.py", name, form, path]
    if name:
        print(f"{name} is not installed", file=sys.stderr)
    return None


def show(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def table(options):
    head = ["Work", "Records", "Groups (distinct)", "Records a second", "Memory", "Peer", "Ours to the peer's"]
    head += [f"Ours to {version(python)}" for python in options.against]
    show(*head)
    print("|---" * len(head) + "|")
    at_hand = None
    for label, wanted, arguments, peer in (row for row in WORK if re.search(options.only, row[0])):
        source, (form, size, new, only_groups) = getattr(options, wanted.source), wanted[1:]
        path, new = options.scratch / "input" if size else source, options.new if new is None else new
        if wanted != at_hand:
            made = generate(source, path, form, size * options.scale, new, only_groups) if size else as_it_is(source)
            at_hand = wanted
        ours, *others = race(arguments, path, peer_command(peer, form, path, options), options)
        ratios = [f"{cost.seconds / ours.seconds:#.2g}".rstrip(".") + "×" if cost else "" for cost in others]
        counts = f"{made.records:,}", f"{made.groups:,} ({made.distinct:,})"
        speed = f"{float(f'{made.records / ours.seconds:.2g}'):,.0f}"
        show(label, *counts, speed, f"{ours.megabytes:.0f} MB", peer or "", *ratios)


def main():
    def resolved(name):
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("iso", type=resolved, help="MARC 21 in ISO 2709")
    parser.add_argument("xml", type=resolved, help="MARCXML")
    parser.add_argument("pica", type=resolved, help="PICA+")
    parser.add_argument("--only", default="", metavar="PATTERN", help="run the rows whose name matches this")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the size of each input (1)")
    parser.add_argument("--new", type=float, help="the share of new groups; 0 repeats the records (as in each file)")
    against = "the interpreter of an environment in which another release is installed; may be repeated"
    parser.add_argument("--against", type=os.path.abspath, action="append", default=[], metavar="PYTHON", help=against)
    parser.add_argument("--repeat", type=int, default=3, help="runs of each command; the best counts (3)")
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall", help="cpu is steadier on a busy machine")
    parser.add_argument("--node", type=resolved, default=".", help="the folder that holds node_modules (.)")
    options = parser.parse_args()
    info = Path("/proc/cpuinfo")
    names = [line for line in info.read_text().splitlines() if line.startswith("model name")] if info.exists() else []
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder) / "bytecode")
        options.scratch, path = Path(folder), Path(folder) / "input"
        path.write_text("5400 [DDC22ger]636.700943\n5401 636.7\n5403 -T2--43\n")
        race(ONE_JOB, path, None, options)  # writes the byte code
        start = race(ONE_JOB, path, None, options)[0]
        print(
            f"{names[0].partition(': ')[2] if names else platform.machine()}, {os.cpu_count()} cores, "
            f"{platform.system()}, Python {platform.python_version()}; {options.clock} time, best of {options.repeat}. "
            f"Checking one record takes {start.seconds:.2f} s.\n"
        )
        table(options)


if __name__ == "__main__":
    main()
