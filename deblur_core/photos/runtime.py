"""Loading the networks that ship in `weights/`, to run on the CPU in ONNX Runtime."""

from functools import cache
from importlib import resources
from typing import Any

from ..running import CORES

FOLDER = resources.files(__package__) / "weights"


@cache
def session(name: str) -> Any:
    """Return a network by its file's name. Several threads may run it at once."""
    # Imported on first use, since it is slow to load and the textbook methods have no need of it.
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = CORES
    # Idle threads and a kept arena would take the processor and the memory from other visitors.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    weights = (FOLDER / f"{name}.onnx").read_bytes()
    return onnxruntime.InferenceSession(weights, options, ["CPUExecutionProvider"])
