"""A process that does work for the server, so that its load or its crash is its own.

Data goes both ways through pipes, so nothing touches the disk.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from deblur_core import DeblurError
from deblur_core.arrays import memory
from deblur_core.arrays.running import Progress

from .. import PACKAGE

# A process closes its pipes a moment before its exit status is known.
ENDING_SECONDS = 5
# A process of the lowest priority is starving if it has had less than this share of a core since it
# began. That is looked at every so many seconds. Starting again then wastes little.
LEAST_SHARE, WATCH_SECONDS = 0.2, 3.0


class WorkerEndedError(Exception):
    """The process crashed or was stopped before it answered. `status` is its exit status."""

    def __init__(self, status: int | None) -> None:
        super().__init__(status)
        self.status = status


class Worker:
    """A process that calls one function at a time. An `idle` one has the lowest priority."""

    def __init__(self, idle: bool = False) -> None:
        start = f"import sys; sys.path.insert(0, sys.argv[1]); import {__name__} as worker"
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"{start}; worker._serve()", str(PACKAGE.parent)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) if idle else 0,
        )
        if idle:
            _lower_priority(self.process.pid)

    def call(
        self, function: Callable[..., Any], arguments: tuple, progress: Progress | None = None
    ) -> Any:
        """Return `function(*arguments)`, with a callback as a last argument if one is given.

        A refusal or a lack of memory is raised here as it was there.
        """
        requests, replies = self.process.stdin, self.process.stdout
        assert requests and replies
        try:
            # If the request does not fit in its memory, it says so and stops listening.
            with contextlib.suppress(BrokenPipeError):
                request = function, arguments, bool(progress)
                pickle.dump(request, requests, pickle.HIGHEST_PROTOCOL)
                requests.flush()
            while isinstance(message := pickle.load(replies), float) and progress:
                progress(message)
        except (EOFError, OSError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(ENDING_SECONDS)
            raise WorkerEndedError(self.process.returncode) from None
        if isinstance(message, DeblurError):
            raise message
        return message[0]

    def close(self) -> None:
        """End the process, whatever it is doing."""
        with contextlib.suppress(OSError), self.process:
            self.process.kill()
        self.process.wait()


def in_background(function: Callable[..., Any], arguments: tuple, progress: Progress) -> Any:
    """Return `function(*arguments, progress)`. An exception from `progress` ends the work.

    In a thread, a long job would compete with every slider for the cores and the interpreter. So it
    gets only what they leave idle. Where other programs leave nothing, it would never end, and a
    priority cannot be raised: there it starts again as their equal.
    """
    try:
        with contextlib.closing(Worker(idle=True)) as worker, _watched(worker) as starved:
            try:
                return worker.call(function, arguments, progress)
            except WorkerEndedError:
                if not starved.is_set():
                    raise
        with contextlib.closing(Worker()) as worker:
            return worker.call(function, arguments, progress)
    except WorkerEndedError:
        raise DeblurError(
            "The work stopped early, most likely for lack of memory. Try a smaller photo."
        ) from None


@contextlib.contextmanager
def _watched(worker: Worker) -> Iterator[threading.Event]:
    """Kill a worker if it starves meanwhile, and set the event that is given."""
    starved, over, start = threading.Event(), threading.Event(), time.monotonic()

    def watch() -> None:
        # Only Linux tells this way, and only its lowest priority gets next to nothing.
        with contextlib.suppress(OSError):
            while not over.wait(WATCH_SECONDS):
                if _seconds_used(worker.process.pid) < LEAST_SHARE * (time.monotonic() - start):
                    starved.set()
                    worker.process.kill()
                    return

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield starved
    finally:
        over.set()


def _seconds_used(pid: int) -> float:
    """Return the processor time that a process has had, as the user and in the system."""
    # The fields are counted from the end of the program's name, which can hold spaces.
    user, system = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def _lower_priority(pid: int) -> None:
    """Do it from outside and at once, so that it covers the imports and every later thread."""
    with contextlib.suppress(OSError):
        if sys.platform != "win32":
            os.setpriority(os.PRIO_PROCESS, pid, 19)
        if sys.platform == "linux":
            # A merely nice process finishes its time slice first, each time a server thread wakes.
            os.sched_setscheduler(pid, os.SCHED_IDLE, os.sched_param(0))


def _serve() -> None:
    # Whatever a library prints goes to the log, and not in among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # The server decides when this ends: it is killed, or it finds its input closed.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        import resource

        # A crash would otherwise write the photo to the disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    def send(message: object) -> None:
        pickle.dump(message, replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()

    def answer() -> None:
        function, arguments, reports = pickle.load(sys.stdin.buffer)
        send((function(*arguments, *[lambda fraction: send(float(fraction))] * reports),))

    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            try:
                with memory.worded():
                    answer()
            except MemoryError:
                send(memory.OutOfMemoryError())
                # The request may be only half read, so nothing more can be understood.
                return
            except DeblurError as error:
                send(DeblurError(str(error)))
