"""The simulator and the judge's fit. None of it needs PyTorch."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage, special

import deblur_core as dc
from deblur_core.estimation import judge
from training import blurs, calibrate, patches, shots
from training.cases import ROLLED, Case, tried


def test_the_fit_recovers_the_chances_that_made_its_cases():
    rng = np.random.default_rng(0)
    clues = rng.normal(size=1500)
    right = rng.random(1500) < special.expit(2 * clues - 1)
    cases = [
        Case("shake", ["shake"], [{"clue": clue}], [float(won)])
        for clue, won in zip(clues, right, strict=True)
    ]
    assert calibrate.fitted(cases) == {"shape": pytest.approx({"clue": 2, "base": -1}, abs=0.25)}


@pytest.mark.slow
def test_the_shipped_judge_weighs_exactly_the_clues_that_are_measured(astronaut):
    pictures = [np.uint8(255 * astronaut)]
    cases = [tried(2, [pictures[0][:340, :340]]), tried(ROLLED, pictures)]
    assert {claim: set(own) for claim, own in calibrate.calibrated(cases).items()} == {
        claim: set(own) for claim, own in judge.shipped().items()
    }


@pytest.mark.parametrize(("odds", "benefit"), [(3, 0.3), (-3, 1.8)])
def test_a_turn_is_credited_only_with_what_it_adds_to_the_verdict(odds, benefit):
    weights = {"sharp": {"base": -9}, "enlarged": {"base": -9}, "shape": {"base": odds}}
    case = Case("rolled", ["sharp", "shake"], [{}, {}], [0, 1.5], turn=({}, 2.0))
    assert calibrate.against_the_rest(case, weights).benefits == pytest.approx([benefit])


def test_benefit_is_for_the_right_kernel_wherever_its_centre_lies():
    kernel = blurs.shake(np.random.default_rng(0), 21, 0)[0]
    shot = shots.Shot("shake", np.zeros(1), np.zeros(1), [kernel], False)
    full = shots.benefit(kernel, shot)
    assert full > 2
    assert shots.benefit(np.pad(kernel, ((6, 0), (0, 4))), shot) == pytest.approx(full, abs=0.01)
    assert shots.benefit(kernel[::-1], shot) < 0
    assert shots.benefit(dc.kernels.gaussian(0), shot) == pytest.approx(0, abs=0.1)


def test_an_example_however_turned_is_its_truth_blurred_by_its_kernel(astronaut):
    rng, checked = np.random.default_rng(0), 0
    for _ in range(30):
        one = patches.turned(rng, patches.example(rng, np.uint8(230 * astronaut + 10)))
        noise, doubt, linear = one["figures"]
        if not (doubt or linear) and one["seen"].all() and one["truth"].max() < 1:
            kernel = np.fft.fftshift(one["kernel"][0])
            blurred = ndimage.convolve(one["truth"].mean(axis=0), kernel, mode="wrap")
            assert np.std(blurred - one["values"].mean(axis=0)) < 1.4 * noise + 0.003
            checked += 1
    assert checked > 3


def test_using_the_network_imports_no_pytorch():
    code = "import sys, numpy, deblur_core; deblur_core.restore(numpy.eye(20), [[1, 1]])"
    code += "; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "onnxruntime" in loaded
    assert "torch" not in loaded
