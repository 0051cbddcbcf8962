"""What the web server needs beyond Streamlit's own: our scripts, privacy, and tidy memory."""

import asyncio
import contextlib
import ctypes
import functools
import gc
import gzip
import importlib
import platform
import sys
from collections.abc import AsyncIterator
from importlib import resources

from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route
from streamlit import net_util
from streamlit.runtime import Runtime

from . import PACKAGE, live, state

ROUTER = PACKAGE / "router.py"
SCRIPTS = "deblur-scripts"
TIDY_SECONDS = 10
# A visitor whose connection drops finds their work as it was for this long.
RECONNECT_SECONDS = 90
GLIBC = ctypes.CDLL("libc.so.6") if platform.libc_ver()[0] == "glibc" else None
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8

# Streamlit would ask an outside service for this machine's address, to print it or to judge a
# strange origin. It can do so before the server starts, so this cannot wait for `lifespan`.
net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def routes() -> list[Route]:
    """Serve the widgets' JavaScript, and Plotly's from its Python package, under any base path."""
    files = {path.name: path for path in (PACKAGE / "static").glob("*.js")}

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
    # Starlette would spool any upload over a megabyte to a temporary file.
    MultiPartParser.spool_max_size = sys.maxsize
    # NumPy gives up the interpreter at every step, and by default waits 5 ms to get it back.
    sys.setswitchinterval(3e-4)
    if GLIBC:
        # Reuse image-sized buffers: getting fresh ones takes longer than filling them.
        GLIBC.mallopt(M_MMAP_THRESHOLD, 32 * 2**20)
        GLIBC.mallopt(M_TRIM_THRESHOLD, 256 * 2**20)
        GLIBC.mallopt(M_ARENA_MAX, 1)
    # The libraries' objects live for ever. Left in, they make each collection a visible pause.
    importlib.import_module("pandas")
    gc.freeze()
    tidying = asyncio.create_task(_tidy())
    yield
    tidying.cancel()


async def _tidy() -> None:
    away: dict[str, int] = {}
    while True:
        await asyncio.sleep(TIDY_SECONDS)
        runtime = Runtime.instance()
        sessions = [
            visit.session for visit in filter(None, (ref() for ref in state.visits.valuerefs()))
        ]
        away = {
            one: away.get(one, 0) + TIDY_SECONDS
            for one in sessions
            if not runtime.is_active_session(one)
        }
        # Streamlit would keep a departed visitor's photos until the next visitor departs.
        for session, seconds in away.items():
            if seconds > RECONNECT_SECONDS:
                runtime.close_session(session)
        gc.collect()
        if GLIBC:
            await asyncio.to_thread(GLIBC.malloc_trim, 0)
