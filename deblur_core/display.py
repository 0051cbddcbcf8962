"""Pictures as HTML, which is how results show themselves in a notebook."""

import base64
import html
import io
from collections.abc import Iterable, Mapping

import numpy as np
from PIL import Image

from .arrays.images import Array, as_image, quantise
from .arrays.resample import shrink_to
from .arrays.scale import HIGHEST_MEAN

# A larger picture is reduced to this side, so that a notebook stays small.
LARGEST_SIDE = 640
# A smaller one, such as a kernel, is drawn this many CSS pixels wide.
LEAST_WIDTH = 96


def data_url(image: Array) -> str:
    """Return the image, clipped to 0..1, as a PNG within a URL."""
    buffer = io.BytesIO()
    Image.fromarray(quantise(as_image(image))).save(buffer, "PNG", compress_level=3)
    return f"data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"


def kernel_picture(kernel: Array) -> Array:
    """Return a kernel on a black square, with its largest value white."""
    kernel = np.atleast_2d(kernel)
    side = max(*kernel.shape[:2], 5) + 2
    spare = [side - length for length in kernel.shape[:2]]
    padding = [(gap // 2, gap - gap // 2) for gap in spare] + [(0, 0)] * (kernel.ndim - 2)
    return np.pad(kernel / kernel.max(), padding)


def as_html(pictures: Mapping[str, Array], lines: Iterable[str]) -> str:
    """Return a row of captioned pictures over some lines of text. A signal is drawn as a curve."""
    figures = "".join(
        f'<figure style="margin:0">{_drawn(picture, html.escape(caption))}'
        f"<figcaption>{html.escape(caption)}</figcaption></figure>"
        for caption, picture in pictures.items()
    )
    text = "".join(f"<div>{html.escape(line)}</div>" for line in lines)
    return (
        f'<div style="display:flex;flex-wrap:wrap;gap:12px;align-items:end">{figures}</div>{text}'
    )


def _drawn(picture: Array, caption: str) -> str:
    if picture.ndim == 1:
        across = np.linspace(0, 300, len(picture))
        down = np.interp(picture, (picture.min(), picture.max()), (98, 2))
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(across, down, strict=True))
        line = f'<polyline points="{points}" fill="none" stroke="currentColor"/>'
        return f'<svg width="300" height="100" role="img" aria-label="{caption}">{line}</svg>'
    picture = shrink_to(picture, LARGEST_SIDE)
    if picture.mean() > HIGHEST_MEAN and np.ptp(picture):
        # A measured image is in units of its own.
        picture = (picture - picture.min()) / np.ptp(picture)
    style = f"min-width:{LEAST_WIDTH}px;max-width:100%;image-rendering:pixelated"
    return f'<img src="{data_url(picture)}" alt="{caption}" style="{style}">'
