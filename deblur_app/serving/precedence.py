"""Who goes first when a class moves its sliders at once.

A move costs the server three things: the new picture, the slow metrics, and a rerun in which the
rest of the page catches up. Only the first is waited for, and it is a sixth of the work. So
pictures never wait, metrics wait for pictures, and reruns go one at a time and pause for both.
Ladders, which nobody has to wait for, come last.
"""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar

# Seconds that a job pauses for in all, so that sliders which never rest cannot starve it.
MOST_PAUSE = 0.2
# A turn lapses after this many seconds, so that one slow page holds nobody up.
LONGEST_TURN = 1.0
# How often a waiting job checks that it is still wanted, in seconds.
CHECK_EVERY = 0.1


class Rank:
    """Jobs of one urgency. Those of a lower rank pause while any of these is under way."""

    def __init__(self, *above: "Rank") -> None:
        self.above = above
        self.running = 0
        self.line: list[object] = []
        self.turn_began = 0.0

    def is_outranked(self) -> bool:
        """Return whether anything more urgent is under way."""
        return any(rank.running for rank in self.above)

    @contextlib.contextmanager
    def at_once(self) -> Iterator[None]:
        """Run a job with no wait."""
        with _changed:
            self.running += 1
        try:
            yield
        finally:
            with _changed:
                self.running -= 1
                _changed.notify_all()

    @contextlib.contextmanager
    def in_turn(self, check: Callable[[], object] = lambda: None) -> Iterator[None]:
        """Run a job after those before it. An exception from `check` gives up its place."""
        ticket = object()
        with _changed:
            if not self.line:
                self.turn_began = time.monotonic()
            self.line.append(ticket)
        before = _giving_way.set(_Allowance(self))
        try:
            while not self._wait_for(ticket):
                check()
            with self.at_once():
                give_way()
                yield
        finally:
            _giving_way.reset(before)
            self._leave(ticket)

    def _wait_for(self, ticket: object) -> bool:
        with _changed:
            if _changed.wait_for(lambda: ticket not in self.line[1:], CHECK_EVERY):
                return True
            if time.monotonic() > self.turn_began + LONGEST_TURN:
                self._leave(self.line[0])
            return False

    def _leave(self, ticket: object) -> None:
        with _changed:
            if self.line[:1] == [ticket]:
                self.turn_began = time.monotonic()
            if ticket in self.line:
                self.line.remove(ticket)
            _changed.notify_all()


class _Allowance:
    """How much longer a job will pause for the ranks above its own."""

    def __init__(self, rank: Rank) -> None:
        self.rank, self.seconds = rank, MOST_PAUSE


_changed = threading.Condition()
_giving_way: ContextVar[_Allowance | None] = ContextVar("giving way", default=None)

PICTURES = Rank()
METRICS = Rank(PICTURES)
RERUNS = Rank(PICTURES, METRICS)
LADDERS = Rank(PICTURES, METRICS, RERUNS)


def give_way() -> None:
    """Pause if this thread's job runs `in_turn` and something more urgent is under way."""
    job = _giving_way.get()
    if job and job.seconds > 0 and job.rank.is_outranked():
        start = time.monotonic()
        with _changed:
            _changed.wait_for(lambda: not job.rank.is_outranked(), job.seconds)
        job.seconds -= time.monotonic() - start
