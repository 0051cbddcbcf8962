"""The Muon optimiser for convolutions: momentum, with each filter bank's step made orthogonal.

PyTorch's own takes only matrices, and one at a time, which is slow for many small ones.
"""

from collections import defaultdict
from collections.abc import Iterable

import torch
from torch import Tensor

# Half precision is faster on a processor that has it, and far slower on any other.
HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()
MOMENTUM = 0.95
# Five rounds of this odd polynomial bring every singular value near 1.
POLYNOMIAL, ROUNDS = (3.4445, -4.7750, 2.0315), 5


class Muon(torch.optim.Optimizer):
    """`lr` is about the size of each weight's step, as for Adam."""

    def __init__(self, weights: Iterable[Tensor], lr: float, decay: float) -> None:
        super().__init__(weights, {"lr": lr, "decay": decay})

    @torch.no_grad()
    def advance(self) -> None:
        """Take one step."""
        (group,), alike = self.param_groups, defaultdict(list)
        for weight in group["params"]:
            speed = self.state[weight].setdefault("speed", torch.zeros_like(weight))
            speed.lerp_(weight.grad, 1 - MOMENTUM)
            alike[weight.shape].append((weight, weight.grad.lerp(speed, MOMENTUM).flatten(1)))
        for pairs in alike.values():
            steps = _orthogonal(torch.stack([direction for _, direction in pairs]))
            size = 0.2 * max(steps.shape[1:]) ** 0.5 * group["lr"]
            for (weight, _), step in zip(pairs, steps, strict=True):
                weight.mul_(1 - group["lr"] * group["decay"]).sub_(size * step.view(weight.shape))


def _orthogonal(matrices: Tensor) -> Tensor:
    a, b, c = POLYNOMIAL
    x = matrices / (matrices.norm(dim=(1, 2), keepdim=True) + 1e-12)
    x = x.bfloat16() if HAS_BFLOAT16 else x
    for _ in range(ROUNDS):
        gram = x @ x.mT
        x = torch.baddbmm(x, torch.baddbmm(gram, gram, gram, beta=b, alpha=c), x, beta=a)
    return x.float()
