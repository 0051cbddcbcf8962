"""Checks on a function that a caller supplies, and on what it returns.

An exception from the function itself is never caught, so that it arrives with its traceback.
"""

import numpy as np

from ...arrays.images import Array
from ...errors import DeblurError


def check_function(name: str, function: object, arguments: str) -> None:
    """Refuse anything that cannot be called."""
    if not callable(function):
        raise DeblurError(f"The {name} must be a function of ({arguments}), not {function!r:.60}.")


def returned(name: str, value: object, like: Array) -> Array:
    """Return a function's answer in the type of `like`, whose shape it must have."""
    answer = np.asarray(value)
    if answer.dtype.kind not in "biuf" or answer.shape != like.shape:
        got = f"shape {answer.shape} of {answer.dtype}" if answer.ndim else f"{value!r:.60}"
        raise DeblurError(
            f"The {name} returned {got}. It must return real numbers of shape {like.shape}."
        )
    if not np.isfinite(answer).all():
        raise DeblurError(f"The {name} returned NaN or infinite values. It must return numbers.")
    return answer.astype(like.dtype, copy=False)
