"""What the small networks share: a plain stack of convolutions, their training and their files."""

import io
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import Tensor, nn

from deblur_core.arrays.images import Array

from .export import save, shipped
from .muon import HAS_BFLOAT16, Muon

BATCH, RATE = 32, 3e-3
# One example in this many is kept back to report on.
KEPT_BACK = 20
# The learning rate rises for this many steps, and falls to zero over this last share of them.
WARM_UP, COOLING = 60, 0.85
SAVE_EVERY = 200
# A run that goes on from a shipped network has this share of the rate, and adds this to the seed.
FURTHER_RATE, FURTHER_SEED = 0.75, 10
# A layer that the shipped network lacks starts with this share of its usual weights.
NEW_LAYER_SHARE = 0.1


def stack(layers: Iterable[tuple[int, int, bool]]) -> list[nn.Module]:
    """Return convolutions, each given by its widths in and out and whether it halves the size."""
    return [
        part
        for into, out, halves in layers
        for part in (
            nn.Conv2d(into, out, 3 + halves, 1 + halves, 1),
            nn.BatchNorm2d(out),
            nn.ReLU(),
        )
    ]


def train(
    model: nn.Module,
    inputs: Tensor,
    targets: Tensor,
    loss: Callable[[Tensor, Tensor], Tensor],
    steps: int,
    batch: int = BATCH,
) -> tuple[Tensor, Tensor]:
    """Train on flipped and turned maps. Return what is said of those kept back, and the truth."""
    model.to(memory_format=torch.channels_last)
    kept = len(inputs) // KEPT_BACK
    banks = [weight for weight in model.parameters() if weight.ndim == 4 and len(weight) > 1]
    muon = Muon(banks, RATE, 0.1)
    adam = torch.optim.Adam([p for p in model.parameters() if p.ndim < 4 or len(p) == 1])
    for step in range(steps):
        chosen = torch.randint(kept, len(inputs), (batch,))
        flips = [d for d in (2, 3) if step >> d - 2 & 1]
        planes, wanted = (
            one[chosen].flip(flips).transpose(2, 2 + step // 4 % 2) for one in (inputs, targets)
        )
        for group in muon.param_groups + adam.param_groups:
            group["lr"] = RATE * (1 - step / steps)
        model.zero_grad()
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            said = model(planes.contiguous(memory_format=torch.channels_last))
        loss(said.float(), wanted).backward()
        muon.advance()
        adam.step()
    with torch.no_grad():
        return model.eval()(inputs[:kept]), targets[:kept]


class Run:
    """A model's optimisers and progress. It saves them as it goes, and resumes from the file."""

    def __init__(self, model: nn.Module, rate: float, steps: int, checkpoint: Path) -> None:
        self.model, self.rate, self.steps, self.checkpoint = model, rate, steps, checkpoint
        model.to(memory_format=torch.channels_last)
        banks = [p for p in model.parameters() if p.ndim == 4 and len(p) > 1]
        self.muon = Muon(banks, rate, 0.03)
        self.adam = torch.optim.Adam([p for p in model.parameters() if p.ndim < 4 or len(p) == 1])
        self.step, self.recent = 0, defaultdict[str, list[Tensor]](list)
        if checkpoint.exists():
            saved = torch.load(checkpoint)
            model.load_state_dict(saved["model"])
            self.step = saved["step"]

    def learn(self, losses: Tensor, group: str = "loss") -> None:
        """Take one step down the sum of these losses. Their means are printed by `group`."""
        share = min((self.step + 1) / WARM_UP, 1, (1 - self.step / self.steps) / COOLING)
        for settings in self.muon.param_groups + self.adam.param_groups:
            settings["lr"] = self.rate * share
        self.model.zero_grad()
        losses.sum().backward()
        if nn.utils.clip_grad_norm_(self.model.parameters(), 1).isfinite():
            self.muon.advance()
            self.adam.step()
        self.step += 1
        self.recent[group].append(losses.detach())
        if self.step % SAVE_EVERY == 0 or self.step == self.steps:
            self._save()

    def _save(self) -> None:
        self.checkpoint.parent.mkdir(parents=True, exist_ok=True)
        partial = self.checkpoint.with_suffix(".part")
        torch.save({"model": self.model.state_dict(), "step": self.step}, partial)
        partial.replace(self.checkpoint)
        means = (
            f"{group} ({len(some)}): {torch.stack(some).mean(0).numpy().round(3)}"
            for group, some in sorted(self.recent.items())
        )
        print(time.strftime("%X"), f"step {self.step}", *means, flush=True)
        self.recent.clear()


def stacked(examples: list[dict[str, Array]]) -> dict[str, Tensor]:
    """Return examples as one batch."""
    return {
        name: torch.from_numpy(np.stack([one[name] for one in examples])) for name in examples[0]
    }


def load_shipped(model: nn.Module, name: str) -> None:
    """Give a model the weights of the network that ships, to train it further.

    The model may be wider, or have more residual layers. What it adds starts with almost no say.
    """
    learned = shipped(name)
    for key, weight in model.state_dict().items():
        if key in learned:
            weight[: len(learned[key])] = 0
            weight[tuple(map(slice, learned[key].shape))] = torch.tensor(learned[key])
        else:
            weight *= NEW_LAYER_SHARE


def ship(model: nn.Module, example: Tensor, name: str, in_bytes: bool = False) -> None:
    """Write the network into the package, for inputs of any size. `in_bytes` is as for `save`."""
    file = io.BytesIO()
    torch.onnx.export(
        model,
        (example,),
        file,
        input_names=["planes"],
        dynamic_axes={"planes": {2: "rows", 3: "columns"}},
        opset_version=17,
        dynamo=False,
    )
    save(onnx.load_from_string(file.getvalue()), name, in_bytes)
