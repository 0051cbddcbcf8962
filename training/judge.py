"""Train the judge from nothing: `python -m training.judge PHOTOS`. Run it again to resume."""

import argparse
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor, nn
from torch.nn import functional

from deblur_core.arrays.images import Array
from deblur_core.estimation.candidates.learned_step import oriented
from deblur_core.photos.networks.judge import CELL, FAINT, PITCH, USUAL_ERROR

from . import exhibits, small
from .model import Block
from .muon import HAS_BFLOAT16

SEED, STEPS, RATE = 7, 52_000, 2e-3
CHECKPOINT = Path("build/judge.pt")
# A step sees a square of this side from each of so many photos, under two restorations.
SIDE, PHOTOS = 128, 8
# How often those two are the full restorations, and not the quick ones.
FULL_SHARE = 0.9
# A slope below this, in levels a pixel, is mostly noise, and is not scaled up any further.
LEAST_CONTRAST = 0.004
# The share of a change that is right is held to this range, so that a few cells do not decide.
RIGHT_RANGE = -0.75, 1.75


class Judge(nn.Module):
    """From the photo, its restoration and its brightest channel to three values for each cell."""

    def __init__(self, fine: int = 32, middle: int = 48, coarse: int = 64, top: int = 128) -> None:
        super().__init__()
        self.head = nn.Conv2d(8, fine, 4, stride=2, padding=1)
        widths = (fine, middle), (middle, coarse), (coarse, top)
        self.downs = nn.ModuleList(nn.Conv2d(*pair, 2, 2) for pair in widths)
        self.blocks = nn.ModuleList(Block(n) for n in (middle, coarse, coarse, top, top))
        self.out = nn.Conv2d(top, 3, 1)

    def forward(self, planes: Tensor) -> Tensor:
        fine = functional.relu(self.head(_normalised(planes)))
        middle = self.blocks[0](self.downs[0](fine))
        coarse = self.blocks[2](self.blocks[1](self.downs[1](middle)))
        return self.out(self.blocks[4](self.blocks[3](self.downs[2](functional.relu(coarse)))))


def _normalised(planes: Tensor) -> Tensor:
    """Return slopes in units of the local contrast, so that dim parts say as much as lamps do."""
    pair = planes[:, :2]
    before, after, brightest = planes.split(1, dim=1)
    down = functional.pad(pair[:, :, 1:] - pair[:, :, :-1], (0, 0, 0, 1))
    across = functional.pad(pair[..., 1:] - pair[..., :-1], (0, 1))
    energy = functional.avg_pool2d((down * down + across * across).mean(1, keepdim=True), 4)
    energy = functional.avg_pool2d(energy, 5, 1, 2, count_include_pad=False)
    contrast = functional.interpolate(
        (energy + LEAST_CONTRAST**2).sqrt(), scale_factor=4, mode="bilinear"
    )
    details = torch.cat([down, across, 0.4 * (after - before)], 1) / contrast
    marks = 0.7 * (contrast / 0.02).log(), 3 * before - 1.2, 4 * functional.relu(brightest - 0.6)
    return torch.cat([details, *marks], 1).contiguous(memory_format=torch.channels_last)


def example(rng: Generator, exhibit: dict[str, Array], is_full: bool) -> dict[str, Array]:
    """Return a square of an exhibit in any orientation, under one pair of its restorations."""
    pair, orientation = [1, 2] if is_full else [3, 4], int(rng.integers(8))
    top, left = rng.integers(len(exhibit["errors"][0]) - SIDE // PITCH + 1, size=2)

    def cut(name: str, pitch: int) -> Array:
        rows, columns = (
            slice(at * PITCH // pitch, (at * PITCH + SIDE) // pitch) for at in (top, left)
        )
        return oriented(exhibit[name][..., rows, columns], orientation).astype(np.float32)

    images, brightest = cut("images", 1), cut("brightest", 1)
    errors, changes = (
        cut(name, PITCH).reshape(-1, *(SIDE // CELL, CELL // PITCH) * 2).mean(axis=(2, 4))
        for name in ("errors", "changes")
    )
    before, after, change = errors[0] + FAINT, errors[pair] + FAINT, changes[pair]
    # By the law of cosines, from the three distances between the truth, the photo and the result.
    right = np.clip(0.5 + (before - after) / (2 * change + FAINT), *RIGHT_RANGE)
    gain, error = np.arcsinh(5 * np.log10(before / after)), np.log(after / USUAL_ERROR) / 2
    return {
        "planes": np.array([[images[0], images[one], brightest] for one in pair]),
        "wanted": np.stack([right, gain, error], axis=1),
        "weights": np.sqrt(change + FAINT)[:, None],
    }


def losses(said: Tensor, wanted: Tensor, weights: Tensor) -> Tensor:
    """Return the error of each value, of their means, and of a pair's difference.

    The axes are: photo, restoration, value, row, column.
    """
    misses, shares = said - wanted, weights / weights.sum((3, 4), keepdim=True)
    each = (shares * functional.huber_loss(said, wanted, reduction="none")).sum((3, 4)).mean((0, 1))
    pooled = (shares * misses).sum((3, 4))[..., :2]
    differences = (pooled[:, 0] - pooled[:, 1]).abs().mean()
    rest = pooled.square().mean(), differences / 2
    return torch.cat([each * torch.tensor([4, 1, 1]), torch.stack(rest)])


def train(kept: list[dict[str, Array]], steps: int, checkpoint: Path) -> Judge:
    """Return the judge, trained on these exhibits."""
    torch.manual_seed(SEED)
    model = Judge()
    run = small.Run(model, RATE, steps, checkpoint)
    rng = np.random.default_rng([SEED, run.step])
    while run.step < steps:
        drawn = rng.integers(len(kept), size=PHOTOS)
        batch = small.stacked([example(rng, kept[at], rng.random() < FULL_SHARE) for at in drawn])
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            said = model(batch["planes"].flatten(0, 1))
        run.learn(losses(said.float().unflatten(0, (-1, 2)), batch["wanted"], batch["weights"]))
    return model


def report(model: Judge, unseen: list[dict[str, Array]]) -> None:
    """Print how well the judge tells the gain of restorations that it has not seen."""
    rng = np.random.default_rng(0)
    for name, is_full in ("full", True), ("quick", False):
        batch = small.stacked([example(rng, one, is_full) for one in unseen])
        with torch.no_grad():
            said = model(batch["planes"].flatten(0, 1)).unflatten(0, (-1, 2))
        shares = batch["weights"] / batch["weights"].sum((3, 4), keepdim=True)
        told, true = ((shares * one).sum((3, 4))[..., 1].numpy() for one in (said, batch["wanted"]))
        agreement = np.corrcoef(told.ravel(), true.ravel())[0, 1]
        ordered = np.mean(told.argmax(1) == true.argmax(1))
        print(
            f"{name}: gains correlate at {agreement:.2f}, and {ordered:.0%} of pairs are in order"
        )


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="the folder of the listed photos")
    parser.add_argument("--exhibits", type=int, default=exhibits.COUNT)
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--checkpoint", type=Path, default=CHECKPOINT)
    options = parser.parse_args()
    paths = exhibits.gathered(options.photos, options.exhibits, exhibits.FOLDER)
    loaded, unseen = [dict(np.load(path)) for path in paths], len(paths) // small.KEPT_BACK + 1
    model = train(loaded[unseen:], options.steps, options.checkpoint).eval()
    report(model, loaded[:unseen])
    # In half precision, it would take the package's weights past their 5 MB.
    small.ship(model, torch.zeros(1, 3, 32, 32), "judge", in_bytes=True)


if __name__ == "__main__":
    main()
