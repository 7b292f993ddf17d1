"""Check files of any size, block by block, in this process or on an executor. Results come in the input's order."""

import atexit
import gc
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from .advice.lexicon import Lexicon, read_lexicon
from .checking import Checker, Finding
from .dewey.house import House
from .formats.blocks import Block, split
from .formats.decoding import decode, is_unreadable
from .formats.files import Source
from .record import Dialect
from .registry import LEVELS, Level
from .reports import baseline, worklist
from .reports.lines import FORMATS, Style
from .reports.summary import Summary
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
SMALL_PLAN = 2048
"""Bytes. A plan without a scheme, a lexicon or a baseline is smaller, and goes with every task."""
MOST_JOBS = 8
"""By default. One process reads for all, and it cannot feed more."""


class Plan(NamedTuple):
    """What is to be done with each block."""

    scheme: Scheme | None
    lexicon: Lexicon | None
    house: House | None
    rules: tuple[str, ...]
    quiet: tuple[str, ...]
    """Rules whose questions are counted, but not listed."""
    level: Level
    """A finding may be less grave than its rule."""
    format: str | None = None
    """One of `lines.FORMATS`, `xlsx`, `objects` for the findings themselves, or None for the summary alone."""
    style: Style = Style()
    known: frozenset[str] = frozenset()
    """The keys of the findings that a baseline hides."""
    remember: bool = False
    """A new baseline is being written."""


class Result(NamedTuple):
    file: str
    summary: Summary
    written: bytes
    findings: list[Finding]
    rows: list[list[str]]
    """Of the work list."""
    remembered: bytes
    """Lines of the new baseline."""


def chosen(
    level: Level, select: Iterable[str], ignore: Iterable[str], house: House | None
) -> tuple[tuple[str, ...], tuple[str, ...], Level]:
    """The rules to list, and those to run quietly: a run with no warning is not clean while groups raise questions."""
    select, ignore = ([names] if isinstance(names, str) else list(names) for names in (select, ignore))
    listed = tuple(rule.name for rule in Checker(level=level, select=select, ignore=ignore, house=house).rules)
    every = Checker(level="info", ignore=ignore, house=house).rules if level == "warning" and not select else []
    quiet = tuple(rule.name for rule in every if rule.question and rule.name not in listed)
    return listed, quiet, "info" if select else level


def _worker(plan: Plan) -> Callable[[Block], Result]:
    names, levels = plan.rules + plan.quiet, LEVELS[: LEVELS.index(plan.level) + 1]
    every = Checker(level="info", house=plan.house).rules
    idle = [rule.name for rule in every if rule.name not in names]
    checker = Checker(
        scheme=plan.scheme, lexicon=plan.lexicon, house=plan.house, level="info", ignore=idle, quiet=plan.quiet
    )
    form = FORMATS.get(plan.format or "")

    def work(block: Block) -> Result:
        file, summary, entries, kept, rows, remembered = block.input.name, Summary(), [], [], [], []
        summary.records = summary._files[file] = len(block.pieces)
        for record in decode(block, classified_only=True):
            findings, unlisted = checker.check(record), []
            if findings:
                unlisted = [each for each in findings if each.rule in plan.quiet]
                unlisted = [each for each in unlisted if not plan.known or baseline.key(record, each) not in plan.known]
                findings = [each for each in findings if each.rule not in plan.quiet and each.level in levels]
            if findings and (plan.known or plan.remember) and not is_unreadable(record):
                keys = {each: baseline.key(record, each) for each in findings}
                remembered += [baseline.line(each, key) for each, key in keys.items() if plan.remember]
                summary._known += sum(keys[each] in plan.known for each in findings)
                findings = [each for each in findings if keys[each] not in plan.known]
            summary._note(file, record, findings, unlisted)
            if record.problems:
                summary.unreadable += is_unreadable(record)
            if findings and form:
                entries += form.entries(file, record, findings, plan.style)
            elif findings and plan.format == "xlsx":
                rows += worklist.rows(file, record, findings, plan.style.lang)
            elif plan.format == "objects":
                kept += findings
        summary._grounds = checker.take_grounds()
        undecided = checker.take_not_evaluated().items()
        summary.not_evaluated.update({pair: count for pair, count in undecided if pair[0] not in plan.quiet})
        written = form.between.join(entries).encode() if form else b""
        return Result(file, summary, written, kept, rows, "".join(remembered).encode())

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
    """Keeps two blocks for each worker under way, and no more. A plan can be large, so only the first carry it."""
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
            sent = packed if number < ahead or len(packed) < SMALL_PLAN else None
            pending.append((block, executor.submit(_task, run, sent, block)))
            if len(pending) > ahead:
                yield oldest()
        while pending:
            yield oldest()
    except BrokenExecutor as cause:
        pending.clear()  # the executor fails these itself, and Python 3.11 trips over one that was cancelled
        raise Error(_("a worker process died, perhaps for lack of memory; the check is incomplete")) from cause
    finally:
        for __, future in pending:
            future.cancel()


def tune_process() -> None:
    """For a process that does nothing but check. The first line saves a tenth on ISO 2709, the others on new groups."""
    bytes(16 * BLOCK)  # once glibc has freed this much, it reuses the memory of blocks instead of mapping it anew
    gc.set_threshold(20_000)  # the caches hold many objects and hardly a cycle
    atexit.register(gc.freeze)  # nor need they be searched for one at the end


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
        if sys.version_info < (3, 11, 5):  # these wait for ever to send a block to dead workers (CPython gh-94777)
            vars(pool)["_call_queue"].cancel_join_thread()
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


def _sources(files: Iterable[Any]) -> list[Source]:
    sources = []
    for each in files:
        if isinstance(each, str | os.PathLike) or hasattr(each, "read"):
            sources.append(each)
        elif isinstance(each, Iterable) and not isinstance(each, bytes):
            sources += _sources(each)
        else:
            kind = type(each).__name__
            raise Error(_("audit takes paths or open files, not {kind}; check takes records", kind=kind))
    return sources


def audit(
    *files: Source | Iterable[Source],
    scheme: Scheme | str | os.PathLike[str] | None = None,
    lexicon: Lexicon | str | os.PathLike[str] | None = None,
    level: Level = "warning",
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    jobs: int | None = None,
    executor: "Executor | None" = None,
    on_finding: Callable[[str, Finding], object] | None = None,
    format: str | None = None,
    encoding: str | None = None,
    dialect: Dialect | None = None,
    house: House | None = None,
) -> Summary:
    """Check files of any size in flat memory, and sum up what was found.

    Files, `format`, `encoding` and `dialect` are as for `read`; `scheme`, `lexicon`, `house`, `level`, `select` and
    `ignore` as for `check`. Files may come in a list, and a scheme or a lexicon as the path of its file.

    The work is done in this process, or in `jobs` processes, or on any `concurrent.futures.Executor`, of which
    `jobs` then says how many workers it has. `on_finding(file, finding)` is called here, in the order of the input.
    """
    if not files:
        raise TypeError("audit takes at least one file")
    if not (sources := _sources(files)):
        raise Error(_("the list of files is empty"))
    if isinstance(scheme, str | os.PathLike):
        from .formats.webdewey import read_scheme

        scheme = read_scheme(scheme)
    if isinstance(lexicon, str | os.PathLike):
        lexicon = read_lexicon(lexicon)
    plan = Plan(scheme, lexicon, house, *chosen(level, select, ignore, house), "objects" if on_finding else None)
    summary = Summary(plan.rules, plan.quiet, house)
    cut = partial(split, format=format, encoding=encoding, dialect=dialect, size=BLOCK, on_unread=summary.unread.append)
    blocks = chain.from_iterable(map(cut, sources))
    with closing(results(plan, blocks, 1 if jobs is None and not executor else jobs, executor)) as run:
        for result in run:
            summary._add(result.summary)
            if on_finding:
                for finding in result.findings:
                    on_finding(result.file, finding)
    return summary
