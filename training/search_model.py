"""The step of `deblur_core.estimation.candidates.learned_step`, in PyTorch."""

import torch
from torch import Tensor, nn
from torch.fft import fftshift, irfft2, rfft2
from torch.nn import functional

from deblur_core.estimation.candidates.learned_step import FAINT, RIDGES, lag_windows

from .model import Block
from .muon import HAS_BFLOAT16

RIM = 3


class EdgeNetwork(nn.Module):
    """A U-Net at half size. It gives the change to the Wiener filter's gradients, and a weight."""

    def __init__(self, fine: int = 32, middle: int = 48, coarse: int = 64) -> None:
        super().__init__()
        self.head = nn.Conv2d(10, fine, 4, stride=2, padding=1)
        self.downs = nn.ModuleList([nn.Conv2d(fine, middle, 2, 2), nn.Conv2d(middle, coarse, 2, 2)])
        self.ups = nn.ModuleList([nn.Conv2d(coarse, middle, 1), nn.Conv2d(middle, fine, 1)])
        self.blocks = nn.ModuleList(Block(n) for n in (middle, coarse, coarse, middle, fine))
        self.deepest = nn.Sequential(Block(coarse), Block(coarse))
        self.tail = nn.Conv2d(fine, 4 * 4, 3, padding=1)
        self.trust = nn.Conv2d(middle, 1, 1)
        with torch.no_grad():
            self.tail.weight *= 0.2

    def forward(self, planes: Tensor) -> tuple[Tensor, Tensor]:
        fine = self.head(planes)
        middle = self.blocks[0](self.downs[0](functional.relu(fine)))
        coarse = self.deepest(self.blocks[2](self.blocks[1](self.downs[1](middle))))
        middle = self.blocks[3](
            middle + functional.interpolate(self.ups[0](coarse), scale_factor=2)
        )
        fine = self.blocks[4](fine + functional.interpolate(self.ups[1](middle), scale_factor=2))
        said = functional.pixel_shuffle(self.tail(fine), 2)
        weight = functional.interpolate(
            self.trust(middle).sigmoid(), scale_factor=4, mode="bilinear"
        )
        # Without this, it learns to damp the fit with huge false edges along the frame.
        inside = functional.pad(torch.ones_like(weight)[..., RIM:-RIM, RIM:-RIM], (RIM,) * 4)
        bold, strong = planes[:, 4:6], planes[:, 6:8] - planes[:, 2:4]
        change = said[:, :2] + said[:, 2:3] * bold + (0.5 + said[:, 3:]) * strong
        return change * inside, weight * inside


class KernelNetwork(nn.Module):
    """Dilated convolutions, which see about 43 px of a kernel. It gives the kernel's logs."""

    def __init__(self, width: int = 32) -> None:
        super().__init__()
        self.head, self.tail = nn.Conv2d(3, width, 5, padding=2), nn.Conv2d(width, 1, 3, padding=1)
        self.layers = nn.ModuleList(
            nn.Conv2d(width, width, 3, padding=gap, dilation=gap) for gap in (2, 4, 7, 1, 3, 1)
        )

    def forward(self, planes: Tensor) -> Tensor:
        features = self.head(planes)
        for layer in self.layers:
            features = features + layer(functional.relu(features))
        return 1.5 * planes[:, 2:] + self.tail(functional.relu(features))


class Step(nn.Module):
    """Both networks, and the least squares between them."""

    def __init__(self) -> None:
        super().__init__()
        self.edges, self.kernel = EdgeNetwork(), KernelNetwork()

    def forward(self, batch: dict[str, Tensor]) -> tuple[Tensor, Tensor]:
        """Return the new kernels, and the latent gradients in units of the local contrast."""
        planes, contrast, kernel = batch["planes"], batch["contrast"][:, None], batch["kernel"]
        (height, width), transfer = planes.shape[2:], batch["transfer"][:, None]
        grid, side = (transfer.shape[2],) * 2, kernel.shape[1]
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            said = self.edges(planes.contiguous(memory_format=torch.channels_last))
        change, weight = (one.float().contiguous() for one in said)
        blurred = irfft2(rfft2(change * contrast, grid) * transfer, grid)[..., :height, :width]
        latent = planes[:, 2:4] + change
        edges = rfft2(latent * weight, grid)
        misfit = rfft2((batch["misfit"] - blurred) * (weight / contrast), grid)
        lags, triangle, rim = map(torch.from_numpy, lag_windows(side))
        auto, cross = (
            irfft2((one * edges.conj()).sum(1), grid)[:, lags][:, :, lags]
            for one in (edges, misfit)
        )
        unit = auto[:, :1, :1] + 1e-6
        power, wanted = rfft2(auto * triangle / unit).real, rfft2(cross * rim / unit)
        fits = [
            fftshift(irfft2(wanted / (power + ridge), (side, side)), (1, 2)) for ridge in RIDGES
        ]
        shown = torch.asinh(torch.stack([kernel, *(kernel + fit for fit in fits)], 1) / FAINT)
        logits = self.kernel(shown.contiguous(memory_format=torch.channels_last))
        return logits.flatten(1).softmax(1).view(kernel.shape), latent
