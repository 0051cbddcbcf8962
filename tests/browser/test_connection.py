"""A visit outlasts a lost connection, and ends with its tab or at the visitor's word."""

import contextlib
import io
import time
import zipfile

import pytest
import requests
from playwright.sync_api import expect
from skimage import data

from benchmarks import harness
from deblur_app.serving.downloads import ENDED
from tests.browser.actions import (
    KEEP_SOCKET,
    canvas,
    download,
    drop,
    png,
    serious_faults,
    settle,
    type_value,
)
from tests.browser.conftest import PATIENCE

pytestmark = pytest.mark.browser

# They are too small for their blur to be looked for, which makes these tests quick.
CAT, CUP = data.chelsea()[100:140, 100:144], data.coffee()[100:130, 100:150]
HEALTH = "**/_stcore/health"


def first_screen(visit, **options):
    """Open Fix my photo in such a way that its connection can be cut."""
    page = visit("fix", **options)
    page.add_init_script(KEEP_SOCKET)
    page.reload()
    expect(page.locator("input[type=file]")).to_be_attached()
    settle(page)
    return page


def as_file(name, pixels):
    return {"name": name, "mimeType": "image/png", "buffer": png(pixels)}


@contextlib.contextmanager
def cut_off(page):
    """Drop the page's connection, and let it come back only after the block."""
    page.route(HEALTH, lambda route: route.abort())
    page.evaluate("window.socket.close()")
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)
    yield
    page.unroute(HEALTH)
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_be_attached()


def token_of(page):
    return page.wait_for_function("Object.values(sessionStorage).at(0)").json_value()


def ask_for_the_zip(server, token):
    with requests.Session() as http:
        http.trust_env = False
        sent = {"token": token, "key": "zip"}
        return http.post(f"{server.url}/deblur-scripts/download", json=sent)


def has_ended(server, token):
    return ask_for_the_zip(server, token).text == ENDED


def wait_until(page, is_met, seconds):
    deadline = time.monotonic() + seconds
    while not is_met():
        assert time.monotonic() < deadline
        page.wait_for_timeout(300)


def with_a_photo(visit, **options):
    page = visit("?v=2&size=256&length=5", **options)
    drop(page, "cat.png", CAT)
    expect(canvas(page, "Original. 44 × 40")).to_be_visible()
    settle(page)
    return page


def test_a_batch_goes_on_with_no_connection(visit, server):
    page = first_screen(visit)
    page.locator("input[type=file]").set_input_files([as_file("a.png", CAT), as_file("b.png", CUP)])
    expect(page.get_by_text("0 of 2 done")).to_be_visible()
    token = token_of(page)
    with cut_off(page):
        wait_until(page, lambda: ask_for_the_zip(server, token).status_code == 200, PATIENCE / 250)
    expect(page.get_by_text("2 left unchanged")).to_be_visible()
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Download them as a ZIP")))
    assert archive.namelist() == ["a-fixed.png", "b-fixed.png", "verdicts.txt"]
    expect(page.get_by_text("The server has restarted")).to_have_count(0)


def test_a_file_chosen_with_no_connection_opens_once_there_is_one(visit):
    page = first_screen(visit, width=390, height=800, touch=True)
    with page.expect_file_chooser() as picker:
        page.get_by_test_id("stFileUploaderDropzone").click()
    with cut_off(page):
        picker.value.set_files(as_file("cat.png", CAT))
    expect(canvas(page, "Before")).to_be_visible()


def test_a_restart_is_said_and_the_page_goes_on(visit):
    port = harness.free_port()
    with harness.serving(port=port) as first:
        page = with_a_photo(visit, url=first.url)
        type_value(page, "Length", "7")
        page.wait_for_url("**length=7*")
        settle(page)
        with page.expect_file_chooser() as picker:
            page.get_by_test_id("stFileUploaderDropzone").click()
    with harness.serving(port=port) as second:
        expect(page.get_by_text("are gone from the server")).to_be_visible()
        settle(page)
        picker.value.set_files(as_file("cup.png", CUP))
        expect(canvas(page, "Original. 50 × 30")).to_be_visible()
        length = page.get_by_label("Type a value for Length")
        expect(length).to_have_value("7")
        settle(page)
        page.go_back()
        expect(length).to_have_value("5")
        assert "Traceback" not in second.log.read_text()


def test_closing_the_tab_ends_the_visit(visit, server):
    page = with_a_photo(visit)
    token, other = token_of(page), page.context.pages[0]
    assert not has_ended(server, token)
    page.close()
    # Far less than a lost connection or a reload is given.
    wait_until(other, lambda: has_ended(server, token), 90)


def test_forget_my_photos_ends_it_at_once_with_what_a_reload_left_behind(visit, server):
    page = with_a_photo(visit)
    tokens = [token_of(page)]
    page.reload()
    page.wait_for_function("old => Object.values(sessionStorage).at(0) !== old", arg=tokens[0])
    tokens.append(token_of(page))
    assert not serious_faults(page)
    forget = page.get_by_role("button", name="Forget my photos")
    with page.expect_navigation():
        forget.click()
    assert all(has_ended(server, token) for token in tokens)
    expect(page.get_by_text("all that was made from them, are gone")).to_be_visible()
    expect(canvas(page, "Original. 512 × 512")).to_be_visible()
    expect(forget).to_have_count(0)
    page.wait_for_function("!sessionStorage.length")
