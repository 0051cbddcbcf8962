"""A labelled strip of pictures."""

import math
from collections.abc import Mapping

from numpy.typing import ArrayLike
from plotly import graph_objects as go
from plotly.subplots import make_subplots

from ..arrays.images import as_image
from ..arrays.scale import as_unit_samples
from ..display import data_url
from ..errors import DeblurError, check_whole
from ..restoration import Result
from .figure import as_text, layout

# The height of a row of pictures with their labels, in pixels.
ROW_HEIGHT = 280


def strip(pictures: Mapping[str, ArrayLike | Result], columns: int | None = None) -> go.Figure:
    """Return the pictures side by side under their labels, in rows of `columns`.

    Each keeps its exact pixels, clipped to 0..1, and those of one size share their zoom. A
    `Result`'s label gains its PSNR.
    """
    if not isinstance(pictures, Mapping) or not pictures:
        raise DeblurError('Give the pictures as a dictionary by label, as in {"Original": image}.')
    columns = min(check_whole("number of columns", columns or len(pictures), 1), len(pictures))
    rows, labels, images = math.ceil(len(pictures) / columns), [], []
    for label, picture in pictures.items():
        score = picture.psnr if isinstance(picture, Result) else None
        labels.append(as_text(label) + ("" if score is None else f"<br>{score:.2f} dB"))
        pixels = picture.image if isinstance(picture, Result) else picture
        images.append(as_image(as_unit_samples(pixels, f"picture {label!r}")))
    gaps = {"horizontal_spacing": 0.04 / columns, "vertical_spacing": 0.2 / rows}
    plot = make_subplots(
        rows, columns, subplot_titles=labels, figure=go.Figure(layout=layout()), **gaps
    )
    for at, image in enumerate(images):
        trace = go.Image(source=data_url(image), hoverinfo="skip")
        plot.add_trace(trace, row=1 + at // columns, col=1 + at % columns)
    is_one_size = len({image.shape[:2] for image in images}) == 1
    plot.update_xaxes(visible=False, matches="x" if is_one_size else None)
    plot.update_yaxes(visible=False, matches="y" if is_one_size else None, constraintoward="top")
    return plot.update_annotations(font_size=14).update_layout(
        height=ROW_HEIGHT * rows, margin_t=48
    )
