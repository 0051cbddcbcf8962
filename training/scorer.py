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
from .trials import stream

SEED, STEPS, RATE, PATCHES = 4, 9000, 1.2e-3, 3
CHECKPOINT = Path("build/scorer.pt")


class Scorer(nn.Module):
    """The edge network's first half and one level more. Each cell gives three values and doubts."""

    def __init__(self, fine: int = 32, middle: int = 48, coarse: int = 64, top: int = 96) -> None:
        super().__init__()
        self.head = nn.Conv2d(8, fine, 4, stride=2, padding=1)
        widths = (fine, middle), (middle, coarse), (coarse, top)
        self.downs = nn.ModuleList(nn.Conv2d(*pair, 2, 2) for pair in widths)
        self.blocks = nn.ModuleList(Block(n) for n in (middle, coarse, coarse, top))
        self.out = nn.Conv2d(top, 6, 1)

    def forward(self, planes: Tensor) -> Tensor:
        middle = self.blocks[0](self.downs[0](functional.relu(self.head(planes))))
        coarse = self.blocks[2](self.blocks[1](self.downs[1](middle)))
        return 0.3 * self.out(self.blocks[3](self.downs[2](functional.relu(coarse))))


def losses(said: Tensor, wanted: Tensor) -> Tensor:
    """Return each value's Laplace likelihood, and the error of differences between candidates.

    Both have the axes: patch, candidate, value, row, column.
    """
    misses, doubts = said[:, :, :3] - wanted, said[:, :, 3:].clamp(*DOUBTS)
    # Scaling by the doubt keeps the hard cells from being given up on (Seitzer et al., 2022).
    likelihood = (misses.abs() * (-doubts).exp() + doubts) * (doubts.detach() / 2).exp()
    # The candidates of one patch share its scene, so what ranks them is how they differ.
    weights = (-doubts.detach().mean(1, keepdim=True)).flatten(3).softmax(3)
    pooled = (misses.flatten(3) * weights).sum(3)[:, :, 1:]
    ranking = (pooled - pooled.mean(1, keepdim=True)).abs().mean()
    return torch.cat([likelihood.mean((0, 1, 3, 4)), 3 * ranking[None]])


def train(library: Library, steps: int, checkpoint: Path, start: Path) -> Scorer:
    """Return the trained scorer. It starts from the edge network in the search's checkpoint."""
    torch.manual_seed(SEED)
    model, learned = Scorer(), torch.load(start)["model"]
    shared = "head", "downs.0", "downs.1", "blocks.0", "blocks.1", "blocks.2"
    names = [name for name in model.state_dict() if name.startswith(shared)]
    # The scorer is not shown the strong edges, which take long to work out.
    learned["edges.head.weight"] = learned["edges.head.weight"][:, [*range(6), 8, 9]]
    model.load_state_dict({name: learned[f"edges.{name}"] for name in names}, strict=False)
    run = small.Run(model, RATE, steps, checkpoint)
    trials = stream(np.random.default_rng([SEED, run.step]), library)
    while run.step < steps:
        batch = small.stacked([next(trials) for _ in range(PATCHES)])
        planes = batch["planes"].flatten(0, 1).contiguous(memory_format=torch.channels_last)
        run.learn(losses(model(planes).unflatten(0, (PATCHES, -1)), batch["wanted"]))
    return model


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp photos")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--checkpoint", type=Path, default=CHECKPOINT)
    parser.add_argument("--search", type=Path, default=search.CHECKPOINT)
    options = parser.parse_args()
    library = Library.of(options.photos, "train")
    model = train(library, options.steps, options.checkpoint, options.search)
    small.ship(model.eval(), torch.zeros(1, 8, 32, 32), "scorer")


if __name__ == "__main__":
    main()
