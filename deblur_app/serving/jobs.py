"""Slow work: its progress bar, its cancellation, and its place in a queue."""

import contextlib
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from typing import TypeVar

import streamlit as st

from deblur_core.arrays.running import CORES, Progress

from ..visit import state
from .precedence import give_way

Value = TypeVar("Value")

# Work is quick if it ends before its progress bar would show, in this many seconds.
QUICK = 0.3
# Lab work counts as heavy once it has run this long. Quick work never queues.
HEAVY_AFTER = 1.5


class TooSlowError(Exception):
    """Work outside a page's run has no progress bar, and took too long to do without one."""


class Queue:
    """First come, first served, with a few served at a time."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.tickets: list[object] = []
        self.moved = threading.Condition()

    @contextlib.contextmanager
    def turn(self, waiting: Callable[[int], object]) -> Iterator[None]:
        """Wait for a turn, calling `waiting` now and then with the number of jobs ahead."""
        ticket = object()
        with self.moved:
            self.tickets.append(ticket)
        try:
            while (ahead := self.tickets.index(ticket)) >= self.width:
                waiting(ahead)
                with self.moved:
                    self.moved.wait(0.2)
            yield
        finally:
            with self.moved:
                self.tickets.remove(ticket)
                self.moved.notify_all()


# Separate queues, so that a preview or an upload never waits for someone's whole export.
FILES, LAB, EXPORTS = Queue(1), Queue(max(1, CORES // 2)), Queue(1)

_run = threading.local()


def place_bar() -> None:
    """Reserve this run's place for the progress bar."""
    _run.bar = st.empty()


@contextlib.contextmanager
def working(label: str, queue: Queue | None = None) -> Iterator[Progress]:
    """Give a progress callback that also stops the work if the visitor has moved on."""
    if not state.is_in_a_run():
        yield _against_the_clock(queue)
        return
    bar, queued = _run.bar, queue is not None
    start, drawn = time.monotonic(), 0.0

    def waiting(ahead: int) -> None:
        bar.progress(0, in_line(ahead))

    def progress(fraction: float) -> None:
        nonlocal drawn, queued
        state.visit()
        now = time.monotonic()
        if not queued and now - start > HEAVY_AFTER:
            queued = True
            held.enter_context(LAB.turn(waiting))
        if now - drawn > 0.15:
            drawn = now
            fraction = min(max(float(fraction), 0.0), 1.0)
            bar.progress(fraction, f"{label}…{time_left(now - start, fraction)}")

    with contextlib.ExitStack() as held:
        held.callback(bar.empty)
        if queue:
            held.enter_context(queue.turn(waiting))
            start = time.monotonic()
        # Drawn at once, so that work with no steps to report has a bar too. CSS delays its showing.
        progress(0)
        yield progress


@contextlib.contextmanager
def watching() -> Iterator[Callable[[state.Step], None]]:
    """Give a callback that shows the progress of work in the background, and ends an old run."""

    def tell(step: state.Step) -> None:
        state.visit()
        _run.bar.progress(min(max(step.fraction, 0.0), 1.0), step.words)

    try:
        yield tell
    finally:
        _run.bar.empty()


def in_line(ahead: int) -> str:
    """Return the words for a job that waits behind some others."""
    return f"Waiting for the server: {ahead} job{'s' * (ahead > 1)} ahead of yours"


def time_left(elapsed: float, fraction: float) -> str:
    """Return the wait in words, once a long job has run for long enough to tell."""
    if elapsed < 3 or fraction < 0.02:
        return ""
    seconds = elapsed * (1 - fraction) / fraction
    if seconds < 53:
        return f" about {5 * round(seconds / 5)} seconds left" if seconds > 3 else " nearly done"
    minutes = round(seconds / 60)
    return f" about {minutes} minute{'s' * (minutes > 1)} left"


def _against_the_clock(queue: Queue | None) -> Progress:
    """Return a callback that gives up as soon as the work would need a bar or a queue."""
    deadline = time.monotonic() + (state.visit().rung_seconds or QUICK)

    def progress(fraction: float) -> None:
        give_way()
        if queue or (fraction < 1 and time.monotonic() > deadline):
            raise TooSlowError

    progress(0)
    return progress


def compute(
    slot: Hashable,
    key: Hashable,
    label: str,
    make: Callable[[Progress], Value],
    queue: Queue | None = None,
) -> Value:
    """Return the visitor's cached value, or make it with a progress bar."""

    def with_bar() -> Value:
        with working(label, queue) as progress:
            return make(progress)

    return state.remember(slot, key, with_bar)
