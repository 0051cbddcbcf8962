"""Many experiments at once: images × kernels × noise levels × seeds × methods, as one table."""

import math
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from contextlib import closing
from itertools import product
from threading import Event
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from tqdm import tqdm

from ..arrays.running import CORES, Progress, silent
from ..errors import DeblurError, check_choice, check_number, check_whole
from ..methods import Method
from ..methods.base import as_method
from ..operators.blur import BOUNDARIES
from ..restoration import Result
from .case import MEASURES, Case, Row
from .experiment import Experiment


class Study:
    """Every method on every image, under every kernel, noise level and seed.

    `images`, `kernels` and `methods` are dictionaries by name. The noise levels are `snr_db` or
    `sigma`. `assumed` names kernels to restore with in the true one's place, which None stands
    for. The other arguments are `Experiment`'s. Nothing is computed until it is asked for.
    """

    def __init__(
        self,
        images: Mapping[str, ArrayLike],
        kernels: Mapping[str, ArrayLike],
        *,
        methods: Mapping[str, Method],
        snr_db: Iterable[float] | float | None = None,
        sigma: Iterable[float] | float | None = None,
        seeds: Iterable[int] | int = 0,
        boundary: str = "periodic",
        assumed: Mapping[str, ArrayLike | None] | None = None,
        known_noise: bool = True,
    ) -> None:
        self.images, self.kernels = _named("images", images), _named("kernels", kernels)
        self.methods = {name: as_method(one) for name, one in _named("methods", methods).items()}
        self.assumed = None if assumed is None else _named("assumed", assumed)
        if (snr_db is None) == (sigma is None):
            raise DeblurError("Give the noise levels as either snr_db or sigma, as in snr_db=[30].")
        self.noise, least = ("snr_db", -100) if sigma is None else ("sigma", 0)
        self.levels = _listed(self.noise, snr_db if sigma is None else sigma)
        for level in self.levels:
            check_number(self.noise, level, least)
        self.seeds = [check_whole("seed", seed) for seed in _listed("seeds", seeds)]
        check_choice("boundary", boundary, BOUNDARIES)
        self.boundary, self.known_noise = boundary, known_noise

    def __len__(self) -> int:
        """The number of runs."""
        sides = self.images, self.kernels, self.levels, self.seeds, self.methods
        return math.prod(map(len, sides)) * len(self.assumed or [None])

    def cases(self) -> list[Case]:
        """Return each degraded image with its methods, which is one piece of work."""
        return list(
            map(
                self._case,
                *zip(*product(self.images, self.kernels, self.levels, self.seeds), strict=True),
            )
        )

    def table(
        self, executor: Executor | None = None, progress: Progress | bool = True
    ) -> "StudyTable":
        """Run the study, on the `executor` or else on a thread for each core.

        `progress` is a function of the fraction done, or whether to show a bar.
        """
        report, done = progress if callable(progress) else silent, {}
        bar = tqdm(total=len(self), unit="run", disable=progress is not True)
        cases = self.cases()
        with bar, closing(_finished(cases, executor)) as finished:
            for index, rows in finished:
                done[index] = rows
                bar.update(len(rows))
                report(len(done) / len(cases))
        return self.tabulate(row for index in sorted(done) for row in done[index])

    def tabulate(self, rows: Iterable[Row]) -> "StudyTable":
        """Return rows from `cases` as a table, however few of them have been run."""
        names = ["image", "kernel", self.noise, *["assumed"] * bool(self.assumed), "method", "seed"]
        table = StudyTable(list(rows), columns=[*dict.fromkeys([*names, "boundary", *MEASURES])])
        table.study = self
        return table

    def experiment(self, row: Mapping[str, Any]) -> Experiment:
        """Return the experiment behind a row of the table."""
        try:
            case = self._case(row["image"], row["kernel"], row[self.noise], row["seed"])
            kernel = self.assumed[row["assumed"]] if self.assumed else None
        except (KeyError, TypeError, IndexError):
            raise DeblurError("Give a row of this study's table, as in table.iloc[0].") from None
        return case.experiment() if kernel is None else case.experiment().assuming(kernel)

    def result(self, row: Mapping[str, Any]) -> Result:
        """Run a row again, for its picture. If it failed, this raises what stopped it."""
        experiment = self.experiment(row)
        check_choice("method", row["method"], self.methods)
        return experiment.restore(self.methods[row["method"]])

    def _case(self, image: str, kernel: str, level: float, seed: int) -> Case:
        names = {"image": image, "kernel": kernel}
        settings = {self.noise: level, "seed": int(seed), "boundary": self.boundary}
        parts = self.images[image], self.kernels[kernel], self.methods, self.assumed
        return Case(names, settings, *parts, self.known_noise)


class StudyTable(pd.DataFrame):
    """A study's table, which knows its `study`. Whatever is made from it is a plain DataFrame."""

    _metadata: ClassVar = ["study"]
    study: Study

    def result(self, row: Mapping[str, Any]) -> Result:
        """Return a row's restoration, as in `table.result(table.iloc[0])`."""
        return self.study.result(row)


def study(
    images: Mapping[str, ArrayLike],
    kernels: Mapping[str, ArrayLike],
    *,
    methods: Mapping[str, Method],
    snr_db: Iterable[float] | float | None = None,
    sigma: Iterable[float] | float | None = None,
    seeds: Iterable[int] | int = 0,
    boundary: str = "periodic",
    assumed: Mapping[str, ArrayLike | None] | None = None,
    known_noise: bool = True,
    executor: Executor | None = None,
    progress: Progress | bool = True,
) -> StudyTable:
    """Run a `Study`, and return a table with a row for each run.

    A run that fails has NaN for its scores, and the reason under `error`.

    >>> import numpy as np
    >>> import deblur_core as dc
    >>> images, kernels = {"steps": np.repeat([0.2, 0.8], 32)}, {"box": dc.kernels.box(5)}
    >>> methods = {"H1": dc.methods.Tikhonov("best", "h1")}
    >>> table = dc.study(images, kernels, methods=methods, snr_db=[20, 40], progress=False)
    >>> table.psnr.is_monotonic_increasing
    True
    """
    plan = Study(
        images,
        kernels,
        methods=methods,
        snr_db=snr_db,
        sigma=sigma,
        seeds=seeds,
        boundary=boundary,
        assumed=assumed,
        known_noise=known_noise,
    )
    return plan.table(executor, progress)


def _finished(
    cases: list[Case], executor: Executor | None
) -> Generator[tuple[int, list[Row]], None, None]:
    """Yield each case's place and rows as it ends. Closing this stops the rest."""
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise DeblurError("The executor must be a concurrent.futures one, or else None.")
    stopped = Event()

    def unless_stopped(_fraction: float) -> None:
        if stopped.is_set():
            raise KeyboardInterrupt

    # Only our own threads can be stopped in the middle of a case.
    report = unless_stopped if executor is None else silent
    with ThreadPoolExecutor(CORES, "study") as threads:
        pool = threads if executor is None else executor
        places = {pool.submit(_rows, case, report): at for at, case in enumerate(cases)}
        try:
            for future in as_completed(places):
                at, error = places[future], future.exception()
                yield at, future.result() if error is None else cases[at].failed(error)
        finally:
            stopped.set()
            for future in places:
                future.cancel()


def _rows(case: Case, progress: Progress) -> list[Row]:
    return list(case.rows(progress))


def _named(what: str, given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping) or not given:
        raise DeblurError(f'Give {what} as a dictionary by name, as in {what}={{"first": ...}}.')
    return dict(given)


def _listed(what: str, given: Any) -> list[Any]:
    values = list(
        dict.fromkeys(np.ravel(list(given) if isinstance(given, Iterable) else given).tolist())
    )
    if not values:
        raise DeblurError(f"There are no values in {what}. Give at least one.")
    return values
