"""Work that goes on between a page's runs, so that it is ready by the time that it is asked for."""

import contextlib
import threading
import time
import weakref
from collections.abc import Callable
from typing import Any

from deblur_core import DeblurError
from deblur_core.arrays import memory

from ..visit.state import Step
from . import jobs
from .worker import in_background

Arguments = tuple | Callable[[], tuple]


class Task:
    """`function(*arguments, progress)` in a process of its own, after the exports before it.

    It is stopped as soon as nothing holds it, as when the settings change or the visitor leaves.
    Tasks that share a `line` go one after another. `arguments` that are slow to come by can be
    given as a function, which is called when the task's turn in that line has come.
    """

    def __init__(
        self,
        label: str,
        function: Callable[..., Any],
        arguments: Arguments,
        line: jobs.Queue | None = None,
    ) -> None:
        self._order = label, function, arguments, line
        self._start()

    def step(self) -> Step | None:
        """Return how far it has got, or None once it has ended."""
        return None if self._attempt.ended.is_set() else self._attempt.step

    def peek(self) -> Any:
        """Return its result if that is there, or else None."""
        return self._attempt.result

    def failure(self) -> str:
        """Return why it ended with no result."""
        return self._attempt.failure

    def result(self) -> Any:
        """Wait for its result. A failure is raised once, and the work starts again."""
        attempt = self._attempt
        attempt.ended.wait()
        if attempt.result is None:
            self._start()
            raise DeblurError(attempt.failure)
        return attempt.result

    def _start(self) -> None:
        # The thread holds only the attempt, or it would keep the task alive.
        self._attempt = _Attempt(self._order[0])
        weakref.finalize(self, self._attempt.unwanted.set)
        threading.Thread(target=self._attempt.run, args=self._order[1:], daemon=True).start()


class _UnwantedError(Exception):
    """Nobody is left to take the result."""


class _Attempt:
    def __init__(self, label: str) -> None:
        self.label, self.step = label, Step(f"{label}…", 0)
        self.unwanted, self.ended = threading.Event(), threading.Event()
        self.result: Any = None
        self.failure = "The work stopped early. Try again."

    def run(
        self, function: Callable[..., Any], arguments: Arguments, line: jobs.Queue | None
    ) -> None:
        def waiting(ahead: int) -> None:
            self._reach(Step(jobs.in_line(ahead), 0))

        def progress(fraction: float) -> None:
            left = jobs.time_left(time.monotonic() - start, fraction)
            self._reach(Step(f"{self.label}…{left}", fraction))

        try:
            own_turn = line.turn(waiting) if line else contextlib.nullcontext()
            with memory.worded(), own_turn:
                self._reach(Step(f"{self.label}…", 0))
                given = arguments() if callable(arguments) else arguments
                with jobs.EXPORTS.turn(waiting):
                    start = time.monotonic()
                    progress(0)
                    self.result = in_background(function, given, progress)
        except _UnwantedError:
            pass
        except DeblurError as error:
            self.failure = str(error)
        finally:
            self.ended.set()

    def _reach(self, step: Step) -> None:
        if self.unwanted.is_set():
            raise _UnwantedError
        self.step = step
