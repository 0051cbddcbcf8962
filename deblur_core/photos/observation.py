"""What a photo shows whatever its blur: what lies round or over it, and any dust."""

import zlib
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array
from ..arrays.regions import whole
from .overlays import Overlays
from .wear.dust import find_dust, without_dust


@dataclass(frozen=True, eq=False)
class Observation:
    """A photo's `overlays`, and a mask of the `dust` within their frame, if it has any.

    The search makes it, and its estimate carries it to the restoration. It holds no pixels, only a
    `fingerprint` of them, so an estimate that is used on another photo brings nothing wrong along.
    """

    overlays: Overlays
    dust: Array | None = None
    fingerprint: Hashable = None

    @classmethod
    def of(
        cls,
        samples: Array,
        spared: Array | None,
        has_dust: bool | str,
        earlier: "Observation | None" = None,
    ) -> "Observation":
        """Examine a photo, unless an `earlier` observation is of the same one."""
        fingerprint = _fingerprint(samples, spared, has_dust)
        if earlier and earlier.fingerprint == fingerprint:
            return earlier
        overlays, dust = Overlays.find(samples, spared), None
        if has_dust is not False:
            dust = find_dust(samples[overlays.frame], overlays.mask, has_dust is True)
        return cls(overlays, dust, fingerprint)

    @classmethod
    def plain(cls, samples: Array, has_dust: bool | str = False) -> "Observation":
        """Return the observation of an image that is known to be all photo."""
        return cls(Overlays(whole(samples), None), None, _fingerprint(samples, None, has_dust))

    @property
    def unseen(self) -> Overlays:
        """The overlays with any dust: all that is no data for a restoration."""
        if self.dust is None:
            return self.overlays
        mask = self.overlays.mask
        return Overlays(self.overlays.frame, self.dust if mask is None else self.dust | mask)

    def dusted(self, samples: Array) -> Array:
        """Return the photo with any dust painted out, since that would look sharp."""
        if self.dust is None:
            return samples
        return without_dust(samples, self.dust, self.overlays.frame)


def _fingerprint(samples: Array, spared: Array | None, has_dust: bool | str) -> Hashable:
    arrays = [samples] if spared is None else [samples, spared]
    sums = tuple(zlib.crc32(np.ascontiguousarray(one).data) for one in arrays)
    return samples.shape, samples.dtype.str, sums, has_dust
