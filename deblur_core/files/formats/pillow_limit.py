"""Getting past Pillow's own limit on a picture's size, which is lower than ours."""

import contextlib
import threading
from collections.abc import Iterator

from PIL import Image

_changing = threading.Lock()


@contextlib.contextmanager
def allowing(pixels: int) -> Iterator[None]:
    """Let Pillow read a picture of this size, which has passed `check_size`.

    The limit is the whole program's, so it is raised only as far and for as long as is needed.
    """
    with _changing:
        limit = Image.MAX_IMAGE_PIXELS
        if limit is not None and pixels > limit:
            Image.MAX_IMAGE_PIXELS = pixels
            try:
                yield
            finally:
                Image.MAX_IMAGE_PIXELS = limit
            return
    yield
