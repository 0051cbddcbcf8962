"""The system's WebKit and Firefox, which Playwright cannot drive, each behind a few commands.

WebKit speaks WebDriver and Firefox speaks WebDriver BiDi, so neither needs a downloaded driver.
"""

import contextlib
import itertools
import json
import os
import signal
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import requests
from websockets.sync.client import connect

from benchmarks.harness import free_port, wait_for_port

# Seconds before a browser that does not answer is given up on.
PATIENCE = 120
FILE_INPUT = "input[type=file]"
# Firefox calls home unless it is told not to.
QUIET_FIREFOX = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


@dataclass(frozen=True)
class Tab:
    """Go to an address, evaluate a JavaScript expression, or press a key by its WebDriver code.

    Also `tap` at x and y, `choose` a file for the first file input, and `open_at` a size.
    """

    open: Callable[[str], object]
    evaluate: Callable[[str], Any]
    press: Callable[[str], object]
    tap: Callable[[int, int], object]
    choose: Callable[[Path], object]
    open_at: Callable[[str, int, int], object]


def _tap(x: int, y: int) -> list[dict[str, Any]]:
    presses = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
    moves = [{"type": "pointerMove", "x": x, "y": y}, *presses]
    return [{"type": "pointer", "id": "pointer", "actions": moves}]


def _stroke(key: str) -> list[dict[str, Any]]:
    moves = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
    return [{"type": "key", "id": "keyboard", "actions": moves}]


@contextlib.contextmanager
def _running(command: Sequence[str], port: int, home: str) -> Iterator[None]:
    """Run a program that listens on a port, and end it with all that it started."""
    with (Path(home) / "log").open("w") as log:
        process = subprocess.Popen(
            command, env=os.environ | {"HOME": home}, stdout=log, stderr=log, start_new_session=True
        )
        try:
            wait_for_port(port, process, Path(log.name))
            yield
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
            process.wait()


@contextlib.contextmanager
def webkit() -> Iterator[Tab]:
    """Run WebKitGTK, the engine of Safari, on a virtual screen."""
    port, http = free_port(), requests.Session()
    http.trust_env = False

    def post(path: str, **body: object) -> Any:
        reply = http.post(f"http://127.0.0.1:{port}/{path}", json=body, timeout=PATIENCE)
        assert reply.ok, reply.text
        return reply.json()["value"]

    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1440x1000x24"]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home,
        _running([*screen, "WebKitWebDriver", f"--port={port}"], port, home),
    ):
        session = f"session/{post('session', capabilities={})['sessionId']}"

        def evaluate(code: str) -> Any:
            return post(f"{session}/execute/sync", script=f"return ({code})", args=[])

        def choose(path: Path) -> None:
            (box,) = post(f"{session}/element", using="css selector", value=FILE_INPUT).values()
            post(f"{session}/element/{box}/value", text=str(path))

        def open_at(url: str, width: int, height: int) -> None:
            # Its toolbar keeps the window wider than a phone, so the page goes in a frame.
            post(f"{session}/url", url=f"{url}/_stcore/health")
            style = f"position: fixed; inset: 0; border: 0; width: {width}px; height: {height}px"
            evaluate(f"""document.body.innerHTML = '<iframe style="{style}"></iframe>'""")
            post(f"{session}/frame", id=0)
            evaluate(f"location.href = {url!r}")

        post(f"{session}/window/rect", width=1440, height=1000)
        yield Tab(
            lambda url: post(f"{session}/url", url=url),
            evaluate,
            lambda key: post(f"{session}/actions", actions=_stroke(key)),
            lambda x, y: post(f"{session}/actions", actions=_tap(x, y)),
            choose,
            open_at,
        )


@contextlib.contextmanager
def firefox() -> Iterator[Tab]:
    """Run a headless Firefox with an empty profile."""
    port, numbers = free_port(), itertools.count()
    with contextlib.ExitStack() as held:
        home = held.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        preferences = (f'user_pref("{k}", {json.dumps(v)});\n' for k, v in QUIET_FIREFOX.items())
        (Path(home) / "user.js").write_text("".join(preferences))
        command = ["firefox-esr", "--headless", "--no-remote", "--profile", home]
        held.enter_context(_running([*command, f"--remote-debugging-port={port}"], port, home))
        socket = held.enter_context(
            connect(f"ws://127.0.0.1:{port}/session", proxy=None, max_size=None)
        )

        def call(method: str, **params: object) -> Any:
            socket.send(json.dumps({"id": next(numbers), "method": method, "params": params}))
            reply = json.loads(socket.recv(PATIENCE))
            assert reply["type"] == "success", reply
            return reply["result"]

        def evaluate(code: str) -> Any:
            asked = {"expression": f"JSON.stringify(({code}) ?? null)", "awaitPromise": False}
            outcome = call("script.evaluate", target={"context": tab}, **asked)
            assert outcome["type"] == "success", outcome
            return json.loads(outcome["result"]["value"])

        def choose(path: Path) -> None:
            locator = {"type": "css", "value": FILE_INPUT}
            box = call("browsingContext.locateNodes", context=tab, locator=locator)["nodes"][0]
            element = {"sharedId": box["sharedId"]}
            call("input.setFiles", context=tab, element=element, files=[str(path)])

        def resize(width: int, height: int) -> None:
            size = {"width": width, "height": height}
            call("browsingContext.setViewport", context=tab, viewport=size)

        def open_at(url: str, width: int, height: int) -> None:
            resize(width, height)
            call("browsingContext.navigate", context=tab, url=url, wait="complete")

        call("session.new", capabilities={})
        tab = call("browsingContext.create", type="tab")["context"]
        resize(1440, 900)
        yield Tab(
            lambda url: call("browsingContext.navigate", context=tab, url=url, wait="complete"),
            evaluate,
            lambda key: call("input.performActions", context=tab, actions=_stroke(key)),
            lambda x, y: call("input.performActions", context=tab, actions=_tap(x, y)),
            choose,
            open_at,
        )
