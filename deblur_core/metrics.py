"""How good a restoration is. Values are on the 0..1 scale and are never clipped.

References:
Wang, Bovik, Sheikh and Simoncelli, "Image quality assessment: from error visibility to structural
    similarity", 2004.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from skimage import filters

from .arrays.alignment import Alignment
from .arrays.images import Array, as_image, energy, from_planes, to_grey, to_planes
from .arrays.running import in_threads
from .arrays.scale import as_samples, as_unit_samples, is_beyond_white
from .errors import DeblurError

__all__ = ["aligned", "edge_preservation", "mse", "psnr", "sharpness", "shift", "ssim"]

SSIM_WINDOW = 7
# scikit-image divides the textbook's masks by 4, and the length by √2.
SOBEL_SCALE = 4 * math.sqrt(2)


def _pair(reference: ArrayLike, image: ArrayLike, any_units: bool = False) -> tuple[Array, Array]:
    """Return both in floats. With `any_units` they need only share their scale."""
    is_own = any_units and is_beyond_white(as_samples(reference, "reference", signal=True))
    checked = as_samples if is_own else as_unit_samples
    first = as_image(checked(reference, "reference", signal=True))
    second = as_image(checked(image, signal=True))
    if is_own and np.asarray(image).dtype.kind != "f":
        as_unit_samples(first, "reference")
    if first.shape != second.shape:
        raise DeblurError(
            f"The reference has shape {first.shape} but the image has {second.shape}. "
            "Crop them to the same size, and make both grey or both colour."
        )
    return first, second


def mse(reference: ArrayLike, image: ArrayLike) -> float:
    """Return the mean squared error over all channels."""
    return mean_square(*_pair(reference, image, any_units=True))


def mean_square(first: Array, second: Array) -> float:
    """Return `mse` of two float images that have been checked."""
    return energy((first - second).reshape(len(first), -1)) / first.size


def psnr_from_mse(mean_squared_error: float) -> float:
    """Return the PSNR that goes with a mean squared error."""
    return -10 * math.log10(mean_squared_error) if mean_squared_error > 0 else math.inf


def psnr(reference: ArrayLike, image: ArrayLike, allow_shift: bool = False) -> float:
    """Return 10 log₁₀(1 / MSE) in dB. Higher is better; equal images give infinity.

    With `allow_shift` it is of the two once `aligned`, as suits a blur whose centre is unknown.
    """
    return psnr_from_mse(mean_square(*(aligned if allow_shift else _pair)(reference, image)))


def shift(reference: ArrayLike, image: ArrayLike) -> tuple[int, int]:
    """Return how many whole pixels down and right of the reference the image lies.

    It is the shift, up to an eighth of each side, at which their overlap has the least MSE.

    >>> scene = np.random.default_rng(0).random((40, 40))
    >>> shift(scene, np.roll(scene, (2, -3), axis=(0, 1)))
    (2, -3)
    """
    first, second = map(to_planes, _pair(reference, image))
    return Alignment(first).shift(second)


def aligned(reference: ArrayLike, image: ArrayLike) -> tuple[Array, Array]:
    """Return the parts of the two that overlap once the `shift` is undone."""
    first, second = map(to_planes, _pair(reference, image))
    first, second = Alignment(first).overlap(second)
    return from_planes(first), from_planes(second)


def ssim(reference: ArrayLike, image: ArrayLike) -> float:
    """Return the structural similarity, equal to scikit-image's default with a data range of 1."""
    first, second = _pair(reference, image)
    return Similarity(first)(second)


class Similarity:
    """SSIM against one reference, whose window statistics are computed once.

    A live slider waits on this, and scikit-image's own takes several times as long.
    """

    def __init__(self, reference: Array) -> None:
        self.planes = to_planes(reference)
        # Smaller images get the largest window that fits.
        self.window = min(SSIM_WINDOW, len(reference)), min(SSIM_WINDOW, reference.shape[1])
        count = math.prod(self.window)
        self.unbiased = count / max(count - 1, 1)
        self.means = self._local_mean(self.planes)
        self.squared_means = self.means**2
        self.variances = self._local_mean(self.planes**2) - self.squared_means

    def __call__(self, image: Array) -> float:
        """Return the SSIM of an image of the reference's shape."""
        channels = np.atleast_3d(image).transpose(2, 0, 1)
        totals = in_threads(lambda c: self._total(c, channels[c]), range(len(channels)))
        return sum(totals) / self.means.size

    def _total(self, channel: int, plane: Array) -> float:
        c1, c2, total = 0.01**2, 0.03**2 / self.unbiased, 0.0
        # Strips small enough to stay in the processor's cache halve the time.
        strip = max(16, 60_000 // plane.shape[1])
        for top in range(0, self.means.shape[1], strip):
            out = channel, slice(top, top + strip)
            rows = slice(top, top + strip + self.window[0] - 1)
            values = np.ascontiguousarray(plane[rows])
            mean = self._local_mean(values)
            both, squared = mean * self.means[out], mean * mean
            covariance = self._local_mean(values * self.planes[channel, rows]) - both
            variance = np.maximum(self._local_mean(values * values) - squared, 0)
            score = (2 * both + c1) / (squared + self.squared_means[out] + c1)
            score *= (2 * covariance + c2) / (variance + self.variances[out] + c2)
            total += float(score.sum())
        return total

    def _local_mean(self, planes: Array) -> Array:
        sums = _running_sum(planes.swapaxes(-1, -2), self.window[0]).swapaxes(-1, -2)
        return _running_sum(sums, self.window[1]) * (1 / math.prod(self.window))


def _running_sum(values: Array, count: int) -> Array:
    """Sum each `count` neighbours along the last axis."""
    length = values.shape[-1] - count + 1
    if count == 1:
        return values
    pairs = values[..., :-1] + values[..., 1:]
    parts = [pairs[..., start : start + length] for start in range(0, count - 1, 2)]
    return sum([*parts[1:], values[..., -length:]] if count % 2 else parts[1:], parts[0])


def laplacian(image: ArrayLike) -> Array:
    """Return each grey pixel's four neighbours less four times itself."""
    grey = np.pad(to_grey(as_image(as_samples(image, signal=True))), 1, "edge")
    bends = grey[:-2, 1:-1] + grey[2:, 1:-1] + grey[1:-1, :-2] + grey[1:-1, 2:]
    bends -= 4 * grey[1:-1, 1:-1]
    return bends


def sharpness(image: ArrayLike) -> float:
    """Return the variance of the grey image's Laplacian. Noise raises it as much as detail does."""
    bends = laplacian(image)
    # With mirrored edges the Laplacian sums to zero, so its variance is its mean square.
    return energy(bends) / bends.size


def sobel_magnitude(image: Array) -> Array:
    """Return the length of the grey image's Sobel gradient."""
    return filters.sobel(to_grey(image)) * SOBEL_SCALE


def edge_preservation(reference: ArrayLike, image: ArrayLike) -> float:
    """Return the correlation between the two images' Sobel magnitudes. 1 is perfect."""
    pair = _pair(reference, image, any_units=True)
    first, second = (sobel_magnitude(one).astype(np.float64) for one in pair)
    first, second = first - first.mean(), second - second.mean()
    spreads = energy(first), energy(second)
    if min(spreads) == 0:
        return float(max(spreads) == 0)
    return float(np.sum(first * second)) / math.sqrt(spreads[0] * spreads[1])
