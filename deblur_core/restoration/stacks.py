"""Restoring every plane of a file, with one blur for each page, frame or channel."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, stored_like, to_grey
from ..arrays.running import Progress, rising, silent, stage, stages
from ..errors import DeblurError
from ..estimation import Estimate
from ..files import Original, Stack, StatedKernel, read_stack
from ..files.source import Source
from ..methods import Method, default_method
from ..methods.base import USUAL_STRENGTH
from ..photos.measured.nature import Nature
from ..photos.networks import runtime
from ..solvers.assumptions import UNAIDED, Assumptions
from .estimating import estimate_kernel
from .one_call import restore

Blur = Array | Estimate | StatedKernel | None
# Sharpening can raise a point this many times, as from under a Gaussian of σ 2.
HEADROOM = 25
# Detail is measured at this Gaussian σ, which is too coarse for noise to count.
DETAIL = 2
# A note on more planes than this counts them, and does not name each.
MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class RestoredStack:
    """An image for each plane, in its type if that holds it, and the kernel used for each group."""

    images: tuple[Array, ...]
    kernels: tuple[Array, ...]
    notes: tuple[str, ...]


def read_for_restoring(
    source: Source, reduce: bool = False, assume: Assumptions = UNAIDED
) -> Stack:
    """Return what `read_stack` does, with planes that prove to be measurements held as counts."""
    stack = read_stack(source, reduce)
    planes: list[Original] = []
    for span in [slice(None)] if stack.is_uniform else [span for _, span in stack.arrays()]:
        is_counts = any(_holds_counts(plane, assume) for plane in stack.planes[span])
        planes += [plane.as_counts() if is_counts else plane for plane in stack.planes[span]]
    return replace(stack, planes=tuple(planes))


def leading_plane(stack: Stack, group: int) -> int:
    """Return the plane in which a group's blur is sought: the one with the most detail."""

    def detail(number: int) -> float:
        plane = stack.planes[number]
        grey = to_grey(plane.samples).astype(np.float32)
        size = float(np.std(ndimage.gaussian_laplace(grey - grey.mean(), DETAIL)))
        return size * (plane.units.white if plane.units else 1)

    numbers = stack.groups[group]
    return numbers[0] if len(numbers) == 1 else max(numbers, key=detail)


def restore_stack(
    stack: Stack,
    kernel: Blur = None,
    method: Method | None = None,
    *,
    blurs: Mapping[int, Blur] | None = None,
    strength: float = USUAL_STRENGTH,
    assume: Assumptions = UNAIDED,
    progress: Progress | None = None,
) -> RestoredStack:
    """Restore each plane in 2-D, as `restore` does.

    With no `kernel`, one is found for each of the stack's groups. `blurs` gives some groups, by
    number, a blur of their own.
    """
    images: dict[int, Array] = {}
    kernels: list[Array] = []
    notes: dict[str, list[int]] = {}
    whole = rising(progress or silent)
    for group, report in stages(whole, range(len(stack.groups))):
        numbers, leader = stack.groups[group], leading_plane(stack, group)
        blur, fitting = (blurs or {}).get(group, kernel), tuple[str, ...]()
        try:
            if isinstance(blur, StatedKernel):
                blur, fitting = blur.fitted(stack, leader)
            elif blur is None and len(numbers) > 1:
                share = 1 / (1 + len(numbers))
                blur = _found(stack.planes[leader], method, assume, stage(report, 0, share))
                report = stage(report, share, 1)
            for number, step in stages(report, numbers):
                plane = stack.planes[number]
                result = restore(
                    plane.samples,
                    blur,
                    method,
                    "open",
                    strength=strength,
                    spared=plane.transparent,
                    assume=assume,
                    progress=step,
                )
                is_past = plane.is_outgrown_by(result.image)
                images[number] = (
                    result.image if is_past else stored_like(result.image, plane.samples)
                )
                if number == leader:
                    kernels.append(result.kernel)
                for note in dict.fromkeys((*fitting, *result.notes)):
                    notes.setdefault(note, []).append(number)
        except DeblurError as error:
            if isinstance(error, MemoryError) or not (label := stack.group_label(group)):
                raise
            raise DeblurError(f"{label}: {error}") from None
    whole(1.0)
    told = tuple(_labelled(stack, note, numbers) for note, numbers in notes.items())
    return RestoredStack(tuple(images[n] for n in sorted(images)), tuple(kernels), told)


def _holds_counts(plane: Original, assume: Assumptions) -> bool:
    """Return whether a plane of 16 bits is measured, and its own format cannot hold its peaks."""
    if plane.samples.dtype != np.uint16 or plane.bits != 16 or plane.kind not in ("TIFF", "PNG"):
        return False
    nature = Nature.of(plane.samples, replace(assume, measured=assume.measured or "auto"))
    if plane.kind == "TIFF":
        return nature.assume.measured is True
    return nature.is_sparse and HEADROOM * int(plane.samples.max()) > np.iinfo(np.uint16).max


def _found(
    plane: Original, method: Method | None, assume: Assumptions, progress: Progress
) -> Estimate:
    return estimate_kernel(
        plane.samples,
        linear_light=getattr(method or default_method(), "linear_light", False),
        spared=plane.transparent,
        assume=assume,
        progress=progress,
    )


def _labelled(stack: Stack, note: str, numbers: list[int]) -> str:
    """Return a note with the planes that it is about, unless that is all of them."""
    if len(numbers) == len(stack.planes) or note == runtime.MISSING:
        return note
    about = set(numbers)
    groups = [n for n, group in enumerate(stack.groups) if about.issuperset(group)]
    names = [stack.labels[number] for number in numbers]
    if sum(len(stack.groups[n]) for n in groups) == len(numbers):
        names = [stack.group_label(n) for n in groups]
    if len(names) > MOST_NAMED:
        return f"{len(numbers)} of the {len(stack.planes)} planes: {note}"
    return f"{'; '.join(names)}: {note}"
