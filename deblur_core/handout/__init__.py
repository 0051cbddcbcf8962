"""A study written up: its figures and tables with their captions, saved as one ZIP."""

from .exhibits import Exhibit, Handout, picture, shaded
from .notebooks import Cell, notebook
from .of_study import grid, of_study, pictured, settings_of
from .summary import Summary, label

__all__ = [
    "Cell",
    "Exhibit",
    "Handout",
    "Summary",
    "grid",
    "label",
    "notebook",
    "of_study",
    "picture",
    "pictured",
    "settings_of",
    "shaded",
]
