"""Output, progress and signals, as all the commands handle them."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from .files import printable

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def say(text: str) -> None:
    """If the reader has left, as `head` does, the work goes on: the exit status and the files are still wanted."""
    Progress.clear()
    try:
        print(printable(text), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Progress:
    """One line on standard error, which a terminal sees rewritten and a log gets every ten seconds."""
    latest = time.monotonic()
    showing = False

    @classmethod
    def update(cls, text: str) -> None:
        terminal = sys.stderr.isatty()
        if time.monotonic() - cls.latest > (0.3 if terminal else 10):
            print(f"\r{text}\033[K" if terminal else text, end="" if terminal else "\n", file=sys.stderr, flush=True)
            cls.latest, cls.showing = time.monotonic(), terminal

    @classmethod
    def clear(cls) -> None:
        if cls.showing:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
        cls.showing = False


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_signals(handler: Callable[[int], None]) -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: handler(received))


def end_by(number: int) -> None:
    sys.exit(128 + number)


@contextmanager
def signals_noted() -> Iterator[list[int]]:
    """Among threads a signal is only noted, since an exception at just any place could leave a lock held."""
    received: list[int] = []
    on_signals(received.append)
    try:
        yield received
    finally:
        on_signals(end_by)
        if received:
            end_by(received[0])


@contextmanager
def in_parallel(work: Callable[[Item], Outcome], items: Iterable[Item], jobs: int,
                stop: Callable[[], None] = lambda: None) -> Iterator[Iterator[Outcome]]:
    """Gives the outcomes in order. `stop` must make the work that is under way end soon, and is called on leaving."""
    pool, waiting = ThreadPoolExecutor(jobs), iter(items)

    def outcomes(signals: list[int]) -> Iterator[Outcome]:
        futures: list[Future[Outcome]] = []
        while futures := futures + [pool.submit(work, item) for item in islice(waiting, 8 * jobs - len(futures))]:
            # In short naps: Python sees a signal only in the main thread, and only when that is awake.
            while not signals and not futures[0].done():
                wait(futures[:1], timeout=0.1)
            if signals:
                end_by(signals[0])
            yield futures.pop(0).result()

    with signals_noted() as received:
        try:
            yield outcomes(received)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            stop()
            pool.shutdown()
