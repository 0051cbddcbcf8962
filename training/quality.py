"""Train the no-reference quality network: `python -m training.quality PHOTOS`."""

import argparse
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import nn

from deblur_core.arrays import fourier
from deblur_core.arrays.images import LUMA, Array
from deblur_core.arrays.resample import rescale
from deblur_core.photos.networks import harm

from . import blurs, patches, small
from .export import shipped_restorer
from .model import Restorer, batch_of

SEED, EXAMPLES, STEPS = 1, 9600, 3000
# With these it sees about 60 px round each cell.
LAYERS = (2, 16, True), (16, 32, True), (32, 32, False), (32, 48, True), *[(48, 48, False)] * 2
# Errors below about this variance, 37 dB, are too faint to be harm or help.
FAINT = 2e-4


def mistaken(rng: Generator, doubt: float) -> tuple[Array, Array]:
    """Return a blur and a kernel for it: right, far astray, of the wrong size, or unrelated."""
    kind = rng.random()
    true, told = patches.random_blur(rng, rng.uniform(1, 3.5) if 0.4 < kind < 0.6 else doubt)
    if kind > 0.9:
        true = blurs.softness(rng, blurs.between(rng, 0.4, 2), 0)[0]
    elif kind > 0.75:
        told = patches.random_blur(rng, 0)[0]
    elif kind > 0.6:
        true = rescale(true, blurs.between(rng, 0.4, 1.5))
    return true, told


def verdicts(truth: Array, before: Array, after: Array) -> Array:
    """Return how far the error has moved in each cell. A shift of the whole is no error."""
    errors = []
    for image in before, np.clip(after, 0, 1):
        match = fourier.forward(truth - truth.mean()) * fourier.forward(image).conj()
        shift = np.unravel_index(fourier.inverse(match, truth.shape).argmax(), truth.shape)
        squares = ndimage.gaussian_filter(
            (np.roll(image, shift, (0, 1)) - truth) ** 2, 6, mode="wrap"
        )
        errors.append(squares[harm.CELL // 2 :: harm.CELL, harm.CELL // 2 :: harm.CELL])
    return (errors[1] - errors[0]) / (errors[1] + errors[0] + FAINT)


def examples(photos: Path, restorer: Restorer, count: int) -> tuple[torch.Tensor, torch.Tensor]:
    """Return the network's inputs and the true verdicts, from the restorer's own work."""
    rng, (pictures, chances) = np.random.default_rng(SEED), patches.sources(photos, SEED)
    inputs: list[Array] = []
    targets: list[Array] = []
    while len(inputs) < count:
        some = [
            patches.example(rng, pictures[at], mistaken)
            for at in rng.choice(len(pictures), 12, p=chances)
        ]
        some = [one for one in some if one["seen"].all()] or some
        batch = batch_of(some)
        # An estimate is never trusted wholly.
        batch["figures"][:, 1] = torch.tensor(rng.uniform(0.1, 1.5, len(some)))
        with torch.no_grad():
            scenes = batch["truth"], batch["values"], restorer(batch)[-1]
        greys = (
            np.einsum("c,ncyx->nyx", np.array(LUMA, np.float32), one.numpy()) for one in scenes
        )
        for truth, before, after in zip(*greys, strict=True):
            inputs.append(harm.shown(before, after))
            targets.append(verdicts(truth, before, after)[None])
    return torch.tensor(np.array(inputs)), torch.tensor(np.array(targets))


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp PNG and JPEG photos")
    parser.add_argument("--examples", type=int, default=EXAMPLES, help="patches to make")
    parser.add_argument("--steps", type=int, default=STEPS)
    options = parser.parse_args()
    inputs, targets = examples(options.photos, shipped_restorer().eval(), options.examples)
    torch.manual_seed(SEED)
    model = nn.Sequential(*small.stack(LAYERS), nn.Conv2d(48, 1, 1), nn.Tanh())
    both = small.train(model, inputs, targets, nn.functional.mse_loss, options.steps)
    agreement = np.corrcoef([one.mean((1, 2, 3)).numpy() for one in both])[0, 1]
    print(f"On unseen patches, its verdicts correlate {agreement:.2f} with the truth.")
    small.ship(model, inputs[:1], "quality")


if __name__ == "__main__":
    main()
