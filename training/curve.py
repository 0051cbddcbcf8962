"""Train the network that tells the tone curve: `python -m training.curve PHOTOS`.

Both kinds of photo get the same scenes, lamps, noise and wear. They differ only in whether the blur
came before the curve or after it, so that is all that the network can go by.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor, nn
from torch.nn import functional

from deblur_core.arrays.images import Array, to_grey, to_linear
from deblur_core.photos.networks import curve

from . import small
from .blurs import between
from .camera import Camera, lit, stored
from .library import Library
from .night import floodlit
from .shapes import Shape
from .simulator import convolved
from .wear import worn

SEED, EXAMPLES, STEPS = 5, 20_000, 3000
SIDE, MARGIN, CHUNK = 96, 20, 100
LAYERS = (7, 16, True), (16, 32, True), (32, 32, False), (32, 48, True), (48, 48, False)


class Network(nn.Module):
    """Each cell gives its odds, and how much say it has: a plain one cannot tell."""

    def __init__(self) -> None:
        super().__init__()
        self.cells = nn.Sequential(*small.stack(LAYERS), nn.Conv2d(48, 2, 1))

    def forward(self, planes: Tensor) -> Tensor:
        odds, say = self.cells(planes).split(1, 1)
        say = say.sigmoid()
        return 3 * (odds * say).mean((2, 3), keepdim=True) / (say.mean((2, 3), keepdim=True) + 0.02)


def photographed(rng: Generator, scene: Array, kernel: Array, mixes_light: bool) -> Array:
    """Return a blurred scene, by day or night, with a camera's noise or with a program's."""
    camera, night = Camera.random(rng).styled(rng), rng.random()
    light = floodlit(rng, scene) if night < 0.1 else lit(rng, scene, (night < 0.3) * rng.poisson(2))
    if mixes_light:
        values = camera.toned(convolved(light, kernel))
    else:
        # Some cameras store the light itself.
        values = convolved(light.clip(0, 1) if rng.random() < 0.15 else camera.toned(light), kernel)
    values = values[MARGIN:-MARGIN, MARGIN:-MARGIN].clip(0, 1)
    if rng.random() < 0.55:
        photo = replace(camera, contrast=0, white=1, black=0).record(rng, to_linear(values))[0]
    else:
        noisy = values + between(rng, 0.001, 0.025) * rng.standard_normal(values.shape, np.float32)
        photo = stored(noisy, int(rng.integers(75, 98)) if rng.random() < 0.3 else None)
    photo = worn(rng, photo) if rng.random() < 0.6 else photo
    return to_grey(photo) if rng.random() < 0.2 else photo


def example(rng: Generator, library: Library, mixes_light: bool) -> Array:
    """Return the network's input for one patch, under its true kernel or an estimate of that."""
    shape = Shape.random(rng, str(rng.choice(("shake",) * 5 + ("motion", "defocus", "gaussian"))))
    extent = between(rng, 5, 36)
    told = true = shape.kernel(extent, between(rng, 0.36, 0.7))
    if rng.random() < 0.7:
        told = shape.strayed(rng, between(rng, 0.005, 0.06)).kernel(extent, between(rng, 0.3, 0.9))
    scene = library.scene(rng, *(SIDE + 2 * MARGIN,) * 2)
    return curve.shown(photographed(rng, scene, true, mixes_light), told)


@cache
def _library(photos: Path) -> Library:
    return Library.of(photos, "train")


def _chunk(photos: Path, number: int) -> Array:
    rng = np.random.default_rng([SEED, number])
    return np.array([example(rng, _library(photos), bool(n % 2)) for n in range(CHUNK)])


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp photos")
    parser.add_argument("--examples", type=int, default=EXAMPLES, help="patches to make")
    parser.add_argument("--steps", type=int, default=STEPS)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        chunks = pool.map(partial(_chunk, options.photos), range(-(-options.examples // CHUNK)))
        inputs = torch.from_numpy(np.concatenate([*chunks]))
    targets = (torch.arange(len(inputs)) % 2).float().view(-1, 1, 1, 1)
    torch.manual_seed(SEED)
    model, loss = Network(), functional.binary_cross_entropy_with_logits
    said, truth = small.train(model, inputs, targets, loss, options.steps)
    print(f"It is right on {((said > 0) == truth).float().mean():.0%} of the patches kept back.")
    small.ship(model, inputs[:1], "curve")


if __name__ == "__main__":
    main()
