import asyncio
import itertools
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np

from deblur_app.serving import forgetting
from deblur_app.visit import internals, leaving, state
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
        for _ in range(0, seconds, 60):
            forgetting.forget_departed(runtime, next(clock))

    clock = itertools.count(0, 60)
    wait(leaving.AWAY_SECONDS, ["here"])
    # Coming back starts the half hour again.
    wait(60, ["here", "gone"])
    wait(leaving.AWAY_SECONDS, ["here"])
    assert closed == [] and photos["gone"]() is not None
    wait(60, ["here"])
    assert closed == ["gone"] and photos["gone"]() is None and gone.token not in state.visits
    assert photos["here"]() is not None and shared.holds("sample", 1)
    wait(2 * leaving.AWAY_SECONDS, [])
    assert photos["here"]() is None and not shared.holds("sample", 1)


def test_no_fault_ends_the_forgetting_or_brings_its_message_to_the_log(monkeypatch, caplog):
    def fail(*_):
        raise KeyError("holiday.jpg")

    def sessions():
        rounds.append(1)
        if len(rounds) > 3:
            raise asyncio.CancelledError
        return fail() if len(rounds) == 1 else broken

    rounds, broken = [], SimpleNamespace(is_active_session=fail, close_session=fail)
    visits = [state.Visit(name, uploads={"photo": name}) for name in "ab"]
    held = weakref.WeakValueDictionary({visit.token: visit for visit in visits})
    monkeypatch.setattr(state, "visits", held)
    monkeypatch.setattr(internals, "sessions", sessions)
    monkeypatch.setattr(forgetting, "LOOK_SECONDS", 0.001)
    monkeypatch.setattr(leaving, "AWAY_SECONDS", 0)
    # On a thread of its own, since the browser tests leave an event loop running on this one.
    with ThreadPoolExecutor(1) as thread:
        ending = thread.submit(asyncio.run, forgetting.keep_forgetting()).exception()
    assert isinstance(ending, asyncio.CancelledError)
    assert [visit.uploads for visit in visits] == [{}, {}] and not held
    assert "KeyError" in caplog.text and "holiday" not in caplog.text
