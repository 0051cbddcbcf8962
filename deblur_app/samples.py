"""The images that come with the app."""

from functools import cache

from deblur_core import load_image
from deblur_core.images import Array

from . import SITE

# The sharp samples are all squares of this side.
SIDE = 512
SHARP = {
    "astronaut": "Astronaut (photo)",
    "camera": "Camera (grey photo)",
    "poster": "Poster (tiny text)",
    "ink": "Ink drawing (grainy)",
    "chart": "Resolution chart",
}
BLURRED = {
    "clock": "A clock (real motion blur)",
    "shaken": "Coffee (simulated shake)",
    "defocused": "A poster (simulated defocus)",
}


@cache
def load(name: str) -> Array:
    """Return a sample by name. Every visitor shares the array, so it is read-only."""
    image = load_image(next((SITE / "assets").glob(f"{name}.*")))
    image.flags.writeable = False
    return image
