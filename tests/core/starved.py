"""Run as a script: does one job after another with little memory to spare, and prints each end."""

import contextlib
import json
import resource

import numpy as np
import psutil
from PIL import Image

import deblur_core as dc
from deblur_core.photos.networks.runtime import session
from tests.core.files.makers import by_pillow

SIDE = 3000
# Room for small things, and for far less than one picture of that side.
SPARE_BYTES = 12 * 2**20


@contextlib.contextmanager
def starved():
    limits = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(
        resource.RLIMIT_AS, (psutil.Process().memory_info().vms + SPARE_BYTES, limits[1])
    )
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)


def ending(job, large, small):
    """Return how the large job ends, and then the small one."""
    job(small)
    ends = []
    with starved():
        for given in large, small:
            try:
                job(given)
                ends.append("done")
            except dc.DeblurError as error:
                ends.append(str(error))
    return ends


def main():
    kinds = {
        "PNG": {"compress_level": 1},
        "JPEG": {"progressive": True, "subsampling": 0},
        "WEBP": {"lossless": True, "method": 0, "quality": 0},
        "TIFF": {"compression": "packbits"},
    }
    ends = {}
    for kind, options in kinds.items():
        files = (by_pillow(Image.new("RGB", (side, side)), kind, **options) for side in (SIDE, 16))
        ends[kind] = ending(dc.load_image, *files)
    network = session("stage0")
    channels = {one.name: one.shape[1] for one in network._session.get_inputs()}

    def inputs(side):
        planes = {name: np.zeros((1, count, side, side), "f4") for name, count in channels.items()}
        return planes | {"figures": np.full((1, channels["figures"]), 0.01, "f4")}

    ends["network"] = ending(lambda given: network.run(None, given), inputs(1600), inputs(16))
    print(json.dumps(ends))


if __name__ == "__main__":
    main()
