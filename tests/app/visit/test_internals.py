"""If one of these fails after an upgrade, its name says what has moved inside Streamlit."""

import functools
import inspect
import pkgutil
import re
from importlib import metadata, resources
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession

from deblur_app import PACKAGE, SITE
from deblur_app.visit import internals

# Add one only once these tests and the browser's have passed with it.
TESTED_MINORS = [68, 69]
CONTEXT = "streamlit.runtime.scriptrunner:ScriptRunContext"
# What `internals` uses, with the parameters that it passes.
USED = {
    "streamlit.runtime.scriptrunner:get_script_run_ctx": (),
    f"{CONTEXT}.session_id": (),
    "streamlit.runtime.state:SafeSessionState.on_script_will_rerun": ("is_history_navigation",),
    "streamlit.runtime.state:SafeSessionState._state": (),
    "streamlit.runtime.state:SafeSessionState._yield_callback": (),
    f"{CONTEXT}.uploaded_file_mgr": (),
    "streamlit.runtime.app_session:AppSession.request_rerun": ("client_state",),
    "streamlit.runtime:Runtime.instance": (),
    "streamlit.runtime:Runtime.is_active_session": ("session_id",),
    "streamlit.runtime:Runtime.close_session": ("session_id",),
    "streamlit.runtime.memory_uploaded_file_manager:MemoryUploadedFileManager.remove_file": (
        "session_id",
        "file_id",
    ),
    "streamlit.net_util:get_external_ip": (),
    "streamlit.web.cli:main.main": ("prog_name",),
    "starlette.formparsers:MultiPartParser.spool_max_size": (),
}
OUR_PAGE = "".join(one.read_text("utf-8") for one in (PACKAGE / "widgets" / "static").glob("*.*"))
# The names in Streamlit's page that our styles and scripts look for.
HOOKS = {*re.findall(r"data-testid=\"?(\w+)", OUR_PAGE), "data-test-script-state", "st-key-"}


@pytest.mark.parametrize("name", USED)
def test_it_is_still_there(name):
    owner, _, last = name.rpartition("." if "." in name.partition(":")[2] else ":")
    found = pkgutil.resolve_name(owner)
    assert hasattr(found, last) or last in getattr(found, "__annotations__", ()), f"{name} moved"
    if USED[name]:
        assert set(USED[name]) <= set(inspect.signature(getattr(found, last)).parameters)


@functools.cache
def streamlits_files(pattern):
    return {one: one.read_text("utf-8") for one in resources.files("streamlit").rglob(pattern)}


@pytest.mark.parametrize("hook", sorted(HOOKS))
def test_the_page_still_has(hook):
    assert any(hook in text for text in streamlits_files("*.js").values())


def test_streamlit_asks_for_our_address_only_in_the_way_that_we_stop():
    users = [text for text in streamlits_files("*.py").values() if "get_external_ip" in text]
    assert users
    assert not any(re.search(r"import[\s(\w,]*get_external_ip", text) for text in users)


def test_a_timer_of_a_page_that_was_left_is_ignored(monkeypatch):
    asked = []
    monkeypatch.setattr(AppSession, "request_rerun", lambda _, sent: asked.append(sent))
    internals.ignore_timers_of_pages_left()
    session = SimpleNamespace(_client_state=ClientState(page_script_hash="explore"))
    stale = ClientState(page_script_hash="study", fragment_id="timer")
    wanted = [ClientState(page_script_hash="explore", fragment_id="dialog"), None]
    wanted.append(ClientState(page_script_hash="study"))
    for sent in stale, *wanted:
        AppSession.request_rerun(session, sent)
    assert asked == wanted


def test_no_other_module_reaches_inside():
    sources = [*PACKAGE.rglob("*.py"), *(SITE / "pages").glob("*.py"), SITE / "app.py"]
    inside = re.compile(r"from streamlit\b|import streamlit\.|\bst\.(runtime|web|_)")
    assert [one.name for one in sources if inside.search(one.read_text("utf-8"))] == [
        "internals.py"
    ]


def test_the_release_under_test_is_allowed_and_no_later_one():
    line = re.search("^streamlit.*", (SITE / "requirements.txt").read_text(), re.MULTILINE)[0]
    allowed = Requirement(line).specifier
    assert metadata.version("streamlit") in allowed
    assert [n for n in range(200) if f"1.{n}" in allowed] == TESTED_MINORS and "2" not in allowed
