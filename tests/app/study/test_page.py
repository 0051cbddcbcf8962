"""The Study page without a browser."""

import io
import json
import subprocess
import sys
import time
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import SITE, page_script
from deblur_app.keys.grid import names
from deblur_app.lab import current
from deblur_app.serving import server
from deblur_app.serving.readers import read_own_photo, read_photo
from deblur_app.study import own, plan, shelf
from deblur_app.visit import state
from deblur_app.visit.links import from_link, to_link
from deblur_app.visit.settings import CONTESTANTS, DEFAULTS, FIELDS, STUDIES
from deblur_core.files import StatedKernel, encode_image
from tests.app.strategies import values

CAT = read_own_photo('=a"b\\ $x$.png', encode_image(data.chelsea()[80:128, 100:160]))
KEY = read_photo("key.png", encode_image(data.coffee()[::20, ::20]))
HOOK = StatedKernel((np.array([[0, 1, 2], [0, 3, 0], [1, 0, 0]], "f4") / 7,))
SMALL = {"study.images": (), "study.length": (5,), "study.side": (3,), "study.snr": (30,)}


def visitor(changes, image=CAT):
    files = {"image": image, "key": KEY, "kernel": HOOK}
    shelves = {
        f"shelf of {kind}s": shelf.Shelf().holding(getattr(file, "name", "hook.csv"), file, True)
        for kind, file in files.items()
    }
    return state.Visit(settings=DEFAULTS | SMALL | changes, uploads=shelves, rung_seconds=600)


def opened(visit):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    app.session_state["visit"] = visit
    app.switch_page(str(page_script("study"))).run()
    assert not app.exception
    return app


def ended(started):
    while started.run.step():
        time.sleep(0.02)
    return started


def finished(changes):
    visit = visitor(changes)
    opened(visit).button(key="study.run").click().run()
    return visit, ended(visit.uploads[own.SLOT])


def saved(visit):
    assert not opened(visit).error
    offer = visit.downloads["study"]
    while offer.pending():
        time.sleep(0.02)
    return zipfile.ZipFile(io.BytesIO(offer.make()))


def run_notebook(archive, folder):
    """Run the notebook in a new process, which has only the files that came with it."""
    archive.extractall(folder, [name for name in archive.namelist() if "/" not in name])
    cells = json.loads(archive.read("study.ipynb"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    start = f"import sys; sys.path.insert(0, {str(SITE)!r})\n"
    subprocess.run([sys.executable, "-I", "-c", start + code], cwd=folder, check=True)
    return zipfile.ZipFile(next(folder.glob("*-figures.zip")))


EVERY_KERNEL = "motion", "gaussian", "disk", "box", "composed", "seed", "key", "upload"
CASES = {
    "every method at its best": {"study.methods": tuple(CONTESTANTS)},
    "every method by itself": {"study.methods": tuple(CONTESTANTS), "study.strength": "auto"},
    "every kernel": {"study.kernels": EVERY_KERNEL, "study.methods": ("h1",), "study.grey": True},
    "each its own way": {
        **{"study.strength": "each", "study.strength.l2": 0.02, "study.strength.h1": "gcv"},
        **{"study.strength.window": 700, "study.noise": "sigma", "study.noise_sigma": (0.02,)},
        **{"study.boundary": "open", "study.seed": (3,), "study.known_noise": True},
    },
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_a_run_has_the_same_psnr_on_explore_whatever_was_set_there(case, monkeypatch):
    visit, started = finished(CASES[case])
    assert started.is_whole and not any(row["error"] for row in started.rows)
    elsewhere = {"given": "blurred", "noise_kind": "poisson", "stretch": True, "wiener.slope": 2}
    visit.settings |= elsewhere
    # The lab prepares a file in a queue, which only a page's run can wait in.
    monkeypatch.setattr(current.jobs, "FILES", None)
    for row in started.table().to_dict("records"):
        changes, files = started.plan.on_explore(row)
        linked, complaints = from_link(to_link(visit.settings | changes))
        with state.acting_for(state.Visit(settings=linked, uploads=files, rung_seconds=600)):
            psnr = current.trial(current.experiment()).psnr
        assert (complaints, psnr) == ([], pytest.approx(row["psnr"], abs=0.002)), row["method"]


@pytest.mark.slow
def test_the_saved_notebook_gives_the_pages_numbers(tmp_path):
    changes = {
        "study.kernels": ("key", "upload"),
        "study.methods": ("h1", "tv"),
        "study.seed": (0, 1),
    }
    visit, started = finished(changes)
    archive = saved(visit)
    again = run_notebook(archive, tmp_path)
    for one in archive, again:
        runs = pd.read_csv(one.open("tables/runs.csv"))
        assert np.abs(runs.psnr - started.table().psnr).max() < 0.01 and runs.psnr.count() == 8
    assert again.read("tables/table.tex") == archive.read("tables/table.tex")


@pytest.mark.parametrize("name", list(STUDIES)[1:])
@pytest.mark.slow
def test_one_press_runs_a_worked_study_and_its_notebook_has_the_same_tables(
    name, tmp_path, monkeypatch
):
    visit = visitor({"size": "256", "crop": True, "grey": True})
    opened(visit).button_group(key="input.study").set_value(name).run()
    started = ended(visit.uploads[f"study {name}"])
    assert started.is_whole
    app = opened(visit)
    assert not app.error and len(app.header) == started.recipe.count
    monkeypatch.chdir(tmp_path)
    for file, content in started.recipe.notebook_files().items():
        (tmp_path / file).write_bytes(content)
    found = {}
    # The last cell only saves the figures.
    for cell in json.loads((tmp_path / "study.ipynb").read_bytes())["cells"][:-1]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), found)
    for key, exhibit in started.handout.exhibits.items():
        again = found["handout"].exhibits[key]
        assert again.caption == exhibit.caption
        if isinstance(exhibit.thing, dc.report.Table):
            assert again.render("md") == exhibit.render("md")


def test_a_stopped_study_goes_on_from_its_rows():
    _, whole = finished({"study.snr": (20, 30, 40), "study.methods": ("l2", "h1")})
    again = ended(own.start(whole.plan, whole.rows[:3]))
    assert again.rows[2] is whole.rows[2]
    assert again.table().psnr.equals(whole.table().psnr)


def test_a_study_too_large_is_refused_with_its_script():
    app = opened(
        visitor(
            {"study.snr": tuple(range(12)), "study.seed": tuple(range(12)), "study.angle": (0, 9)}
        )
    )
    assert "1,152 runs" in app.markdown[-1].value and "1,000 runs" in app.warning[0].value
    assert app.button(key="study.run").disabled
    next(one for one in app.button if one.label == "Copy as Python").click().run()
    assert "dc.study(" in app.code[0].value


def test_a_failed_run_is_named_and_the_others_go_on():
    visit, started = finished({"study.length": (5, 101), "study.methods": ("h1",)})
    assert started.table().psnr.notna().tolist() == [True, False]
    assert "larger than the image" in opened(visit).error[0].value


def test_a_link_holds_the_settings_and_says_that_an_upload_is_missing():
    link = to_link(visitor({"study.noise_sigma": (0.5e-2, 0.1)}).settings)
    assert link["study.noise_sigma"] == "0.005_0.1" and "png" not in str(link)
    app = opened(state.Visit(settings=from_link(link)[0]))
    assert app.error[0].value.replace("\\", "") == plan.NO_IMAGE


def test_a_decimal_comma_is_refused_and_not_read_as_two_values():
    assert "not a number" in from_link({"study.radius": "2,5"})[1][0]


def test_a_shelf_tells_files_of_one_name_apart_and_drops_only_what_is_unticked():
    files = [StatedKernel((np.full((1, 1), n + 1.0),)) for n in range(shelf.MOST_FILES + 2)]
    held = shelf.Shelf().holding("a", files[0], False)
    for file in *files[1:-1], files[1]:
        held = held.holding("a", file, True)
    assert list(held.files.values()) == files[1:-1] and held.ticked == tuple(held.files)
    with pytest.raises(dc.DeblurError, match="Untick"):
        held.holding("b", files[-1], True)


QUICK = {"study.methods": ("l2", "wiener", "tsvd"), "study.boundary": "periodic", "study": "own"}
FREE = [name for name in FIELDS if name.startswith("study.") and name not in QUICK]


@settings(max_examples=15)
@given(st.fixed_dictionaries({}, optional={name: values(FIELDS[name]) for name in FREE}))
@pytest.mark.slow
def test_no_setting_of_a_study_gives_a_traceback(changes):
    few = {
        name: one[:2] or DEFAULTS[name] for name, one in changes.items() if isinstance(one, tuple)
    }
    visit = visitor(changes | few | QUICK | {"study.images": ()})
    opened(visit).button(key="study.run").click().run()
    assert ended(visit.uploads[own.SLOT]).is_whole
    opened(visit)


def test_private_keys_grid_makes_own_images_up_to_three_and_says_if_one_is_missing():
    def grid(**uploads):
        app = AppTest.from_file(server.ROUTER, default_timeout=120)
        chosen = DEFAULTS | {"keys": "grid", "image": "upload"}
        app.session_state["visit"] = visit = state.Visit(settings=chosen, uploads=uploads)
        app.switch_page(str(page_script("key"))).run()
        with state.acting_for(visit):
            return names(), len(app.warning)

    assert grid(image=CAT) == ([CAT.name, "poster", "ink"], 0)
    assert grid() == (["astronaut", "poster", "ink"], 1)
