"""Files that a visitor can take away. Each is made on request, and only for that visitor.

Streamlit's own downloads belong to no visit: anyone's rerun sweeps them away, and on an idle
server they outlast their owner. Ours are asked for with the visit's token, in a request's body, so
no address that leads to a photo is left in a log or in the browser's list of downloads.
"""

import asyncio
import contextlib
import mimetypes
import time
from collections.abc import Iterator
from dataclasses import replace
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response

from deblur_core import DeblurError

from ..visit import state
from .messages import PRIVATE, read_message

ENDED = "Your visit has ended, and its files are gone from the server. Reload the page."
WITHDRAWN = "This file is no longer on offer. Wait for the page to finish, and try again."
TOO_LARGE = "The server ran out of memory. Try again in a minute, or choose a smaller format."
CHANGED = "The result is still being worked out. Wait for the page to finish, and try again."
# A click on an outdated file waits this long for the new one: less than a proxy's usual minute.
MOST_WAIT_SECONDS, LOOK_EVERY = 45.0, 0.1


def offer(key: str, download: state.Download) -> None:
    """Let this visitor fetch a file by its key, in place of any that had that key."""
    visit = state.visit()
    visit.downloads[key] = replace(download, version=visit.version)


def keep(key: str) -> None:
    """Keep a file on offer through this run, as out of date as it is."""
    if download := (offers := state.visit().downloads).get(key):
        offers[key] = replace(download)


def withdraw(key: str) -> None:
    """Take a file off offer at once."""
    state.visit().downloads.pop(key, None)


@contextlib.contextmanager
def renewing() -> Iterator[None]:
    """Withdraw the offers that a whole run did not make again, so that their images are freed."""
    offers = state.visit().downloads
    before = offers.copy()
    yield
    for key, download in before.items():
        if offers.get(key) is download:
            offers.pop(key, None)


async def endpoint(request: Request) -> Response:
    """Answer with the file, with how far it has got, or with a sentence that says why not."""
    sent = await read_message(request)
    if not (visit := state.visits.get(str(sent.get("token")))):
        return PlainTextResponse(ENDED, 404, PRIVATE)
    key, deadline = str(sent.get("key")), time.monotonic() + MOST_WAIT_SECONDS
    # After a change, the page's old button stays until the run gets to it, which can take long.
    while (download := visit.downloads.get(key)) and download.version != visit.version:
        if time.monotonic() > deadline:
            return PlainTextResponse(CHANGED, 409, PRIVATE)
        await asyncio.sleep(LOOK_EVERY)
    if not download:
        return PlainTextResponse(WITHDRAWN, 404, PRIVATE)
    if step := download.pending and download.pending():
        # The button asks again. One long request would be cut off by a proxy.
        return JSONResponse(step._asdict(), 202, PRIVATE)
    try:
        download = download.chosen(sent) if download.chosen else download
        with state.acting_for(visit):
            content = await run_in_threadpool(download.make)
    except MemoryError:
        return PlainTextResponse(TOO_LARGE, 503, PRIVATE)
    except DeblurError as error:
        return PlainTextResponse(str(error), 422, PRIVATE)
    name = {"Content-Disposition": f"attachment; filename*=utf-8''{quote(download.name, safe='')}"}
    kind = mimetypes.guess_type(download.name)[0] or "application/octet-stream"
    return Response(content, headers=PRIVATE | name, media_type=kind)
