import hashlib
import io
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import deblur_core as dc
from deblur_core.files import encode_image, read_picture
from deblur_core.keys import attacks
from deblur_core.keys.lock import check_version, encode_locked, looks_wrong
from tests.oracles import random

KEY = "correct horse"


def through_png(locked):
    return dc.load_image(encode_locked(locked))


@pytest.mark.parametrize("shape", [(256, 256), (201, 333), (300, 255)])
@pytest.mark.parametrize("colour", [True, False])
def test_only_the_right_key_opens_a_png(astronaut, shape, colour):
    image = astronaut[: shape[0], : shape[1], slice(None) if colour else 0]
    locked = dc.lock(image, KEY)
    assert locked.shape == image.shape
    assert 0 <= locked.min() <= locked.max() <= 1
    right, wrong = (dc.unlock(through_png(locked), key) for key in (KEY, "correct horsf"))
    assert dc.metrics.psnr(image, right) >= 42
    flat = np.broadcast_to(image.mean(axis=(0, 1)), image.shape)
    assert dc.metrics.psnr(image, wrong) <= dc.metrics.psnr(image, flat)
    assert (
        abs(np.corrcoef(np.diff(image, axis=0).ravel(), np.diff(wrong, axis=0).ravel())[0, 1])
        < 0.03
    )
    assert looks_wrong(wrong)
    assert not looks_wrong(right)


def test_wrong_keys_are_uncorrelated_with_the_original(camera):
    image = camera[::4, ::4]
    locked = dc.lock(image, KEY)
    scores = [
        np.corrcoef(image.ravel(), dc.unlock(locked, str(n)).ravel())[0, 1] for n in range(24)
    ]
    assert abs(np.mean(scores)) < 2.5 * np.std(scores) / np.sqrt(len(scores))


@pytest.mark.parametrize(
    "image", [random((64, 64)).round(), np.zeros((9, 9, 3)), np.ones((1, 1)), random((1, 7, 3))]
)
def test_extreme_images_come_back(image):
    assert dc.metrics.psnr(image, dc.unlock(through_png(dc.lock(image, b"\0\1")), b"\0\1")) >= 42


def test_a_version_1_file_opens_for_ever_even_without_its_metadata():
    path = Path(__file__).parent / "data" / "locked-v1.png"
    y, x = np.indices((24, 31))
    original = np.dstack([x / 30, y / 23, (x // 4 + y // 4) % 2])
    assert read_picture(path).text == {"deblur-lab-lock": "1"}
    stripped = io.BytesIO()
    Image.fromarray(np.asarray(Image.open(path))).save(stripped, "PNG")
    for source in path, stripped.getvalue():
        assert dc.metrics.psnr(original, dc.unlock(dc.load_image(source), "café")) >= 42


def test_the_lock_is_what_the_manual_defines():
    image = random((5, 6))
    secret = hashlib.scrypt(KEY.encode(), salt=b"deblur-lab lock 1", n=2**14, r=8, p=1, dklen=32)
    draws = np.frombuffer(hashlib.shake_256(secret + b"5x6:0").digest(60), "<u2").reshape(5, 6)
    phase = 2 * np.pi * (draws - np.roll(draws[::-1, ::-1], 1, (0, 1)).astype(float)) / 65536
    expected = 0.5 + 0.25 * np.fft.ifft2(np.exp(1j * phase) * np.fft.fft2(image - 0.5))
    assert np.allclose(dc.lock(image, KEY), expected)


def test_a_later_format_is_refused():
    later = encode_image(np.ones((2, 2)), text={"deblur-lab-lock": "2"})
    with pytest.raises(dc.DeblurError, match="newer"):
        check_version(read_picture(later).text)


def test_composed_and_decomposed_passphrases_are_one_key():
    a, b = (dc.lock(random((8, 8)), unicodedata.normalize(f, "Ångström")) for f in ("NFC", "NFD"))
    assert np.array_equal(a, b)


@pytest.mark.parametrize("key", ["", b"", None, 5])
def test_an_empty_key_is_refused(key):
    with pytest.raises(dc.DeblurError, match="passphrase"):
        dc.lock(np.ones((2, 2)), key)


def test_one_known_pair_opens_another_image(camera, astronaut):
    known, secret = astronaut[..., 1], camera
    mine, theirs = (through_png(dc.lock(image, KEY)) for image in (secret, known))
    opened = attacks.unlock_from_pair(mine, known, theirs)
    assert dc.metrics.psnr(secret, opened) > 30


def test_the_classroom_experiment(astronaut):
    def recovered(right, tried):
        locked = dc.add_noise(dc.blur(astronaut, right), 0.03)
        image = dc.restore(locked, tried, dc.methods.Tikhonov(0.01), "periodic").image
        return dc.metrics.psnr(astronaut, image)

    k = dc.kernels
    seed = k.from_seed(123, 21)
    for kernel in k.gaussian(5, 25), k.motion(31, 60), k.box(20), seed:
        assert 17.5 < recovered(kernel, kernel) < 23
    right = recovered(seed, seed)
    assert 0.6 < right - recovered(seed, k.gaussian(2, 11)) < 3.2
    assert abs(right - recovered(seed, k.from_seed(124, 21))) < 0.7
    assert 0.8 < recovered(seed, k.box(21)) - right < 2.2
