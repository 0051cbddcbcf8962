from pathlib import Path

import pytest

import deblur_core as dc


@pytest.fixture(scope="session")
def examples():
    """The three files of version 1, as they were released. They are never made again."""
    return Path(__file__).parents[1] / "data" / "homework-v1"


@pytest.fixture(scope="session")
def key():
    small = {"plates": 2, "size": 64, "length": (5, 9), "radius": (2, 3)}
    return dc.homework.Plan(students=["Ada", "Béla", "Chen"], boundary="open", **small).draw()
