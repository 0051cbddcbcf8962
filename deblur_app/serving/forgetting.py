"""The server's memory: reused while visitors work, and given back when they leave."""

import asyncio
import contextlib
import ctypes
import gc
import importlib
import logging
import platform
from collections.abc import Iterator

from ..visit import cache, internals, state

TIDY_SECONDS = 10
# A visitor whose connection drops finds their work as it was for this long.
RECONNECT_SECONDS = 90
GLIBC = ctypes.CDLL("libc.so.6") if platform.libc_ver()[0] == "glibc" else None
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8


async def keep_tidy() -> None:
    """Forget departed visitors and hand free memory back, until cancelled."""
    # Reuse image-sized buffers: getting fresh ones takes longer than filling them.
    _set_allocator(M_MMAP_THRESHOLD, 32 * 2**20)
    _set_allocator(M_ARENA_MAX, 1)
    # The libraries' objects live for ever. Left in, they make each collection a visible pause.
    importlib.import_module("pandas")
    gc.freeze()
    away: dict[str, int] = {}
    while True:
        _set_allocator(M_TRIM_THRESHOLD, 256 * 2**20)
        await asyncio.sleep(TIDY_SECONDS)
        # `malloc_trim` cannot shrink a thread's arena. Only a `free` under a low threshold does.
        _set_allocator(M_TRIM_THRESHOLD, 2**20)
        with _going_on():
            away = forget_departed(internals.sessions(), away)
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


def forget_departed(sessions: internals.Sessions, away: dict[str, int]) -> dict[str, int]:
    """Take and return the seconds that each session has been away, and close those long gone.

    Streamlit closes a session only when another ends, and even then holds on to the last one.
    """
    still_away = {}
    for visit in filter(None, [ref() for ref in state.visits.valuerefs()]):
        # A session that cannot be asked about counts as away.
        with _going_on():
            if sessions.is_active_session(visit.session):
                continue
        still_away[visit.session] = away.get(visit.session, 0) + TIDY_SECONDS
        if still_away[visit.session] > RECONNECT_SECONDS:
            with _going_on():
                sessions.close_session(visit.session)
            with _going_on():
                visit.forget()
    if not state.visits:
        cache.shared.clear()
    return still_away
