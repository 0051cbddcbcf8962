"""Train the finisher of `deblur_core.photos.networks.polish`: `python -m training.finisher PHOTOS`.

It learns on the work of the stages that are in the package, so export those first.
"""

import argparse
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from scipy import signal
from torch import Tensor, nn

from deblur_core.arrays.images import Array, to_grey, to_planes
from deblur_core.arrays.running import silent
from deblur_core.operators.blur import Blur
from deblur_core.photos.camera.forward_model import ForwardModel
from deblur_core.photos.networks import polish, unrolled

from . import patches, scenes, small
from .blurs import between
from .camera import stored

SEED, PHOTOS, STEPS = 3, 900, 6000
# Each photo has this side, and is cut into patches of the second.
SIDE, PATCH = 144, 48
WIDTH = 24
# With these it sees about 10 px each way.
DILATIONS = (1, 2), (3, 2), (1, 1)


class Finisher(nn.Module):
    """Pairs of convolutions at full size, each added to its input."""

    def __init__(self, planes: int) -> None:
        super().__init__()
        self.head, self.tail = nn.Conv2d(planes, WIDTH, 3, padding=1), nn.Conv2d(WIDTH, 1, 1)
        self.pairs = nn.ModuleList(
            nn.Sequential(
                nn.Conv2d(WIDTH, WIDTH, 3, padding=first, dilation=first),
                nn.ReLU(),
                nn.Conv2d(WIDTH, WIDTH, 3, padding=second, dilation=second),
            )
            for first, second in DILATIONS
        )
        with torch.no_grad():
            self.tail.weight *= 0.1

    def forward(self, planes: Tensor) -> Tensor:
        features = self.head(planes)
        for pair in self.pairs:
            features = features + pair(features)
        return self.tail(features)


def example(rng: Generator, picture: Array) -> Array | None:
    """Return the finisher's planes for one photo, then the change that it needs and its weight."""
    kernel = patches.random_blur(rng, 0)[0]
    height, width = np.add(kernel.shape, SIDE - 1)
    truth = scenes.crop(rng, picture, height, width, tries=4)
    if truth.shape[:2] != (height, width):
        return None
    truth = patches.bolder(rng, truth) if rng.random() < 0.6 else truth
    truth = to_planes(to_grey(truth) if rng.random() < 0.7 else truth)
    noise = between(rng, 0.005, 0.016) if rng.random() < 0.7 else between(rng, 0.002, 0.05)
    photo = signal.fftconvolve(truth, kernel[None], "valid", axes=(1, 2))
    photo = (photo + noise * rng.standard_normal(photo.shape)).transpose(1, 2, 0).squeeze()
    photo = to_planes(stored(photo, int(rng.integers(80, 98)) if rng.random() < 0.15 else None))
    blur = Blur(kernel, photo.shape, "open", np.float32)
    forward_model = ForwardModel(photo, blur.transfer, blur.grid, False, True)
    *_, start = unrolled.run(forward_model, noise, 0, silent)
    *_, scene = polish.shrunk(forward_model, blur, start, noise, silent)
    planes, unit = polish.finisher_inputs(forward_model, blur, start, scene, noise)
    top, left = blur.before
    wanted = (truth[:, top:, left:][:, :SIDE, :SIDE] - blur.frame(scene)).mean(axis=0) / unit
    # Each photo counts alike, as it does in a mean of decibels.
    weight = np.full_like(wanted, 1 / (np.mean(wanted**2) + 0.3))
    return np.array([*planes, wanted, weight], np.float32)


def _loss(said: Tensor, wanted: Tensor) -> Tensor:
    return ((said - wanted[:, :1]) ** 2 * wanted[:, 1:]).mean()


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp PNG and JPEG photos")
    parser.add_argument("--examples", type=int, default=PHOTOS, help="simulated photos to make")
    parser.add_argument("--steps", type=int, default=STEPS)
    options = parser.parse_args()
    pictures, chances = patches.sources(options.photos, SEED)
    rng, cuts = np.random.default_rng(SEED), range(0, SIDE, PATCH)
    made: list[Array] = []
    while len(made) < options.examples * len(cuts) ** 2:
        if (one := example(rng, pictures[rng.choice(len(pictures), p=chances)])) is not None:
            made += [one[:, y : y + PATCH, x : x + PATCH] for y in cuts for x in cuts]
    inputs, targets = torch.tensor(np.array(made)).tensor_split([-2], dim=1)
    print("The examples are made.", flush=True)
    torch.manual_seed(SEED)
    model = Finisher(inputs.shape[1])
    said, true = small.train(model, inputs, targets, _loss, options.steps, batch=12)
    gain = 10 * torch.log10(_loss(0 * said, true) / _loss(said, true))
    print(f"On unseen photos, it gains {gain:.2f} dB.")
    small.ship(model, inputs[:1], "finisher")


if __name__ == "__main__":
    main()
