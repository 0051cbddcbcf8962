"""Making a nearly right kernel exact, and how far that is trusted."""

import numpy as np
import pytest
from scipy import ndimage

from deblur_core.arrays.running import silent
from deblur_core.estimation.candidate import Candidate
from deblur_core.estimation.candidates.polish import is_quiet, polished
from deblur_core.estimation.findings import findings
from deblur_core.estimation.kernel_fit import likeness
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.estimation.scoring.ranking import Ranking
from tests.oracles import photograph
from tests.shots import SHAKE

THICK = ndimage.gaussian_filter(np.pad(SHAKE, 4), 1.2).astype(np.float32)


@pytest.fixture(scope="module")
def shaken(astronaut):
    return lambda *noise: Pyramid(photograph(astronaut[:300, 80:380], SHAKE, *noise)[1])


@pytest.mark.parametrize(
    ("noise", "kernel", "expected"),
    [
        ((0.001,), SHAKE, True),
        ((0.015,), SHAKE, False),
        ((0.001, 25), SHAKE, False),
        ((0.001,), SHAKE[::-1], False),
    ],
    ids=["quiet", "noisy", "compressed", "another blur"],
)
def test_a_photo_is_quiet_only_if_the_blurs_dips_show_down_to_little_noise(
    shaken, noise, kernel, expected
):
    assert is_quiet(shaken(*noise), kernel, False) == expected


@pytest.mark.parametrize(("noise", "least"), [(0.001, 0.99), (0.015, 0.98)])
def test_a_thick_trail_is_fitted_closer_to_the_true_one(shaken, noise, least):
    found = polished(shaken(noise), Candidate("shake", THICK), False, silent)
    assert likeness(THICK, SHAKE) < 0.97 < least < likeness(found.kernel, SHAKE)


def test_less_error_is_allowed_for_only_after_a_polish_in_a_quiet_photo(shaken):
    def error(noise, is_exact):
        ranking = Ranking(shaken(noise), 1)
        ranking.add([Candidate("shake", SHAKE, is_exact=is_exact)])
        return findings(ranking, False, False)[0].error

    assert error(0.001, True) < 0.7 * error(0.001, False)
    assert error(0.015, True) > 0.7 * error(0.015, False)
