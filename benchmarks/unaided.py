"""What `dc.restore(photo)` gains on a simulated camera's photos of scikit-image's samples."""

import argparse
from collections.abc import Iterator

import numpy as np
from skimage import data

import deblur_core as dc
from assets.make_samples import shake
from deblur_core.arrays.images import Array

from .camera import GAMMA, by_night, through_a_camera
from .figures import report
from .quality import aligned_score

SCENES = "astronaut", "chelsea", "coffee", "rocket"
BLURS = "shake", "night", "motion", "defocus"
# A change of less than this many decibels may come from the alignment alone.
LEAST_LOSS = 0.1


def shots(scene: str, blurs: list[str]) -> Iterator[tuple[str, Array, Array, Array]]:
    """Yield each blur's name, kernel, truth and photo. Each scene gets other kernels."""
    values, number = getattr(data, scene)() / 255, SCENES.index(scene)
    kernels = {
        "shake": np.rot90(shake(), number),
        "night": np.rot90(shake().T, number),
        "motion": dc.kernels.motion(13 + 4 * number, 20 + 40 * number),
        "defocus": dc.kernels.disk(3 + number),
    }
    for name in blurs:
        kernel = kernels[name] / kernels[name].sum()
        light = by_night(values) if name == "night" else values**GAMMA
        yield name, kernel, *through_a_camera(light, kernel)


def is_left_alone(scene: str) -> bool:
    """Return whether a steady, focused photo of the scene comes back as it was."""
    _, photo = through_a_camera((getattr(data, scene)() / 255) ** GAMMA, np.ones((1, 1)))
    return np.array_equal(dc.restore(photo).image, photo)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenes", nargs="+", choices=SCENES, default=SCENES)
    parser.add_argument("--blurs", nargs="+", choices=BLURS, default=BLURS)
    options, gains = parser.parse_args(), []
    for scene in options.scenes:
        for name, kernel, truth, photo in shots(scene, options.blurs):
            before, found = aligned_score(truth, photo), dc.restore(photo)
            unaided, given = (
                aligned_score(truth, result.image) - before
                for result in (found, dc.restore(photo, kernel))
            )
            print(f"{scene}, {name}: {unaided:+.1f} dB, {given:+.1f} given the kernel.", end=" ")
            print(found.notes[0], flush=True)
            gains.append((unaided, given))
    blind, known = np.transpose(gains)
    report(f"Mean gain on {len(gains)} photos, unaided, dB", blind.mean())
    report("Mean gain given the kernel, dB", known.mean())
    report("Photos made worse", np.sum(blind < -LEAST_LOSS))
    kept = sum(map(is_left_alone, options.scenes))
    report(f"Sharp photos left as they were, of {len(options.scenes)}", kept)


if __name__ == "__main__":
    main()
