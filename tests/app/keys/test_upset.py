import numpy as np
import pytest

from deblur_app.keys import current, upset
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS
from deblur_core.methods import Tikhonov


def test_the_reason_why_a_wrong_key_wins_is_true():
    visit = state.Visit(settings=DEFAULTS | {"key_noise": 0.02, "grey": True}, rung_seconds=600)
    with state.acting_for(visit):
        on = current.locked()
        keys = on.kernel, current.wrong_kernel(on)
        why, best = upset.reason(on, keys[1])
    weight = DEFAULTS["key_weight"]
    right, wrong = (on.assuming(key).restore(Tikhonov(weight)).psnr for key in keys)
    assert right < wrong and "too small for this noise" in why
    right, wrong = (on.assuming(key).restore(Tikhonov(best)).psnr for key in keys)
    assert right > wrong + 2
    assert float(why.split("at its best, ")[1].split()[0]) == pytest.approx(right, abs=0.05)
    for key in keys:
        gain = np.abs(np.fft.fft2(key, on.degraded.shape))
        expected = np.sqrt(np.mean((gain / (gain**2 + weight)) ** 2))
        assert upset.noise_gain(on.degraded, key, weight) == pytest.approx(expected, rel=0.02)
