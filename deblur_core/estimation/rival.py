"""One account of a photo's blur, put before the judge."""

from dataclasses import dataclass
from functools import cached_property

from ..images import Array
from .kernel_fit import extent


@dataclass(frozen=True, eq=False)
class Rival:
    """A kernel, its `kind` and `numbers` as on an `Estimate`, and the `search` that raised it.

    Rivals from one search are no witnesses for each other.
    """

    kind: str
    kernel: Array
    search: str
    numbers: tuple[float, ...] = ()

    @cached_property
    def size(self) -> float:
        """How far the blur reaches from end to end, in pixels."""
        return extent(self.kernel)
