import numpy as np
import pytest

from deblur_app.keys import current, upset
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS
from deblur_core.keys.classroom import recover
from deblur_core.metrics import psnr


def test_the_reason_why_a_wrong_key_wins_is_true():
    visit = state.Visit(settings=DEFAULTS | {"key_noise": 0.02, "grey": True}, rung_seconds=600)
    with state.acting_for(visit):
        on = current.locked()
        keys = on.secret, current.wrong_kernel(on)
        why, best = upset.reason(on, keys[1])
    weight = DEFAULTS["key_weight"]
    right, wrong = (psnr(on.original, recover(on.image, key, weight)) for key in keys)
    assert right < wrong and "too small for this noise" in why
    right, wrong = (psnr(on.original, recover(on.image, key, best)) for key in keys)
    assert right > wrong + 2
    assert float(why.split("at its best, ")[1].split()[0]) == pytest.approx(right, abs=0.05)
    for key in keys:
        gain = np.abs(np.fft.fft2(key, on.image.shape))
        expected = np.sqrt(np.mean((gain / (gain**2 + weight)) ** 2))
        assert upset.noise_gain(on.image, key, weight) == pytest.approx(expected, rel=0.02)
