"""Compare: several methods on one degraded image."""

from deblur_app.lab import controls, current
from deblur_app.lab.compare import profile, restorations, solvers
from deblur_app.widgets import inputs

VIEWS = {
    "table": restorations.side_by_side,
    "difference": restorations.difference,
    "strengths": restorations.strengths,
    "profile": profile.profile,
    "laplacian": restorations.laplacians,
    "solvers": solvers.solvers,
}

controls.heading("Compare")
VIEWS[inputs.tabs("compare")](current.scene())
