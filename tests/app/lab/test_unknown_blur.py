"""The lab on an image that came blurred, and the way there from Fix my photo."""

import re
from dataclasses import replace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script, samples
from deblur_app.lab import current, sources
from deblur_app.lab.unknown import bench, choosing, ruler
from deblur_app.serving import server
from deblur_app.serving.readers import Photo
from deblur_app.visit import state
from deblur_app.visit.links import to_link
from deblur_app.visit.settings import DEFAULTS
from deblur_core.arrays.images import quantise
from tests.app.test_pages import GIVEN, SMALL, run


def visitor(changes, **uploads):
    settings = DEFAULTS | GIVEN | changes
    return state.acting_for(state.Visit(settings=settings, uploads=uploads, rung_seconds=600))


def photo(name, image):
    return Photo(name, name, quantise(image))


@pytest.fixture
def unqueued(monkeypatch):
    """Outside a run, an upload would be refused for needing its turn."""
    monkeypatch.setattr(sources.jobs, "FILES", None)


def test_a_photos_kernel_is_scaled_with_the_working_copy(unqueued):
    streak = dc.kernels.motion(30, 40)
    for changes, length in ({}, 15), ({"crop": True}, 30):
        uploads = {"blurred": photo("a", samples.load("camera")), "found": streak}
        with visitor({"kernel": "found", "size": "256"} | changes, **uploads):
            kernel = current.experiment().kernel
        spread = np.cov(np.indices(kernel.shape).reshape(2, -1), aweights=kernel.ravel(), ddof=0)
        # A streak's variance along itself is a twelfth of its length squared.
        assert (12 * np.linalg.eigvalsh(spread)[1]) ** 0.5 == pytest.approx(length, abs=0.5)


def test_an_original_that_does_not_fit_is_named_and_not_used(unqueued):
    blurred = Photo("a", "a", SMALL)
    for original, why in (SMALL[1:], "75 × 63 px"), (SMALL[..., 0], "grey"):
        with visitor({"scored": True}, blurred=blurred, original=Photo("b", "b", original)):
            assert why in sources.misfit() and not current.experiment().has_original
            assert choosing.scoring() == choosing.UNSCORED


def test_the_zeros_follow_a_drag_while_a_slow_restoration_waits(unqueued):
    with visitor({"length": 5}, blurred=Photo("a", "a", SMALL)):
        exercise = sources.exercise()
        before, (experiment, trial) = bench.content(exercise), bench.restoration(exercise)
        state.finish(bench._LAST, exercise.key, (experiment, replace(trial, seconds=9)))
        state.change({"length": 9}, dragging=True)
        during = bench.content(exercise)
        state.change({"length": 9})
        after = bench.content(exercise)
    assert during.quick and "let go" in during.panels[1].note
    assert before.panels[1].key == during.panels[1].key != after.panels[1].key
    assert before.panels[2].marks != during.panels[2].marks == after.panels[2].marks


def test_a_reading_sets_what_the_kind_of_blur_has():
    kinds = "motion", "gaussian", "disk", "composed"
    assert ruler.as_blur(12, 30, "disk", kinds) == {"radius": 6}
    assert ruler.as_blur(12, 30, "composed", kinds)["kernel"] == "composed"
    assert ruler.as_blur(12, 30, "found", kinds) == {"kernel": "motion", "length": 12, "angle": 30}
    assert ruler.as_blur(12, 30, "gaussian", ("gaussian",)) == {}


@pytest.mark.parametrize(
    ("page", "changes", "words"),
    [
        ("weight", {"plot": "bias"}, "without its noise"),
        ("workshop", {"workshop": "row"}, "not the blurred one"),
        ("key", {}, "not the blurred one"),
        ("present", {"lesson": "inverse", "guide": True, "step": "try"}, "needs a sharp image"),
    ],
)
@pytest.mark.slow
def test_what_needs_a_sharp_image_says_so(page, changes, words):
    app = run(page, GIVEN | changes | {"length": 5}, SMALL)
    assert not app.error and any(words in one.value for one in [*app.info, *app.caption])


@pytest.mark.slow
def test_fix_my_photo_scores_against_a_sharp_copy_and_hands_all_to_the_lab():
    made = dc.Experiment(
        samples.load("camera")[80:240, 160:320], dc.kernels.motion(9, 30), boundary="open"
    )
    blurred, sharp = photo("blurred.png", made.degraded), photo("sharp.png", made.original)
    app = AppTest.from_file(server.ROUTER, default_timeout=300)
    visit = app.session_state["visit"] = state.Visit(uploads={"photo": blurred, "sharp": sharp})
    settings = {"photo": "upload", "fix": "pair", "fix_method": "tikhonov"}
    app.query_params.update(to_link(DEFAULTS | settings))
    app.switch_page(str(page_script("fix"))).run()
    (line,) = (one.value for one in app.markdown if "PSNR" in one.value)
    now, was = map(float, re.findall(r"\d+\.\d+", line))
    assert was == pytest.approx(made.psnr, abs=0.05) and now > was + 2
    next(one for one in app.button if one.label == "Study this blur in the lab").click().run()
    assert not app.exception and not app.error
    experiment, trial = visit.finished[bench._LAST][1]
    assert experiment.psnr == pytest.approx(was, abs=0.01) and trial.psnr > was + 2
    assert visit.settings["kernel"] == "found"
