"""Starting a server and a browser on this machine, for the benchmarks and the browser tests."""

import contextlib
import io
import os
import shutil
import socket
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).parents[1]
# Long enough for a cold start on a busy machine.
START_SECONDS = 120
QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@dataclass(frozen=True)
class Server:
    """A running server's address, process and log file."""

    url: str
    pid: int
    log: Path


def streamlit_run(script: Path) -> list[str]:
    """Return the command that serves a script, up to its port number."""
    local = ["--server.address", "127.0.0.1", "--browser.gatherUsageStats", "false"]
    return [sys.executable, "-m", "streamlit", "run", str(script), *local, "--server.port"]


def free_port() -> int:
    """Return a loopback port that nothing listens on."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for_port(port: int, process: subprocess.Popen, log: Path) -> None:
    """Wait until a process listens. If it ends or takes minutes, fail with its log."""
    deadline = time.monotonic() + START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    raise RuntimeError(f"{process.args!r} did not start listening.\n{log.read_text()}")


@contextlib.contextmanager
def serving(
    command: Sequence[str] | None = None, source: Path | None = None, port: int = 0
) -> Iterator[Server]:
    """Run a server from an empty folder, on a loopback port. The default is Deblur Lab.

    The packages in a `source` folder take the place of the installed ones.
    """
    port = port or free_port()
    command = [*(command or streamlit_run(ROOT / "app.py")), str(port)]
    environment = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"}
    environment |= {"PYTHONPATH": str(source)} if source else {}
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            wait_for_port(port, process, Path(log.name))
            yield Server(f"http://127.0.0.1:{port}", process.pid, Path(log.name))
        finally:
            process.kill()
            process.wait()


@contextlib.contextmanager
def serving_commit(commit: str) -> Iterator[Server]:
    """Run Deblur Lab as it was at a commit of this clone."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder := Path(name), filter="data")
        with serving(streamlit_run(folder / "app.py"), folder) as server:
            yield server


def find_chromium() -> str | None:
    """Return the Chromium on PATH, if there is one. The build with no window is the quickest."""
    names = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def browsing() -> Iterator[Browser]:
    """Run a headless Chromium."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_BROWSER)
