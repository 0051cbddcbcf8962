"""Estimate the blur if need be, solve, check the result for harm, and report.

`restore` does it in one call. `Restoration` is the same work in steps, for a caller that shows a
preview or a window before the whole frame. `solve` is the last step alone, for a known kernel.
`restore_stack` restores every plane of a file.
"""

from ..methods.base import USUAL_STRENGTH
from ..photos.measured.nature import Nature
from .estimating import estimate_kernel
from .one_call import restore
from .part import PART_ERROR, Dab, Part, painted
from .several import Recipes, Several, betters
from .solving import ONE_KERNEL, Result, solve
from .stacks import RestoredStack, leading_plane, read_for_restoring, restore_stack
from .steps import Recipe, Restoration, glimpse, is_large, preview_copy, quick_look

__all__ = [
    "ONE_KERNEL",
    "PART_ERROR",
    "USUAL_STRENGTH",
    "Dab",
    "Nature",
    "Part",
    "Recipe",
    "Recipes",
    "Restoration",
    "RestoredStack",
    "Result",
    "Several",
    "betters",
    "estimate_kernel",
    "glimpse",
    "is_large",
    "leading_plane",
    "painted",
    "preview_copy",
    "quick_look",
    "read_for_restoring",
    "restore",
    "restore_stack",
    "solve",
]
