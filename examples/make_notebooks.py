"""Write each worked study's notebook beside this script, from its function in `dc.worked`."""

from pathlib import Path

import deblur_core as dc

HERE = Path(__file__).parent
SAMPLES = """from deblur_app import samples

# For an image of your own, put dc.load_image("photo.png") in a sample's place."""
INPUTS = {
    "keys": 'images = {name: samples.load(name) for name in ("astronaut", "poster", "ink")}\n'
    'key_image = samples.load("key")',
    "truncation": 'image = samples.load("astronaut")',
    "by_eye": "# With no sharp copy, give None.\n"
    'photo, sharp = samples.load("plate-blurred"), samples.load("plate")',
    "penalties": 'image = samples.load("astronaut")',
    "solvers": 'image = samples.load("astronaut")',
}


def notebook(name: str) -> bytes:
    """Return a worked study's notebook on the samples."""
    study = getattr(dc.worked, name)
    return dc.handout.notebook(dc.worked.cells(study, f"{SAMPLES}\n{INPUTS[name]}"))


if __name__ == "__main__":
    for one in INPUTS:
        (HERE / f"{one}.ipynb").write_bytes(notebook(one))
