import weakref

import pytest

from deblur_app.photo.batch import Batch
from deblur_app.visit import returning, state
from deblur_app.visit.links import from_link, to_link
from deblur_app.visit.settings import DEFAULTS

MARKED = {"photo": "upload", "box": ((1, 2), (3, 4)), "secret_seed": 7, "strength": 80}


@pytest.fixture
def earlier(monkeypatch):
    visit = state.Visit(settings=DEFAULTS | MARKED, uploads={"key": "mine", "batch": Batch([])})
    visit.link, visit.finished["export"] = to_link(visit.settings), ("key", "slow")
    monkeypatch.setattr(state, "visits", weakref.WeakValueDictionary({visit.token: visit}))
    return visit


def arrive(link, token, by="link"):
    settings, _ = from_link(link)
    visit = state.Visit(settings=settings, link=to_link(settings))
    with state.acting_for(visit):
        returning.resume(token, by)
    return visit


def test_a_reload_keeps_everything_even_if_the_address_had_not_caught_up(earlier):
    earlier.link = to_link(DEFAULTS)
    visit = arrive(earlier.link, earlier.token)
    assert (visit.settings, visit.finished) == (earlier.settings, earlier.finished)
    assert visit.token != earlier.token and not visit.complaints
    earlier.uploads["batch"].files.append("of the tab that was duplicated")
    earlier.forget()
    assert visit.uploads["key"] == "mine" and visit.uploads["batch"].files == []


def test_another_link_in_the_same_tab_wins_and_marks_stay_with_their_photo(earlier):
    same, other = (arrive({"photo": name}, earlier.token).settings for name in ("upload", "clock"))
    assert [same[name] for name in MARKED] == ["upload", MARKED["box"], 7, 50]
    assert [other[name] for name in MARKED] == ["clock", (), 7, 50]


def test_any_other_token_gets_nothing_and_is_told_so(earlier):
    visit = arrive(earlier.link, earlier.token[:-1])
    assert visit.complaints == [returning.GONE]
    assert not returning.has_private_work(visit) and returning.has_private_work(earlier)


@pytest.mark.parametrize("by", ["reload", "reconnecting"])
def test_the_visit_knows_better_than_an_address_that_never_got_its_last_change(earlier, by):
    assert arrive(to_link(DEFAULTS), earlier.token, by).settings == earlier.settings


def test_a_page_with_no_work_is_told_of_a_restart_and_of_no_loss():
    visit = arrive({"snr": "30"}, "", "reconnecting")
    assert (visit.news, visit.complaints, visit.settings["snr"]) == (returning.RENEWED, [], 30)
