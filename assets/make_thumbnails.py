"""Make the small pictures in the lists, and the README's: `python -m assets.make_thumbnails`."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

import deblur_core as dc
from deblur_app import samples
from deblur_app.lessons import slides
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS, Settings
from deblur_core.arrays.images import Array, as_image, quantise

FOLDER = Path(__file__).with_name("thumbnails")
SIDE = 112


def slide_picture(settings: Settings, panel: int = 1) -> Array:
    """Return one of a lesson's pictures as it is framed on the screen, in 8-bit colour."""
    with state.acting_for(state.Visit(settings=settings, rung_seconds=600)):
        content = slides.content()
    image, (zoom, x, y) = content.panels[panel].image, content.layout.look or (1, 0.5, 0.5)
    pixels = as_image(image() if callable(image) else image)
    picture = Image.fromarray(quantise(pixels)).convert("RGB")
    half = 0.5 / zoom
    x, y = np.clip((x, y), half, 1 - half)
    box = np.multiply((x - half, y - half, x + half, y + half), picture.size * 2)
    return np.asarray(picture.resize((SIDE, SIDE), Image.Resampling.LANCZOS, tuple(box)))


def opening_pair(slug: str) -> list[Array]:
    """Return the two pictures that a lesson opens on, which do not give its answer away."""
    return [slide_picture(DEFAULTS | slides.opening(slug), panel) for panel in (0, 1)]


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for slug in slides.SLIDES:
        Image.fromarray(np.hstack(opening_pair(slug))).save(FOLDER / f"{slug}.jpg", quality=70)
    for name in samples.BLURRED:
        picture = ImageOps.fit(Image.fromarray(quantise(samples.load(name))), (3 * SIDE, 2 * SIDE))
        picture.save(FOLDER / f"{name}.jpg", quality=75)
    photo = samples.load("night")
    pair = Image.fromarray(quantise(np.hstack([photo, dc.restore(photo).image])))
    pair.save(FOLDER.parents[1] / "docs" / "before-after.jpg", quality=88)


if __name__ == "__main__":
    main()
