"""Choose the weight: the restoration beside the plots."""

from ...widgets.viewer import Content, Layout, live_viewer
from .. import current, panels
from ..current import Trial
from ..experiment import Scene


def picture() -> tuple[Scene, Trial]:
    """Draw the restoration with its PSNR, and return what it shows."""
    live_viewer("weight", _content)
    scene = current.scene()
    return scene, current.trial(scene)


def _content(_brief: bool) -> Content:
    scene = current.scene()
    trial = current.trial(scene)
    figures = panels.figures(scene, trial, brief=True)[:1]
    return Content([panels.restored(trial)], Layout(tall=40, pin=0), figures, trial.is_quick)
