"""Unrelated channels, as a grey problem each."""

from dataclasses import replace

from ...solvers.problem import Problem
from .levels import Levels


def channels_of(problem: Problem) -> list[tuple[Problem, Levels]]:
    """Return each channel's problem on a scale of its own, since one dye may be far the fainter."""

    def channel(index: int) -> tuple[Problem, Levels]:
        samples, kernel = problem.samples[..., index], problem.kernel
        levels = Levels.of(samples) if problem.assume.measured is True else Levels()
        own = Problem(
            levels.standard(samples),
            kernel if kernel.ndim == 2 else kernel[..., index],
            problem.boundary,
            problem.noise_sigma and problem.noise_sigma / levels.gain,
            problem.kernel_error,
            problem.spared,
            problem.turning,
            replace(problem.assume, separate_channels=False),
        )
        return own, levels

    return problem.once("channels", lambda: [channel(index) for index in range(3)])
