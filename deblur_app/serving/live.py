"""A direct line from a moving slider to the viewer.

A Streamlit rerun costs the browser over 100 ms of layout whatever changed, which allows only a few
frames a second. So while the work is quick, sliders post their values here and get the viewer's
next frame in reply. The page reruns once they rest, and finds the result in the cache.

Most frames are brief, so that the picture does not wait for the slow metrics. A full one follows.
"""

import contextlib
from collections.abc import Callable

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from deblur_core import DeblurError

from ..visit import state
from ..visit.settings import FIELDS
from . import jobs, precedence
from .messages import PRIVATE, read_message


def offer(render: Callable[[bool], bytes]) -> str:
    """Let this visitor's sliders call `render(brief)`, and return the token to do it with."""
    visit = state.visit()
    visit.render = render
    return visit.token


def giving_way() -> contextlib.AbstractContextManager[None]:
    """Return the context of a run. One that only catches up with frames waits for its turn."""
    visit = state.visit()
    catching_up, visit.catching_up = visit.catching_up, False
    return precedence.RERUNS.in_turn(state.visit) if catching_up else contextlib.nullcontext()


async def endpoint(request: Request) -> Response:
    """Answer with a frame, or with nothing, which sends the slider round by Streamlit instead."""
    frame, sent = None, await read_message(request)
    with contextlib.suppress(ValueError, KeyError, TypeError):
        changes = {
            name: str(value) for name, value in dict(sent["changes"]).items() if name in FIELDS
        }
        visit, dragging, brief = state.visits[sent["token"]], sent["live"], sent["brief"]
        frame = await run_in_threadpool(_frame, visit, changes, bool(dragging), bool(brief))
    return Response(frame, 200 if frame else 204, PRIVATE)


def _frame(
    visit: state.Visit, changes: dict[str, str], dragging: bool, brief: bool
) -> bytes | None:
    # With no changes the picture is there already, and only the slow metrics are missing.
    turn = precedence.PICTURES.at_once() if changes else precedence.METRICS.in_turn()
    try:
        with turn, state.acting_for(visit):
            state.change(changes, dragging)
            return visit.render(brief) if visit.render else None
    except (DeblurError, MemoryError, jobs.TooSlowError):
        return None
