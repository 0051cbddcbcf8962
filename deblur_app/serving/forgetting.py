"""The server's memory: reused while visitors work, and given back when they leave."""

import asyncio
import contextlib
import ctypes
import gc
import importlib
import logging
import platform
import time
from collections.abc import Iterator

from starlette.requests import Request
from starlette.responses import Response

from ..visit import cache, internals, leaving, state
from .messages import PRIVATE, read_message

# Memory is handed back seldom, since that pauses everyone. Looking for who has left does not.
TIDY_SECONDS = 10
LOOK_SECONDS = 2
GLIBC = ctypes.CDLL("libc.so.6") if platform.libc_ver()[0] == "glibc" else None
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8


async def keep_tidy() -> None:
    """Hand free memory back, until cancelled."""
    # Reuse image-sized buffers: getting fresh ones takes longer than filling them.
    _set_allocator(M_MMAP_THRESHOLD, 32 * 2**20)
    _set_allocator(M_ARENA_MAX, 1)
    # The libraries' objects live for ever. Left in, they make each collection a visible pause.
    importlib.import_module("pandas")
    gc.freeze()
    while True:
        _set_allocator(M_TRIM_THRESHOLD, 256 * 2**20)
        await asyncio.sleep(TIDY_SECONDS)
        # `malloc_trim` cannot shrink a thread's arena. Only a `free` under a low threshold does.
        _set_allocator(M_TRIM_THRESHOLD, 2**20)
        with _going_on():
            gc.collect()
            if GLIBC:
                await asyncio.to_thread(GLIBC.malloc_trim, 0)


@contextlib.contextmanager
def _going_on() -> Iterator[None]:
    """Log a fault and go on, since the promise to forget must outlast it."""
    try:
        yield
    except Exception as error:
        # Only its kind is logged: its message could quote a visitor.
        logging.getLogger(__name__).error("Tidying met %s, and goes on.", type(error).__name__)


def _set_allocator(option: int, value: int) -> None:
    if GLIBC:
        GLIBC.mallopt(option, value)


async def keep_forgetting() -> None:
    """End the visits of those who have left, until cancelled."""
    while True:
        await asyncio.sleep(LOOK_SECONDS)
        with _going_on():
            forget_departed(internals.sessions(), time.monotonic())


def forget_departed(sessions: internals.Sessions, now: float) -> None:
    """Note who has no connection, and end the visits whose time is up."""
    away = []
    for visit in filter(None, [ref() for ref in state.visits.valuerefs()]):
        if not _is_connected(sessions, visit):
            away.append(visit)
        else:
            visit.away_since = None
    for visit in leaving.due(away, now):
        _end(sessions, visit)
    if not state.visits:
        cache.shared.clear()


def _is_connected(sessions: internals.Sessions, visit: state.Visit) -> bool:
    """A session that cannot be asked about counts as away."""
    with _going_on():
        return sessions.is_active_session(visit.session)
    return False


def _end(sessions: internals.Sessions, visit: state.Visit) -> None:
    """Streamlit closes a session only when another ends, and even then holds on to the last one."""
    with _going_on():
        sessions.close_session(visit.session)
    with _going_on():
        visit.forget()


async def endpoint(request: Request) -> Response:
    """Hear that a tab is being closed or reloaded, or that its visitor asks to be forgotten."""
    sent, sessions = await read_message(request), internals.sessions()
    visit, how = state.visits.get(str(sent.get("token"))), sent.get("how")
    if visit and how == "forget":
        _end(sessions, visit)
        # A tab that this one is a duplicate of is still in use, and has a button of its own.
        for earlier in filter(None, map(state.visits.get, visit.earlier)):
            if not _is_connected(sessions, earlier):
                _end(sessions, earlier)
    elif visit:
        seconds = leaving.RELOAD_SECONDS if how == "reload" else leaving.CLOSED_SECONDS
        leaving.end_within(visit, seconds, time.monotonic())
    return Response(status_code=204, headers=PRIVATE)
