"""How long work runs: progress reports, and threads for independent pieces."""

import os
import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ContextDecorator
from functools import cached_property, partial
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from ..errors import DeblurError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

Progress = Callable[[float], object]
"""Called on the caller's thread with the fraction done. An exception from it cancels the work."""

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# The caller works too, and threads beyond one a core only fight for the interpreter's lock.
_helpers = ThreadPoolExecutor(max(CORES - 1, 1), "deblur")
# The thread of each piece of work that `in_threads` has under way.
_at_work: list[int] = []


def silent(fraction: float) -> None:
    """Ignore a progress report."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Return a callback for one stage of a job, which fills `start` to `end` of the whole."""
    return lambda fraction: progress(start + (end - start) * fraction)


def stages(progress: Progress, items: Collection[Item]) -> Iterator[tuple[Item, Progress]]:
    """Yield each item with a callback for its equal share of the job, reporting as each starts."""
    for index, item in enumerate(items):
        progress(index / len(items))
        yield item, stage(progress, index / len(items), (index + 1) / len(items))


def rising(progress: Progress) -> Progress:
    """Return a callback that never goes back, though a solver's own guess at its progress may."""
    if not callable(progress):
        raise DeblurError("Give progress as a function of the fraction done, such as print.")
    furthest = 0.0

    def report(fraction: float) -> None:
        nonlocal furthest
        furthest = min(max(furthest, fraction), 1.0)
        progress(furthest)

    return report


def in_threads(work: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
    """Do `work` on a few items at once, such as colour planes, and return outcomes in order.

    The caller does the first item, and any that no helper thread has started by then. So one
    caller's long job never queues another's short one, and calls may nest.
    """
    if len(items) < 2 or CORES == 1:
        return [work(item) for item in items]
    jobs = [partial(work, item) for item in items]

    def do(at: int) -> Outcome:
        _at_work.append(thread := threading.get_ident())
        try:
            return jobs[at]()
        finally:
            _at_work.remove(thread)

    others = [_helpers.submit(do, at) for at in range(1, len(jobs))]
    try:
        own = {0: do(0)}
        for index in range(len(others), 0, -1):
            if others[index - 1].cancel():
                own[index] = do(index)
        return [own[n] if n in own else others[n - 1].result() for n in range(len(items))]
    finally:
        for other in others:
            other.cancel()
        # A cancelled job stays queued until a helper is free, and must not hold its arrays so long.
        jobs.clear()


def has_spare_cores() -> bool:
    """Return whether `in_threads` leaves enough cores for this thread to spread its own work."""
    return 2 * len({*_at_work, threading.get_ident()}) <= CORES


def together(*jobs: Callable[[], Any]) -> list[Any]:
    """Run unlike jobs as `in_threads` does. The first runs on the caller's thread."""
    return in_threads(lambda job: job(), jobs)


class _OneBlasThread(ContextDecorator):
    """Holds BLAS to one thread while anyone is inside. Its idle ones spin, and starve ours.

    Some libraries have a limit for each thread, so each thread sets and restores its own. Others
    have one for the process, which must hold from the first to enter until the last to leave.
    threadpoolctl lets only one living thread change that, so threads that end at once do it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        # By thread, the limits that it has entered, the innermost last.
        self._limits: dict[int, list[Any]] = {}

    @cached_property
    def _pools(self) -> ThreadpoolController:
        return ThreadpoolController().select(user_api="blas")

    def __enter__(self) -> None:
        with self._lock:
            if not self._limits:
                self._shared = _on_a_passing_thread(partial(self._pools.limit, limits=1))
            own = self._pools.limit(limits=1).__enter__()
            self._limits.setdefault(threading.get_ident(), []).append(own)

    def __exit__(self, *_: object) -> None:
        with self._lock:
            own = self._limits[threading.get_ident()]
            own.pop().__exit__(None, None, None)
            if not own:
                del self._limits[threading.get_ident()]
            if not self._limits:
                _on_a_passing_thread(self._shared.restore_original_limits)


def _on_a_passing_thread(job: Callable[[], Outcome]) -> Outcome:
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(job).result()


one_blas_thread = _OneBlasThread()
