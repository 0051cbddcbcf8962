"""Train the search's networks: `python -m training.search PHOTOS`. It resumes if run again."""

import argparse
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.fft import irfft2, rfft2

from deblur_core.arrays import fourier

from . import small
from .episodes import SIZES, Episode
from .library import Library
from .search_model import RIM, Step

SEED, STEPS, RATE = 3, 10_000, 9e-4
# So many searches are in progress, and each batch holds about this many pixels of them.
POOL, BATCH_PIXELS = 120, 70_000
CHECKPOINT = Path("build/search.pt")


def _shifts(found: Tensor, true: Tensor) -> np.ndarray:
    """Return how far to move each true kernel to match the one found: a blur fixes no position."""
    side = found.shape[1]
    smooth = torch.from_numpy(np.exp(-30 * fourier.radius((side, side)) ** 2))
    match = irfft2(rfft2(found) * rfft2(true).conj() * smooth, (side, side)).numpy()
    shifts = np.zeros((len(match), 2))
    for one, shift in zip(match, shifts, strict=True):
        row, column = np.unravel_index(one.argmax(), one.shape)
        for axis, (line, at) in enumerate(((one[:, column], row), (one[row], column))):
            before, peak, after = line[np.arange(at - 1, at + 2) % side]
            vertex = (after - before) / (4 * peak - 2 * before - 2 * after + 1e-20)
            shift[axis] = (at + side // 2) % side - side // 2 + vertex
    return shifts


def _moved(images: Tensor, shifts: np.ndarray) -> Tensor:
    grid = images.shape[1], images.shape[2]
    return irfft2(rfft2(images) * torch.from_numpy(fourier.shifting(shifts, grid)), grid)


def losses(batch: dict[str, Tensor], found: Tensor, latent: Tensor) -> Tensor:
    """Return the kernels' relative error, their Hellinger distance, and the gradients' error."""
    shifts, side = _shifts(found.detach(), batch["true kernel"]), found.shape[1]
    true = _moved(batch["true kernel"], shifts).clamp(min=0)
    # A photo's power falls with frequency, and so does what an error in the kernel costs.
    stakes = fourier.multiplicity((side, side)) / (1 + (fourier.radius((side, side)) / 0.12) ** 2)
    error, size = (
        (torch.view_as_real(rfft2(one)).square().sum(3) * torch.from_numpy(stakes).float()).sum(
            (1, 2)
        )
        for one in (found - true, true)
    )
    hellinger = ((found + 1e-5).sqrt() - (true + 1e-5).sqrt()).square().sum((1, 2))
    truth = _moved(batch["truth"], -shifts)
    slopes = torch.stack([truth.roll(-1, axis) - truth for axis in (1, 2)], 1)
    misses = (slopes / batch["contrast"][:, None] - latent)[..., RIM:-RIM, RIM:-RIM]
    # Squares for small misses, so that faint texture is averaged, and less for a lamp's.
    edges = ((misses.square() + 9).sqrt() - 3).mean((1, 2, 3))
    return torch.stack(
        [(error / size + 0.002).log() / 4, (hellinger + 0.01).log() / 4, (edges + 0.05).log()], 1
    )


def train(library: Library, steps: int, checkpoint: Path, further: bool) -> Step:
    """Return the trained step, saving it as it goes. It can go on `further` from what ships."""
    torch.manual_seed(SEED)
    model = Step()
    if further:
        small.load_shipped(model.edges, "edges")
        small.load_shipped(model.kernel, "kernel")
    run = small.Run(model, RATE * small.FURTHER_RATE**further, steps, checkpoint)
    rng = np.random.default_rng([SEED + small.FURTHER_SEED * further, run.step])
    pool = [Episode.new(rng, library) for _ in range(POOL)]
    while run.step < steps:
        waiting = {side: [one for one in pool if one.side == side] for side in SIZES}
        # The sizes take turns by the steps that they owe, so that none clogs the pool.
        side = max(SIZES, key=lambda side: len(waiting[side]) * side**1.5 * rng.uniform(0.7, 1))
        chosen = rng.permutation(len(waiting[side]))[: max(1, BATCH_PIXELS // side**2)]
        episodes = [waiting[side][at] for at in chosen]
        batch = small.stacked([one.example() for one in episodes])
        found, latent = model(batch)
        # The true gradients show the way at first. Later, only the kernel that they give matters.
        stakes = torch.tensor([1, 1, 0.2 if further else max(1 - run.step / 1200, 0.2)])
        run.learn(stakes * losses(batch, found, latent).mean(0), f"{side} px")
        for episode, kernel in zip(episodes, found.detach().numpy(), strict=True):
            pool[pool.index(episode)] = (
                episode if episode.advance(rng, kernel) else Episode.new(rng, library)
            )
    return model


def ship(model: Step) -> None:
    """Write both networks into the package."""
    small.ship(model.edges.eval(), torch.zeros(1, 10, 32, 32), "edges")
    small.ship(model.kernel.eval(), torch.zeros(1, 3, 32, 32), "kernel")


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp photos")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--checkpoint", type=Path, default=CHECKPOINT)
    parser.add_argument("--further", action="store_true", help="go on from the networks that ship")
    options = parser.parse_args()
    library = Library.of(options.photos, "train")
    ship(train(library, options.steps, options.checkpoint, options.further))


if __name__ == "__main__":
    main()
