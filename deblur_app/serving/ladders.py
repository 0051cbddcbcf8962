"""Drafts along a slider, sent ahead so that dragging it needs no round trip.

Each rung is an ordinary frame, made on a copy of the visit with one setting changed. The browser
blends neighbouring rungs while the thumb moves, and asks for the true frame when it rests.
"""

import asyncio
import contextlib
import struct
from collections.abc import AsyncIterator, Iterator
from dataclasses import replace

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse

from deblur_core import DeblurError

from ..visit import state
from ..visit.settings import FIELDS
from . import jobs, precedence
from .messages import PRIVATE, read_message

MOST_RUNGS = 32
# While nobody else wants a ladder, a slow method's rung may take this many seconds.
LONGEST_RUNG = 2.5

_turn = asyncio.Lock()
_wanted: set[Iterator[bytes]] = set()


async def endpoint(request: Request) -> Response:
    """Answer with a frame for each value in turn, each after its length, or with nothing."""
    sent = await read_message(request)
    with contextlib.suppress(ValueError, KeyError, TypeError):
        visit, name = state.visits[sent["token"]], sent["name"]
        values = [FIELDS[name].parse(str(value)) for value in sent["values"][:MOST_RUNGS]]
        # The second header asks a proxy to pass each rung on as it comes.
        headers = PRIVATE | {"X-Accel-Buffering": "no"}
        return StreamingResponse(_one_at_a_time(rungs(visit, name, values)), headers=headers)
    return Response(status_code=204, headers=PRIVATE)


async def _one_at_a_time(frames: Iterator[bytes]) -> AsyncIterator[bytes]:
    """Make one rung at a time on the whole server. Waiting here holds none of its few threads."""
    _wanted.add(frames)
    try:
        while True:
            async with _turn:
                frame = await run_in_threadpool(next, frames, None)
            if frame is None:
                return
            yield frame
    finally:
        _wanted.discard(frames)


def rungs(visit: state.Visit, name: str, values: list[object]) -> Iterator[bytes]:
    """Yield the frames. The visit's own settings, cache and downloads are left as they are."""
    settings, held, render = visit.settings, visit.held.copy(), visit.render
    copy = replace(
        visit, cache=visit.cache.copy(), finished=visit.finished.copy(), downloads={}, dragging=True
    )
    if render is None:
        return
    for value in values:
        try:
            with precedence.LADDERS.in_turn(), state.acting_for(copy):
                is_alone = len(_wanted) <= 1 and not precedence.RERUNS.line
                copy.rung_seconds = LONGEST_RUNG if is_alone else jobs.QUICK
                copy.settings, copy.held = settings | {name: value}, held.copy()
                frame = render(True)
        except DeblurError:
            frame = b""
        except (MemoryError, jobs.TooSlowError):
            return
        yield struct.pack("<I", len(frame)) + frame
