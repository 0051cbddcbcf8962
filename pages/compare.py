"""Compare: several methods on one degraded image."""

from deblur_app import lab
from deblur_app.views import compare, controls
from deblur_app.widgets import inputs

controls.heading("Compare methods")
compare.VIEWS[inputs.tabs("compare")](lab.scene())
