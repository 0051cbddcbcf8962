"""Where a photo is blurred: readings of the blur, drawn out to the outlines of things."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from ...arrays.images import Array, to_grey
from ...arrays.resample import reduced, resize
from ...arrays.running import one_blas_thread
from ...arrays.scale import as_samples
from ...errors import DeblurError
from ..pyramid import Level
from ..scoring.maps import reach_map
from ..scoring.scorer import CELL
from .detail import detail_in
from .outline import outline
from .smoothing import Smoother
from .thing import Thing

# A photo is read in a copy of at most this many pixels, which takes about a third of a second.
PIXELS = 400_000
# The map has a value for each square of this side in the copy.
PITCH = 4
# A slope below this, in levels a pixel, is no edge: a plain place reads as blurred whatever it is.
# It keeps the second weight, so that a photo with no edge at all still has an answer.
FAINTEST_EDGE, PLAIN_WEIGHT = 0.003, 1e-3
# A log reach is a constant, and so much of the scorer's reading and of each part of the `Detail`.
# The map gives three readings an equal say, scaled to the true reach in simulated layered scenes.
# One is the plain energy of detail, since in real photos what is sharp is mostly busy too.
FOR_MAP = 0.4, 0.31, 0, -0.22, -0.088
# But one thing has plain parts and busy ones, so its outline goes by readings that ignore contrast.
# These weights best told the layers of the same scenes apart.
FOR_OUTLINE = 1.62, 0.37, -0.41, -0.29, 0


@dataclass(frozen=True, eq=False)
class Survey:
    """A photo on a coarse grid: its `colours`, two logs of the blur's reach, and their weights.

    The reach is in pixels of a copy that is `factor` times smaller than the photo.
    """

    colours: Array
    log_reach: Array
    outlining: Array
    weights: Array
    factor: float

    @classmethod
    def of(cls, photo: Array) -> "Survey":
        """Read a photo of any size and type."""
        factor = max(1, math.sqrt(math.prod(photo.shape[:2]) / PIXELS))
        copy = _copy(photo, factor)
        grid = max(1, len(copy) // PITCH), max(1, copy.shape[1] // PITCH)
        grey = to_grey(copy)
        readings = [np.ones(grid), _on_grid(_readings(copy), copy, grid), *detail_in(grey, grid)]
        slopes = resize(ndimage.gaussian_gradient_magnitude(grey, 1.5), grid) ** 2
        weights = slopes / (slopes + FAINTEST_EDGE**2) + PLAIN_WEIGHT
        colours = resize(copy, grid)
        smoothed = Smoother(colours, weights)
        shown, outlining = map(smoothed, np.tensordot([FOR_MAP, FOR_OUTLINE], readings, 1))
        return cls(colours, shown, outlining, weights, factor)

    @property
    def reach(self) -> Array:
        """The blur's reach on the grid, in the photo's own pixels."""
        return (self.factor * np.exp(self.log_reach)).astype(np.float32)

    def thing_at(self, x: float, y: float) -> Thing:
        """Return the thing at a point, which is given in fractions of the photo."""
        rows, columns = self.log_reach.shape
        at = min(int(y * rows), rows - 1), min(int(x * columns), columns - 1)
        inside = outline(self.colours, self.outlining, self.weights, at)
        reach = math.exp(np.average(self.outlining[inside], weights=self.weights[inside]))
        return Thing(inside, reach / PITCH)


@one_blas_thread
def blur_map(photo: ArrayLike) -> Array:
    """Return how many pixels the blur reaches at each pixel of a photo, as (H, W) float32.

    The reach is a disk's diameter, or about a streak's length. The map follows the outlines of
    things, and a plain wall takes its value from the edges round it. A sharp part reads as about
    3 px. Above 0.4 megapixels the photo is read in a copy of that size, so that floor is as many
    times higher as the copy is smaller.
    """
    image = as_samples(photo, "photo")
    if min(image.shape[:2]) < CELL:
        raise DeblurError(f"The photo is too small to map. Use one of {CELL} px a side or more.")
    return resize(Survey.of(image).reach, (len(image), image.shape[1]))


def _copy(photo: Array, factor: float) -> Array:
    # Skipping pixels costs nothing, and with two left for each of the copy's it aliases little.
    step = max(1, int(factor / 2))
    return reduced(photo[::step, ::step], factor / step).clip(0, 1).astype(np.float32)


def _readings(copy: Array) -> Array:
    """Return each cell's log reach. The copy is mirrored to fill its last cells."""
    spare = [(0, -side % CELL) for side in copy.shape[:2]] + [(0, 0)] * (copy.ndim - 2)
    return np.log(reach_map(Level.of(np.pad(copy, spare, "symmetric"), False)))


def _on_grid(cells: Array, copy: Array, grid: tuple[int, int]) -> Array:
    axes = (
        (np.arange(count) + 0.5) * side / count / CELL - 0.5
        for count, side in zip(grid, copy.shape, strict=False)
    )
    return ndimage.map_coordinates(
        cells, np.meshgrid(*axes, indexing="ij"), order=1, mode="nearest"
    )
