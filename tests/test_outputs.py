"""Status 0 or 1 means that every output is whole."""

import os
import signal
import subprocess
import sys

import pytest

MANY = "\n".join(f"0100 {n}\n5400 [DDC22ger]920.043\n5401 920.0\n5403 -T2--43\n" for n in range(300))
COMMAND = [sys.executable, "-m", "ddcrules"]
posix = pytest.mark.skipif(os.name != "posix", reason="signals, limits and pipes as POSIX has them")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "many").write_text(MANY)


@posix
@pytest.mark.parametrize(
    "line",
    [
        "fix many -o out",
        "fix many --write-baseline out",
        "check many --write-baseline out",
        "check many --format csv -o out",
        "convert many --to marcxml -o out",
        "suggest 636.7 nonsense -o out",
    ],
)
def test_a_reader_who_leaves_ends_only_the_listing(cli, tmp_path, line):
    status, whole = cli(*line.split()).exit_code, (tmp_path / "out").read_bytes()
    (tmp_path / "out").unlink()
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writer, stderr=writer)
    os.close(writer)
    assert (done.returncode, (tmp_path / "out").read_bytes()) == (status, whole)


@posix
def test_a_named_output_whose_reader_leaves_is_a_failure():
    reader, writer = os.pipe()
    command = [*COMMAND, "convert", "many", "--to", "marcxml", "-o", f"/dev/fd/{writer}"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as process:
        os.close(writer)
        os.read(reader, 1)
        os.close(reader)
    assert process.returncode == 2


@posix
@pytest.mark.parametrize("name", ["out.xlsx", "out.csv"])
def test_a_limit_on_the_size_of_files_is_named(tmp_path, name):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))

    done = subprocess.run([*COMMAND, "check", "many", "-o", name], preexec_fn=limit, capture_output=True, text=True)
    assert (done.returncode, done.stderr.splitlines()[1:]) == (2, [f"ddcrules: {name}: File too large"])
    assert os.listdir(tmp_path) == ["many"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
@pytest.mark.parametrize("line", ["check many", "build 510"])
def test_a_full_disk_behind_standard_output_is_a_failure(line):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*COMMAND, *line.split()], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (2, "ddcrules: the disk is full")


@posix
def test_a_closed_terminal_leaves_no_part_of_a_file(tmp_path):
    command = [*COMMAND, "fix", "-", "-o", "out"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, preexec_fn=lambda: signal.signal(1, signal.SIG_DFL)) as run:
        while len(os.listdir(tmp_path)) < 2:
            assert run.poll() is None
        run.send_signal(signal.SIGHUP)
        assert (run.wait(), os.listdir(tmp_path)) == (129, ["many"])


def test_a_read_only_output_stays(cli, tmp_path):
    (out := tmp_path / "out").write_text("mine")
    out.chmod(0o444)
    result = cli("fix", "many", "-o", "out")
    assert (result.exit_code, out.read_text()) == (2, "mine") and "out: the file is read-only" in result.stderr
