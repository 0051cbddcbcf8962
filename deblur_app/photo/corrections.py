"""What a visitor changes while they look closer at one photo of a batch."""

from dataclasses import dataclass
from typing import Any

from deblur_core.files import usual_format

from ..serving import uploads
from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import Settings
from . import blur, current
from .copying import Order, Outcome
from .repair import Repair


@dataclass(eq=False)
class Correction:
    """The settings and files that lead back to a correction, how to make it, and its outcome."""

    settings: Settings
    uploads: dict[str, Any]
    order: Order
    # Stands for the result, so that a copy is made again only if it would differ.
    key: tuple
    outcome: Outcome | None = None


def untouched(photo: Photo) -> Settings:
    """Return the settings that give what the batch made of the photo unaided."""
    assert photo.original
    choices = {name: current.FRESH[name] for name in current.CHOICES}
    return choices | {"format": usual_format(photo.original), "keep_location": False}


def as_set(photo: Photo) -> Correction | None:
    """Return the correction that is set for the photo, if any is."""
    plain = untouched(photo)
    settings = {name: state.settings()[name] for name in plain}
    if settings == plain:
        return None
    repair, saving = Repair.current(photo), (settings["format"], settings["keep_location"])
    is_usable = repair.estimate.is_usable
    recipe = repair.together.recipe(repair.strength) if is_usable else None
    order = Order(repair.estimate, recipe, *saving)
    slots = [slot for how, (slot, _) in blur.NEEDS.items() if how == blur.kind()]
    files = {slot: uploads.get(slot) for slot in slots}
    return Correction(settings, files, order, (*repair.key, repair.strength, *saving))
