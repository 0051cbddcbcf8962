"""Edges: how Perona–Malik and total variation keep them."""

from deblur_app import lab
from deblur_app.views import controls, edges
from deblur_app.widgets import inputs

controls.heading("Keep the edges")
edges.VIEWS[inputs.tabs("edges")](lab.scene())
