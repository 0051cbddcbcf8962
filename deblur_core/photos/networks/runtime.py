"""Loading the networks that ship in `weights/`, to run on the CPU in ONNX Runtime."""

import os
from functools import cache
from importlib import import_module, resources
from types import ModuleType
from typing import Any

from ...arrays import memory
from ...arrays.images import Array
from ...arrays.running import CORES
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


class Network:
    """One of ONNX Runtime's sessions, whose lack of memory is an `OutOfMemoryError`."""

    def __init__(self, loaded: Any) -> None:
        self._session = loaded

    def run(self, outputs: list[str] | None, inputs: dict[str, Array]) -> list[Array]:
        """Return the named outputs, or all of them."""
        with memory.worded():
            return self._session.run(outputs, inputs)

    def get_modelmeta(self) -> Any:
        """Return what the file says of itself."""
        return self._session.get_modelmeta()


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
    if (onnxruntime := _library()) is None:
        raise DeblurError(MISSING)
    # Some builds for Windows take no notice of the environment.
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = CORES, ONLY_FATAL
    # Idle threads and a kept arena would take the processor and the memory from other visitors.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    with memory.worded():
        weights = (FOLDER / f"{name}.onnx").read_bytes()
        # There is no other provider to fall back on, and trying prints a banner.
        providers = ["CPUExecutionProvider"]
        return Network(onnxruntime.InferenceSession(weights, options, providers, enable_fallback=0))
