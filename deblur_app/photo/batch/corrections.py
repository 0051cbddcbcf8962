"""What a visitor set while they looked closer at a photo, as an order for the batch's copy."""

import math

from ...serving.readers import Photo
from ...visit import state
from ...visit.settings import DEFAULTS
from .. import planes
from ..album import Entry
from ..copying import Order
from ..repair import PLANS, Repair


def stand_in(entry: Entry) -> state.Visit:
    """Return a visit that has this photo's settings, and what the page has worked out so far."""
    visit = state.visit()
    return state.Visit(
        settings=DEFAULTS | entry.settings,
        uploads=entry.files.copy(),
        finished={slot: one for slot, one in visit.finished.items() if slot in PLANS},
        cache=visit.cache.copy(),
        rung_seconds=math.inf,
    )


def order(visit: state.Visit, photo: Photo) -> Order:
    """Return what the page shows for a `stand_in`, even if it was left before it showed that."""
    try:
        with state.acting_for(visit):
            repair, settings = Repair.current(photo), visit.settings
            saving = settings["format"], settings["keep_location"]
            if photo.has_planes:
                return Order(repair.estimate, planes.recipe(repair), *saving)
            recipe = repair.together.recipe(repair.strength) if repair.estimate.is_usable else None
            return Order(repair.estimate, recipe, *saving)
    finally:
        visit.finished.clear()
        visit.cache.clear()
