"""The images that come with the app."""

from functools import cache

from deblur_core import DeblurError, load_image
from deblur_core.arrays.images import Array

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
# The one that comes out best is first.
BLURRED = {
    "night": "Shaky, at night (simulated)",
    "shaken": "Shaky hand (simulated)",
    "defocused": "Out of focus (simulated)",
    "clock": "Moving camera (real)",
}
# The blur of the number plate, by the names of the lab's settings.
PLATE_BLUR = {"length": 31, "angle": 20, "sigma": 1}


@cache
def load(name: str) -> Array:
    """Return a sample by name. Every visitor shares the array, so it is read-only."""
    known = *SHARP, *BLURRED, "key", "plate", "plate-blurred"
    if name not in known:
        raise DeblurError(f"There is no sample called {name!r}. Use one of: {', '.join(known)}.")
    image = load_image(next((SITE / "assets").glob(f"{name}.*")))
    image.flags.writeable = False
    return image
