import io
import json
import struct

import numpy as np
from PIL import Image

from deblur_app.lab import current, panels
from deblur_app.serving import jobs, ladders
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS
from deblur_app.widgets import viewer
from deblur_core.arrays.images import quantise

WEIGHT = "tikhonov.weight"


def render(_brief):
    experiment = current.experiment()
    shown = [panels.degraded(experiment), panels.restored(current.trial(experiment))]
    return viewer._frame("test", viewer.Content(shown, viewer.Layout()))


def visitor(**changes):
    visit = state.Visit(settings=DEFAULTS | {"size": "256"} | changes, rung_seconds=600)
    with state.acting_for(visit):
        render(False)
        visit.render, visit.rung_seconds = render, None
    return visit


def unpacked(rung):
    length, header = struct.unpack_from("<II", rung)
    assert length == len(rung) - 4
    return json.loads(rung[8 : 8 + header]), rung[8 + header :]


def test_a_rung_is_the_picture_for_its_value_and_the_visit_is_left_as_it_was(monkeypatch):
    monkeypatch.setattr(ladders, "LONGEST_RUNG", 600)
    visit = visitor()
    before = visit.settings, visit.held.copy(), visit.cache.slots.copy(), visit.version
    for value, rung in zip((0.02, 3), ladders.rungs(visit, WEIGHT, [0.02, 3]), strict=True):
        header, payload = unpacked(rung)
        with state.acting_for(visitor(**{WEIGHT: value})):
            trial = current.trial(current.experiment())
        assert len(header["images"]) == 1
        assert header["panels"][1]["note"] == panels.restored(trial).note
        picture = np.asarray(Image.open(io.BytesIO(payload)), float)
        assert np.abs(picture - quantise(trial.result.image)).mean() < 4
    assert (visit.settings, visit.held, visit.cache.slots, visit.version) == before


def test_a_refused_rung_is_empty_and_a_slow_one_ends_the_ladder():
    def refusing(brief):
        if state.settings()["length"] == 3:
            raise jobs.TooSlowError
        if state.settings()["length"] == 2:
            raise ladders.DeblurError("No.")
        return b"frame"

    sent = ladders.rungs(state.Visit(render=refusing), "length", [1, 2, 3, 1])
    assert [rung[4:] for rung in sent] == [b"frame", b""]
