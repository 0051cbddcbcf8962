"""The learned restorer in PyTorch. `photos.networks.unrolled` runs the same stages in NumPy."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from deblur_core.photos.camera.forward_model import OPPONENT
from deblur_core.photos.networks.unrolled import (
    BRIGHTNESS_SHARE,
    COLOUR_SHARE,
    FULL_DOUBT,
    STAGES,
    TRAINED_NOISE,
)

from .muon import HAS_BFLOAT16
from .patches import Example

WIDTHS = 32, 48, 64


def to_light(values: Tensor, linear: Tensor) -> Tensor:
    """Return `images.to_linear` of the examples that are `linear`, and the others as they are."""
    curve = torch.exp(2.4 * torch.log((values.clamp(min=0.04) + 0.055) / 1.055))
    return torch.where(linear, torch.where(values > 0.04045, curve, values / 12.92), values)


def to_values(light: Tensor, linear: Tensor) -> Tensor:
    """Return the inverse of `to_light`."""
    curve = 1.055 * torch.exp(torch.log(light.clamp(min=0.003)) / 2.4) - 0.055
    return torch.where(linear, torch.where(light > 0.0031308, curve, light * 12.92), light)


class Block(nn.Module):
    """Two convolutions, added to their input."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.first, self.second = (nn.Conv2d(width, width, 3, padding=1) for _ in range(2))
        with torch.no_grad():
            self.second.weight *= 0.3

    def forward(self, features: Tensor) -> Tensor:
        return features + self.second(functional.relu(self.first(features)))


class Stage(nn.Module):
    """A small U-Net at half size. It says how much of each step to take, and what to add."""

    def __init__(self, index: int) -> None:
        super().__init__()
        fine, middle, coarse = WIDTHS
        self.head = nn.Conv2d(12, fine, 4, stride=2, padding=1)
        self.told = nn.Linear(3, 2 * fine)
        self.blocks = nn.ModuleList(Block(width) for width in (fine, middle, coarse, middle, fine))
        self.downs = nn.ModuleList([nn.Conv2d(fine, middle, 2, 2), nn.Conv2d(middle, coarse, 2, 2)])
        self.ups = nn.ModuleList([nn.Conv2d(coarse, middle, 1), nn.Conv2d(middle, fine, 1)])
        self.tail = nn.Conv2d(fine, 4 * 5, 3, padding=1)
        with torch.no_grad():
            self.tail.weight *= 0.05
            self.tail.bias.zero_()
        # For each of the two steps, the logs of the L2 and H1 weights over the noise's variance.
        start = [[2.0, 5.0], [4.0, 6.5]] if index == 0 else [[4.5, 4.5], [6.0, 6.0]]
        self.strengths = nn.Parameter(torch.tensor(start))

    def forward(
        self,
        scene: Tensor,
        first: Tensor,
        second: Tensor,
        marks: Tensor,
        figures: Tensor,
        memory: Tensor | None = None,
    ) -> tuple[Tensor, Tensor]:
        """Return the next scene and memory. `marks` are the misfit, the seen and the clipped."""
        first = first.clamp(-1, 3)
        inputs = torch.cat([2 * scene.clamp(-0.5, 2.5) - 0.8, 4 * first, 4 * second, marks], 1)
        told = torch.stack([figures[:, 0].log() + 4.8, 2 * figures[:, 1], figures[:, 2] - 0.5], 1)
        with torch.autocast("cpu", torch.bfloat16, enabled=self.training and HAS_BFLOAT16):
            scale, shift = self.told(told)[..., None, None].chunk(2, 1)
            features = self.head(inputs.contiguous(memory_format=torch.channels_last))
            offset = 0.2 * shift if memory is None else memory + 0.2 * shift
            fine = self.blocks[0](torch.addcmul(offset, features, 1 + 0.5 * scale))
            middle = self.blocks[1](self.downs[0](fine))
            coarse = self.blocks[2](self.downs[1](middle))
            middle = self.blocks[3](middle + _doubled(self.ups[0](coarse)))
            fine = self.blocks[4](fine + _doubled(self.ups[1](middle)))
            out = self.tail(fine)
        out = functional.pixel_shuffle(out.float(), 2)
        gates = torch.sigmoid(out[:, 3:])
        return scene + gates[:, :1] * first + gates[:, 1:] * second + 0.1 * out[:, :3], 0.5 * fine


def _doubled(features: Tensor) -> Tensor:
    return functional.interpolate(features, scale_factor=2.0)


def misfits(predicted: Tensor, batch: dict[str, Tensor], linear: Tensor) -> tuple[Tensor, Tensor]:
    """Return what `ForwardModel.misfits` does, from the predicted light."""
    both = batch["light"] - predicted, batch["values"] - to_values(predicted, linear)
    counts = torch.where(both[0] > 0, batch["has_floor"], batch["has_ceiling"])
    return both[0] * counts, both[1] * counts


class Restorer(nn.Module):
    """Stages that each take a Wiener step in light and another in pixel values."""

    def __init__(self) -> None:
        super().__init__()
        self.stages = nn.ModuleList(Stage(index) for index in range(STAGES))

    def forward(self, batch: dict[str, Tensor]) -> list[Tensor]:
        """Return the scene after each stage."""
        scene, figures = batch["start"], batch["figures"]
        grid = scene.shape[2:]
        noise, doubt, linear = figures.T[..., None, None, None]
        linear, variance = linear > 0, noise**2 + (FULL_DOUBT * doubt) ** 2
        batch = batch | {"light": to_light(batch["values"], linear)}
        transfer = torch.fft.rfft2(batch["kernel"])
        back, gain = transfer.conj().resolve_conj(), transfer.abs() ** 2
        down, across = torch.fft.fftfreq(grid[0])[:, None], torch.fft.rfftfreq(grid[1])
        rough = 4 * torch.sin(torch.pi * down) ** 2 + 4 * torch.sin(torch.pi * across) ** 2
        seen = batch["seen"].float()
        clipped = seen - batch["has_ceiling"].float().mean(1, keepdim=True)
        is_grey = (batch["values"][:, :1] == batch["values"]).flatten(1).all(1)
        share = torch.where(is_grey, 1, BRIGHTNESS_SHARE)[:, None, None, None]
        shares = torch.cat([share, torch.full_like(share, COLOUR_SHARE).expand(-1, 2, 1, 1)], 1)
        mixing = torch.tensor(OPPONENT, dtype=torch.float32)

        def step(misfit: Tensor, weight: Tensor) -> Tensor:
            mixed = (mixing @ misfit.flatten(2)).view(misfit.shape)
            mixed = _filtered(mixed, back * (1 / (gain + shares * weight)))
            return (mixing.T @ mixed.flatten(2)).view(misfit.shape)

        figures = torch.cat([figures[:, :1].clamp(max=TRAINED_NOISE[1]), figures[:, 1:]], 1)
        memory, scenes = None, []
        for stage in self.stages:
            light = to_light(scene, linear)
            both = misfits(_filtered(light, transfer), batch, linear)
            first, second = (
                step(misfit, variance * (flat + steep * rough))
                for misfit, (flat, steep) in zip(both, stage.strengths.exp(), strict=True)
            )
            first = to_values(light + first, linear) - scene
            misfit = torch.tanh(0.25 * both[1].detach().mean(1, keepdim=True) / variance.sqrt())
            marks = torch.cat([misfit, 1 - seen, clipped], 1)
            scene, memory = stage(scene, first, second, marks, figures, memory)
            scenes.append(scene)
        return scenes


def batch_of(examples: list[Example]) -> dict[str, Tensor]:
    """Return examples stacked as the restorer takes them."""
    return {
        name: torch.from_numpy(np.stack([one[name] for one in examples])) for name in examples[0]
    }


def trained(checkpoint: Path) -> Restorer:
    """Return the running average of the weights that a checkpoint holds."""
    model, saved = Restorer(), torch.load(checkpoint)["average"]
    model.load_state_dict({n.removeprefix("module."): w for n, w in saved.items() if "." in n})
    return model.to(memory_format=torch.channels_last)


class _Filter(torch.autograd.Function):
    """A periodic convolution, whose gradient needs only real transforms."""

    @staticmethod
    def forward(context, planes: Tensor, response: Tensor) -> Tensor:  # type: ignore[no-untyped-def]
        spectrum = torch.fft.rfft2(planes)
        context.save_for_backward(spectrum, response)
        return torch.fft.irfft2(spectrum * response, planes.shape[-2:])

    @staticmethod
    def backward(context, slope: Tensor) -> tuple[Tensor | None, Tensor | None]:  # type: ignore[no-untyped-def]
        spectrum, response = context.saved_tensors
        grid, changed = slope.shape[-2:], torch.fft.rfft2(slope)
        by_planes = by_response = None
        if context.needs_input_grad[0]:
            by_planes = torch.fft.irfft2(changed * response.conj(), grid)
        if context.needs_input_grad[1]:
            by_response = changed * spectrum.conj() / grid.numel()
            by_response[..., 1 : (grid[1] + 1) // 2] *= 2
        return by_planes, by_response


_filtered = _Filter.apply
