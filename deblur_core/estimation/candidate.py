"""One account of a photo's blur, as a search proposes it."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays.images import Array
from ..operators.field import KernelField
from .kernel_fit import span


@dataclass(frozen=True, eq=False)
class Candidate:
    """A kernel in the photo's pixels. Its other fields are as on an `Estimate`.

    It `is_exact` if it is a simple shape of one or two numbers, or was fitted by least squares
    alone, with no network to smooth it. `dips` is how much better a simple shape explains the
    spectrum than softness alone does, in nats a frequency. A turn has its `lead` instead: how much
    better the tiles' spectra fit with it than without. Candidates that were refined from one
    another share a `start`, so their agreeing proves nothing.
    """

    kind: str
    kernel: Array
    numbers: tuple[float, ...] = ()
    turning: KernelField | None = None
    is_exact: bool = False
    dips: float = 0.0
    lead: float = 0.0
    start: Hashable = field(default_factory=object)

    @cached_property
    def size(self) -> float:
        """How far the blur reaches from end to end, in pixels."""
        return span(self.kernel)

    @property
    def is_free(self) -> bool:
        """Whether it is one kernel of any shape, which a descent can improve."""
        return self.kind == "shake" and not self.turning

    @property
    def turns(self) -> bool:
        """Whether it varies across the frame because the camera turned."""
        return bool(self.turning and self.turning.degrees)


# The photo as it is, which competes with every blur.
UNTOUCHED = Candidate("sharp", np.ones((1, 1), np.float32))
