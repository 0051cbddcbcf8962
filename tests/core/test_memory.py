import json
import os
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays import memory
from deblur_core.arrays.images import quantise


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on memory.")
def test_under_a_cap_the_message_names_memory_and_the_next_photo_works():
    # Freed memory goes straight back to the system, so that none is left over to be used again.
    environment = os.environ | {"MALLOC_MMAP_THRESHOLD_": "65536", "MALLOC_ARENA_MAX": "1"}
    command, root = [sys.executable, "-m", "tests.core.starved"], Path(__file__).parents[2]
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    assert done.stderr == ""
    jobs = "PNG", "JPEG", "WEBP", "TIFF", "network"
    assert json.loads(done.stdout) == {job: [memory.OUT_OF_MEMORY, "done"] for job in jobs}


@pytest.mark.parametrize(
    "error",
    [
        KeyError("damaged"),
        dc.DeblurError("out of memory.png is damaged"),
        FileNotFoundError(2, "No such file", "out of memory.png"),
    ],
)
def test_no_other_fault_is_blamed_on_memory(error):
    with pytest.raises(type(error)) as caught, memory.worded(needs=1000):
        raise error
    assert caught.value is error


def test_rounding_a_large_image_makes_no_second_copy_in_floats():
    image = np.random.default_rng(0).normal(0.5, 0.4, (4001, 1000, 3)).astype(np.float32)
    tracemalloc.start()
    samples = quantise(image)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < image.nbytes / 2
    assert np.abs(samples - 255 * image.clip(0, 1)).max() < 0.501
