"""Doing one job for each of many files, on every core, with the progress on standard error."""

import os
import signal
import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from fsm.core.phrase import Phrase
from tui.words.reader import Reader

_Job = TypeVar("_Job")
_Done = TypeVar("_Done")
_WORTH_PROCESSES = 6  # jobs
QUIET_S = 1.0  # a batch that is over by then shows no progress
_LOG_EVERY_S = 10.0  # where a line cannot be written over


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_every_core(work: Callable[[_Job], _Done], jobs: Sequence[_Job]) -> Generator[_Done, None, None]:
    """The results in the jobs' order. Whatever other processes cannot do is done in this one."""
    done = 0
    if len(jobs) >= _WORTH_PROCESSES and cores() > 1:
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor  # slow to import

        sys.stdout.flush()  # or each process would print what waits there
        with suppress(BrokenExecutor, OSError, NotImplementedError):
            deaf = (signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for this process to answer
            pool = ProcessPoolExecutor(min(cores(), len(jobs)), initializer=signal.signal, initargs=deaf)
            try:
                for result in pool.map(work, jobs):
                    yield result
                    done += 1
            finally:
                pool.shutdown(cancel_futures=True)
    yield from map(work, jobs[done:])


def with_progress(results: Iterator[_Done], total: int, say: Reader) -> Iterator[_Done]:
    """On a terminal it is one line, which is wiped before each result can be printed."""
    due_s, on_terminal = time.monotonic() + QUIET_S, sys.stderr.isatty()
    for done in range(total):
        words = say(Phrase("Graded {done} of {total}…", done=done, total=total)) if time.monotonic() >= due_s else ""
        if words:
            print(words, end="" if on_terminal else "\n", file=sys.stderr, flush=True)
            due_s = due_s if on_terminal else time.monotonic() + _LOG_EVERY_S
        result = next(results)
        if words and on_terminal:
            print("\r" + " " * len(words), end="\r", file=sys.stderr, flush=True)
        yield result
