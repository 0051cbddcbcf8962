"""A photo's noise, spectrum and working size under one blur, measured once for all its tiles."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arrays import fourier, spectral_model
from ..arrays.images import as_image, to_planes
from ..arrays.moments import reach
from ..arrays.regions import busiest_in, shape_of, whole
from ..arrays.resample import shrunk
from ..solvers.problem import Problem
from .camera.tone import mixed_light
from .measured.nature import is_grey
from .observation import Observation
from .overlays import Overlays
from .tiles import MOST_UNTILED, is_one_tile
from .wear.noise import DUST, GRAIN, worn_noise

# The noise is measured in a part of at most this side.
MEASURED_SIDE = 1024
# The spectral fit counts any model error, such as clipped trails, as noise. True noise shows in the
# smoothest blocks too, so σ is capped at this many times their level.
MOST_OVER_SMOOTH = 1.1
# JPEG can wipe those blocks clean, so the cap is never below this.
QUIETEST = 0.005
# The photo is worked on at a reduced size if that adds less than this share to the error: 0.1 dB.
MOST_LOSS = 0.025
# Lanczos resampling and the networks keep all up to this many cycles a pixel of the smaller size.
KEPT_BAND = 0.32
# Neither the photo nor the kernel is reduced to a shorter side than these.
LEAST_REDUCED_SIDE, LEAST_KERNEL_SIDE = 256, 9
# A small photo is reduced by a whole factor. A large one, where it saves seconds, is reduced by any
# factor from this up. Below it, resampling costs much of what it saves.
LEAST_FACTOR = 1.3
# An estimated kernel is accurate to about a twentieth of its length, and finer detail only rings.
# So a large photo is reduced while the blur spans KNOWN_PIXELS and the photo has LEAST_PIXELS.
KNOWN_PIXELS, LEAST_PIXELS = 20, 600_000


class PhotoAnalysis:
    """A photo's overlays, noise and contrast, and the `factor` by which it can be reduced.

    `kernel`, `model` and `spread` are for the reduced size. `noise` is σ in the photo as it was
    given. `unseen` is the overlays with any dust, `dusted` the photo with that painted out, and
    `notes` tell of its wear.
    """

    model: spectral_model.SpectralModel

    def __init__(self, problem: Problem) -> None:
        self.samples, self.boundary = problem.samples, problem.boundary
        seen = _observed(problem)
        self.overlays, self.unseen = seen.overlays, seen.unseen
        self.dusted, self.notes = seen.dusted(self.samples), [DUST] * (seen.dust is not None)
        ends = as_image(np.array([[self.samples.min(), self.samples.max()]]))[0]
        # Only in an image that stays within 0 to 1 can values at those ends have been clipped.
        self.may_clip = bool(ends[0] >= 0 and ends[1] <= 1 and problem.kernel.min() >= 0)
        self.is_measured = problem.assume.measured is True
        # On the standard scale, only a saturated image reaches white.
        self.is_unclipped = self.is_measured and bool(ends[1] < 1)
        self.is_grey = problem.kernel.ndim == 2 and is_grey(self.samples)
        self._is_apart = problem.assume.separate_channels is True
        self._is_exact = not problem.kernel_error
        self.factor, self.kernel = 1.0, problem.kernel
        known = problem.noise_sigma
        worn, note = self._wear(problem)
        self.is_worn = worn > self.model.noise
        self.is_grainy = self.is_worn and note == GRAIN and not self.is_measured
        if self.is_worn:
            self.model = replace(self.model, noise=worn)
            self.notes.append(note)
        self.noise = self.model.noise
        if problem.boundary == "open" and (factor := self._reduction(problem.kernel_error)) > 1:
            self.factor, self.kernel = factor, shrunk(problem.kernel, factor)
            self._measure(known and known / factor)
            self.model = replace(self.model, noise=max(self.model.noise, worn / factor))

    @classmethod
    def of(cls, problem: Problem) -> "PhotoAnalysis":
        """Return the problem's analysis, which is made only once."""
        return problem.once("analysis", lambda: cls(problem))

    @property
    def is_one_tile(self) -> bool:
        """Whether the photo, at its working size, is small enough to be solved in one piece."""
        return is_one_tile(self.overlays.frame, self.factor)

    @cached_property
    def mixed_light(self) -> bool:
        """Whether the blur seems to have acted on linear light. Only the open boundary's can."""
        is_photo = self.boundary == "open" and self.may_clip and not self._is_apart
        return is_photo and mixed_light(self._part, self.kernel, self.is_worn, self._is_exact)

    def _wear(self, problem: Problem) -> tuple[float, str]:
        """Measure the noise, and return the σ and the sentence for any wear."""
        self._measure(problem.noise_sigma)
        if problem.boundary != "open" or problem.noise_sigma is not None:
            return 0.0, ""
        return worn_noise(self._part, self.kernel, problem.assume, self.is_grey)

    def _measure(self, noise: float | None) -> None:
        side = max(MEASURED_SIDE, 2 * max(self.kernel.shape[:2]))
        region = busiest_in(self.samples, self.overlays.frame, round(self.factor * side))
        self._part = self.overlays.cleaned(self.dusted, region, self.factor)
        planes = to_planes(self._part)
        self.model = spectral_model.fit(planes, to_planes(self.kernel), noise)
        if noise is None:
            most = max(
                MOST_OVER_SMOOTH * spectral_model.detail_in_smooth_parts(planes)[0], QUIETEST
            )
            self.model = replace(self.model, noise=min(self.model.noise, most))
        self.spread = max(float(planes.std(axis=(1, 2)).mean()), 1e-3)

    def _reduction(self, kernel_error: float) -> float:
        """Return how many times smaller the photo can be worked on."""
        shape = self.samples[self.overlays.frame].shape[:2]
        factor = min(self._lossless(kernel_error), max(self.kernel.shape[:2]) / LEAST_KERNEL_SIDE)
        if kernel_error:
            most = math.sqrt(math.prod(shape) / LEAST_PIXELS)
            factor = max(factor, min(reach(self.kernel) / KNOWN_PIXELS, most))
        factor = min(factor, min(shape) / LEAST_REDUCED_SIDE)
        is_worth_it = math.prod(shape) > MOST_UNTILED and factor >= LEAST_FACTOR
        return factor if is_worth_it else max(1, int(factor))

    def _lossless(self, kernel_error: float) -> float:
        """Return the largest factor that keeps nearly all the power a Wiener filter recovers."""
        grid = fourier.fast_grid(*[max(256, 2 * max(self.kernel.shape[:2]))] * 2)
        radius = fourier.radius(grid)
        gain = fourier.power(fourier.transfer(to_planes(self.kernel), grid))
        scene = self.model.scene_power(radius)
        passed = gain.mean(axis=0) * scene
        recovered = scene * passed / (passed + (self.noise**2 + kernel_error**2))
        finest_first = np.argsort(-radius, axis=None)
        lost = np.cumsum(recovered.flat[finest_first])
        count = min(np.searchsorted(lost, MOST_LOSS * np.sum(scene - recovered)), lost.size - 2)
        return float(KEPT_BAND / radius.flat[finest_first[count]])


def _observed(problem: Problem) -> Observation:
    """Return what is no part of the photo. Only the open boundary can leave anything out."""
    if problem.boundary == "open":
        seen = Observation.of(
            problem.samples, problem.spared, problem.assume.dust, problem.observation
        )
        if all(np.greater_equal(shape_of(seen.overlays.frame), problem.kernel.shape[:2])):
            return seen
    return Observation(Overlays(whole(problem.samples), None))
