"""What happened in each lesson, worked out from the pictures at the control's present value.

A sentence with no number in it holds wherever the lesson counts as tried, and
`tests/app/lessons/test_catalogue.py` checks that.
"""

from collections.abc import Callable

import numpy as np

from deblur_core import maps
from deblur_core.methods import CGLS
from deblur_core.metrics import psnr

from .. import samples
from ..keys import current as keys
from ..keys.experiment import attempt
from ..lab import current
from ..lab.current import Trial
from ..lab.experiment import method_for
from ..lab.weight import stopping
from ..lab.workshop import guessing, mistaken, row, turning
from ..visit import state
from ..visit.settings import CONTESTANTS
from ..widgets.text import number
from . import basics, pairs, plots
from .slides import BEST_RANK

# In dB. A smaller difference would be written as 0.0.
LEVEL = 0.05
# In dB. A weight that loses less than this against the best is at the bottom of the valley.
AT_THE_BOTTOM = 0.2
# In the poster's pixels: a stretch of flat sky, from 10 to 30 pixels past the sun's edge.
SKY = np.s_[102, 469:489]
# In the turned picture's pixels: the square round the axis of the turn.
MIDDLE = np.s_[226:286, 226:286]


def against(score: float, other: float, name: str) -> str:
    """Return how one PSNR stands to another, such as "1.2 dB worse than the blurred picture"."""
    lead = score - other
    if abs(lead) < LEVEL:
        return f"level with {name}"
    return f"{abs(lead):.1f} dB {'better' if lead > 0 else 'worse'} than {name}"


def _restored(slot: str = "Restored") -> Trial:
    return current.trial(current.experiment(), method_for(state.settings()), slot)


def _best() -> Trial:
    return current.trial(current.experiment(), method_for(state.settings()), "best", best=True)


def _against_degraded(trial: Trial) -> str:
    return against(trial.psnr, current.experiment().psnr, "the degraded image")


def _contestant(which: str) -> Trial:
    settings = state.settings()
    name = settings[which]
    method = method_for(settings, name)
    return current.trial(current.experiment(), method, CONTESTANTS[name], settings["fair"])


def _blur() -> str:
    return (
        "The 90 became nine 10s, in the kernel's own shape. The sharp step on the right became a "
        "ramp."
    )


def _stripes() -> str:
    cycles = state.settings()["cycles"]
    left = basics.contrast(basics.striped(cycles)[1])
    return f"The {cycles} stripes keep their spacing, but only {left:.0f} % of their contrast."


def _inverse() -> str:
    trial, noise = _restored(), state.settings()["noise_sigma"]
    return (
        "The score, PSNR, is higher the closer a picture is to the original. With no noise it was "
        f"above 50 dB. Noise of {number(noise)} takes it to {trial.psnr:.1f} dB, which is "
        f"{_against_degraded(trial)}."
    )


def _regularisation() -> str:
    own, best = _restored(), _best()
    brightness = own.result.image.mean() / current.experiment().degraded.mean()
    return (
        f"The noise melted away. At {best.setting} the picture was at its best, "
        f"{_against_degraded(best)}. At {own.setting} it is blurred again, "
        f"{100 * brightness:.0f} % as bright, and {against(own.psnr, best.psnr, 'that best')}."
    )


def _ringing() -> str:
    smooth, cut = (maps.grey(_contestant(one).result.image)[SKY] for one in ("first", "second"))
    cutoff, ratio = state.settings()["window.cutoff"], cut.std() / smooth.std()
    return (
        f"Rings spread from the edge. With the cut-off at {number(cutoff)}, the ripples in the sky "
        f"beside the sun are {ratio:.1f} times the size of those that Tikhonov's filter leaves."
    )


def _penalties() -> str:
    lead = against(_contestant("second").psnr, _contestant("first").psnr, "L2")
    return (
        f"{state.settings()['second'].upper()} is {lead}, which left the sky blotchier and the "
        "picture darker. H1 and H2 are within half a decibel of each other."
    )


def _svd() -> str:
    trial = _restored()
    return (
        f"Detail came in, coarse first, and was best near {BEST_RANK:,} patterns, after which the "
        f"noise is stronger. With {state.settings()['tsvd.rank']:,}, noise has made the picture "
        f"{_against_degraded(trial)}."
    )


def _choosing() -> str:
    own, best, method = _restored("Yours"), _best(), method_for(state.settings())
    rule = current.trial(current.experiment(), method.at("gcv"), "GCV's choice")
    if best.psnr - own.psnr < AT_THE_BOTTOM:
        where = "You are at the bottom of the valley."
    elif float(method.strength) > float(best.result.method.strength):
        where = "You have gone past the bottom of the valley, and are smoothing detail away."
    else:
        where = "You are short of the bottom of the valley, and still letting noise through."
    standing = against(own.psnr, rule.psnr, "GCV's")
    return (
        f"At {own.setting} your picture is {standing}. {where} Even the best weight, "
        f"{best.setting}, beats GCV by only {best.psnr - rule.psnr:.2f} dB."
    )


def _boundary() -> str:
    return (
        f"The stripes vanish. The result is now {_against_degraded(_restored())}. With the "
        "periodic boundary it was worse than that image."
    )


def _edges() -> str:
    lead = against(_contestant("second").psnr, _contestant("first").psnr, "H1's")
    return f"The sun's edge is steeper and the sky is cleaner. The picture is {lead}."


def _metrics() -> str:
    on, settings = current.experiment(), state.settings()
    crisp, noisy = (
        current.scores(on, _contestant(which), CONTESTANTS[settings[which]])[1]
        for which in ("first", "second")
    )
    return f"The inverse is pure noise, yet its sharpness is {number(noisy / crisp)} times as high."


def _keys() -> str:
    on = keys.locked()
    thief = attempt(on, keys.wrong_kernel(on), pairs.THIEF)[1]
    owner = attempt(on, on.kernel, "Right key")[1]
    share = (thief - on.psnr) / (owner - on.psnr)
    meaning = f"That is {100 * share:.0f} % of what the right key gains."
    if thief - on.psnr < LEVEL:
        meaning = "A key this far out is of no use. Go back to 0.5, and see what a rough one does."
    return (
        f"With an error of {number(state.settings()['key_error'])}, the thief's picture is "
        f"{against(thief, on.psnr, 'the locked one')}. {meaning}"
    )


def _mistaken() -> str:
    on, turn = mistaken.drawn_experiment(), state.settings()["turn"]
    right = mistaken.restored_wrongly(on, 0, "unturned").psnr
    wrong = mistaken.restored_wrongly(on, turn, "wrong kernel").psnr
    return (
        f"The right kernel gained {right - on.psnr:.1f} dB. An error of {number(turn)}° costs "
        f"{right - wrong:.1f} dB, as ghosts along every edge. The result is now "
        f"{against(wrong, on.psnr, 'the degraded image')}."
    )


def _row() -> str:
    rows, terms = row.current_rows()[1], state.settings()["terms"]
    rebuilt, blurred = (psnr(rows.truth, one) for one in (rows.solution(terms), rows.data))
    meaning = "Go on, and noise takes over." if rebuilt > blurred else "The last terms add noise."
    return (
        f"Each term is a finer wave than the last. The sum of {terms} is "
        f"{against(rebuilt, blurred, 'the blurred rows')}. {meaning}"
    )


def _guessing() -> str:
    if not pairs.has_guessed():
        return "Let go of the slider to see your score."
    on, weight = guessing.experiment(), state.settings()["answer"]
    own, best = current.trial(on, guessing.METHOD.at(weight), "guess"), guessing.best(on)
    return (
        f"You chose {own.setting}, and the best is {best.setting}. Your picture is "
        f"{against(own.psnr, best.psnr, 'the best')}. The curve's top is flat: half or twice the "
        "best weight loses under half a decibel."
    )


def _learned() -> str:
    return (
        "On the poster the network scores above H1 and leaves cleaner ground. Yet on the last line "
        "it scores under 20 dB, and the letters cannot be read."
    )


def _turning() -> str:
    truth = samples.load(turning.SAMPLE)
    shown = [np.asarray(panel.image) for panel in turning.content().panels]
    blurred, one, many = (psnr(truth, image) for image in shown)
    before, after, _ = (psnr(truth[MIDDLE], image[MIDDLE]) for image in shown)
    return (
        f"At {number(state.settings()['roll'])}°, the centre's kernel leaves the middle "
        f"{against(after, before, 'it was')}, and the whole picture "
        f"{against(one, blurred, 'it was')}. With a kernel for each place, the whole is "
        f"{against(many, blurred, 'it was')}."
    )


def _stopping() -> str:
    table = stopping.steps(current.experiment(), CGLS(), plots.LAST_STEP)
    return (
        f"The picture was best after {table['psnr'].argmax() + 1} steps. After "
        f"{state.settings()['cgls.iterations']} it is {_against_degraded(_restored())}, though "
        "every step fitted that image more closely."
    )


OUTCOMES: dict[str, Callable[[], str]] = {
    "blur": _blur,
    "stripes": _stripes,
    "inverse": _inverse,
    "regularisation": _regularisation,
    "ringing": _ringing,
    "penalties": _penalties,
    "svd": _svd,
    "choosing": _choosing,
    "boundary": _boundary,
    "edges": _edges,
    "metrics": _metrics,
    "keys": _keys,
    "mistaken": _mistaken,
    "row": _row,
    "guessing": _guessing,
    "learned": _learned,
    "turning": _turning,
    "stopping": _stopping,
}
