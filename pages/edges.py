"""Edges: how Perona–Malik and total variation keep them."""

from deblur_app.lab import controls, current, edges
from deblur_app.widgets import inputs

VIEWS = {"maps": edges.maps, "rounds": edges.rounds, "contest": edges.contest}

controls.heading("Edges")
VIEWS[inputs.tabs("edges")](current.scene())
