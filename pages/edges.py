"""Edges: how Perona–Malik and total variation keep them."""

from deblur_app import lab
from deblur_app.views import controls, edges
from deblur_app.widgets import inputs

VIEWS = {"maps": edges.maps, "rounds": edges.rounds, "contest": edges.contest}

controls.heading("Edges")
VIEWS[inputs.tabs("edges")](lab.scene())
