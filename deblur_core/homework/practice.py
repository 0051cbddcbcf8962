"""Practice puzzles: numbered, with hints on reading the spectrum, and a verdict on an attempt."""

import random
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ..arrays.images import as_image, to_grey
from ..arrays.resample import shrink_to
from ..arrays.running import Progress, silent, stage
from ..errors import check_whole
from ..methods import Method
from ..restoration import Result
from . import scenes
from .formats.assignment import Puzzle
from .formats.blurs import Blur
from .scenes import Range

SIDE = 256
# A disk's transfer function is first zero at this over its radius, in cycles a pixel.
FIRST_RING = 0.61


@dataclass(frozen=True)
class Grade:
    """What a grade's puzzles are drawn from. Links name puzzles, so these must not change."""

    kinds: tuple[str, ...]
    snr_db: Range
    boundary: str
    sigma: Range = (1.2, 2.5)


GRADES = {
    1: Grade(("motion", "disk"), (45, 50), "periodic"),
    2: Grade(("motion", "disk", "gaussian", "box"), (36, 44), "periodic"),
    # A wider Gaussian would sink all but the first of the motion's stripes in the noise.
    3: Grade(("composed",), (30, 36), "open", (0.7, 1.4)),
}
RANGES = {"length": (11, 25), "angle": (0, 180), "radius": (3, 7), "side": (5, 11)}

WHERE_TO_LOOK = (
    "Look at the spectrum. Slow changes are in its middle, and fine detail at its edges, which are "
    "0.5 cycles a pixel out. A blur wipes out some frequencies, and those are dark. A thin bright "
    "line comes from straight edges in the scene."
)
WHICH_KIND = (
    "Parallel dark stripes mean motion, rings a disk, and a square grid a box. A Gaussian has no "
    "zeros: the spectrum only fades into the noise."
)
STRIPES = (
    "The stripes run at right angles to the motion. Turn the angle until the lines lie along them.",
    "The stripes are 1 / L cycles a pixel apart, so a longer motion packs them closer. Change the "
    "length until a line lies on each.",
)
HINTS = {
    "motion": STRIPES,
    "disk": (
        f"The first dark ring lies {FIRST_RING} / R cycles a pixel from the middle, so a larger "
        "disk has smaller rings. Change the radius until the first circle lies on it.",
    ),
    "box": (
        "The dark lines form a grid, 1 / side cycles a pixel apart. Change the size until the "
        "drawn grid lies on it.",
    ),
    "gaussian": (
        "There are no zeros to line up here. Widen the Gaussian until edges get bright and dark "
        "halos, then go back until those have just gone.",
    ),
    "composed": (
        *STRIPES,
        "The Gaussian adds no zeros, and only fades the outer stripes. Find the motion first. Then "
        "widen the Gaussian until edges get halos, and go back a little.",
    ),
}
WEIGHT = (
    "Now lower the weight until noise or ripples appear, and go back a little. Ripples that stay "
    "at every weight mean that the kernel is still wrong."
)


@dataclass(frozen=True, eq=False)
class Verdict:
    """An attempt, the same kernel at its best weight, and the true kernel at its own best."""

    yours: Result
    at_best: Result
    truth: Result

    @property
    def from_weight(self) -> float:
        """The dB that the best weight for the attempt's own kernel would have gained."""
        return _gap(self.at_best, self.yours)

    @property
    def from_kernel(self) -> float:
        """The dB that the true kernel would have gained on top of that."""
        return _gap(self.truth, self.at_best)

    @property
    def shortfall(self) -> float:
        """The sum of the two."""
        return _gap(self.truth, self.yours)


def _gap(better: Result, worse: Result) -> float:
    assert better.psnr is not None and worse.psnr is not None
    return better.psnr - worse.psnr


class Practice:
    """The puzzle of this `number` in a `grade`: 1 tells the kind, 2 hides it, and 3 has two blurs.

    It has the `puzzle`, its `hints` in order, the true `blur` and the `original`. That is a made-up
    number plate, unless an `image` is given.

    >>> import deblur_core as dc
    >>> one = Practice(grade=1, number=7)
    >>> one.judge(one.blur, dc.methods.Tikhonov(1, "h1")).from_kernel
    0.0
    """

    def __init__(self, grade: int = 1, number: int = 1, image: ArrayLike | None = None) -> None:
        grade = check_whole("grade", grade, 1, len(GRADES))
        number, rules = check_whole("puzzle's number", number, 1), GRADES[grade]
        chance = random.Random(f"deblur-lab practice {grade} {number}")
        self.blur = scenes.drawn_blur(chance, rules.kinds, RANGES | {"sigma": rules.sigma})
        snr_db, side = scenes.between(chance, rules.snr_db), scenes.scene_side(SIDE, rules.boundary)
        if image is None:
            scene = scenes.number_plate(chance, side)
        else:
            scene = shrink_to(to_grey(as_image(image)), side)
        original, degraded, _ = scenes.degrade(scene, self.blur, snr_db, rules.boundary, number)
        kind = self.blur.kind if grade != 2 else None
        self.original, self.puzzle = as_image(original), Puzzle(degraded, rules.boundary, kind)
        reading = WHERE_TO_LOOK, *([] if kind else [WHICH_KIND]), *HINTS[self.blur.kind]
        self.hints = (*reading, WEIGHT)

    def judge(self, blur: Blur, method: Method, progress: Progress | None = None) -> Verdict:
        """Return how an attempt falls short, split between its kernel and its weight."""
        report = progress or silent
        assumed, true = (self.puzzle.experiment(one, self.original) for one in (blur, self.blur))
        yours = assumed.restore(method, stage(report, 0, 0.2))

        def best(found: Result) -> Result:
            # The search has a grid of its own, and an attempt can fall between its points.
            return yours if _gap(yours, found) > 0 else found

        searched = yours.method.at("best")
        at_best = best(assumed.restore(searched, stage(report, 0.2, 0.6)))
        truth = at_best if blur == self.blur else true.restore(searched, stage(report, 0.6, 1))
        return Verdict(yours, at_best, truth)
