"""Every view of every page, without a browser, on awkward images and settings."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skimage import data
from streamlit.testing.v1 import AppTest

from deblur_app import page_script
from deblur_app.serving import server
from deblur_app.serving.readers import Photo
from deblur_app.visit.cache import digest
from deblur_app.visit.links import to_link
from deblur_app.visit.settings import DEFAULTS, FIELDS
from deblur_app.visit.state import Visit
from deblur_core.files import StatedKernel
from tests.app.strategies import some_settings


def tabs(page, name, **more):
    return [(page, {name: option, **more}) for option in FIELDS[name].options]


# The lab starts from the visitor's image, taken to be blurred already.
GIVEN = {"given": "blurred", "blurred": "upload"}
VIEWS = [
    *tabs("explore", "method"),
    *tabs("explore", "spectrum", method="window"),
    *tabs("compare", "compare"),
    *tabs("edges", "edges"),
    *tabs("weight", "plot"),
    ("weight", {"plot": "stopping", "method": "landweber"}),
    *tabs("workshop", "workshop", revealed=True),
    *tabs("key", "keys"),
    *tabs("key", "attack", keys="attack"),
    *tabs("fix", "fix", clues=True),
    ("lessons", {"lesson": "blur"}),
    ("explore", GIVEN | {"scored": True, "errors": True}),
    ("explore", GIVEN),
]
SMALL = data.astronaut()[:256:4, 100:400:4]
IMAGES = {
    "one pixel": np.full((1, 1), 90, np.uint8),
    "one row": SMALL[:1],
    "black": np.zeros((40, 50, 3), np.uint8),
    "white": np.full((60, 50), 65535, np.uint16),
}


def run(page, changes, pixels):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    slots = "image", "photo", "key", "sharp", "lock", "unlock", "blurred", "original"
    uploads = dict.fromkeys(slots, Photo("photo.png", digest(pixels), pixels))
    app.session_state["visit"] = Visit(
        uploads=uploads | {"kernel": StatedKernel((np.ones((1, 1), "f4"),))}
    )
    app.query_params.update(to_link(DEFAULTS | changes | {"image": "upload", "photo": "upload"}))
    app.switch_page(str(page_script(page))).run()
    for button in app.button:
        if button.label in ("Run the whole grid", "Trace the L-curve", "Lock", "Unlock"):
            for box in app.text_input:
                box.input("secret")
            button.click().run()
    assert not app.exception
    assert app.title
    return app


@pytest.mark.parametrize(("page", "changes"), VIEWS, ids=str)
@pytest.mark.slow
def test_each_view_works_on_an_ordinary_image(page, changes):
    assert not run(page, changes, SMALL).error


@pytest.mark.parametrize("image", IMAGES)
@pytest.mark.parametrize(("page", "changes"), VIEWS, ids=str)
@pytest.mark.slow
def test_each_view_takes_a_tiny_or_flat_image_or_says_why_not(page, changes, image):
    length = 1 if image.startswith("one") else 5
    app = run(page, changes | {"length": length}, IMAGES[image])
    assert all(error.value.endswith(r"\.") for error in app.error)


@settings(max_examples=80)
@given(st.sampled_from(VIEWS), some_settings())
@pytest.mark.slow
def test_no_setting_gives_a_traceback(view, changes):
    page, _ = view
    small = {"length": 5, "sigma": 1, "radius": 2, "side": 4}
    assert run(page, changes | small, SMALL[::2, ::3]).title


def test_a_kernel_too_large_is_explained_and_the_controls_stay():
    app = run("explore", {"length": 101, "angle": 0}, SMALL)
    assert "larger than the image" in app.error[0].value
    assert app.session_state["visit"].settings["length"] == 101
    assert app.selectbox(key="input.kernel").value == "motion"
