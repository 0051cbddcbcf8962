import tomllib

import numpy as np

from deblur_app import SITE
from deblur_app.visit import leaving
from deblur_app.visit.state import Visit


def holding(upload, cached, since):
    visit = Visit(uploads={"photo": bytes(upload)}, away_since=since)
    visit.cache.get("scene", 1, lambda: np.zeros(cached, np.uint8))
    return visit


def test_a_lost_connection_has_half_an_hour_and_a_closed_tab_under_twenty_seconds():
    lost, closed = Visit(), Visit()
    leaving.end_within(closed, leaving.CLOSED_SECONDS, 100)
    leaving.end_within(closed, leaving.RELOAD_SECONDS, 101)
    ended = [leaving.due([lost, closed], 100 + wait) for wait in (0, 10, 20, 1799, 1800)]
    assert ended == [[], [], [closed], [closed], [lost, closed]]


def test_streamlit_keeps_a_session_for_longer_than_we_do():
    config = tomllib.loads((SITE / ".streamlit" / "config.toml").read_text())
    assert config["server"]["disconnectedSessionTTL"] > leaving.AWAY_SECONDS


def test_over_the_bound_caches_go_first_and_then_whoever_has_been_away_longest(monkeypatch):
    visits = new, old = holding(100, 50, since=2), holding(101, 50, since=1)
    monkeypatch.setattr(leaving, "AWAY_BYTES", 260)
    assert leaving.due(visits, 3) == []
    assert [one.cache.holds("scene", 1) for one in visits] == [True, False]
    monkeypatch.setattr(leaving, "AWAY_BYTES", 150)
    assert leaving.due(visits, 4) == [old]
    leaving.end_within(new, 60, 4)
    assert leaving.due(visits, 5) == [new]
