"""What our own routes have in common: a short JSON request, and an answer for one visitor."""

import contextlib
import json
from typing import Any

from starlette.requests import ClientDisconnect, Request

# Several times the longest message that the pages send.
MOST_BYTES = 2000
# Naming an encoding stops the server from compressing an image, which would double the delay.
PRIVATE = {"Cache-Control": "no-store", "Content-Encoding": "identity"}


async def read_message(request: Request) -> dict[str, Any]:
    """Return the JSON object in a request's body. Anything else counts as an empty one."""
    with contextlib.suppress(ValueError, KeyError, RecursionError, ClientDisconnect):
        if int(request.headers["content-length"]) <= MOST_BYTES:
            sent = json.loads(await request.body())
            return sent if isinstance(sent, dict) else {}
    return {}
