"""Loading the networks that ship in `weights/`, to run on the CPU in ONNX Runtime."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib import import_module, resources
from types import ModuleType
from typing import Any

import numpy as np

from ...arrays import memory
from ...arrays.images import Array
from ...arrays.running import CORES, has_spare_cores
from ...errors import DeblurError

# Otherwise ONNX Runtime writes a device identifier to the user's cache folder and reports to its
# makers. It reads this once, as it loads. Processes that we start inherit it.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

FOLDER = resources.files("deblur_core.photos") / "weights"
MISSING = (
    "ONNX Runtime is missing or will not load, so the networks that give the best results are off: "
    'get it with "pip install onnxruntime" and start again (an Intel Mac or macOS 13 needs '
    "Python 3.13 or earlier for it, and Windows needs Microsoft's Visual C++ Redistributable)."
)
# ONNX Runtime's level for fatal errors. Below it, each error is printed as well as raised.
ONLY_FATAL = 4
# Its code for an arena that grows by just what is asked for, and so can shrink to nothing.
AS_REQUESTED = 1

_lock = threading.Lock()
# How many jobs are `reusing_memory`, and whether the arena has kept any for them.
_jobs, _is_held = 0, False


class Network:
    """A network in ONNX Runtime, whose lack of memory is an `OutOfMemoryError`.

    A run is spread over the cores only while some are spare. Otherwise its threads would wait for
    each other, which adds a fifth to the work.
    """

    def __init__(self, name: str) -> None:
        self._on_threads = cache(partial(_loaded, name))
        self._session = self._on_threads(1)

    def run(self, outputs: list[str] | None, inputs: dict[str, Array]) -> list[Array]:
        """Return the named outputs, or all of them."""
        global _is_held
        with _lock:
            _is_held = keeps = _jobs > 0
        with memory.worded():
            loaded = self._on_threads(most_threads() if has_spare_cores() else 1)
            found = loaded.run(outputs, inputs, None if keeps else _giving_back())
            # Left in the arena, an output would hold on to the whole block that it lies in.
            return [np.array(one) for one in found]

    def get_modelmeta(self) -> Any:
        """Return what the file says of itself."""
        return self._session.get_modelmeta()


@contextmanager
def reusing_memory() -> Iterator[None]:
    """Let the networks keep their working memory from run to run, until the last such job ends.

    Getting fresh pages from the system for every layer can take longer than the arithmetic.
    """
    global _jobs
    with _lock:
        _jobs += 1
    try:
        yield
    finally:
        with _lock:
            _jobs -= 1
            is_last = _is_held and not _jobs
        if is_last:
            # The arena shrinks only at the end of a run, so this is the least one possible.
            with suppress(MemoryError):
                session("kernel").run(None, {"planes": np.zeros((1, 3, 1, 1), np.float32)})


@cache
def _giving_back() -> Any:
    """Return the options for a run after which the arena frees all that it is not using."""
    options = import_module("onnxruntime").RunOptions()
    options.add_run_config_entry("memory.enable_memory_arena_shrinkage", "cpu:0")
    return options


@cache
def _share_an_arena(onnxruntime: ModuleType) -> None:
    """Give all the networks one arena. One each would hold the same memory several times over."""
    kind, usual = onnxruntime.OrtAllocatorType.ORT_ARENA_ALLOCATOR, onnxruntime.OrtMemType.DEFAULT
    # It is refused if the program that uses us has made one already, which then serves.
    with suppress(RuntimeError):
        onnxruntime.create_and_register_allocator(
            onnxruntime.OrtMemoryInfo("Cpu", kind, 0, usual),
            onnxruntime.OrtArenaCfg({"arena_extend_strategy": AS_REQUESTED}),
        )


@cache
def _library() -> ModuleType | None:
    # Imported on first use, since it is slow to load and the textbook methods have no need of it.
    try:
        # A lack of memory may pass, so it is raised, and not remembered as a missing library.
        with memory.worded():
            return import_module("onnxruntime")
    except (ImportError, OSError):
        return None


def available() -> bool:
    """Return whether the networks can run. If not, `MISSING` says why, and what to do."""
    return _library() is not None


@cache
def session(name: str) -> Network:
    """Return a network by its file's name. Several threads may run it at once."""
    return Network(name)


def most_threads() -> int:
    """Return how many threads one run may use: a core each, or fewer by `OMP_NUM_THREADS`."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return min(max(int(asked), 1), CORES) if asked.isdecimal() else CORES


def _loaded(name: str, threads: int) -> Any:
    if (onnxruntime := _library()) is None:
        raise DeblurError(MISSING)
    # Some builds for Windows take no notice of the environment.
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = threads, ONLY_FATAL
    # Idle threads would take the processor from other visitors.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    # The weights stay out of the arena, where they would hold on to its blocks.
    for name_of_option in "use_env_allocators", "use_device_allocator_for_initializers":
        options.add_session_config_entry(f"session.{name_of_option}", "1")
    options.enable_mem_pattern = False
    with _lock:
        _share_an_arena(onnxruntime)
    with memory.worded():
        weights = (FOLDER / f"{name}.onnx").read_bytes()
        # There is no other provider to fall back on, and trying prints a banner.
        providers = ["CPUExecutionProvider"]
        return onnxruntime.InferenceSession(weights, options, providers, enable_fallback=0)
