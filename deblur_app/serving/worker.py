"""Running one long job in a process of its own, at the lowest priority.

In a thread it would compete with every visitor's slider for the cores and for the interpreter.
Data goes both ways through pipes, so nothing touches the disk.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import Any

from deblur_core import DeblurError
from deblur_core.running import Progress

from .. import PACKAGE


def in_background(function: Callable[..., Any], arguments: tuple, progress: Progress) -> Any:
    """Return `function(*arguments, progress)`. An exception from `progress` ends the process."""
    start = f"import sys; sys.path.insert(0, sys.argv[1]); from {__name__} import _serve; _serve()"
    with subprocess.Popen(
        [sys.executable, "-P", "-c", start, str(PACKAGE.parent)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
    ) as process:
        assert process.stdin and process.stdout
        try:
            pickle.dump((function, arguments), process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.close()
            while isinstance(message := pickle.load(process.stdout), float):
                progress(message)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise DeblurError(
                "The work stopped early, most likely for lack of memory. Try a smaller photo."
            ) from None
        finally:
            process.kill()
    if isinstance(message, DeblurError):
        raise message
    return message[0]


def _serve() -> None:
    def send(message: object) -> None:
        pickle.dump(message, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
        sys.stdout.buffer.flush()

    function, arguments = pickle.load(sys.stdin.buffer)
    if hasattr(os, "nice"):
        os.nice(19)
    try:
        send((function(*arguments, lambda fraction: send(float(fraction))),))
    except DeblurError as error:
        send(error)
