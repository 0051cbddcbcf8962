"""Compare: several methods on one degraded image."""

from deblur_app import lab
from deblur_app.views import compare, compare_profile, compare_solvers, controls
from deblur_app.widgets import inputs

VIEWS = {
    "table": compare.side_by_side,
    "difference": compare.difference,
    "strengths": compare.strengths,
    "profile": compare_profile.profile,
    "solvers": compare_solvers.solvers,
}

controls.heading("Compare")
VIEWS[inputs.tabs("compare")](lab.scene())
