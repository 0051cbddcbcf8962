"""Compare: several methods on one degraded image."""

from deblur_app.lab import controls
from deblur_app.lab.compare import scripts, views
from deblur_app.widgets import inputs

controls.heading("Compare", scripts.write)
views.view(inputs.tabs("compare"))
