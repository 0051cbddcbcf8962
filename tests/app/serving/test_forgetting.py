import weakref
from types import SimpleNamespace

import numpy as np

from deblur_app.serving import forgetting
from deblur_app.visit import state
from deblur_app.visit.cache import shared


def test_a_departed_visitor_is_forgotten_even_if_streamlit_holds_the_session(monkeypatch):
    monkeypatch.setattr(state, "visits", weakref.WeakValueDictionary())
    here, gone, closed = state.Visit("here"), state.Visit("gone"), []
    photos = {}
    for visit in here, gone:
        state.visits[visit.token] = visit
        photo = visit.uploads["image"] = np.zeros(9)
        visit.finished["export"] = "key", visit.cache.get("scene", "key", photo.view)
        photos[visit.session] = weakref.ref(photo)
    del photo
    shared.get("sample", 1, list)

    def wait(seconds, active):
        runtime = SimpleNamespace(
            is_active_session=active.__contains__, close_session=closed.append
        )
        for _ in range(seconds // forgetting.TIDY_SECONDS):
            wait.away = forgetting.forget_departed(runtime, wait.away)

    wait.away = {}
    wait(forgetting.RECONNECT_SECONDS, ["here"])
    assert closed == [] and photos["gone"]() is not None
    wait(forgetting.TIDY_SECONDS, ["here"])
    assert closed == ["gone"] and photos["gone"]() is None and gone.token not in state.visits
    assert photos["here"]() is not None and shared.holds("sample", 1)
    wait(2 * forgetting.RECONNECT_SECONDS, [])
    assert photos["here"]() is None and not shared.holds("sample", 1)
