"""A button that is a picture, with a few words under it."""

import base64
import io
from collections.abc import Callable

import streamlit as st
from PIL import Image

from deblur_core.arrays.images import Array, as_image, quantise

from .text import plain


def picture_button(
    key: str, image: Array, title: str, detail: str, pressed: Callable[[], None], is_on: bool
) -> None:
    """Draw the button, filled if it `is_on`. The picture travels in the page itself."""
    file = io.BytesIO()
    Image.fromarray(quantise(as_image(image))).save(file, "JPEG", quality=95, subsampling=0)
    picture = f"![](data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()})"
    st.button(
        f"{picture} **{plain(title)}** {plain(detail)}",
        key=f"picture.{key}",
        type="primary" if is_on else "secondary",
        on_click=pressed,
    )
