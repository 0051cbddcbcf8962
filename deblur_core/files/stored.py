"""What a decoder hands on."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..arrays.images import Array, strips
from .metadata.instrument import Instrument
from .planes.layout import Layout
from .values.tables import Table

# What else a file can hold of the same scene, in the words that a user is told.
THUMBNAIL, GAIN_MAP, VIDEO = "thumbnail", "HDR gain map", "video clip"


class Timing(NamedTuple):
    """How many milliseconds a frame is shown, and how often its animation plays; 0 is for ever."""

    duration: float
    plays: int


@dataclass
class Stored:
    """One plane of a file as it is stored: not yet turned, converted or laid over white."""

    # (H, W, 1) grey, (H, W, 3) RGB or (H, W, 4) CMYK, with `alpha` apart.
    samples: Array
    bits: int
    alpha: Array | None = None
    # The file's format.
    kind: str = ""
    premultiplied: bool = False
    # True where the decoder has applied the orientation itself.
    is_upright: bool = False
    profile: bytes | None = None
    # The ITU-T H.273 codes for primaries and transfer, which HEIC, AVIF and PNG may carry instead.
    coding: tuple[int, int] | None = None
    # In PNG the codes outrank a profile.
    coding_first: bool = False
    # PNG's chunks for gamma and primaries, each a name and its content.
    colour_chunks: tuple[tuple[bytes, bytes], ...] = ()
    # More than 1 if the file holds further planes.
    frames: int = 1
    # In a file's first plane: those planes, each decoded only when it is asked for.
    others: Iterable["Stored"] = ()
    # One object for all the planes of an array.
    layout: Layout = field(default_factory=Layout)
    timing: Timing | None = None
    # True where the file shows its values to be measurements, whatever their type.
    is_counts: bool = False
    # The value that stands for missing data, besides NaN.
    gap_mark: float | None = None
    table: Table | None = None
    text: dict[str, str] = field(default_factory=dict)
    # A TIFF file is its own EXIF block, and `page` is the offset of the picture's directory in it.
    exif: bytes = b""
    page: int | None = None
    xmp: bytes = b""
    dpi: tuple[float, float] | None = None
    instrument: Instrument | None = None
    # What else the file states that no copy keeps, in the words that a user is told.
    dropped: tuple[str, ...] = ()
    # Other renderings of the same picture that the file holds, by name.
    extras: tuple[str, ...] = ()
    # How many times smaller, each way, the samples are than the file's picture.
    reduction: int = 1
    # The same samples as a JPEG file with no metadata, if that is where they came from.
    jpeg: bytes | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def split(cls, samples: Array, bits: int, colours: int | None = None) -> "Stored":
        """Take the first `colours` channels as colour, and any next one as alpha."""
        samples = samples[..., None] if samples.ndim == 2 else samples
        colours = colours or (1 if samples.shape[2] < 3 else 3)
        alpha = samples[..., colours : colours + 1] if samples.shape[2] > colours else None
        return cls(samples[..., :colours], bits, alpha)

    def reduced(self, factor: int) -> "Stored":
        """Replace each square of `factor` pixels a side by its mean."""
        if factor > 1:
            self.samples, self.reduction = _block_means(self.samples, factor), factor
            self.alpha = None if self.alpha is None else _block_means(self.alpha, factor)
        return self


def _block_means(samples: Array, factor: int) -> Array:
    height, width = (-(-side // factor) for side in samples.shape[:2])
    means = np.empty((height, width, samples.shape[2]), samples.dtype)
    for rows in strips(means):
        part = samples[rows.start * factor : rows.stop * factor]
        part = np.pad(part, [*((0, -side % factor) for side in part.shape[:2]), (0, 0)], "edge")
        mean = np.zeros(means[rows].shape, np.result_type(samples.dtype, np.float32))
        for down, across in np.ndindex(factor, factor):
            mean += part[down::factor, across::factor]
        mean /= factor**2
        means[rows] = mean if samples.dtype.kind == "f" else np.rint(mean)
    return means
