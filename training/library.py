"""The sharp pictures that estimation learns from, in folds that share no scene."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.random import Generator
from PIL import Image
from scipy import ndimage

from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.resample import resize

from . import folds, scenes
from .patches import bolder

# A photo from a camera is shrunk at least so many times, to lose its own softness and its JPEG.
CAMERA_SIDE, LEAST_SHRINKING = 1600, 2.5
# In a crop that is in focus, the finest detail is at least this strong beside coarser detail.
LEAST_CRISPNESS = 0.5
# Estimation looks at a photo's busiest part, so a crop needs a contrast drawn from this range.
LEAST_CONTRAST = 0.014, 0.045
SQUEEZED_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Library:
    """Pictures in 8-bit colour, and how often each is drawn.

    With an `enlargement`, scenes have that many times more pixels each way than detail. If it
    `is_plain`, they are photographs as they were taken, with nothing added to make edges bolder.
    Unless it `is_choosy`, any crop will do.
    """

    pictures: list[Array]
    chances: Array
    enlargement: float = 1.0
    is_plain: bool = False
    is_choosy: bool = True

    @classmethod
    def of(cls, folder: Path, fold: str) -> "Library":
        """Return one fold's photos at several sizes, with print, shapes and collages of its own."""
        own = folds.photos(folder, fold)
        photos = [picture for path in own for picture in _sizes(path)]
        rng, count = np.random.default_rng(folds.DEAL.index(fold)), len(own) // 3 + 1
        groups = (
            (photos, 0.64),
            ([scenes.page(rng, 640) for _ in range(count)], 0.08),
            ([scenes.leaves(rng, 400, photos) for _ in range(count)], 0.06),
            ([scenes.collage(rng, 720, photos) for _ in range(3 * count)], 0.15),
            ([scenes.poster(rng, 720) for _ in range(count)], 0.07),
        )
        chances = [np.full(len(group), share / len(group)) for group, share in groups]
        return cls([one for group, _ in groups for one in group], np.concatenate(chances))

    @classmethod
    def plain(cls, folder: Path, *names: str) -> "Library":
        """Return only the photos of these folds.

        Fur, foliage and rock show a blur far less plainly than print and drawn shapes do.
        """
        paths = [path for fold in names for path in folds.photos(folder, fold)]
        photos = [picture for path in paths for picture in _sizes(path)]
        return cls(photos, np.ones(len(photos)), is_plain=True)

    def scene(self, rng: Generator, height: int, width: int, calm: bool = False) -> Array:
        """Return a crop that has something in focus, since a soft one would falsify its label.

        A `calm` one may have little contrast, as skin and petals do.
        """
        if self.enlargement > 1:
            small = (round(side / self.enlargement) for side in (height, width))
            scene = replace(self, enlargement=1).scene(rng, next(small), next(small), calm)
            return resize(scene, (height, width), sharp=True).clip(0, 1)
        fits = self.chances * [min(one.shape[:2]) >= max(height, width) for one in self.pictures]
        if not fits.any():
            raise ValueError(f"Each fold needs a photo of {max(height, width)} px a side. Add one.")
        while True:
            picture = self.pictures[rng.choice(len(fits), p=fits / fits.sum())]
            values = _foreshortened(rng, picture, height, width)
            grey = to_grey(values[height // 6 : -height // 6, width // 6 : -width // 6])
            if not self.is_choosy or (
                _contrast(grey) > rng.uniform(*LEAST_CONTRAST) / (4 if calm else 1)
                and _crispness(grey) > LEAST_CRISPNESS
            ):
                if calm:
                    return values + np.float32(rng.uniform(0, 0.6)) * (values.mean((0, 1)) - values)
                return bolder(rng, values) if rng.random() < 0.4 and not self.is_plain else values


def _foreshortened(rng: Generator, picture: Array, height: int, width: int) -> Array:
    """Return a crop, now and then squeezed along one axis, as ground or water is in perspective.

    That leaves streaks which are sharp, and which must not be taken for blur.
    """
    if rng.random() > SQUEEZED_SHARE:
        return scenes.crop(rng, picture, height, width, tries=3)
    sides, axis = [height, width], rng.integers(2)
    sides[axis] = min(round(sides[axis] * rng.uniform(1.3, 4)), *picture.shape[:2])
    crop = scenes.crop(rng, picture, sides[0], sides[1], tries=3)
    return resize(crop, (height, width), sharp=True).clip(0, 1)


def _sizes(path: Path) -> list[Array]:
    """Return a photo at its largest sharp size, and ever smaller down to a thumbnail."""
    with Image.open(path) as file:
        factor = LEAST_SHRINKING if max(file.size) > CAMERA_SIDE else 1.0
        image, found = file.convert("RGB"), []
    while min(image.size) / factor >= 160:
        size = round(image.width / factor), round(image.height / factor)
        found.append(np.asarray(image.resize(size, Image.Resampling.LANCZOS, reducing_gap=3)))
        factor *= 1.6
    return found


def _contrast(grey: Array) -> float:
    """Return the RMS slope of a copy at quarter size, in the direction where it is least."""
    slopes = np.gradient(resize(grey, (len(grey) // 4, grey.shape[1] // 4)))
    return float(abs(np.linalg.eigvalsh(np.cov(np.reshape(slopes, (2, -1))))[0]) ** 0.5)


def _crispness(grey: Array) -> float:
    """Return the strongest second differences, over those in a copy at half size."""
    half = resize(grey, (len(grey) // 2, grey.shape[1] // 2), sharp=True)
    fine, coarse = (np.mean(ndimage.laplace(one) ** 4) ** 0.25 for one in (grey, half))
    return float(fine / coarse)
