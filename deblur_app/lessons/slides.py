"""Each lesson cut down for a projector: two pictures, their figures and one control."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from deblur_core import DeblurError
from deblur_core.methods import Method
from deblur_core.photos import networks

from ..keys import current as keys
from ..keys.experiment import attempt
from ..lab import current, panels
from ..lab.experiment import method_for
from ..lab.workshop import guessing, learned, mistaken, row, turning
from ..visit import state
from ..visit.settings import CONTESTANTS, DEFAULTS, Settings
from ..widgets.text import decibels, number
from ..widgets.viewer import Content, Figure, Layout, Panel
from .catalogue import LESSONS

Side = tuple[Panel, Figure]
Pair = tuple[Side, Side]


@dataclass(frozen=True)
class Slide:
    """A `pair` of pictures, and the `control` that shows the lesson by being moved `to` a value.

    `within` narrows the control to some options, or to a range. `look` is a zoom and a centre.
    """

    pair: Callable[[], Pair]
    control: str
    to: Any
    prompt: str
    within: tuple = ()
    look: tuple[float, float, float] = (1, 0.5, 0.5)
    settings: Settings = field(default_factory=dict)


def _degraded() -> Side:
    scene = current.scene()
    return replace(panels.degraded(scene), note=""), Figure("PSNR", decibels(scene.degraded_psnr))


def _restored(title: str, method: Method, best: bool = False, sharpness: bool = False) -> Side:
    scene = current.scene()
    trial = current.trial(scene, method, title, best)
    beside = f"sharpness {number(current.scores(scene, trial).sharpness)}" if sharpness else ""
    panel = replace(panels.restored(trial, title), note=trial.setting)
    return panel, Figure("PSNR", decibels(trial.psnr), beside)


def _contestant(name: str, sharpness: bool = False) -> Side:
    settings = state.settings()
    return _restored(CONTESTANTS[name], method_for(settings, name), settings["fair"], sharpness)


def _before_and_after() -> Pair:
    return _degraded(), _restored("Restored", method_for(state.settings()))


def _two_methods(sharpness: bool = False) -> Pair:
    first, second = (state.settings()[name] for name in ("first", "second"))
    return _contestant(first, sharpness), _contestant(second, sharpness)


def _against_gcv() -> Pair:
    method = method_for(state.settings())
    return _restored("Chosen by GCV", method.at("gcv")), _restored("Chosen by you", method)


def _rough_key() -> Pair:
    on = keys.locked()
    panel, score = attempt(on, keys.wrong_kernel(on), "Opened with an inexact key")
    locked = Panel("Locked", on.key, on.image), Figure("PSNR", decibels(on.psnr))
    return locked, (replace(panel, note=""), Figure("PSNR", decibels(score)))


def _from(content: Content, *places: int) -> Pair:
    first, second = (
        (replace(content.panels[at], note=""), replace(figure or Figure("", ""), name="PSNR"))
        for at, figure in zip(places, content.figures, strict=False)
    )
    return first, second


def _guess() -> Pair:
    content = guessing.content()
    if state.settings()["revealed"]:
        return _from(content, 2, 1)
    hidden = Figure("PSNR", "hidden")
    return (content.panels[0], hidden), (content.panels[1], hidden)


def _one_kernel_and_many() -> Pair:
    content = turning.content()
    return _from(replace(content, figures=content.figures[:0:-1]), 2, 1)


def _priors() -> Pair:
    if not networks.available():
        raise DeblurError(networks.MISSING)
    trials = learned.results()[2]
    first, second = (
        (Panel(title, one.key, one.result.image), Figure("PSNR", decibels(one.psnr)))
        for title, one in trials.items()
        if title != "Total variation"
    )
    return first, second


CLOSE = 2.2, 0.48, 0.3

# fmt: off
SLIDES = {
    "inverse": Slide(_before_and_after, "noise_sigma", 0.001,
                     "Add noise too faint to see.", (0, 0.01), CLOSE),
    "regularisation": Slide(_before_and_after, "tikhonov.weight", 0.01,
                            "Raise the weight until the noise goes, and then too far.", (1e-5, 1),
                            CLOSE),
    "ringing": Slide(_two_methods, "window.cutoff", 25, "Lower the cut-off, and watch the ripples.",
                     (15, 120), (2, 0.75, 0.25), {"first": "h1", "second": "window"}),
    "penalties": Slide(_two_methods, "second", "h1", "Change the penalty, and watch the sky.",
                       ("l2", "h1", "h2"), (2.5, 0.62, 0.22),
                       {"first": "l2", "second": "l2", "noise_sigma": 0.1}),
    "svd": Slide(_before_and_after, "tsvd.rank", 60_000,
                 "Keep more and more singular values.", (100, 100_000), CLOSE),
    "choosing": Slide(_against_gcv, "tikhonov.weight", 0.02,
                      "Try to beat a rule that never sees the original.", look=CLOSE),
    "boundary": Slide(_before_and_after, "assumed", "open",
                      "Tell the solver what lies past the frame.", ("periodic", "open")),
    "edges": Slide(_two_methods, "second", "tv", "Choose a method that spares edges.",
                   ("h1", "pm", "tv"), (2.5, 0.3, 0.25),
                   {"first": "h1", "second": "h1", "image": "poster", "grey": True,
                    "noise_sigma": 0.03}),
    "metrics": Slide(lambda: _two_methods(sharpness=True), "second", "inverse",
                     "Find the sharpest picture, by the numbers.", ("h1", "tv", "inverse"),
                     settings={"first": "tv", "second": "h1"}),
    "keys": Slide(_rough_key, "key_error", 3, "Spoil the key. A real lock would shut at once.",
                  settings={"wrong": "perturbed", "key_error": 0.01}),
    "mistaken": Slide(lambda: _from(mistaken.content(), 1, 2), "turn", 5,
                      "Turn the restorer's kernel by a few degrees.", look=(1.6, 0.45, 0.35)),
    "row": Slide(lambda: _from(row.content(), 0, 1), "terms", 45, "Add waves, coarse ones first."),
    "guessing": Slide(_guess, "answer", 0.002, "Let the room choose, and then show the scores."),
    "learned": Slide(_priors, "case", "print", "See it win, and then see it mislead."),
    "turning": Slide(_one_kernel_and_many, "roll", 3,
                     "Turn the camera, and watch one kernel fail at the edges."),
}
# fmt: on


def opening(slug: str) -> Settings:
    """Return the settings that a slide starts from."""
    own = LESSONS[slug].settings | SLIDES[slug].settings
    return DEFAULTS | own | {"lesson": slug, "guide": True}


def content(_brief: bool = False) -> Content:
    """Return what the current slide shows."""
    settings = state.settings()
    slide = SLIDES[settings["lesson"]]
    look = learned.CASES[settings["case"]].look if slide.control == "case" else slide.look
    (left, before), (right, after) = slide.pair()
    return Content([left, right], Layout(columns=2, tall=65, look=look, pin=1), [before, after])
