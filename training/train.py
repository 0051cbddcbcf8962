"""Train the network: `python -m training.train PHOTOS`. Run it again to resume."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from . import patches
from .export import shipped_restorer
from .model import Restorer, batch_of
from .muon import Muon

SEED, BATCH, STEPS = 0, 8, 16_000
RATE, WARM_UP, COOLING_SHARE = 2.5e-3, 100, 0.6
# Making an example costs a sixth of learning from it, so each is met a few times, turned anew.
POOL, FRESH = 1500, 3
# A patch that is restored to better than 38 dB has little more to teach.
GOOD_ENOUGH = 1.6e-4
SAVE_EVERY = 100
# A run that goes on from the stages that ship has this share of the rate.
FURTHER_RATE = 0.12


def loss_of(scene: Tensor, batch: dict[str, Tensor]) -> Tensor:
    """Return the mean log of each patch's squared error. Above white, any brightness is right."""
    truth, seen = batch["truth"], batch["seen"].expand_as(scene)
    error = torch.where(truth >= 1, scene.clamp(max=1), scene) - truth
    # A lamp in the wrong place is no worse for being brighter than a screen can show.
    error = torch.where(scene > 1, 1 - truth + 0.1 * (error - 1 + truth).clamp(min=0), error)
    return torch.log((error**2 * seen).sum((1, 2, 3)) / seen.sum((1, 2, 3)) + GOOD_ENOUGH).mean()


def train(photos: Path, checkpoint: Path, steps: int, further: bool) -> None:
    """Train until `steps` are done, saving as it goes. It can go on `further` from what ships."""
    torch.manual_seed(SEED)
    model = shipped_restorer() if further else Restorer().to(memory_format=torch.channels_last)
    average = AveragedModel(model, multi_avg_fn=get_ema_multi_avg_fn(0.99))
    banks = {n: p for n, p in model.named_parameters() if p.ndim == 4 and "tail" not in n}
    strengths = [p for n, p in model.named_parameters() if "strengths" in n]
    others = [p for n, p in model.named_parameters() if n not in banks and "strengths" not in n]
    muon = Muon(banks.values(), RATE, 0.03)
    adam = torch.optim.Adam([{"params": others}, {"params": strengths}], fused=True)
    parts = {"model": model, "average": average, "muon": muon, "adam": adam}
    done, seconds = 0, 0.0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        done, seconds = saved["done"], saved["seconds"]
        for name, part in parts.items():
            part.load_state_dict(saved[name])

    pictures, chances = patches.sources(photos, SEED)
    rng, began, losses = np.random.default_rng([SEED + further, done]), time.process_time(), []

    def fresh() -> patches.Example:
        return patches.example(rng, pictures[rng.choice(len(pictures), p=chances)])

    # A short run never meets more examples than this.
    pool = [fresh() for _ in range(min(POOL, BATCH * steps))]
    for step in range(done + 1, steps + 1):
        pool = pool[FRESH:] + [fresh() for _ in range(FRESH)]
        chosen = [patches.turned(rng, pool[at]) for at in rng.integers(len(pool), size=BATCH)]
        batch = batch_of(chosen)
        rate = RATE * min(step / WARM_UP, 1, (steps + 1 - step) / (COOLING_SHARE * steps))
        rate *= FURTHER_RATE**further
        for group, share in zip(muon.param_groups + adam.param_groups, (1, 0.3, 4), strict=True):
            group["lr"] = share * rate
        model.zero_grad()
        loss = loss_of(model(batch)[-1], batch)
        loss.backward()
        if torch.nn.utils.clip_grad_norm_(model.parameters(), 1.0).isfinite():
            muon.advance()
            adam.step()
            average.update_parameters(model)
            losses.append(loss.item() - loss_of(batch["values"], batch).item())
        if step % SAVE_EVERY == 0 or step == steps:
            spent = seconds + time.process_time() - began
            state = {name: part.state_dict() for name, part in parts.items()}
            torch.save(state | {"done": step, "seconds": spent}, checkpoint.with_suffix(".new"))
            checkpoint.with_suffix(".new").replace(checkpoint)
            gain, losses = -10 * np.mean(losses) / np.log(10), []
            print(f"step {step}: gains {gain:.2f} dB, {spent / 60:.0f} CPU minutes", flush=True)


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp PNG and JPEG photos")
    parser.add_argument("--checkpoint", type=Path, default=Path("build/network.pt"))
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--further", action="store_true", help="go on from the stages that ship")
    options = parser.parse_args()
    options.checkpoint.parent.mkdir(parents=True, exist_ok=True)
    train(options.photos, options.checkpoint, options.steps, options.further)


if __name__ == "__main__":
    main()
