"""Ways to get near a secret kernel without being given it."""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, from_planes, to_planes
from ..kernels import as_kernel


def perturb(kernel: Array, error: float, seed: int = 0) -> Array:
    """Return the kernel plus noise of `error` times its own norm, still of sum 1."""
    noise = np.random.default_rng(seed).standard_normal(kernel.shape)
    noise -= noise.mean(axis=(0, 1))
    scale = np.linalg.norm(kernel) / max(float(np.linalg.norm(noise)), 1e-12)
    return as_kernel(kernel + error * scale * noise).astype(np.float32)


def kernel_from_pair(original: Array, locked: Array, size: int) -> Array:
    """Return the `size` × `size` kernel of each channel that best takes one image to the other."""
    before, after = (
        fourier.forward(to_planes(image).astype(np.float64)) for image in (original, locked)
    )
    grid = original.shape[0], original.shape[1]
    y, x = np.indices((size, size)).reshape(2, -1) - size // 2
    kernels = []
    for plain, blurred in zip(before, after, strict=True):
        # The normal equations of a periodic convolution are made of correlations.
        auto = fourier.inverse(fourier.power(plain), grid)
        gram = auto[np.subtract.outer(y, y) % grid[0], np.subtract.outer(x, x) % grid[1]]
        gram += (1e-9 * auto[0, 0] + 1e-12) * np.eye(len(y))
        cross = fourier.inverse(blurred * plain.conj(), grid)[y % grid[0], x % grid[1]]
        kernels.append(np.linalg.solve(gram, cross).reshape(size, size))
    return as_kernel(from_planes(np.array(kernels))).astype(np.float32)


def response_from_pair(original: Array, locked: Array) -> Array:
    """Return the transfer function that takes one image to the other: G / F, barely damped."""
    before, after = (fourier.forward(to_planes(image) - 0.5) for image in (original, locked))
    strength = fourier.power(before)
    return after * before.conj() / (strength + 1e-3 * np.median(strength) + 1e-12)


def unlock_with_response(locked: Array, response: Array, gain: float) -> Array:
    """Undo a random-phase lock using only the phases of a measured transfer function."""
    phases = response.conj() / np.maximum(np.abs(response), 1e-20)
    return from_planes(0.5 + fourier.filtered(to_planes(locked) - 0.5, phases) / gain)
