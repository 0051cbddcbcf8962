"""Ways to get near a secret kernel without being given it."""

import numpy as np

from .. import fourier
from ..images import Array, from_planes, to_planes
from ..kernels import as_kernel


def perturb(kernel: Array, error: float, seed: int = 0) -> Array:
    """Return the kernel plus noise of `error` times its own norm, still of sum 1."""
    noise = np.random.default_rng(seed).standard_normal(kernel.shape)
    noise -= noise.mean(axis=(0, 1))
    scale = np.linalg.norm(kernel) / max(float(np.linalg.norm(noise)), 1e-12)
    return as_kernel(kernel + error * scale * noise).astype(np.float32)


def response_from_pair(original: Array, locked: Array) -> Array:
    """Return the transfer function that takes one image to the other: G / F, barely damped."""
    before, after = (fourier.forward(to_planes(image) - 0.5) for image in (original, locked))
    strength = fourier.power(before)
    return after * before.conj() / (strength + 1e-3 * np.median(strength) + 1e-12)


def unlock_with_response(locked: Array, response: Array, gain: float) -> Array:
    """Undo a random-phase lock using only the phases of a measured transfer function."""
    phases = response.conj() / np.maximum(np.abs(response), 1e-20)
    return from_planes(0.5 + fourier.filtered(to_planes(locked) - 0.5, phases) / gain)
