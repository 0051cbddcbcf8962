"""What the web server needs beyond Streamlit's own: our scripts, privacy, and tidy memory."""

import asyncio
import contextlib
import ctypes
import gc
import sys
from collections.abc import AsyncIterator
from importlib.util import find_spec
from pathlib import Path

from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route
from streamlit import net_util

from . import PACKAGE

ROUTER = PACKAGE / "router.py"
SCRIPTS = "deblur-scripts"
TIDY_SECONDS = 10

# Streamlit would ask an outside service for this machine's address, to print it or to judge a
# strange origin. It can do so before the server starts, so this cannot wait for `lifespan`.
net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def routes() -> list[Route]:
    """Serve the widgets' JavaScript, and Plotly's from its Python package, under any base path."""
    files = {path.name: path for path in (PACKAGE / "static").glob("*.js")}
    plotly = find_spec("plotly")
    assert plotly and plotly.origin
    files["plotly.js"] = Path(plotly.origin).parent / "package_data" / "plotly.min.js"

    async def script(request: Request) -> Response:
        name = request.path_params["name"]
        if name not in files:
            return Response(status_code=404)
        caching = "max-age=86400" if name == "plotly.js" else "no-cache"
        return FileResponse(
            files[name], media_type="text/javascript", headers={"Cache-Control": caching}
        )

    return [Route(f"{base}/{SCRIPTS}/{{name}}", script) for base in ("", "/{base:path}")]


@contextlib.asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    """Keep uploads off the disk, and free memory as the server runs."""
    # Starlette would spool any upload over a megabyte to a temporary file.
    MultiPartParser.spool_max_size = sys.maxsize
    tidying = asyncio.create_task(_tidy())
    yield
    tidying.cancel()


async def _tidy() -> None:
    while True:
        await asyncio.sleep(TIDY_SECONDS)
        gc.collect()
        # glibc keeps freed memory for reuse unless it is asked to hand it back.
        with contextlib.suppress(OSError, AttributeError):
            await asyncio.to_thread(ctypes.CDLL("libc.so.6").malloc_trim, 0)
