"""Edges: how Perona–Malik and total variation keep them."""

from deblur_app.lab import controls, edges
from deblur_app.widgets import inputs

controls.heading("Edges", edges.write)
edges.view(inputs.tabs("edges"))
