"""Choose the weight: the restoration beside the plots."""

from ...widgets.viewer import Content, Layout, live_viewer
from .. import current, panels
from ..current import Trial
from ..experiment import LabExperiment


def picture() -> tuple[LabExperiment, Trial]:
    """Draw the restoration with its PSNR, and return what it shows."""
    live_viewer("weight", _content)
    experiment = current.experiment()
    return experiment, current.trial(experiment)


def _content(_brief: bool) -> Content:
    experiment = current.experiment()
    trial = current.trial(experiment)
    figures = panels.figures(experiment, trial, brief=True)[:1] if experiment.has_original else []
    return Content([panels.restored(trial)], Layout(tall=33, pin=0), figures, trial.is_quick)
