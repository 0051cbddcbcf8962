"""Fix my photo: the photo, tinted by how blurred each part of it is."""

import numpy as np
from plotly import colors

from deblur_core.arrays.images import Array, as_image, to_grey
from deblur_core.arrays.resample import resize

from ..serving.readers import Photo
from ..widgets import pictures
from ..widgets.viewer import Mark, Panel, Scale
from . import things
from .repair import on_screen, overview

# The colours run between these reaches, in pixels of the copy that is surveyed. A sharp part reads
# as about the first.
ENDS = 3, 30
# The tint's share of each pixel. The rest is the photo in grey.
TINT = 0.6
NOTE = "a plain area can look blurred"


def panel(photo: Photo, marks: tuple[Mark, ...]) -> Panel:
    """Return the tinted photo with its legend."""
    survey = things.survey(photo)

    def tinted() -> Array:
        grey = to_grey(as_image(on_screen(photo, overview(photo))))
        level = np.interp(
            resize(survey.log_reach, (len(grey), grey.shape[1])), np.log(ENDS), (0, 1)
        )
        return TINT * as_image(pictures.coloured(level, "Viridis")) + (1 - TINT) * grey[..., None]

    most = f"blurred by {ENDS[1] * survey.factor:.0f} px"
    scale = Scale(colors.sequential.Viridis, "sharp", most, axes=False)
    return Panel("Where it is blurred", (photo.key, "map"), tinted, NOTE, marks, scale=scale)
