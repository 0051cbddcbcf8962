"""Ways to get near a secret kernel without being given it."""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, from_planes, to_grey, to_planes
from ..kernels import as_kernel
from .lock import GAIN

__all__ = ["is_same_key", "kernel_from_pair", "perturb", "unlock_from_pair"]

# A key within this share of the secret's norm is a copy of it, as from a rescaled or JPEG key
# image. The sample pictures' kernels are all more than twice as far from each other.
SAME_KEY_ERROR = 0.1


def is_same_key(secret: Array, tried: Array) -> bool:
    """Return whether one kernel is so like the other that it is no wrong key."""
    side = max(*secret.shape[:2], *tried.shape[:2])
    right, other = (fourier.transfer(to_grey(key), (side, side)) for key in (secret, tried))
    return bool(np.linalg.norm(other - right) < SAME_KEY_ERROR * np.linalg.norm(right))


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


def unlock_from_pair(locked: Array, known: Array, known_locked: Array) -> Array:
    """Undo `lock` with no key, given another image both plain and locked with the same key."""
    before, after = (fourier.forward(to_planes(image) - 0.5) for image in (known, known_locked))
    # The lock's transfer function is G / F, and all that it holds is its phase.
    turns = before * after.conj()
    phases = turns / np.maximum(np.abs(turns), 1e-20)
    return from_planes(0.5 + fourier.filtered(to_planes(locked) - 0.5, phases) / GAIN)
