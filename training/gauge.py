"""Train the gauge of `deblur_core.estimation.gauge`: `python -m training.gauge PHOTOS`."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage, signal
from torch import Tensor, nn

from deblur_core.estimation import gauge
from deblur_core.images import Array, to_grey
from deblur_core.moments import reach
from deblur_core.resample import resize

from . import blurs, patches, scenes, small
from .blurs import between
from .camera import Camera, lit, stored

SEED, EXAMPLES, STEPS = 2, 36_000, 7000
LAYERS = (
    (2, 16, True),
    (16, 32, True),
    (32, 32, False),
    (32, 48, True),
    (48, 48, True),
    (48, 48, False),
)
MARGIN = 16
SHARP_SHARE, ENLARGED_SHARE = 0.22, 0.08


def _scene(rng: Generator, picture: Array) -> Array:
    """Return a crop, often with its tones spread so far that lit signs and windows clip."""
    side = gauge.WINDOW + 2 * MARGIN
    values = patches.bolder(rng, scenes.crop(rng, picture, side, side, tries=6))
    if rng.random() < 0.45:
        dark, bright = np.quantile(values, (0.02, rng.uniform(0.6, 0.99)))
        values = np.clip((values - dark) / max(bright - dark, 0.25), 0, 1) ** between(rng, 0.8, 2.5)
    return values.astype(np.float32)


def example(rng: Generator, picture: Array) -> tuple[Array, Array]:
    """Return a grey patch as a camera or a program might store it, and its class."""
    kind, values = rng.random(), _scene(rng, picture)
    kernel = blurs.softness(rng, rng.uniform(0.2, 0.65), 0)[0]
    if kind > SHARP_SHARE + ENLARGED_SHARE:
        kernel = patches.random_blur(rng, rng.random() * (rng.random() < 0.5))[0]
        # A straight streak leaves edges along it sharp, which makes it the hardest to see.
        kernel = blurs.streak(rng, between(rng, 6, 50), 0)[0] if rng.random() < 0.12 else kernel
    is_camera = rng.random() < 0.8
    light = (
        lit(rng, values, int(rng.integers(1, 9)) * (rng.random() < 0.25)) if is_camera else values
    )
    room = [(max(n // 2 - MARGIN, 0),) * 2 for n in kernel.shape]
    light = signal.fftconvolve(
        np.pad(light, (*room, (0, 0)), "reflect"), kernel[..., None], "valid", (0, 1)
    )
    top, left = ((n - gauge.WINDOW) // 2 for n in light.shape[:2])
    light = light[top : top + gauge.WINDOW, left : left + gauge.WINDOW].astype(np.float32)
    noise = between(rng, 0.001, 0.015) * rng.standard_normal(light.shape, np.float32)
    camera = Camera.random(rng)
    if rng.random() < 0.25:
        # The reduced copy of a large photo has next to no noise, and no trace of JPEG.
        camera = replace(camera, noise=camera.noise / 4, quality=None)
    grey = to_grey(camera.record(rng, light)[0] if is_camera else light + noise)
    if is_camera and rng.random() < 0.3:
        # A phone smooths away faint detail, and then sharpens what is left.
        smooth, faint = ndimage.gaussian_filter(grey, 1.2), between(rng, 0.004, 0.025)
        detail = grey - smooth
        grey = smooth + rng.uniform(1, 2.2) * detail**3 / (detail**2 + faint**2)
    label = gauge.classes(reach(kernel))
    if SHARP_SHARE < kind <= SHARP_SHARE + ENLARGED_SHARE:
        side = round(gauge.WINDOW / rng.uniform(1.8, 4))
        grey = resize(resize(grey, (side, side), sharp=True), grey.shape, sharp=True)
        grey, label = grey + noise[..., 0] / 2 * (rng.random() < 0.5), np.eye(len(label))[-1]
    return stored(grey, int(rng.integers(80, 98)) if rng.random() < 0.3 else None), label


def _loss(said: Tensor, wanted: Tensor) -> Tensor:
    return nn.functional.cross_entropy(said.mean((2, 3)), wanted[..., 0, 0])


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp PNG and JPEG photos")
    pictures, chances = patches.sources(parser.parse_args().photos, SEED)
    rng, count = np.random.default_rng(SEED), len(gauge.REACHES) + 1
    inputs = torch.empty(EXAMPLES, 2, gauge.WINDOW, gauge.WINDOW)
    targets = torch.empty(EXAMPLES, count, 1, 1)
    for at in range(EXAMPLES):
        grey, label = example(rng, pictures[rng.choice(len(pictures), p=chances)])
        inputs[at], targets[at, :, 0, 0] = map(torch.from_numpy, (gauge.shown(grey), label))
    print("The examples are made.", flush=True)
    torch.manual_seed(SEED)
    model = nn.Sequential(*small.stack(LAYERS), nn.Conv2d(48, count, 1))
    said, true = (
        one.mean((2, 3)).argmax(1) for one in small.train(model, inputs, targets, _loss, STEPS)
    )
    near = ((said - true).abs() <= 1).float().mean()
    print(f"On unseen patches, it is within one class of the truth in {near:.0%}.")
    small.ship(model, inputs[:1], "gauge")


if __name__ == "__main__":
    main()
