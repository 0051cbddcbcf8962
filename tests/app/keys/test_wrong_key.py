import io
import itertools

import numpy as np
import pytest
from PIL import Image

import deblur_core as dc
from deblur_app import samples
from deblur_app.keys import current
from deblur_app.serving.readers import Photo
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS
from deblur_core.arrays.images import quantise

ASTRONAUT = quantise(samples.load("astronaut"))


def as_small_jpeg(pixels):
    Image.fromarray(pixels).resize((200, 200)).save(file := io.BytesIO(), "JPEG", quality=60)
    return np.asarray(Image.open(file))


def picture_of(kernel):
    return quantise(np.pad(kernel, (21 - len(kernel)) // 2) / kernel.max())


@pytest.mark.parametrize("grey", [False, True])
@pytest.mark.parametrize(
    ("wrong", "pixels"),
    [
        ("key", ASTRONAUT),
        ("key", as_small_jpeg(ASTRONAUT)),
        ("key", np.asarray(Image.fromarray(ASTRONAUT).convert("L"))),
        ("gaussian", picture_of(current.shaped(current.WRONG_GAUSSIAN))),
        ("seed", picture_of(dc.kernels.from_seed(DEFAULTS["secret_seed"] + 1, 21))),
    ],
)
def test_a_key_image_of_the_usual_wrong_key_gets_another(wrong, pixels, grey):
    chosen = {"secret": "key", "secret_image": "upload", "wrong": wrong, "grey": grey}
    visit = state.Visit(
        settings=DEFAULTS | chosen | {"size": "256"},
        uploads={"key": Photo("key.png", "key", pixels)},
        rung_seconds=600,
    )
    with state.acting_for(visit):
        on = current.locked()
        keys = on.kernel, current.wrong_kernel(on)
    right, other = (on.assuming(k).restore(dc.methods.Tikhonov(1e-4)).psnr for k in keys)
    assert right > other + 3


def test_no_sample_is_taken_for_a_copy_of_another():
    keys = [dc.kernels.from_image(samples.load(name), 21) for name in ("key", *samples.SHARP)]
    for secret, usual in itertools.permutations(keys, 2):
        assert not dc.attacks.is_same_key(secret, usual)
