"""The five worked studies, each with the images that it is to run on."""

from dataclasses import dataclass, field
from typing import Any

import deblur_core as dc

from .. import samples
from ..lab import sources
from ..lab.script import Script
from ..visit import state
from ..visit.settings import DEFAULTS
from . import plan, scripts, shelf
from .plan import Part

# The figures and tables that each makes. Keys makes two more for each image.
EXHIBITS = {"keys": 3, "truncation": 5, "by_eye": 3, "penalties": 7, "solvers": 9}
# The settings of the lab that By eye goes by, and their names there.
BY_EYE = {"length": "length", "angle": "angle", "sigma": "softness"}
BY_EYE |= {"wiener.noise_to_signal": "noise_to_signal", "wiener.slope": "slope"}


@dataclass(frozen=True, eq=False)
class Recipe:
    """A function of `dc.worked` by its `name`, its `inputs` by argument, and its `settings`.

    An input is an image, several by name, or None. `told` names them, for the captions.
    """

    name: str
    inputs: dict[str, Any]
    told: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def key(self) -> str:
        """What stands for its results."""
        sides = (
            one if isinstance(one, dict) else {"": one}
            for one in filter(None, self.inputs.values())
        )
        return repr((self.name, *map(plan.key_of, sides), self.told, self.settings))

    @property
    def count(self) -> int:
        """How many figures and tables it makes."""
        return EXHIBITS[self.name] + 2 * len(self.inputs.get("images", ()))

    def arguments(self) -> dict[str, Any]:
        """Return the function's arguments, after the handout."""
        return self.settings | {
            name: {label: part.value for label, part in one.items()}
            if isinstance(one, dict)
            else one and one.value
            for name, one in self.inputs.items()
        }

    def notebook_files(self) -> dict[str, bytes]:
        """Return its notebook and the files that this reads, by name."""
        script = Script(imports={})
        for name, one in self.inputs.items():
            if isinstance(one, dict):
                codes = {
                    label: scripts.image_code(script, part, f"image-{number}")
                    for number, (label, part) in enumerate(one.items(), start=1)
                }
                script.add(scripts.dictionary(name, codes))
            else:
                script.add(f"{name} = {one and scripts.image_code(script, one, name)}")
        study = getattr(dc.worked, self.name)
        cells = dc.worked.cells(study, str(script), self.told, **self.settings)
        return scripts.with_inputs(dc.handout.notebook(cells), script)


def _part(source: sources.Source, sample: str) -> Part:
    """Return the lab's blurred image or its original. Without an upload, it is this sample."""
    own = sources.own_blurred()
    return Part(source.image, {"image": sample, "key": source.key}, {"blurred": own} if own else {})


def plate_settings() -> dict[str, Any]:
    """Return the lab's settings for the plate's true blur, at the size that it is worked on."""
    reduction = sources.blurred().reduction
    sizes = {name: round(samples.PLATE_BLUR[name] / reduction, 1) for name in ("length", "sigma")}
    return {**samples.PLATE_BLUR, **sizes, "scored": True}


def recipe(name: str) -> Recipe:
    """Return a worked study on the images that the visitor has chosen."""
    if name == "by_eye":
        photo, sharp = sources.blurred(), sources.original()
        title = photo.name if sources.own_blurred() else "Number plate"
        pair = _part(photo, sources.PLATE), sharp and _part(sharp, sources.PLATE_ORIGINAL)
        given = {theirs: state.settings()[ours] for ours, theirs in BY_EYE.items()}
        told = {"Image": title, "Size": plan.size_of(photo.image)}
        return Recipe(name, {"photo": pair[0], "sharp": pair[1]}, told, given)
    if not (images := plan.images()):
        raise dc.DeblurError(plan.NO_IMAGE)
    if name != "keys":
        title, first = next(iter(images.items()))
        size = plan.size_of(first.value).rpartition(" ")[0]
        return Recipe(name, {"image": first}, {"Image": title, "Size": f"{size} grey"})
    title, own = next(iter(shelf.ticked("key").items()), ("the sample", None))
    image = sources.prepared("study key", own, "key", DEFAULTS).image
    key = Part(image, {"image": "key"}, {"key": own} if own else {})
    sizes = list(dict.fromkeys(plan.size_of(part.value) for part in images.values()))
    return Recipe(name, {"images": images, "key_image": key}, {"Size": sizes, "Key image": title})
