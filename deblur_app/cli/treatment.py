"""How `restore`'s options become a call into the core."""

import re
from dataclasses import dataclass, fields, replace
from typing import Any

import click

import deblur_core as dc
from deblur_core.arrays.running import Progress, stage, stages
from deblur_core.files import Original, Stack, StatedKernel
from deblur_core.methods import REGISTRY, Learned, Method, default_method
from deblur_core.photos import networks
from deblur_core.restoration import USUAL_STRENGTH, RestoredStack, leading_plane, restore_stack


@dataclass(frozen=True, eq=False)
class Treatment:
    """What is done to every photo. A kernel of None is estimated; a method, left to the core."""

    kernel: StatedKernel | None
    method: Method | None
    strength: float
    assume: dc.Assumptions
    # The x and y of the one thing that is to be sharpened.
    at: tuple[int, int] | None = None

    def pointed(self, text: str) -> "Treatment":
        """Return the treatment for only the thing at the point that `--at` spells."""
        if self.kernel is not None:
            raise click.UsageError("--at finds that thing's own blur. Leave out --kernel.")
        if not networks.available():
            raise click.BadParameter(networks.MISSING, param_hint="--at")
        if not (match := re.fullmatch(r" *([0-9]{1,9}) *, *([0-9]{1,9}) *", text)):
            told = "Give whole pixels from the left and from the top, as in 320,140."
            raise click.BadParameter(told, param_hint="--at")
        return replace(self, at=(int(match[1]), int(match[2])))

    def apply(self, stack: Stack, progress: Progress) -> RestoredStack:
        """Restore every plane of a file."""
        blurs = {}
        if self.at:
            for group, report in stages(stage(progress, 0, 0.5), range(len(stack.groups))):
                plane = stack.planes[leading_plane(stack, group)]
                blurs[group] = self._of_thing(plane, *self.at, report)
            progress = stage(progress, 0.5, 1)
        return restore_stack(
            stack,
            self.kernel,
            self.method,
            blurs=blurs,
            strength=self.strength,
            assume=self.assume,
            progress=progress,
        )

    def _of_thing(self, original: Original, x: int, y: int, progress: Progress) -> dc.Estimate:
        height, width = original.samples.shape[:2]
        if x >= width or y >= height:
            raise dc.DeblurError(
                f"--at {x},{y} is outside the photo. Give X below {width} and Y below {height}."
            )
        return dc.estimate_kernel(
            original.samples,
            at=(y, x),
            assume=self.assume,
            linear_light=getattr(self.method, "linear_light", "auto"),
            spared=original.transparent,
            progress=progress,
        )


def chosen(
    kernel: StatedKernel | None,
    name: str | None,
    strength: float | None,
    weight: str | None,
    linear_light: bool | None,
    assume: dc.Assumptions,
) -> Treatment:
    """Return the treatment that the options ask for, refusing any that do not go together."""
    if strength is not None and weight is not None:
        raise click.UsageError("--strength and --weight set the same thing. Give one of them.")
    if strength is not None and not 0 <= strength <= 100:
        raise click.BadParameter("Give a number from 0 to 100.", param_hint="--strength")
    method = REGISTRY[name]() if name else default_method()
    if isinstance(method, Learned) and not networks.available():
        raise click.BadParameter(networks.MISSING, param_hint="--method")
    if not method.dials((1, 1)) and (strength, weight) != (None, None):
        raise click.UsageError(f"The {name} method has no --strength or --weight. Leave it out.")
    changes: dict[str, Any] = {}
    if linear_light is not None and hasattr(method, "linear_light"):
        changes["linear_light"] = linear_light
    elif linear_light:
        able = (other for other, kind in REGISTRY.items() if hasattr(kind, "linear_light"))
        raise click.UsageError(f"--linear-light needs --method {' or '.join(able)}.")
    if weight is not None:
        changes[fields(method)[0].name] = _number_or_rule(weight)
    try:
        method = replace(method, **changes)
    except dc.DeblurError as error:
        raise click.BadParameter(str(error), param_hint="--weight") from None
    return Treatment(
        kernel,
        method if name or changes else None,
        USUAL_STRENGTH if strength is None else strength,
        assume,
    )


def _number_or_rule(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        if "," in text:
            raise click.BadParameter("Use a point for decimals.", param_hint="--weight") from None
        return text.strip().lower()
