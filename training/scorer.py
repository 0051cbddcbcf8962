"""Train the scorer: `python -m training.scorer PHOTOS`. Run it again to resume."""

import argparse
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from deblur_core.estimation.scoring.scorer import DOUBTS

from . import search, small
from .library import Library
from .model import Block
from .muon import HAS_BFLOAT16
from .trials import stream

SEED, STEPS, RATE, PATCHES = 4, 9000, 1.2e-3, 3
CHECKPOINT = Path("build/scorer.pt")


class Scorer(nn.Module):
    """The edge network's first half and one level more. Each cell gives three values and doubts."""

    def __init__(self, fine: int = 32, middle: int = 48, coarse: int = 64, top: int = 96) -> None:
        super().__init__()
        self.head = nn.Conv2d(10, fine, 4, stride=2, padding=1)
        widths = (fine, middle), (middle, coarse), (coarse, top)
        self.downs = nn.ModuleList(nn.Conv2d(*pair, 2, 2) for pair in widths)
        self.blocks = nn.ModuleList(Block(n) for n in (middle, coarse, coarse, top))
        self.out = nn.Conv2d(top, 6, 1)

    def forward(self, planes: Tensor) -> Tensor:
        middle = self.blocks[0](self.downs[0](functional.relu(self.head(planes))))
        coarse = self.blocks[2](self.blocks[1](self.downs[1](middle)))
        return 0.3 * self.out(self.blocks[3](self.downs[2](functional.relu(coarse))))


def losses(said: Tensor, wanted: Tensor) -> Tensor:
    """Return each value's Laplace likelihood, and two errors of the patch's pooled values.

    Both have the axes: patch, candidate, value, row, column.
    """
    misses, doubts = said[:, :, :3] - wanted, said[:, :, 3:].clamp(*DOUBTS)
    # Scaling by the doubt keeps the hard cells from being given up on (Seitzer et al., 2022).
    likelihood = (misses.abs() * (-doubts).exp() + doubts) * (doubts.detach() / 2).exp()
    # The candidates of one patch share its scene, so what ranks them is how they differ.
    weights = (-doubts.detach().mean(1, keepdim=True)).flatten(3).softmax(3)
    pooled = (misses.flatten(3) * weights).sum(3)[:, :, 1:]
    ranking = (pooled - pooled.mean(1, keepdim=True)).abs().mean()
    # A gain that is claimed for a harmful kernel is the one error that spoils a photo.
    gain = pooled[:, :, 0].abs().mean() + 0.3 * pooled[:, :, 0].relu().square().mean()
    return torch.cat([likelihood.mean((0, 1, 3, 4)), 3 * ranking[None], 1.5 * gain[None]])


def _from_search(model: Scorer, checkpoint: Path) -> None:
    learned = torch.load(checkpoint)["model"]
    shared = "head", "downs.0", "downs.1", "blocks.0", "blocks.1", "blocks.2"
    names = [name for name in model.state_dict() if name.startswith(shared)]
    # The scorer is shown the misfit in place of the strong edges, which take long to work out.
    head = learned["edges.head.weight"]
    learned["edges.head.weight"] = torch.cat([head[:, :6], head[:, 8:], 0 * head[:, 6:8]], 1)
    model.load_state_dict({name: learned[f"edges.{name}"] for name in names}, strict=False)


def train(library: Library, steps: int, checkpoint: Path, search: Path | None) -> Scorer:
    """Return the trained scorer. It starts from the search's checkpoint, or from what ships."""
    torch.manual_seed(SEED)
    model, further = Scorer(), search is None
    if search:
        _from_search(model, search)
    else:
        small.load_shipped(model, "scorer")
    run = small.Run(model, RATE * small.FURTHER_RATE**further, steps, checkpoint)
    trials = stream(np.random.default_rng([SEED + small.FURTHER_SEED * further, run.step]), library)
    while run.step < steps:
        batch = small.stacked([next(trials) for _ in range(PATCHES)])
        planes = batch["planes"].flatten(0, 1).contiguous(memory_format=torch.channels_last)
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            said = model(planes)
        run.learn(losses(said.float().unflatten(0, (PATCHES, -1)), batch["wanted"]))
    return model


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp photos")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--checkpoint", type=Path, default=CHECKPOINT)
    parser.add_argument("--search", type=Path, default=search.CHECKPOINT)
    parser.add_argument("--further", action="store_true", help="go on from the scorer that ships")
    options = parser.parse_args()
    library = Library.of(options.photos, "train")
    model = train(
        library, options.steps, options.checkpoint, None if options.further else options.search
    )
    small.ship(model.eval(), torch.zeros(1, 10, 32, 32), "scorer")


if __name__ == "__main__":
    main()
