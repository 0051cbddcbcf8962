"""A second opinion where the scorer leaves doubt: the real restorer, on the busiest part."""

from ...arrays.images import Array, from_planes
from ...arrays.regions import busiest, whole
from ...arrays.running import silent
from ...methods import Learned
from ...photos.analysis import PhotoAnalysis
from ...photos.networks.harm import reviewed
from ...solvers.problem import Problem
from ..estimate import Estimate
from ..kernel_fit import extent

# The part is about as large as the simulated photos on which the decision was fitted.
SIDE = 448


def harm_from(photo: Array, estimate: Estimate) -> float:
    """Return how far undoing a blur moves the error, from −1 (it is gone) to 1 (it is all new)."""
    region = busiest(photo, max(SIDE, 2 * max(estimate.kernel.shape)))
    part, turning = photo[region], estimate.turning and estimate.turning.within(region)
    problem = Problem(part, estimate.kernel, kernel_error=estimate.error, turning=turning)
    linear = PhotoAnalysis.of(problem).curve(estimate.linear_light)
    method = Learned(linear_light=linear).automatic(problem, silent)
    restored = from_planes(method.part(problem, whole(part), silent))
    return reviewed(part, restored, extent(estimate.kernel)).harm
