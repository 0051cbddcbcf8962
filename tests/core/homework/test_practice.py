import numpy as np
import pytest
from scipy import special

from deblur_core.homework import Blur, Practice
from deblur_core.homework.practice import FIRST_RING
from deblur_core.methods import Tikhonov


def test_a_number_gives_the_same_puzzle_for_good():
    assert [str(Practice(grade, 1).blur) for grade in (1, 2, 3)] == [
        "Motion, 23 px at 82.5°",
        "Disk, radius 3.9 px",
        "Motion, 13 px at 94°, and Gaussian, width 1 px",
    ]
    first, again, other = Practice(2, 9), Practice(2, 9), Practice(2, 10)
    assert np.array_equal(first.puzzle.samples, again.puzzle.samples)
    assert not np.array_equal(first.original, other.original)


def test_the_grades_hide_more_and_more():
    easy, harder, hardest = (Practice(grade, 5).puzzle for grade in (1, 2, 3))
    assert easy.kind in ("motion", "disk") and easy.boundary == "periodic"
    assert harder.kind is None
    assert (hardest.kind, hardest.boundary) == ("composed", "open")
    assert easy.samples.shape == harder.samples.shape == hardest.samples.shape
    assert easy.blur is harder.blur is hardest.blur is None


def test_the_hint_on_rings_is_true():
    assert pytest.approx(special.jn_zeros(1, 1)[0] / (2 * np.pi), abs=0.001) == FIRST_RING


def test_the_shortfall_goes_to_what_was_wrong():
    one = Practice(1, 1)
    heavy = one.judge(one.blur, Tikhonov(1, "h1"))
    assert heavy.from_kernel == 0 and heavy.from_weight == heavy.shortfall > 3
    wrong = Blur("box", side=9)
    best = one.judge(wrong, Tikhonov(1, "h1")).at_best.method
    astray = one.judge(wrong, best)
    assert astray.from_weight == pytest.approx(0, abs=0.01) and astray.from_kernel > 3
    both = one.judge(wrong, Tikhonov(1e-5, "h1"))
    assert both.from_kernel == pytest.approx(astray.from_kernel, abs=0.01)
    assert both.from_kernel + both.from_weight == pytest.approx(both.shortfall)
