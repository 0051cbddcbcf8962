"""`--kernel`: a shape by name, or a file."""

from collections.abc import Callable
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.files import StatedKernel, read_stated_kernel

from .common import say

# By name: the function, how it is written, and how many numbers it can take.
SHAPES: dict[str, tuple[Callable[..., Array], str, tuple[int, ...]]] = {
    "motion": (dc.kernels.motion, "motion:LENGTH,ANGLE", (1, 2)),
    "disk": (dc.kernels.disk, "disk:RADIUS", (1,)),
    "gaussian": (dc.kernels.gaussian, "gaussian:SIGMA", (1,)),
    "box": (dc.kernels.box, "box:SIZE", (1,)),
}
FORMS = ", ".join(form for _, form, _ in SHAPES.values())


def _kernel(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> StatedKernel | None:
    if text is None:
        return None
    name, colon, rest = text.partition(":")
    try:
        if not (colon and name.strip().lower() in SHAPES):
            kernel = read_stated_kernel(text)
            for note in kernel.notes:
                say(Path(text), note)
            return kernel
        make, form, counts = SHAPES[name.strip().lower()]
        numbers = [float(part) for part in rest.split(",")]
        if len(numbers) not in counts:
            raise dc.DeblurError(f"Write it as {form}, with a point for decimals.")
        return StatedKernel((make(*numbers),))
    except dc.DeblurError as error:
        raise click.BadParameter(f"{error} (A kernel is a file, or one of {FORMS}.)") from None
    except ValueError:
        raise click.BadParameter(
            f"{rest!r} is not a list of numbers. Use one of {FORMS}."
        ) from None


kernel_option = click.option(
    "--kernel", callback=_kernel, help=f"A file, or {FORMS}. Estimated if left out."
)
