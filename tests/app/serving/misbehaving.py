"""Readers and jobs that do what a faulty library does. A worker process imports them."""

import os
import threading
import time

from deblur_core import DeblurError


def read(name, data):
    if name == "abort":
        os.abort()
    if name == "killed":
        os.kill(os.getpid(), 9)
    if name == "hang":
        threading.Event().wait()
    if name == "refuse":
        raise DeblurError("It is not a picture.")
    if name == "exhaust":
        raise MemoryError
    os.write(1, b"a library's chatter\n")
    return os.getpid(), data


def count(steps, progress):
    for step in range(steps):
        progress(step / steps)
    return steps


def abort(_progress):
    os.abort()


def starve(_progress):
    """Get no processor time at the lowest priority, as on a machine that others keep busy."""
    time.sleep(0.5)
    if os.sched_getscheduler(0) == os.SCHED_IDLE:
        threading.Event().wait()
    return "done"
