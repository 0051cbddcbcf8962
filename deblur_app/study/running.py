"""A study's work. It goes on between a page's runs, in short turns of the lab's queue."""

import contextlib
import threading
import time
import weakref
from collections.abc import Callable

from deblur_core import DeblurError
from deblur_core.arrays import memory
from deblur_core.arrays.running import Progress

from ..serving import jobs, precedence
from ..visit.state import Step

# After this long a study goes to the back of the queue, so that nobody waits for the whole of it.
TURN_SECONDS = 0.5
# A shorter wait is only studies taking turns, and is not worth telling of.
TOLD_WAIT_SECONDS = 2.0
# A study pauses for anyone's moving slider.
STUDIES = precedence.Rank(precedence.PICTURES, precedence.METRICS, precedence.RERUNS)


class Run:
    """`work(progress)` on a thread. It is stopped as soon as nothing holds it."""

    def __init__(self, work: Callable[[Progress], object]) -> None:
        # The thread holds only the turns, or it would keep the run alive.
        self._turns = _Turns()
        weakref.finalize(self, self._turns.unwanted.set)
        threading.Thread(target=self._turns.take, args=(work,), daemon=True).start()

    def stop(self) -> None:
        """End it at its next report of progress."""
        self._turns.unwanted.set()

    def step(self) -> Step | None:
        """Return how far it has got, or None once it has ended. The words are of any wait."""
        return None if self._turns.ended.is_set() else self._turns.step

    @property
    def seconds(self) -> float:
        """The time since it began."""
        return time.monotonic() - self._turns.start

    @property
    def failure(self) -> str:
        """Why it ended early, unless it was stopped."""
        return self._turns.failure


class _StoppedError(Exception):
    """The rest of the work is not wanted."""


class _Turns:
    def __init__(self) -> None:
        self.unwanted, self.ended = threading.Event(), threading.Event()
        self.step, self.failure = Step("", 0), ""
        self.start = self._since = time.monotonic()
        self._turn = contextlib.ExitStack()

    def take(self, work: Callable[[Progress], object]) -> None:
        failure = "The work stopped early. Try again."
        try:
            with memory.worded(), self._turn:
                self._queue()
                work(self._progress)
            failure = ""
        except _StoppedError:
            failure = ""
        except DeblurError as error:
            failure = str(error)
        finally:
            self.failure = failure
            self.ended.set()

    def _progress(self, fraction: float) -> None:
        self._check()
        self.step = Step("", min(max(fraction, self.step.fraction), 1.0))
        precedence.give_way()
        if time.monotonic() - self._since > TURN_SECONDS:
            self._queue()

    def _queue(self) -> None:
        self._turn.close()
        self._since = time.monotonic()
        self._turn.enter_context(jobs.LAB.turn(self._waiting))
        self._turn.enter_context(STUDIES.in_turn(self._check))
        self._since = time.monotonic()

    def _waiting(self, ahead: int) -> None:
        self._check()
        if time.monotonic() - self._since > TOLD_WAIT_SECONDS:
            self.step = Step(jobs.in_line(ahead), self.step.fraction)

    def _check(self) -> None:
        if self.unwanted.is_set():
            raise _StoppedError
