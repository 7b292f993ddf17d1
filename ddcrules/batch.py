"""Check files of any size, block by block, in this process or on an executor. Results come in the input's order."""

import gc
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from .formats.blocks import Block, split
from .formats.decoding import decode, is_unreadable
from .formats.files import Source
from .record import Dialect
from .registry import Level
from .reports.lines import FORMATS, Style
from .reports.summary import Summary
from .rules import RULES, Checker, Finding
from .scheme import Scheme
from .text import Error, _

if TYPE_CHECKING:
    from concurrent.futures import Executor

BLOCK = 1 << 20
"""The bytes of input in one task."""
RECORDS = 1000
"""The most records in one task, so that a task is short even if every record is a hard one."""
ALONE = 0.2
"""Seconds of work before other processes are started. A small input is done by then."""
MOST_JOBS = 8
"""By default. One process reads for all, and it cannot feed more."""


class Plan(NamedTuple):
    """What is to be done with each block."""

    scheme: Scheme | None
    rules: tuple[str, ...]
    format: str | None = None
    """One of `lines.FORMATS`, `objects` for the findings themselves, or None for the summary alone."""
    style: Style = Style()


class Result(NamedTuple):
    file: str
    summary: Summary
    written: bytes
    findings: list[Finding]


def chosen(level: Level, select: Iterable[str], ignore: Iterable[str]) -> tuple[str, ...]:
    return tuple(rule.name for rule in Checker(level=level, select=select, ignore=ignore).rules)


def _worker(plan: Plan) -> Callable[[Block], Result]:
    checker = Checker(scheme=plan.scheme, level="info", ignore=RULES.keys() - plan.rules)
    form = FORMATS.get(plan.format or "")

    def work(block: Block) -> Result:
        file, summary, entries, kept = block.input.name, Summary(), [], []
        summary.records = summary._files[file] = len(block.pieces)
        for record in decode(block, classified_only=True):
            findings = checker.check(record)
            summary._note(file, record, findings)
            if record.problems:
                summary.unreadable += is_unreadable(record)
            if findings and form:
                entries += form.entries(file, findings, plan.style)
            elif plan.format == "objects":
                kept += findings
        summary.not_evaluated = checker.take_not_evaluated()
        return Result(file, summary, form.between.join(entries).encode() if form else b"", kept)

    return work


_known = threading.local()


def _task(run: bytes, plan: bytes | None, block: Block) -> Result | None:
    """Runs on the executor. A worker keeps the plan of its last run, and answers None if it needs to be sent it."""
    if getattr(_known, "run", None) != run:
        if plan is None:
            return None
        import pickle

        _known.work, _known.run = _worker(pickle.loads(plan)), run
    result: Result = _known.work(block)
    return result


def _spread(plan: Plan, blocks: Iterator[Block], executor: "Executor", jobs: int) -> Iterator[Result]:
    """Keeps two blocks for each worker under way, and no more. A scheme is large, so only the first carry the plan."""
    import pickle
    from concurrent.futures import BrokenExecutor, Future

    run, packed, ahead = os.urandom(16), pickle.dumps(plan), 2 * jobs
    pending: deque[tuple[Block, Future[Result | None]]] = deque()

    def oldest() -> Result:
        block, future = pending.popleft()
        while (result := future.result()) is None:
            future = executor.submit(_task, run, packed, block)
        return result

    try:
        for number, block in enumerate(blocks):
            sent = packed if number < ahead or plan.scheme is None else None
            pending.append((block, executor.submit(_task, run, sent, block)))
            if len(pending) > ahead:
                yield oldest()
        while pending:
            yield oldest()
    except BrokenExecutor as cause:
        raise Error(_("a worker process died, perhaps for lack of memory; the check is incomplete")) from cause
    finally:
        for __, future in pending:
            future.cancel()


def tune_process() -> None:
    """For a process that does nothing but check. Each line saves about a tenth of the time."""
    bytes(16 * BLOCK)  # once glibc has freed this much, it reuses the memory of blocks instead of mapping it anew
    gc.set_threshold(20_000)  # the caches hold many objects and hardly a cycle


def _start_worker() -> None:
    """Ctrl-C is for the parent to handle. Should the parent be killed, the worker goes too."""
    import multiprocessing
    import signal

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=follow, daemon=True).start()
    tune_process()


@contextmanager
def _pool(jobs: int) -> Iterator["Executor"]:
    """Ctrl-C is held back while the workers start, as they cannot yet ignore it."""
    import signal
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(jobs, initializer=_start_worker) as pool:
        if sys.platform != "win32":
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            try:
                for __ in range(jobs):
                    pool.submit(int)
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield pool


def _tasks(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        parts = -(-len(block.pieces) // RECORDS) or 1
        size = -(-len(block.pieces) // parts)
        for start in (part * size for part in range(parts)):
            yield block._replace(position=block.position + start, pieces=block.pieces[start : start + size])


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def results(
    plan: Plan, blocks: Iterable[Block], jobs: int | None, executor: "Executor | None" = None
) -> Generator[Result]:
    """The result of each block. Close this if you stop early, so that the workers stop too."""
    if jobs is not None and jobs < 1:
        raise Error(_("jobs must be at least 1, not {jobs}", jobs=jobs))
    tasks = _tasks(blocks)
    if executor:
        yield from _spread(plan, tasks, executor, jobs or MOST_JOBS)
        return
    jobs = jobs or min(_cores(), MOST_JOBS)
    work, deadline = _worker(plan), time.process_time() + ALONE
    for block in tasks:
        if jobs > 1 and time.process_time() >= deadline:
            with _pool(jobs) as pool:
                yield from _spread(plan, chain([block], tasks), pool, jobs)
            return
        yield work(block)


def audit(
    *files: Source,
    scheme: Scheme | None = None,
    level: Level = "warning",
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    jobs: int | None = None,
    executor: "Executor | None" = None,
    on_finding: Callable[[str, Finding], object] | None = None,
    format: str | None = None,
    encoding: str | None = None,
    dialect: Dialect | None = None,
) -> Summary:
    """Check files of any size in flat memory, and sum up what was found.

    Files, `format`, `encoding` and `dialect` are as for `read`; `scheme`, `level`, `select` and `ignore` as for
    `check`. The work is done in this process, or in `jobs` processes, or on any `concurrent.futures.Executor`, of which
    `jobs` then says how many workers it has. `on_finding(file, finding)` is called here, in the order of the input.
    """
    if not files:
        raise TypeError("audit takes at least one file")
    plan = Plan(scheme, chosen(level, select, ignore), "objects" if on_finding else None)
    blocks = (
        block for file in files for block in split(file, format=format, encoding=encoding, dialect=dialect, size=BLOCK)
    )
    summary = Summary(plan.rules)
    with closing(results(plan, blocks, 1 if jobs is None and not executor else jobs, executor)) as run:
        for result in run:
            summary._add(result.summary)
            if on_finding:
                for finding in result.findings:
                    on_finding(result.file, finding)
    return summary
