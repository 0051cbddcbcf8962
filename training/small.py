"""What the small networks share: a plain stack of convolutions, their training and their files."""

from collections.abc import Callable, Iterable

import torch
from torch import Tensor, nn

from .export import FOLDER
from .muon import HAS_BFLOAT16, Muon

BATCH, RATE = 32, 3e-3
# One example in this many is kept back to report on.
KEPT_BACK = 20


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


def ship(model: nn.Module, example: Tensor, name: str) -> None:
    """Write the network into the package, for inputs of any size."""
    torch.onnx.export(
        model,
        (example,),
        FOLDER / f"{name}.onnx",
        input_names=["planes"],
        dynamic_axes={"planes": {2: "rows", 3: "columns"}},
        opset_version=17,
        dynamo=False,
    )
