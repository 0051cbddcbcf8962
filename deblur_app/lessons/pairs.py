"""The pictures that the lessons set side by side, each with its score under it."""

from dataclasses import replace

from deblur_core import DeblurError
from deblur_core.methods import Method
from deblur_core.photos import networks

from ..keys import current as keys
from ..keys.experiment import attempt
from ..lab import current, panels
from ..lab.experiment import LabExperiment, method_for
from ..lab.workshop import guessing, learned, mistaken, turning
from ..visit import state
from ..visit.settings import CONTESTANTS, DEFAULTS
from ..widgets.text import decibels, number
from ..widgets.viewer import Content, Figure, Layout, Panel

Side = tuple[Panel, Figure]
THIEF = "The thief's picture"


def is_told() -> bool:
    """Return whether the prediction has been made, so that nothing need be held back."""
    return state.settings()["step"] != "predict"


def _psnr(score: float) -> Figure:
    return Figure("PSNR", decibels(score))


def _beside(*sides: Side) -> Content:
    figures = [replace(figure, under=at) for at, (_, figure) in enumerate(sides)]
    return Content([panel for panel, _ in sides], Layout(), figures)


def _degraded(experiment: LabExperiment) -> Side:
    return replace(panels.degraded(experiment), note=""), _psnr(experiment.psnr)


def _restored(title: str, method: Method, best: bool = False, sharpness: bool = False) -> Side:
    experiment = current.experiment()
    trial = current.trial(experiment, method, title, best)
    figure = _psnr(trial.psnr)
    if sharpness:
        value = number(current.scores(experiment, trial, title)[1])
        figure = Figure("Sharpness", value, f"PSNR {figure.value}")
    return panels.unscored(trial, title), figure


def _contestant(which: str, sharpness: bool = False) -> Side:
    settings = state.settings()
    name = settings[which]
    return _restored(CONTESTANTS[name], method_for(settings, name), settings["fair"], sharpness)


def before_and_after() -> Content:
    """The degraded image, and its restoration by the method as it is set."""
    return _beside(
        _degraded(current.experiment()), _restored("Restored", method_for(state.settings()))
    )


def two_methods(sharpness: bool = False) -> Content:
    """The two contestants. While they are the same, the degraded image stands in for the first."""
    is_same = state.settings()["first"] == state.settings()["second"]
    left = _degraded(current.experiment()) if is_same else _contestant("first", sharpness)
    return _beside(left, _contestant("second", sharpness))


def against_gcv() -> Content:
    """GCV's choice of weight, and the visitor's."""
    method = method_for(state.settings())
    return _beside(_restored("GCV's choice", method.at("gcv")), _restored("Yours", method))


def rough_key() -> Content:
    """The locked image, and what an inexact key makes of it."""
    on = keys.locked()
    panel, score = attempt(on, keys.wrong_kernel(on), THIEF)
    locked = Panel("Locked", on.key, on.degraded), _psnr(on.psnr)
    return _beside(locked, (replace(panel, note=""), _psnr(score)))


def wrong_angle() -> Content:
    """The blurred image, and its restoration by a kernel that has been turned."""
    experiment = mistaken.drawn_experiment()
    trial = mistaken.restored_wrongly(experiment, state.settings()["turn"], "wrong kernel")
    return _beside(_degraded(experiment), (panels.unscored(trial), _psnr(trial.psnr)))


def has_guessed() -> bool:
    """Return whether the weight has been moved and let go, so that its score may be seen."""
    has_moved = state.settings()["answer"] != DEFAULTS["answer"]
    return is_told() and has_moved and not state.visit().dragging


def guess() -> Content:
    """A puzzle and the visitor's guess, and once that is made, the best possible."""
    experiment, hidden = guessing.experiment(), Figure("PSNR", "hidden")
    trial = current.trial(experiment, guessing.METHOD.at(state.settings()["answer"]), "guess")
    own = panels.unscored(trial, "Your guess")
    if not has_guessed():
        return _beside((_degraded(experiment)[0], hidden), (own, hidden))
    best = guessing.best(experiment)
    return _beside((panels.unscored(best, "Best"), _psnr(best.psnr)), (own, _psnr(trial.psnr)))


def priors() -> Content:
    """A classical prior, and the learned one."""
    if not networks.available():
        raise DeblurError(networks.MISSING)
    case = learned.CASES[state.settings()["case"]]
    experiment = current.staged(case.settings, "case")
    trials = {
        title: current.trial(experiment, learned.METHODS[title], title)
        for title in ("Tikhonov H1", "Learned")
    }
    sides = [(Panel(title, t.key, t.result.image), _psnr(t.psnr)) for title, t in trials.items()]
    return replace(_beside(*sides), layout=Layout(look=case.look))


def turned() -> Content:
    """The blurred picture and one kernel's result. A kernel for each place joins them later."""
    content, count = turning.content(), 3 if is_told() else 2
    figures = [replace(one, name="PSNR") for one in content.figures[:count] if one]
    return Content(content.panels[:count], Layout(), figures)
