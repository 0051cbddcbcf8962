"""The process that reads uploads. A decoder's crash or hang there costs one visitor one message."""

import threading
import time
from collections.abc import Callable
from typing import Any

from deblur_core import DeblurError
from deblur_core.arrays.memory import OutOfMemoryError

from .worker import Worker, WorkerEndedError

# Starting a process takes about a second, so a class that uploads together shares one. It ends
# after this long without work, and whatever is left of the files in its memory goes with it.
IDLE_SECONDS = 60.0
# The largest files take about a minute. Every other upload waits behind one that hangs.
MOST_SECONDS = 240.0
FAILED = (
    "Reading it crashed or never finished, so it is probably damaged, or too large for the "
    "server's memory. Save it again as JPEG or PNG, or scale it down."
)
# The exit status of a process that was killed outright, as the system does when memory runs out.
KILLED = -9


class Decoder:
    """Keeps a worker for as long as files keep coming and are read without trouble."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.worker: Worker | None = None
        self.retirement: threading.Timer | None = None

    def prepare(self) -> None:
        """Start the process while a file is being chosen, so that the file need not wait for it."""
        if self.lock.acquire(blocking=False):
            try:
                if self.worker is None:
                    self.worker, self.retirement = Worker(), _after(IDLE_SECONDS, self.close)
            finally:
                self.lock.release()

    def read(self, reader: Callable[[str, bytes], Any], name: str, data: bytes) -> Any:
        """Return `reader(name, data)`, which must be a function of an importable module."""
        with self.lock:
            if self.retirement:
                self.retirement.cancel()
            if self.worker and self.worker.process.poll() is not None:
                self._retire()
            worker = self.worker = self.worker or Worker()
            deadline = time.monotonic() + MOST_SECONDS
            limit = _after(MOST_SECONDS, worker.process.kill)
            try:
                result = worker.call(reader, (name, data))
            except BaseException as error:
                # A file that a decoder refused may still have damaged its memory.
                self._retire()
                if not isinstance(error, WorkerEndedError):
                    raise
                if error.status == KILLED and time.monotonic() < deadline:
                    raise OutOfMemoryError from None
                raise DeblurError(FAILED) from None
            finally:
                limit.cancel()
            self.retirement = _after(IDLE_SECONDS, self.close)
            return result

    def close(self) -> None:
        """End the worker, once it has finished any file that it is reading."""
        with self.lock:
            self._retire()

    def _retire(self) -> None:
        if self.worker:
            self.worker.close()
        self.worker = None


def _after(seconds: float, action: Callable[[], object]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer


shared = Decoder()
