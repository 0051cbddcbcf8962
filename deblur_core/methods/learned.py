"""A learned prior: Fourier steps towards the data, with a small network between them."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..arrays.images import Array
from ..arrays.running import Progress, stage
from ..operators.blur import Blur
from ..photos.camera.forward_model import ForwardModel
from ..photos.networks import unrolled
from ..photos.networks.polish import polished
from .photo_method import Allowance, PhotoMethod

# A scene that goes this far above white has a lamp, and shrinkage would ring round it.
BRIGHTEST = 2


@dataclass(frozen=True)
class Learned(PhotoMethod):
    """Four stages, each a Wiener step on the residual and then a network's correction.

    The networks were trained to come close to the true scene on simulated photos, and on nothing
    else, so where the data say nothing they give a smooth answer rather than a made-up one.
    """

    title = "Learned"
    follows_a_turn = True
    summary = (
        "The best here: a small network has learned what photos look like. Fix my photo uses it."
    )

    def formula(self) -> str:
        step = r"(K^\top K + \rho_n)^{-1} K^\top (g - Kf)"
        return rf"f \leftarrow \operatorname{{net}}_n\big(f,\; {step}\big)"

    def scenes(
        self, camera: ForwardModel, blur: Blur, allowed: Allowance, progress: Progress
    ) -> Iterator[Array]:
        is_exact = not allowed.error and not camera.linear and not blur.varies
        noise, share = allowed.noise, 0.5 if is_exact else 1
        for scene in unrolled.run(camera, noise, allowed.error, stage(progress, 0, share)):
            yield scene
        if is_exact and scene.max() < BRIGHTEST:
            yield from polished(camera, blur, scene, noise, stage(progress, share, 1))
