"""All Fourier plumbing. Spectra are half spectra (`rfft2`) over the last two axes."""

import numpy as np
from scipy import fft

from . import images
from .images import Array, Shape
from .running import CORES


def forward(planes: Array, grid: Shape | None = None) -> Array:
    """Return the half spectrum, after padding with zeros to `grid` if one is given."""
    return fft.rfft2(planes, s=grid)


def inverse(spectrum: Array, grid: Shape, overwrite: bool = False) -> Array:
    """Return the real planes of size `grid` that have this half spectrum."""
    # Taken an axis at a time, the first pass can work in place; `irfft2` always copies.
    return fft.irfft(fft.ifft(spectrum, axis=-2, overwrite_x=overwrite), grid[1])


def inverse_interleaved(spectra: Array, grid: Shape) -> Array:
    """Return `inverse` of (C, H, W) spectra, which it overwrites, on all the cores.

    The planes lie interleaved in memory, so that they make an image with no further copy.
    """
    columns = fft.ifft(spectra, axis=1, overwrite_x=True, workers=CORES)
    return fft.irfft(columns.transpose(1, 2, 0), grid[1], axis=1, workers=CORES).transpose(2, 0, 1)


def filtered(planes: Array, response: Array) -> Array:
    """Return the periodic convolution whose transfer function is `response`."""
    spectrum = forward(planes)
    spectrum *= response
    return inverse(spectrum, (planes.shape[-2], planes.shape[-1]), overwrite=True)


def fast_grid(height: int, width: int) -> Shape:
    """Return the smallest size at least this large that transforms quickly."""
    return fft.next_fast_len(height, real=True), fft.next_fast_len(width, real=True)


def transfer(kernel: Array, grid: Shape) -> Array:
    """Return H: the spectrum of the kernel with its centre, [h // 2, w // 2], at the origin."""
    height, width = kernel.shape[-2:]
    rows = np.zeros((*kernel.shape[:-1], grid[1]), kernel.dtype)
    rows[..., np.arange(width) - width // 2] = kernel
    # Only the kernel's own rows need the first pass; the rest are zero.
    rows = fft.rfft(rows)
    spectrum = np.zeros((*kernel.shape[:-2], grid[0], rows.shape[-1]), rows.dtype)
    spectrum[..., np.arange(height) - height // 2, :] = rows
    return fft.fft(spectrum, axis=-2, overwrite_x=True)


def power(spectrum: Array) -> Array:
    """Return the squared magnitude."""
    magnitude = np.abs(spectrum)
    return np.square(magnitude, out=magnitude)


def frequencies(grid: Shape) -> tuple[Array, Array]:
    """Return the vertical (a column) and horizontal (a row) frequencies, in cycles a pixel."""
    return fft.fftfreq(grid[0])[:, None], fft.rfftfreq(grid[1])[None, :]


def shifting(shifts: Array, grid: Shape) -> Array:
    """Return the transfer function of each (down, across) shift, which need not be whole pixels."""
    down, across = (
        np.exp(-2j * np.pi * nu * by[:, None, None]).astype(np.complex64)
        for nu, by in zip(frequencies(grid), shifts.T, strict=True)
    )
    return down * across


def radius(grid: Shape) -> Array:
    """Return each frequency's distance from zero, in cycles a pixel."""
    down, across = frequencies(grid)
    return np.sqrt(down**2 + across**2)


def difference_symbol(grid: Shape, dtype: np.dtype | type = np.float64) -> Array:
    """Return the spectrum of DᵀD, D being periodic forward differences."""
    down, across = ((4 * np.sin(np.pi * nu) ** 2).astype(dtype) for nu in frequencies(grid))
    return down + across


def multiplicity(grid: Shape) -> Array:
    """Return how many entries of the full spectrum each one of the half spectrum stands for."""
    counts = np.full(grid[1] // 2 + 1, 2.0)
    counts[0] = 1
    if grid[1] % 2 == 0:
        counts[-1] = 1
    return np.broadcast_to(counts, (grid[0], len(counts)))


def centred(half: Array, grid: Shape) -> Array:
    """Unfold a real, symmetric half spectrum, such as a magnitude, with zero in the middle."""
    mirrored = np.roll(half[..., ::-1, (grid[1] - 1) // 2 : 0 : -1], 1, axis=-2)
    return fft.fftshift(np.concatenate([half, mirrored], axis=-1), axes=(-2, -1))


def bridge(planes: Array, grid: Shape, hold: Shape = (0, 0)) -> Array:
    """Extend planes to `grid`, fading each far edge into its opposite, so that no seam remains.

    Each edge's values are held for `hold` pixels before they start to fade.
    """
    for axis in (-2, -1):
        gap = grid[axis] - planes.shape[axis]
        if gap:
            across = np.clip((np.arange(gap) + 0.5 - hold[axis]) / (gap - 2 * hold[axis]), 0, 1)
            fade = (0.5 - 0.5 * np.cos(np.pi * across)).astype(planes.dtype)
            first, last = planes.take([0], axis), planes.take([-1], axis)
            filling = last + (first - last) * (fade[:, None] if axis == -2 else fade)
            planes = np.concatenate([planes, filling], axis)
    return planes


def energy(spectrum: Array, grid: Shape) -> float:
    """Return the sum of squares of the planes that have this half spectrum (Parseval)."""
    unpaired = spectrum[..., multiplicity(grid)[0] == 1]
    twice = 2 * images.energy(spectrum.view(spectrum.real.dtype)) - float(power(unpaired).sum())
    return max(twice, 0.0) / (grid[0] * grid[1])


def lags(size: int) -> Array:
    """Return the offsets along a periodic axis in FFT order: 0, 1, 2 and on, then up to −1."""
    return (np.arange(size) + size // 2) % size - size // 2
