"""Fix my photo: choosing one photo, several, or a sample."""

import streamlit as st

from .. import SITE, samples
from ..serving import uploads
from ..serving.readers import read_own_photo
from ..widgets.text import inline_picture
from . import album, batch

INVITATION = "Choose a blurred photo, or several. The blur is found and undone for you."
NOT_IN_A_LINK = "A link never holds a photo. Drop yours in again to see it here."
LIMITS = (
    "This undoes a shaky hand or missed focus. For one soft face or one moving thing, use “Tap "
    "what should be sharp”. It cannot bring back what the camera never caught."
)


def choose_photo(label: str, with_samples: bool = True) -> None:
    """Draw the drop box, and the samples."""
    told = "JPEG, HEIC, PNG, camera RAW and most others. It stays in memory, and only you see it."
    uploads.box("photo", label, told, read_own_photo, album.add, batch.start, refuses_at_top=True)
    if not with_samples:
        return
    st.caption("Or try one of these:")
    with st.container(horizontal=True, key="samples"):
        for name, title in samples.BLURRED.items():
            picture = inline_picture(SITE / "assets" / "thumbnails" / f"{name}.jpg")
            st.button(f"{picture} {title}", on_click=album.show, args=(name,))
