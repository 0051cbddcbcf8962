"""The forward model, g = K f + n."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .arrays.images import Array, as_image, from_planes, to_planes
from .arrays.scale import as_samples
from .errors import DeblurError, check_choice, check_number, check_whole
from .kernels import as_kernel
from .operators.blur import Blur

NOISE_KINDS = ("gaussian", "poisson", "salt_and_pepper")


def blur(image: ArrayLike, kernel: ArrayLike, boundary: str = "periodic") -> Array:
    """Convolve the image with the kernel, which is first scaled to sum 1.

    `boundary` says what lies past the frame: the opposite side ("periodic"), a mirror image
    ("reflect"), black ("zero"), or something unknown ("open"). An open blur returns only the
    pixels that need no outside values, so it is smaller by the kernel's size less one.
    """
    planes = to_planes(as_image(as_samples(image)))
    is_open = isinstance(boundary, str) and boundary == "open"
    operator = Blur(as_kernel(kernel), planes.shape, "zero" if is_open else boundary, planes.dtype)
    blurred = from_planes(operator.forward(planes))
    return np.ascontiguousarray(inner(blurred, np.shape(kernel))) if is_open else blurred


def inner(image: Array, kernel_shape: tuple[int, ...]) -> Array:
    """Return the part of an image that its open blur shows."""
    rows, columns = kernel_shape[:2]
    height, width = image.shape[:2]
    return image[(rows - 1) // 2 : height - rows // 2, (columns - 1) // 2 : width - columns // 2]


def sigma_for_snr(blurred: Array, snr_db: float) -> float:
    """Return σ = std(K f) · 10^(−SNR / 20)."""
    return float(blurred.std()) * 10 ** (-check_number("SNR", snr_db, -100, 1000) / 20)


def add_noise(
    image: ArrayLike,
    sigma: float | None = None,
    seed: int = 0,
    *,
    snr_db: float | None = None,
    kind: str = "gaussian",
) -> Array:
    """Add noise of root-mean-square size `sigma`, or at a signal-to-noise ratio of `snr_db`.

    "poisson" noise grows with brightness; "salt_and_pepper" turns scattered values black or
    white. Both are scaled to the same mean square as the Gaussian kind. One seed gives one
    pattern, which the level only scales (Gaussian) or thickens (salt and pepper).
    """
    clean = as_image(as_samples(image))
    check_choice("kind of noise", kind, NOISE_KINDS)
    if (sigma is None) == (snr_db is None):
        raise DeblurError("Give the noise level as either sigma or snr_db, and not as both.")
    if snr_db is not None:
        sigma = sigma_for_snr(clean, snr_db)
    sigma = check_number("noise sigma", sigma, 0, 1e6)
    random = np.random.default_rng(check_whole("seed", seed))
    if kind == "gaussian":
        return clean + sigma * random.standard_normal(clean.shape, np.float32).astype(clean.dtype)
    chance = random.random(clean.shape)
    if kind == "poisson":
        return _photon_noise(clean, sigma, chance)
    extreme = random.integers(0, 2, clean.shape).astype(clean.dtype)
    damage = float(np.mean(clean**2 + (1 - clean) ** 2)) / 2
    return np.where(chance < sigma**2 / damage, extreme, clean)


def _photon_noise(clean: Array, sigma: float, chance: Array) -> Array:
    """Count photons by inverting the distribution, so one pattern serves at every level."""
    light = np.maximum(clean, 0).astype(np.float64)
    if sigma < 1e-9 or not light.any():
        return clean.copy()
    photons_at_white = light.mean() / sigma**2
    expected = light * photons_at_white
    # Above 30 photons the skew-corrected normal quantile is within a count, and far quicker.
    z = special.ndtri(np.clip(chance, 1e-12, None))
    counts = np.maximum(np.round(expected + np.sqrt(expected) * z + (z**2 - 1) / 6), 0)
    few = expected < 30
    mean, target = expected[few], chance[few]
    term = np.exp(-mean)
    below, exact = term.copy(), np.zeros(len(mean))
    for count in range(1, 100):
        short = below < target
        if not short.any():
            break
        exact += short
        term *= mean / count
        below += term
    counts[few] = exact
    return (clean + (counts - expected) / photons_at_white).astype(clean.dtype)
