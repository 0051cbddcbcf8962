"""Whatever a visitor does, the controls, the address, the picture and the download agree.

`make walk` takes longer walks. A failure lists its steps, and its seed takes them again.
"""

import os

import pytest

from tests.browser.walking import START, Walker

pytestmark = pytest.mark.browser

SEEDS = [int(seed) for seed in os.environ.get("WALK_SEEDS", "1").split()]
STEPS = int(os.environ.get("WALK_STEPS", 18))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_walk(visit, seed):
    Walker(visit(START), seed).walk(STEPS)
