"""One account of a photo's blur, as a search proposes it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays.images import Array
from ..operators.rotation import RotationalBlur
from .kernel_fit import span


@dataclass(frozen=True, eq=False)
class Candidate:
    """A kernel in the photo's pixels. Its other fields are as on an `Estimate`.

    It `is_exact` if it is a simple shape of one or two numbers, or was fitted by least squares
    alone, with no network to smooth it. `dips` is how much better a simple shape explains the
    spectrum than softness alone does, in nats a frequency.
    """

    kind: str
    kernel: Array
    numbers: tuple[float, ...] = ()
    turning: RotationalBlur | None = None
    is_exact: bool = False
    dips: float = 0.0

    @cached_property
    def size(self) -> float:
        """How far the blur reaches from end to end, in pixels."""
        return span(self.kernel)


# The photo as it is, which competes with every blur.
UNTOUCHED = Candidate("sharp", np.ones((1, 1), np.float32))
