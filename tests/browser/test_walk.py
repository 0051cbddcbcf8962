"""Whatever a visitor does, the controls, the address, the picture and the download agree.

`make walk` takes longer walks. A failure lists its steps, and its seed takes them again.
"""

import os

import pytest

from tests.browser.walking import START, Walker

pytestmark = pytest.mark.browser

SEEDS = [int(seed) for seed in os.environ.get("WALK_SEEDS", "1").split()]
STEPS = int(os.environ.get("WALK_STEPS", 9))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("first", ["lab", "fix"])
def test_a_random_walk(visit, first, seed):
    walker = Walker(visit(START), f"{first} {seed}")
    if first == "fix":
        walker.open_a_photo()
    walker.walk(STEPS)
