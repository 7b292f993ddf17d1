"""The folder `fast` changes nothing but the speed."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from formats.samples import FILES, MARC, PICA3, REAL_MARC, REAL_PICA, iso, outcome, without_short_cuts
from formats.test_damage import mutated, withstands

import ddcrules
from ddcrules.formats import parse
from ddcrules.formats.blocks import syntax_of
from ddcrules.formats.syntax import Shortcuts

# The short cuts of MARC take only records that have a leader and 008, as real ones do.
WHOLE = [each if "008" in each else each.replace("\n", "\n008 190208s2019\n", 1) for each in MARC]
SAMPLES = {name: FILES[name] for name in ("normalized", "binary", "plain", "marcxml")}
SAMPLES["marc"] = b"".join(map(iso, WHOLE))
TRICKY = [
    "&amp;", "&#152;", "&#x98;", "&#1;", "&#xD800;", "&x;", ">", "]]>", "<!--", "$", "$$", "$a", "045F", "003@", "SET:",
    'x tag="082">', "\n  ", *"\r\n\x01\x1b\x1d\x1e\x1f\x85\u2028 \ufffe\uff21ä\"'",
]  # fmt: skip


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_take_the_short_cuts(name):
    fast = syntax_of(name).fast
    first, unclassified, _ = (record.source.data for record in parse(SAMPLES[name]))
    assert fast.scan(first, "", []) and not fast.skip(first)
    assert name == "marcxml" or (fast.skip(unclassified) and fast.marked(first, ""))
    with without_short_cuts():
        assert syntax_of(name).fast == Shortcuts()


@pytest.mark.parametrize("name", SAMPLES)
def test_tricky_values(name):
    for old in (b"None", b"111", b"nam", b"4341", b"510"):
        for new in (each.encode() for each in TRICKY if old in SAMPLES[name]):
            withstands(SAMPLES[name].replace(old, new.ljust(len(old), b"x")), targets=["normalized", "marcxml"])


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_records(name):
    chance = random.Random(f"fast {name}")
    for _ in range(200):
        withstands(mutated(SAMPLES[name], chance), targets=["plain", "marc"])


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("letters", ["utf-8", "cp1252"])
def test_a_stray_byte_among_other_letters(name, letters):
    data = SAMPLES[name].replace("ü".encode(), "ü".encode(letters).ljust(2))
    withstands(data.replace(b"604341", b"60\xc3341"), targets=["plain", "marcxml"])


def test_an_end_mark_that_has_moved():
    data = SAMPLES["marc"]
    for at in [at for at, byte in enumerate(data) if byte == 0x1E]:
        withstands(data[: at - 1] + b"\x1e" + data[at - 1 : at] + data[at + 1 :], targets=["marcxml"])


@pytest.mark.parametrize("name", REAL_PICA + REAL_MARC)
def test_real_records(shared, name):
    data, targets = (shared / "real" / name).read_bytes(), ["marcxml" if name in REAL_MARC else "plain"]
    fast = outcome(data, targets)
    with without_short_cuts():
        assert outcome(data, targets) == fast


def test_the_folder_can_be_deleted(tmp_path):
    package = Path(ddcrules.__file__).parent
    shutil.copytree(package, tmp_path / "ddcrules", ignore=shutil.ignore_patterns("fast", "__pycache__"))
    for name, data in SAMPLES.items():
        (tmp_path / name).write_bytes(data)
    script = "import sys, ddcrules as d; print(d.__file__, *[next(d.read(f)) for f in sys.argv[1:]], sep='\\n\\n')"
    done = subprocess.run([sys.executable, "-c", script, *SAMPLES], cwd=tmp_path, capture_output=True, check=True)
    home, *records = done.stdout.decode().strip().split("\n\n")
    assert (Path(home).parents[1], records) == (tmp_path, [PICA3.split("\n\n")[0]] * len(SAMPLES))
