import os

# BLAS threads only get in each other's way on the small dense matrices that these tests use.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Tests run side by side, so a network's threads would only wait for each other.
if os.environ.get("PYTEST_XDIST_WORKER"):
    os.environ.setdefault("OMP_NUM_THREADS", "1")

from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from skimage import data

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def camera():
    return data.camera() / np.float32(255)


@pytest.fixture(scope="session")
def astronaut():
    return data.astronaut() / np.float32(255)


@pytest.fixture(scope="session")
def public_data():
    """The public test images, which are not ours to ship and may lie beside the checkout."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test images are not beside this checkout")
    return folder
