"""Large runs: the same result however the work is spread, and a clean end when it is cut short."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from io import BytesIO
from pathlib import Path

import pytest

import ddcrules
from ddcrules import batch
from ddcrules.corpus import example_scheme

GROUPS = [
    "5400 [DDC22ger]550.604341\n5401 550\n5403 -T1--06\n5403 -T2--4341",
    "5400 [DDC22ger]{n:03}",
    "5400 [DDC22ger]711.55094971\n5401 711.55\n5403 -T2--7{n}1",
    "5400 [DDC22ger]253.092\n5401 253.092",
    "4000 No number",
]
TEXT = "\n".join(
    (f"0100 p{n}\n" if n % 3 else "") + f"0200 0000:01-02-{n % 20:02}\n{GROUPS[n % 5].format(n=n)}\n"
    for n in range(200)
)
linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes in /proc")


@pytest.fixture
def titles(tmp_path):
    (path := tmp_path / "titles.pica3").write_text(TEXT)
    return path


@pytest.fixture
def small_tasks(monkeypatch):
    monkeypatch.setattr(batch, "ALONE", 0)
    monkeypatch.setattr(batch, "RECORDS", 7)


class Inline(Executor):
    """Runs each task at once, and keeps its arguments."""

    def __init__(self):
        self.calls = []

    def submit(self, function, *arguments):
        self.calls.append(arguments)
        (future := Future()).set_result(function(*arguments))
        return future


def audited(*files, **options):
    found = []
    summary = ddcrules.audit(
        *files, scheme=example_scheme(), on_finding=lambda _, finding: found.append(finding), **options
    )
    return found, repr(summary), summary.html()


def test_audit_finds_what_check_finds(titles, small_tasks):
    expected = ddcrules.check(ddcrules.read(titles), scheme=example_scheme())
    summary = ddcrules.audit(titles, scheme=example_scheme())
    assert audited(titles)[0] == expected
    assert summary.not_evaluated == expected.not_evaluated
    assert (summary.records, summary.groups, summary.unreadable) == (200, 160, 0)
    assert summary.findings["base-missing"] == 40
    assert summary.findings["double-missing"] == 10, "of 2003, 2008, 2013 and 2018, the rule binds only the last"


@pytest.mark.parametrize("form", ["text", "jsonl", "csv", "dvrf", "ppn", "html"])
def test_the_output_is_the_same_for_any_number_of_jobs(cli, titles, form, request):
    arguments = "check", titles, titles, "--format", form, "--level", "info"
    alone = cli(*arguments, "--jobs", 1)
    request.getfixturevalue("small_tasks")
    spread = cli(*arguments, "--jobs", 3)
    assert "#7" in alone.stdout
    assert (spread.stdout_bytes, spread.stderr, spread.exit_code) == (alone.stdout_bytes, alone.stderr, 1)


@pytest.mark.parametrize(
    "executor",
    [lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")), lambda: ThreadPoolExecutor(6)],
    ids=["spawn", "threads"],
)
def test_any_executor_gives_the_same_result(titles, executor, request):
    expected = audited(titles)
    request.getfixturevalue("small_tasks")
    with executor() as pool:
        assert audited(titles, executor=pool, jobs=1) == expected
        again = ddcrules.audit(titles, executor=pool)
        assert again.not_evaluated == ddcrules.audit(titles).not_evaluated, "the last run's scheme was kept"


def test_a_dask_cluster_gives_the_same_result(titles, small_tasks, tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "local_directory": str(tmp_path)}
    with distributed.Client(dashboard_address="127.0.0.1:0", **settings) as client:
        assert audited(titles, executor=client.get_executor(pure=False), jobs=2) == audited(titles)


def test_only_the_first_tasks_carry_the_scheme(titles, small_tasks):
    audited(titles, executor=(executor := Inline()), jobs=2)
    assert [plan is not None for _, plan, _ in executor.calls] == [True] * 4 + [False] * 25


def test_a_worker_that_comes_late_is_sent_the_scheme(titles, small_tasks):
    class EverNew(Inline):
        def submit(self, function, *arguments):
            with ThreadPoolExecutor(1) as thread:
                return thread.submit(function, *arguments)

    assert audited(titles, executor=EverNew(), jobs=1) == audited(titles)


def test_reading_stays_only_a_little_ahead(titles, small_tasks):
    executor, submitted = Inline(), []
    ddcrules.audit(titles, executor=executor, jobs=2, on_finding=lambda *_: submitted.append(len(executor.calls)))
    assert (submitted[0], submitted[-1]) == (5, 29)


def test_a_small_input_starts_no_process(titles, monkeypatch):
    monkeypatch.setattr(batch, "_pool", None)
    assert ddcrules.audit(titles, jobs=4).records == 200


def test_audit_refuses_what_it_cannot_do(titles):
    with pytest.raises(ddcrules.Error, match="gone: no such file"):
        ddcrules.audit(titles, titles.with_name("gone"))
    with pytest.raises(ddcrules.Error, match="at least 1"):
        ddcrules.audit(titles, jobs=0)
    with pytest.raises(TypeError, match="at least one file"):
        ddcrules.audit()


def test_a_lexicon_sharpens_the_check_in_every_process(cli, tmp_path, small_tasks):
    apart = "5400 [DDC22ger]621.3815\n5401 621.38\n5402 515\n\n"
    (lexicon := tmp_path / "lexicon").write_text(ddcrules.learn(ddcrules.parse(apart * 3)).dumps())
    (path := tmp_path / "titles").write_text("5400 [DDC22ger]621.3815\n5401 621.3815\n\n" * 50)
    assert not ddcrules.audit(path).findings
    assert ddcrules.audit(path, lexicon=lexicon, jobs=2).count("warning") == 50
    assert "50 warnings" in cli("check", path, "--lexicon", lexicon, "-j", 2).stderr
    assert cli("check", path, "--lexicon", lexicon, "-o", lexicon).exit_code == 2


def test_audit_takes_a_list_of_files_and_the_paths_of_a_scheme_and_a_lexicon(titles, tmp_path):
    (lexicon := tmp_path / "lexicon").write_text(ddcrules.learn(ddcrules.read(titles)).dumps())
    assert ddcrules.audit([titles, str(titles)], tmp_path.glob("*.pica3"), lexicon=lexicon).records == 600
    for wrong, cause in [([], "is empty"), (ddcrules.parse(TEXT), "not Record"), (b"5400 510", "not bytes")]:
        with pytest.raises(ddcrules.Error, match=cause):
            ddcrules.audit(wrong)
    with pytest.raises(ddcrules.Error, match=r"x\.xml: no such file"):
        ddcrules.audit(titles, scheme="x.xml")


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_findings_go_into_a_frame_in_one_line(library):
    # A column that is empty for the first hundreds of rows must not fix its type.
    source = BytesIO(("5401 510\n\n" * 300 + TEXT).encode())
    findings = ddcrules.check(ddcrules.read(source))
    more = {"infer_schema_length": None} if library == "polars" else {}
    frame = pytest.importorskip(library).DataFrame([finding.as_dict() for finding in findings], **more)
    assert list(frame["rule"]).count("base-missing") == 40
    assert list(frame["record"])[300] == "p1"


def alive(group):
    """The living processes of a process group."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, its_group = path.read_text().rpartition(") ")[2].split()[:3]
        except OSError:
            continue
        if int(its_group) == group and state != "Z":
            found.append(int(path.parent.name))
    return found


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def feed_two_blocks(process):
    process.stdin.write((b"003@ \x1f01\x1e021A \x1fa" + b"x" * 4000 + b"\x1e045F \x1fa510\x1e\n") * 600)
    process.stdin.flush()


@pytest.fixture
def running(tmp_path):
    """Starts a check with two workers, whose input does not end."""
    started = []

    def start(method="fork"):
        code = (
            f"import multiprocessing, signal; multiprocessing.set_start_method({method!r});"
            "signal.signal(signal.SIGINT, signal.default_int_handler);"
            "from ddcrules import batch, cli; batch.ALONE = 0; cli.main()"
        )
        command = [sys.executable, "-c", code, "check", "-", "--dialect", "dnb", "-j", "2", "-o", tmp_path / "out"]
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True)
        started.append(process)
        feed_two_blocks(process)
        eventually(lambda: len(alive(process.pid)) >= 3)
        return process

    yield start
    for process in started:
        if alive(process.pid):
            os.killpg(process.pid, signal.SIGKILL)


@linux
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_ctrl_c_leaves_no_file_no_process_and_no_traceback(running, tmp_path, method):
    process = running(method)
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=60)[1].decode().splitlines()[1:] == []
    assert process.returncode == 130
    assert not list(tmp_path.iterdir())
    eventually(lambda: not alive(process.pid))


@linux
def test_being_told_to_terminate_leaves_no_file(running, tmp_path):
    (process := running()).terminate()
    process.communicate(timeout=60)
    assert (process.returncode, list(tmp_path.iterdir())) == (143, [])


@linux
def test_a_worker_that_dies_fails_the_run(running, tmp_path):
    process = running()
    os.kill(next(pid for pid in alive(process.pid) if pid != process.pid), signal.SIGKILL)
    eventually(lambda: alive(process.pid) in ([], [process.pid]))
    assert "a worker process died" in process.communicate(timeout=60)[1].decode()
    assert process.returncode == 2
    assert not list(tmp_path.iterdir())


@linux
def test_workers_that_die_while_a_block_is_on_its_way_fail_the_run(running):
    process = running()
    workers = set(alive(process.pid)) - {process.pid}
    for pid in workers:
        os.kill(pid, signal.SIGSTOP)
    feed_two_blocks(process)
    for pid in workers:
        os.kill(pid, signal.SIGKILL)
    assert "a worker process died" in process.communicate(timeout=60)[1].decode()
    assert process.returncode == 2


@linux
def test_workers_do_not_outlive_a_killed_run(running):
    process = running()
    process.kill()
    process.communicate(timeout=60)
    eventually(lambda: not alive(process.pid))


def test_a_closed_pipe_ends_quietly(tmp_path):
    (path := tmp_path / "many").write_text("5400 510\n\n" * 5000)
    code = "from ddcrules import batch, cli; batch.ALONE = 0; cli.main()"
    command = [sys.executable, "-c", code, "check", path, "-j", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"record #1 " in process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read().decode().splitlines()[1:] == []
    assert process.returncode == 0
