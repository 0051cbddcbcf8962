"""Telling an instrument's image from a photograph, by its values alone."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ...arrays.images import Array, as_image
from ...arrays.resample import reduced
from ...solvers.assumptions import UNAIDED, Assumptions
from .levels import Levels, sampled, value_range

# A photo's highlights lie within these. Fifteen bits in sixteen reach no further than the first,
# and noise or an earlier restoration overshoots white by less than the second.
HIGHLIGHTS = 0.5, 1.5
# Its values span at least this, and its shadows undershoot black by no more than this.
LEAST_SPAN, DEEPEST = 1 / 3, -0.5
# Floats came from an 8-bit file if they are whole numbers of 255ths to within the first of these,
# and span at least the second. Any faint enough image is all near 0.
ROUNDING, LEAST_CODES = 1e-3, 3
# A field is sparse if its darker half takes up less than this share of its range. Simulated beads,
# stars and filaments gave under 0.07; a cell that fills the frame 0.18, and daylight photos more.
SPARSE = 0.1
# Dark spots lie below the ground by this many times the ground's own spread, which is 8 σ of
# noise, and by this share of the range.
DARK_SPREADS, DARK_SHARE = 6, 0.02
# With more than this share of its pixels within 2.5 % of the top, it is a night scene with lamps.
MOST_CLIPPED = 0.002
# Channels are unrelated if their detail correlates less than this. In each of 89 colour photos,
# some pair was above 0.6.
RELATED = 0.4
# That detail lies between these Gaussian σs, in a copy of this side: too coarse to be noise.
DETAIL, COPY_SIDE = (1.5, 5), 256
# In a smaller image there are too few things to tell sparseness or chance agreement by.
LEAST_SIDE = 48
# A first look takes about this many rows and columns. It passes a photo only if the differences
# between those pixels correlate this well between channels, which is twice what is asked later.
GLANCE = 48
PLAINLY_RELATED = 2 * RELATED


@dataclass(frozen=True)
class Nature:
    """An image's `levels`, and what to `assume` of it, with `measured` and its channels settled.

    It `is_sparse` if it shows separate things on an empty ground, as of stars or beads. It
    `has_dark_spots` if some or all of those are darker than the ground.
    """

    levels: Levels = Levels()  # noqa: RUF009 (it is frozen)
    assume: Assumptions = UNAIDED
    is_sparse: bool = False
    has_dark_spots: bool = False

    @classmethod
    def of(cls, samples: Array, assume: Assumptions = UNAIDED) -> "Nature":
        """Return what the image shows of itself, except where `assume` says otherwise."""
        measured, apart = assume.measured, assume.separate_channels
        if True not in (measured, apart) and _is_plainly_a_photo(samples):
            return cls(Levels(), replace(assume, measured=False, separate_channels=False))
        is_deep = not _has_eight_bits(samples)
        if measured == "auto" and is_deep and (_is_off_scale(samples) or _is_sparse(samples)):
            measured = True
        if apart == "auto":
            # A photo of a red thing on green has one unrelated pair, so there all must be.
            decides = min if measured is True and _is_sparse(samples) else max
            apart = _has_colours(samples) and (
                _has_an_empty_channel(samples) or decides(_correlations(samples)) < RELATED
            )
        apart = bool(apart) and samples.ndim == 3
        measured = apart if measured == "auto" else bool(measured)
        settled = replace(assume, measured=measured, separate_channels=apart)
        if not measured:
            return cls(Levels(), settled)
        is_sparse = _is_sparse(samples)
        is_dark = any(_has_dark_spots(plane, is_sparse) for plane in _channels(samples))
        return cls(Levels.of(samples, apart), settled, is_sparse or is_dark, is_dark)


def is_grey(samples: Array) -> bool:
    """Return whether three channels hold one and the same picture."""
    return samples.ndim == 3 and all(
        np.array_equal(part[..., 0], part[..., channel])
        for part in (samples[::16, ::16], samples)
        for channel in (1, 2)
    )


def _channels(samples: Array) -> Array:
    return np.moveaxis(np.atleast_3d(samples), 2, 0)


def _is_plainly_a_photo(samples: Array) -> bool:
    """Return whether a scatter of pixels rules out each sign of an instrument, as is usual.

    This spares a quick filter the closer examination, which takes several times as long as it does.
    """
    if min(samples.shape[:2]) < LEAST_SIDE:
        return False
    some = _channels(as_image(samples[:: len(samples) // GLANCE, :: samples.shape[1] // GLANCE]))
    least, greatest = as_image(np.array([[samples.min(), samples.max()]]))[0]
    ranked = np.sort(some.reshape(len(some), -1))
    low, dark, middle, high = (ranked[:, int(q * some[0].size)] for q in (0.01, 0.1, 0.5, 0.99))
    fills = high.max() > HIGHLIGHTS[0] and high.max() - low.min() >= LEAST_SPAN
    is_within = least >= DEEPEST and greatest <= HIGHLIGHTS[1]
    if not (fills and is_within and (middle - dark).max() > 2 * SPARSE * (greatest - dark.min())):
        return False
    steps = np.diff(some).reshape(len(some), -1)
    sizes = np.linalg.norm(steps, axis=1)
    return bool(sizes.all() and (steps @ steps.T / np.outer(sizes, sizes)).min() > PLAINLY_RELATED)


def _has_colours(samples: Array) -> bool:
    return samples.ndim == 3 and min(samples.shape[:2]) >= LEAST_SIDE and not is_grey(samples)


def _has_eight_bits(samples: Array) -> bool:
    if samples.itemsize == 1:
        return True
    codes = 255 * sampled(samples)
    low, high = float(codes.min()), float(codes.max())
    is_whole = np.abs(codes - np.rint(codes)).max() < ROUNDING
    return bool(is_whole and low >= 0 and low + LEAST_CODES <= high <= 255)


def _is_off_scale(samples: Array) -> bool:
    lows, highs = zip(*map(value_range, _channels(samples)), strict=True)
    low, high = min(lows), max(highs)
    is_photo = HIGHLIGHTS[0] < high <= HIGHLIGHTS[1] and DEEPEST <= low <= high - LEAST_SPAN
    return lows != highs and not is_photo


def _is_sparse(samples: Array) -> bool:
    """Return whether every channel that holds much is a sparse field."""
    if min(samples.shape[:2]) < LEAST_SIDE:
        return False
    found = []
    for plane, some in zip(_channels(samples), _channels(sampled(samples)), strict=True):
        top, (dark, middle) = value_range(plane)[1], np.quantile(some, (0.1, 0.5))
        clipped = np.mean(some > top - 0.025 * (top - dark))
        found.append((top - dark, middle - dark, clipped))
    spans, grounds, clipped_shares = np.transpose(found)
    is_empty = grounds.max() < SPARSE * spans.max()
    return bool(is_empty and clipped_shares[spans.argmax()] <= MOST_CLIPPED)


def _has_dark_spots(plane: Array, is_sparse: bool) -> bool:
    """Return whether things lie below an empty ground: that of a sparse field, or their own."""
    if min(plane.shape) < LEAST_SIDE:
        return False
    dark, middle, light = np.quantile(sampled(plane), (0.1, 0.5, 0.9))
    # A dead pixel is no spot, so two neighbours must be that dark.
    ends = np.array([[np.maximum(plane[:, 1:], plane[:, :-1]).min(), plane.max()]], plane.dtype)
    low, high = as_image(ends)[0]
    depth, spread = middle - low, min(middle - dark, light - middle)
    is_empty = is_sparse or light - dark < SPARSE * depth
    return bool(is_empty and depth > max(DARK_SPREADS * spread, DARK_SHARE * (high - low)))


def _has_an_empty_channel(samples: Array) -> bool:
    pairs = zip(_channels(samples[::8, ::8]), _channels(samples), strict=True)
    return any(few.min() == few.max() and one.min() == one.max() for few, one in pairs)


def _correlations(samples: Array) -> list[float]:
    """Return how the detail of each pair of channels correlates."""
    factor = max(1, min(math.sqrt(samples[..., 0].size) / COPY_SIDE, min(samples.shape[:2]) / 16))
    step = max(1, int(factor / 2))
    copy = reduced(as_image(samples[::step, ::step]), factor / step)
    fine, coarse = (ndimage.gaussian_filter(copy, sigma, axes=(0, 1)) for sigma in DETAIL)
    detail = (fine - coarse).reshape(-1, 3).astype(np.float64)
    products = detail.T @ detail
    sizes = np.sqrt(np.diag(products)) + 1e-150
    # Opposed channels, as in a false-colour map, are related too.
    return np.abs(products / np.outer(sizes, sizes))[np.triu_indices(3, 1)].tolist()
