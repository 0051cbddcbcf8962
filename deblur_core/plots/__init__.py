"""The lab's plots, each a function from a table to a Plotly figure."""

from .figure import Axis
from .general import bars, heat_map, lines
from .pictures import strip
from .regularisation import (
    bias_variance,
    curvature,
    discrepancy,
    filter_factors,
    gcv,
    l_curve,
    picard,
    semi_convergence,
)

__all__ = [
    "Axis",
    "bars",
    "bias_variance",
    "curvature",
    "discrepancy",
    "filter_factors",
    "gcv",
    "heat_map",
    "l_curve",
    "lines",
    "picard",
    "semi_convergence",
    "strip",
]
