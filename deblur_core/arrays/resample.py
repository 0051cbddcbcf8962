"""Sampling an image afresh: at another size, or along a line."""

import numpy as np
from PIL import Image
from scipy import ndimage

from .images import Array, Shape, as_image, from_planes, white_of
from .lanczos import in_floats, resampled
from .regions import Region, shape_of
from .running import in_threads

# Above this many pixels, matrix products are quicker than Pillow.
MANY_PIXELS = 1_200_000


def resize(image: Array, shape: Shape, sharp: bool = False) -> Array:
    """Return the image at `shape`, anti-aliased: bilinear, or Lanczos if `sharp`."""
    return from_planes(resize_planes(np.moveaxis(np.atleast_3d(image), 2, 0), shape, sharp))


def resize_planes(planes: Array, shape: Shape, sharp: bool = False, white: int = 1) -> Array:
    """Return what `resize` does, from planes and as planes, in shares of `white`."""
    if sharp and max(planes[0].size, shape[0] * shape[1]) > MANY_PIXELS:
        return resampled(planes, shape, white)
    how = Image.Resampling.LANCZOS if sharp else Image.Resampling.BILINEAR
    result = np.empty((len(planes), *shape), np.float32)

    def fill(at: int) -> None:
        plane = Image.fromarray(in_floats(planes[at], white))
        result[at] = np.asarray(plane.resize(shape[::-1], how))

    in_threads(fill, range(len(planes)))
    return result


def reduced(image: Array, factor: float) -> Array:
    """Return an image of any type in floats, with `factor` times fewer pixels each way.

    Integers give the very same result as their floats do. In a close case, even a difference in
    rounding can lead a blind search to another blur.
    """
    if factor == 1:
        return as_image(image)
    height, width = (max(1, round(side / factor)) for side in image.shape[:2])
    planes = np.moveaxis(np.atleast_3d(image), 2, 0)
    return from_planes(resize_planes(planes, (height, width), sharp=True, white=white_of(image)))


def stretched(grid: Array, shape: tuple[int, ...], region: Region) -> Array:
    """Return one region of a coarse map that is stretched, bilinearly, over an image's `shape`."""
    (top, bottom), (left, right) = (
        np.interp((part.start, part.stop), (0, side), (0, count))
        for part, side, count in zip(region, shape, grid.shape, strict=False)
    )
    picture, box = Image.fromarray(grid.astype(np.float32)), (left, top, right, bottom)
    return np.asarray(picture.resize(shape_of(region)[::-1], Image.Resampling.BILINEAR, box))


def rescale(kernel: Array, factor: float) -> Array:
    """Return the kernel for an image that is `factor` times as large."""
    if kernel.ndim == 3:
        return np.stack([rescale(kernel[..., c], factor) for c in range(3)], axis=2)
    if factor < 1:
        kernel = np.pad(kernel, 2)
        kernel = ndimage.gaussian_filter(kernel, 0.4 / factor, mode="constant")
    axes = [
        np.arange(-(r := int(np.ceil(n // 2 * factor))), r + 1) / factor + n // 2
        for n in kernel.shape
    ]
    scaled = ndimage.map_coordinates(kernel, np.meshgrid(*axes, indexing="ij"), order=1)
    return scaled / scaled.sum()


def shrunk(kernel: Array, factor: float) -> Array:
    """Return the kernel with the same transfer function, in a copy of the photo reduced so."""
    if kernel.ndim == 3:
        return np.stack([shrunk(kernel[..., c], factor) for c in range(3)], axis=2)
    down, across = (
        (np.arange(n) - n // 2) / factor
        - np.arange(-(r := int(n // 2 / factor) + 2), r + 1)[:, None]
        for n in kernel.shape
    )
    rows, columns = (np.sinc(at) * np.sinc(at / 2) * (np.abs(at) < 2) for at in (down, across))
    small = np.maximum(rows @ kernel @ columns.T, min(0, kernel.min()))
    return small / small.sum()


def shrink_to(image: Array, side: int) -> Array:
    """Return the image scaled down, if need be, until its longer side is `side`."""
    height, width = image.shape[:2]
    scale = side / max(height, width)
    if scale >= 1:
        return image
    shape = max(1, round(height * scale)), max(1, round(width * scale))
    # Lanczos overshoots at edges, which would add values that the photo never had.
    return np.clip(resize(image, shape, sharp=True), image.min(), image.max())


def along_line(
    grey: Array, start: tuple[float, float], end: tuple[float, float]
) -> tuple[Array, Array]:
    """Return the distances in pixels and the values on a line. Its ends are (x, y) fractions."""
    ends = np.array([start[::-1], end[::-1]]) * grey.shape
    length = float(np.linalg.norm(ends[1] - ends[0]))
    path = np.linspace(ends[0], ends[1], max(2, round(length) + 1)).T - 0.5
    values = ndimage.map_coordinates(grey, path, order=1, mode="nearest")
    return np.linspace(0, length, len(values)), values
