"""Knowing a lack of memory when it comes, since each library reports it in its own way."""

import contextlib
import errno
import re
from collections.abc import Iterator

import numpy as np

from ..errors import DeblurError

OUT_OF_MEMORY = (
    "There is not enough memory for this image. "
    "Close other programs and try again, or scale the image down."
)
# What the codecs, ONNX Runtime, C++ and the system's loader say. A thread needs memory too.
SIGNS = re.compile(
    r"bad.alloc|out.of.memory|(insufficient|not enough) ?memory|memory.allocation|cannot allocate"
    r"|failed to (allocate|map segment)|can't start new thread|pthread_create failed",
    re.IGNORECASE,
)


class OutOfMemoryError(DeblurError, MemoryError):
    """A lack of memory, worded for the user. It can be caught as either of its two kinds."""

    def __init__(self, message: str = OUT_OF_MEMORY) -> None:
        super().__init__(message)


def is_out_of_memory(error: BaseException) -> bool:
    """Return whether an error says that memory ran out."""
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    # These two can quote a user's text, such as a file's name.
    is_quoting = isinstance(error, DeblurError) or getattr(error, "filename", None)
    return not is_quoting and bool(SIGNS.search(str(error)))


@contextlib.contextmanager
def worded(needs: int = 0) -> Iterator[None]:
    """Raise any lack of memory in the block as `OutOfMemoryError`.

    Some libraries only say that they failed. Given the bytes that such a one `needs`, its failure
    counts as a lack of memory if that many cannot be had.
    """
    try:
        yield
    except DeblurError:
        raise
    except Exception as error:
        if is_out_of_memory(error) or not _has_room(needs):
            raise OutOfMemoryError from error
        raise


def _has_room(size: int) -> bool:
    try:
        # The memory is only promised and never touched, so asking costs nothing.
        np.empty(size, np.uint8)
    except MemoryError:
        return False
    return True
