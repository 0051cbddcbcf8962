import asyncio
import json
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from starlette.requests import Request

from deblur_app import PACKAGE, SITE
from deblur_app.serving import downloads
from deblur_app.visit import state
from deblur_core import DeblurError


def post(body):
    body = body if isinstance(body, bytes) else json.dumps(body).encode()

    async def receive():
        return {"type": "http.request", "body": body}

    scope = {"type": "http", "headers": [(b"content-length", b"%d" % len(body))]}
    # On a thread of its own, since the browser tests leave an event loop running on this one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, downloads.endpoint(Request(scope, receive))).result()


@pytest.fixture
def arrive(monkeypatch):
    monkeypatch.setattr(state, "visits", weakref.WeakValueDictionary())

    def arrived(make):
        visit = state.Visit()
        state.visits[visit.token] = visit
        with state.acting_for(visit):
            downloads.offer("photo", state.Download('a"\nb.png', make))
        return visit

    return arrived


def test_each_visitor_gets_their_own_file_until_they_are_forgotten(arrive):
    one, other = arrive(lambda: b"one"), arrive(lambda: b"other")
    reply = post({"token": one.token, "key": "photo"})
    assert (reply.body, reply.media_type) == (b"one", "image/png")
    assert reply.headers["content-disposition"].endswith("''a%22%0Ab.png")
    assert reply.headers["cache-control"] == "no-store"
    one.forget()
    assert post({"token": one.token, "key": "photo"}).status_code == 404
    assert one.downloads == {}
    assert post({"token": other.token, "key": "photo"}).body == b"other"


@pytest.mark.parametrize(
    "body", [b"", b"\xff", b"[]", b"[" * 1999, b" " * 3000, {"token": []}, {"key": "photo"}]
)
def test_a_request_with_no_token_gets_nothing(arrive, body):
    visit = arrive(lambda: b"photo")
    assert post(body).body.decode() == downloads.ENDED
    assert visit.downloads


@pytest.mark.parametrize(
    ("error", "words"), [(DeblurError("Too wide."), b"Too wide."), (MemoryError(), b"of memory")]
)
def test_a_file_that_cannot_be_made_is_explained(arrive, error, words):
    def make():
        raise error

    visit = arrive(make)
    reply = post({"token": visit.token, "key": "photo"})
    assert reply.status_code >= 400 and words in reply.body


def test_a_file_that_is_under_way_says_how_far_it_has_got(arrive):
    visit, steps = arrive(bytes), [None, state.Step("Sharpening…", 0.4)]
    with state.acting_for(visit):
        downloads.offer("photo", state.Download("a.png", lambda: b"done", pending=steps.pop))
    first, second = (post({"token": visit.token, "key": "photo"}) for _ in range(2))
    assert first.status_code == 202
    assert json.loads(first.body) == {"words": "Sharpening…", "fraction": 0.4}
    assert (second.status_code, second.body) == (200, b"done")


def test_only_a_run_that_finishes_withdraws_what_it_did_not_offer(arrive):
    visit = arrive(bytes)
    with state.acting_for(visit):
        with pytest.raises(KeyboardInterrupt), downloads.renewing():
            raise KeyboardInterrupt
        assert list(visit.downloads) == ["photo"]
        with downloads.renewing():
            downloads.offer("table", state.Download("table.csv", bytes))
    assert list(visit.downloads) == ["table"]


def test_after_a_change_a_click_gets_the_new_file_or_a_reason_and_never_the_old(
    arrive, monkeypatch
):
    visit = arrive(lambda: b"old")

    def click(meanwhile):
        async def sleep(_seconds):
            with state.acting_for(visit):
                meanwhile()

        with state.acting_for(visit):
            state.change({"strength": 70})
        monkeypatch.setattr(downloads, "asyncio", SimpleNamespace(sleep=sleep))
        return post({"token": visit.token, "key": "photo"}).body.decode()

    assert click(lambda: downloads.offer("photo", state.Download("a.png", lambda: b"new"))) == "new"
    with monkeypatch.context() as patch:
        patch.setattr(downloads, "MOST_WAIT_SECONDS", -1)
        assert click(list) == downloads.CHANGED
    assert click(lambda: downloads.withdraw("photo")) == downloads.WITHDRAWN


def test_no_page_uses_streamlits_own_downloads():
    sources = [*PACKAGE.rglob("*.py"), *(SITE / "pages").glob("*.py")]
    assert [path for path in sources if ".download_button(" in path.read_text("utf-8")] == []
