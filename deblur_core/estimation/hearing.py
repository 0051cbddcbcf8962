"""The measurements that the judge goes by. None of them decides anything alone."""

import math

import numpy as np

from ..images import Array
from ..periodogram import Explanation
from ..regions import busiest
from ..resample import rescale
from ..running import in_threads, together
from .evidence import Evidence, softness
from .freeform import Cartoon
from .gauge import Gauge
from .kernel_fit import likeness
from .rival import Rival
from .sweeps import best_sweep
from .views import STEP, Views

Clues = dict[str, float]

# The spectrum is taken from a part of at most this side, at full size and at half.
HEARD_SIDE = 768
LEAST_HALVED = 100
# Copies are levelled as for a blur of this many pixels, so that all rivals meet the same ones.
LEVELLED_REACH = 21
# The share of a kernel's dips that is filled in, since no estimate is exact.
LEAK = 0.12
# A wider blur is restored in the half-size copy, where a small part still holds many of it.
WIDE = 36


class Hearing:
    """A photo as pixel values, as light and levelled, each at full size and at half."""

    def __init__(self, views: Views) -> None:
        self.views, self.factors = views, (1, 2 if min(views.shape) >= 2 * LEAST_HALVED else 1)
        full, half, self.gauge, self.sweep = together(
            lambda: self._copies(0),
            lambda: self._copies(2) if self.factors[1] > 1 else None,
            lambda: Gauge(views.photo),
            lambda: best_sweep(views.plain(views.working)),
        )
        self.scales: list[list[Evidence]] = [full, half or full]
        self.of_sweep = self._of_sweep()
        self.of_photo = self._of_photo() | self.of_sweep
        self._kept: dict[Rival, Clues] = {}
        self._alike: dict[frozenset[Rival], float] = {}

    def _copies(self, level: int) -> list[Evidence]:
        views = self.views
        copies = (
            views.plain(level),
            views.plain(level, True),
            views.levelled(level, False, LEVELLED_REACH),
        )
        region = busiest(copies[2], HEARD_SIDE)
        return [Evidence(copy[region]) for copy in copies]

    def _of_photo(self) -> Clues:
        """Return the evidence of sharpness, which no rival changes."""
        (values, _, level), (half, _, half_level) = self.scales
        tilts = np.minimum(values.tilts(), level.tilts())
        soft = softness(values.unblurred), softness(level.unblurred)
        wide = self.factors[1] * softness(half.unblurred)
        return {
            "least tilt": _squashed(tilts.min() + 1.5, 1.5),
            "least tilt at half size": _squashed(
                min(half.tilts().min(), half_level.tilts().min()) + 1, 1.5
            ),
            "unevenness of tilt": math.log1p(np.ptp(level.tilts())),
            "softness": _squashed(soft[0] - 0.9, 0.6),
            "softness when levelled": _squashed(soft[1] - 0.9, 0.6),
            "softness that half size lacks": min(
                abs(math.log(max(wide, 0.3) / max(soft[0], 0.3))), 1
            ),
            "detail above the noise": math.log(min(max(level.above_noise(0.12), 1), 30)),
        }

    def _of_sweep(self) -> Clues:
        """Return the evidence of a turn. That leaves a part of the frame crisp, yet is a blur."""
        sweep, factor = self.sweep, STEP**self.views.working
        clues = self.gauge.of_sizes(lambda places: factor * sweep.lengths(places / factor)) | {
            "sweep's lead": min(math.log((sweep.fit + 1e-3) / (sweep.unturned + 1e-3)), 1.5),
            "sweep's gain": math.log1p((sweep.fit - sweep.unturned) / 0.01),
        }
        return {name: float(value) for name, value in clues.items()}

    def likeness(self, first: Rival, second: Rival) -> float:
        """Return how alike two rivals' kernels are."""
        if (pair := frozenset((first, second))) not in self._alike:
            self._alike[pair] = likeness(first.kernel, second.kernel)
        return self._alike[pair]

    def clues(self, rivals: list[Rival]) -> list[Clues]:
        """Return each rival's clues: the photo's, its own, and how it stands among the others."""
        new = [rival for rival in rivals if rival not in self._kept]
        self._kept |= dict(zip(new, in_threads(self._of_rival, new), strict=True))
        shaped = [rival for rival in rivals if rival.kind not in ("sharp", "gaussian")]
        best = {
            name: max((self._kept[rival][name] for rival in shaped), default=0.0)
            for name in (
                "spectrum",
                "levelled spectrum",
                "spectrum at half size",
                "levelled spectrum at half size",
                "crispness",
                "levelled crispness",
            )
        }
        among = {f"best rival's {name}": value for name, value in best.items()}

        def agreement(rival: Rival) -> float:
            others = (one for one in shaped if one.search != rival.search)
            return _agreement(max((self.likeness(rival, one) for one in others), default=0.0))

        agreed = {rival: agreement(rival) for rival in shaped}
        # Searches that agree on any shape speak against a photo with none.
        most = max(agreed.values(), default=0.0)
        every = []
        for rival in rivals:
            clues = self.of_photo | self._kept[rival] | among
            if rival not in shaped:
                clues |= self.gauge.of_photo()
            if rival.kind != "sharp":
                clues |= self.gauge.of_size(rival.size)
            clues["agreement of searches"] = agreed.get(rival, most)
            every.append(clues | _if_simple(rival.kind, clues) if rival in shaped else clues)
        return every

    def fits(self, kernel: Array, scale: int, leak: float = LEAK) -> list[Explanation]:
        """Return how the three copies at one scale are explained by a full-size kernel."""
        copies = self.scales[scale]
        spectrum = copies[0].spectrum(self._shrunk(kernel, scale), leak)
        return [copy.fit(spectrum) for copy in copies]

    def leak(self, rival: Rival) -> tuple[float, float]:
        """Return how far a rival's dips are filled in, 0 if it is exact, and the softness left."""
        scale = int(rival.size > WIDE)
        copies, kernel = self.scales[scale][:2], self._shrunk(rival.kernel, scale)
        spectra = {leak: copies[0].spectrum(kernel, leak) for leak in (0, 0.01, 0.04, 0.16, 0.4)}
        fits = [(copy, leak, copy.fit(one)) for copy in copies for leak, one in spectra.items()]
        _, leak, fit = max(fits, key=lambda entry: entry[0].gain(entry[2]))
        return leak, self.factors[scale] * softness(fit)

    def _shrunk(self, kernel: Array, scale: int) -> Array:
        return kernel if self.factors[scale] == 1 else rescale(kernel, 1 / self.factors[scale])

    def _of_rival(self, rival: Rival) -> Clues:
        if rival.kind in ("sharp", "gaussian"):
            return {"size": math.log(rival.size)}
        clues, scale = {}, int(rival.size > WIDE)
        for at, suffix in enumerate(("", " at half size")):
            fits = self.fits(rival.kernel, at)
            gains = [copy.gain(fit) for copy, fit in zip(self.scales[at], fits, strict=True)]
            clues[f"spectrum{suffix}"] = math.asinh(max(gains[:2]) / 0.02)
            clues[f"levelled spectrum{suffix}"] = math.asinh(gains[2] / 0.02)
            if at == scale:
                curve, rest = int(gains[1] > gains[0]), softness(fits[2])
        copies, kernel = self.scales[scale], self._shrunk(rival.kernel, scale)
        plain, level = copies[curve], copies[2]
        exact = plain.gain(plain.fit(plain.spectrum(kernel, 0.01)))
        tilts = level.tilts(level.spectrum(kernel, LEAK))
        return (
            clues
            | self._refitted(level.grey, kernel)
            | {
                "exact spectrum": math.asinh(exact / 0.02),
                "crispness": math.asinh(max(copy.crispness(kernel) for copy in copies[:2]) / 0.04),
                "levelled crispness": math.asinh(level.crispness(kernel) / 0.02),
                "softness left": _squashed(max(rest, 0), 1.5),
                "detail in excess": _squashed(max(-rest, 0), 1.5),
                "scene's excess tilt": _squashed(max(tilts.mean(), 0), 1.5),
                "tilt evened out": _squashed(level.tilts().std() - tilts.std(), 0.5),
                "size": math.log(rival.size),
                "smallness": math.exp(-rival.size / 5),
                "spread": math.log(1 / np.sum(rival.kernel**2) / rival.size),
                "is motion": float(rival.kind == "motion"),
                "is defocus": float(rival.kind == "defocus"),
            }
        )

    def _refitted(self, grey: Array, kernel: Array) -> Clues:
        """Fit the kernel afresh in each half of the frame. A true one comes back from both."""
        grey = grey[busiest(grey, 320)]
        cartoon = Cartoon(grey, np.pad(kernel, 3), 6e-3)
        first = np.zeros(cartoon.grid, bool)
        first[: len(grey) // 2] = True
        halves = cartoon.kernel(0, first), cartoon.kernel(0, ~first)
        return {
            "agreement of halves": _agreement(likeness(*halves)),
            "steadiness": _agreement(likeness(halves[0] + halves[1], kernel)),
        }


def _if_simple(kind: str, clues: Clues) -> Clues:
    """Repeat some clues for a streak or a disk. They say more where so little was fitted."""
    names = "exact spectrum", "steadiness", "agreement of searches", "crispness"
    again = {name: clues[name] for name in names}
    again["lag in spectrum"] = clues["best rival's spectrum"] - clues["spectrum"]
    return {f"{name}, if simple": value * (kind != "shake") for name, value in again.items()}


def _squashed(value: float, scale: float) -> float:
    """Return the value on a scale of ±1, so that no one extreme clue can carry a verdict."""
    return math.tanh(value / scale)


def _agreement(alike: float) -> float:
    """Return a likeness on a log scale, on which 0.99 is as far above 0.9 as that is above 0."""
    return -math.log(1.01 - min(alike, 1))
