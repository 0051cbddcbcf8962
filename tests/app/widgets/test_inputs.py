"""The visit owns each setting, whichever runs the browser saw."""

import pytest
from streamlit.runtime.scriptrunner import StopException
from streamlit.runtime.state import SafeSessionState
from streamlit.testing.v1 import AppTest

from deblur_app import page_script
from deblur_app.lab.sources import NO_IMAGE
from deblur_app.serving import server
from deblur_app.visit import internals


def page():
    from deblur_app.widgets import inputs

    inputs.select("method")
    inputs.toggle("grey")
    inputs.buttons("noise")
    inputs.several("contestants")


def widgets(app):
    return [app.selectbox[0], app.toggle[0], *app.button_group]


def test_every_run_alone_tells_the_browser_each_value():
    app = AppTest.from_function(page, default_timeout=120).run()
    before = [one.id for one in widgets(app)]
    changes = {"method": "wiener", "grey": True, "noise": "sigma", "contestants": ("h2",)}
    app.session_state["visit"].settings |= changes
    for _ in range(2):
        method, grey, noise, several = (one.proto for one in widgets(app.run()))
        assert method.options[method.default] == "Wiener" and grey.default
        assert (noise.default, several.default) == ([1], [2])
        # What the browser holds for the old widgets can no longer pass for a choice.
        assert not {method.id, grey.id, noise.id, several.id} & set(before)


def test_a_widget_that_the_visitor_changes_stays_and_so_keeps_the_focus():
    app = AppTest.from_function(page, default_timeout=120).run()
    before = app.selectbox[0].id
    app.selectbox[0].select("tv").run()
    assert (app.selectbox[0].id, app.session_state["visit"].settings["method"]) == (before, "tv")


def test_a_newer_run_cannot_stop_a_callback_half_way(monkeypatch):
    class State(dict):
        def on_script_will_rerun(self, *_, **__):
            newer.append("run")
            session["change"] = "kept"

    def stop_if_superseded():
        if newer:
            raise StopException

    # So that the original is put back.
    take_in = SafeSessionState.on_script_will_rerun
    monkeypatch.setattr(SafeSessionState, "on_script_will_rerun", take_in)
    internals.hear_visitors_out()
    newer, session = [], SafeSessionState(held := State(), stop_if_superseded)
    session.on_script_will_rerun(None, is_history_navigation=True)
    assert held == {"change": "kept", internals.STEPPED: True}
    with pytest.raises(StopException):
        session["more"] = "work"


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["explore", "compare", "edges", "weight", "workshop", "key", "present"]
)
def test_a_link_to_an_upload_says_that_a_sample_stands_in(name):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    app.query_params.update(v="2", image="upload", size="256", contestants="h1", guide="on")
    app.switch_page(str(page_script(name))).run()
    assert [one.value for one in app.warning].count(NO_IMAGE.format("astronaut")) == 1
