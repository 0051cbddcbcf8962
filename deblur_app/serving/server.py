"""What the web server needs beyond Streamlit's own: our scripts and routes, and privacy."""

import asyncio
import contextlib
import functools
import gzip
import sys
from collections.abc import AsyncIterator
from importlib import resources

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from .. import PACKAGE
from ..visit import internals
from . import downloads, forgetting, ladders, live

ROUTER = PACKAGE / "router.py"
SCRIPTS = "deblur-scripts"

# Streamlit can ask before the server starts, so this cannot wait for `lifespan`.
internals.never_ask_for_our_address()


def routes() -> list[Route]:
    """Serve frames, downloads, the widgets' JavaScript and Plotly's, under any base path."""
    files = {path.name: path for path in (PACKAGE / "widgets" / "static").glob("*.js")}

    async def script(request: Request) -> Response:
        name, kind = request.path_params["name"], "text/javascript"
        if name == "plotly.js":
            headers = {"Cache-Control": "max-age=86400", "Content-Encoding": "gzip"}
            return Response(await asyncio.to_thread(_plotly), headers=headers, media_type=kind)
        if name not in files:
            return Response(status_code=404)
        return FileResponse(files[name], headers={"Cache-Control": "no-cache"}, media_type=kind)

    return [
        route
        for base in ("", "/{base:path}")
        for route in (
            Route(f"{base}/{SCRIPTS}/live", live.endpoint, methods=["POST"]),
            Route(f"{base}/{SCRIPTS}/ladder", ladders.endpoint, methods=["POST"]),
            Route(f"{base}/{SCRIPTS}/download", downloads.endpoint, methods=["POST"]),
            Route(f"{base}/{SCRIPTS}/leave", forgetting.endpoint, methods=["POST"]),
            Route(f"{base}/{SCRIPTS}/{{name}}", script),
        )
    ]


@functools.cache
def _plotly() -> bytes:
    """Return Plotly's five megabytes, compressed once rather than for each visitor."""
    return gzip.compress((resources.files("plotly") / "package_data/plotly.min.js").read_bytes(), 4)


@contextlib.asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    """Keep uploads off the disk, and free memory as the server runs."""
    internals.keep_uploads_in_memory()
    internals.hear_visitors_out()
    internals.ignore_timers_of_pages_left()
    # NumPy gives up the interpreter at every step, and by default waits 5 ms to get it back.
    sys.setswitchinterval(3e-4)
    chores = [
        asyncio.create_task(chore()) for chore in (forgetting.keep_tidy, forgetting.keep_forgetting)
    ]
    yield
    for chore in chores:
        chore.cancel()
