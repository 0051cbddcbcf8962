"""One piece of a study's work: a degraded image, and each method's run on it."""

import re
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from numpy.typing import ArrayLike

from .. import metrics
from ..arrays.running import Progress, silent, stages
from ..errors import DeblurError
from ..methods import Method
from .experiment import Experiment

Row = dict[str, Any]

# What a run adds to its row. `used` is the method with its numbers, and `error` is empty if it ran.
MEASURES = (
    *("strength", "psnr", "ssim", "mse", "sharpness", "degraded_psnr", "sigma"),
    *("seconds", "used", "notes", "error"),
)


class _CancelledError(Exception):
    """Carries an exception from a progress callback past the handler of a run's own failures."""


@dataclass(frozen=True, eq=False)
class Case:
    """The `names` of an image and a kernel, the `settings` of their experiment, and its runs."""

    names: Row
    settings: Row
    image: ArrayLike
    kernel: ArrayLike
    methods: Mapping[str, Method]
    assumed: Mapping[str, ArrayLike | None] | None
    known_noise: bool

    def experiment(self) -> Experiment:
        """Return the degraded image, with the true kernel."""
        return Experiment(self.image, self.kernel, known_noise=self.known_noise, **self.settings)

    def rows(self, progress: Progress = silent) -> Iterator[Row]:
        """Yield each run's row. An exception from `progress` cancels the rest."""

        def report(fraction: float) -> None:
            try:
                progress(fraction)
            except Exception as error:
                raise _CancelledError from error

        made: dict[str | None, Experiment] = {}
        kernels = self.assumed or {"": None}
        for row, share in stages(report, self._runs()):
            assumed, name = row["assumed"], row["method"]
            try:
                if None not in made:
                    made[None] = self.experiment()
                if assumed not in made:
                    made[assumed] = made[None].assuming(kernels[assumed])
                row |= _measured(made[assumed], self.methods[name], share)
            except _CancelledError as cancelled:
                raise cancelled.__cause__ from None  # type: ignore[misc]
            except Exception as error:
                row |= _failure(error)
            yield row

    def failed(self, error: BaseException) -> list[Row]:
        """Return the rows of a case that could not be run, as when its worker was lost."""
        return [row | _failure(error) for row in self._runs()]

    def _runs(self) -> list[Row]:
        pairs = product(self.assumed or [""], self.methods)
        return [
            self.names | self.settings | {"assumed": one, "method": name} for one, name in pairs
        ]


def _failure(error: BaseException) -> Row:
    reason = str(error) if isinstance(error, DeblurError) else repr(error)
    return {"used": "", "notes": "", "error": reason}


def _measured(experiment: Experiment, method: Method, progress: Progress) -> Row:
    start = time.perf_counter()
    result = experiment.restore(method, progress)
    seconds, used = time.perf_counter() - start, result.method
    return {
        "strength": float(used.strength) if used.dials(experiment.shape) else float("nan"),
        "psnr": result.psnr,
        "ssim": experiment.ssim(result.image),
        "mse": result.mse,
        "sharpness": metrics.sharpness(result.image),
        "degraded_psnr": experiment.psnr,
        "sigma": experiment.sigma,
        "seconds": seconds,
        # Where a function of the caller's lies in memory differs from run to run.
        "used": re.sub(" at 0x[0-9a-fA-F]+", "", repr(used)),
        "notes": " ".join(result.notes),
        "error": "",
    }
