"""Each view's script prints the page's numbers and draws the page's curves."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from plotly.graph_objects import Figure

import deblur_core as dc
from deblur_app import SITE, samples
from deblur_app.cli import main
from deblur_app.lab import current, explore, script
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS
from deblur_app.widgets import chart, viewer
from deblur_core.arrays.images import quantise
from tests.app.saved import tables
from tests.app.test_pages import GIVEN, SMALL, run, tabs

VIEWS = [
    ("explore", {}),
    ("explore", {"method": "wiener", "boundary": "reflect", "noise": "sigma", "known_noise": True}),
    *tabs("compare", "compare", fair=True, contestants=("h1", "wiener", "inverse")),
    *tabs("edges", "edges"),
    *tabs("weight", "plot", kernel="composed", sigma=0.5),
    *tabs("workshop", "workshop", revealed=True),
    *tabs("key", "keys", wrong="perturbed")[:2],
    *tabs("key", "attack", keys="attack", secret="key"),
]
# On an image that came blurred, mostly under the periodic boundary, which is quicker.
VIEWS += [
    (page, GIVEN | {"scored": scored, "beyond": "periodic"} | changes)
    for scored in (True, False)
    for page, changes in [
        ("explore", {"beyond": "auto"}),
        *tabs("compare", "compare", fair=True, contestants=("h1", "inverse")),
        *tabs("edges", "edges"),
        *tabs("weight", "plot"),
    ]
]


def executed(written, monkeypatch):
    """Run a script beside its files, and return its figures."""
    figures = []
    monkeypatch.setattr(Figure, "write_html", lambda figure, *_, **__: figures.append(figure))
    for name, make in written.files.items():
        Path(name).write_bytes(make())
    exec(str(written), {})
    return figures


def curves(figure):
    drawn = [
        trace for trace in figure["data"] if trace.get("type") in ("scatter", "bar", "heatmap")
    ]
    values = (trace["z" if trace["type"] == "heatmap" else "y"] for trace in drawn)
    return [np.array(one, float) for one in values]


@pytest.mark.parametrize(("page", "changes"), VIEWS, ids=str)
@pytest.mark.slow
def test_the_script_gives_what_the_page_shows(page, changes, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    written, plots, words = script.Script(), {}, {}

    def frame(name, content, *_):
        words[name] = [panel.note for panel in content.panels]
        words[name] += [
            one.value for one in content.figures if one and one.name not in ("Gap", "Cost")
        ]
        return b""

    monkeypatch.setattr(viewer, "_frame", frame)
    monkeypatch.setattr(chart, "_mount", lambda key, data, **_: plots.update({key: data}))
    monkeypatch.setattr(script, "_show", lambda write: write(written))
    app = run(page, changes | {"length": 5}, SMALL)
    next(button for button in app.button if button.label == "Copy as Python").click().run()
    assert not app.exception and not app.error
    figures = executed(written, monkeypatch)
    drawn = [curves({"data": [trace.to_plotly_json() for trace in one.data]}) for one in figures]

    printed = np.array(re.findall(r"-?\d+\.\d+", capsys.readouterr().out), float)
    # The solvers' second strip is of a crop, and the random-phase lock draws a new key each time.
    words.pop("systems", None)
    slack = 2 if changes.get("attack") == "phase" else 0.011
    scores = re.findall(r"(-?\d+\.\d+) dB", str(words))
    assert len(printed)
    if changes.get("scored") is False:
        assert not re.search(
            r"dB|nan|PSNR", str(words) + "".join(one.to_csv() for one in tables(app).values())
        )
        for strength in re.findall(r"[λμ] = (\d+\.\d+)'", str(words)):
            assert np.isclose(printed, float(strength), rtol=6e-3).any(), strength
    else:
        assert scores or plots or changes.get("edges") or "profile" in str(changes)
    for score in scores:
        assert np.abs(printed - float(score)).min() < slack, score
    for name, plot in plots.items():
        assert any(
            len(own) == len(curves(plot))
            and all(
                a.shape == b.shape and np.allclose(a, b, rtol=2e-3, equal_nan=True)
                for a, b in zip(own, curves(plot), strict=True)
            )
            for own in drawn
        ), name


@pytest.mark.parametrize(
    "changes",
    [
        {"kernel": "composed", "method": "wiener", "seed": 3, "grey": True},
        {"kernel": "seed", "grey": True, "size": "256", "noise_kind": "poisson"},
        {
            "kernel": "key",
            "method": "window",
            "size": "256",
            "boundary": "open",
            "assumed": "reflect",
        },
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_script_reproduces_the_picture(changes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with state.acting_for(state.Visit(settings=DEFAULTS | changes, rung_seconds=600)):
        shown = current.trial(current.experiment()).result
        explore.write(written := script.Script())
    executed(written, monkeypatch)
    assert np.abs(dc.load_image("restored.png") * 255 - quantise(shown.image)).max() < 1.01


def test_an_unknown_sample_is_told_the_known_ones():
    with pytest.raises(dc.DeblurError, match="astronaut, camera"):
        samples.load("moon")


OWN = """
import deblur_core as dc

across_only = dc.methods.Tikhonov(0.03, [[1, -1]])


class Unchanged(dc.methods.Custom):
    def deblur(self, image, kernel, boundary):
        return image / (1 + self.weight)
"""
SERVE = """
from deblur_app.cli import main
import sys
assert "deblur_app.visit.settings" not in sys.modules

def pages(*_):
    from deblur_app.lab import script
    from tests.app.saved import tables
    from tests.app.test_pages import SMALL, run
    own = {"length": 5, "method": "own-across_only", "own-Unchanged.weight": 1e-6}
    assert not run("explore", own, SMALL).error
    app = run("compare", own | {"contestants": ("own-across_only", "own-Unchanged")}, SMALL)
    print(tables(app)["comparison"].to_csv())
    next(one for one in app.button if one.label == "Copy as Python").click().run()
    print(app.code[0].value)

import streamlit.web.bootstrap
streamlit.web.bootstrap.run_asgi_app = streamlit.web.bootstrap.run = pages
main(["--methods", sys.argv[1]])
"""


@pytest.mark.slow
def test_a_files_methods_join_explore_and_compare(tmp_path):
    (path := tmp_path / "my_methods.py").write_text(OWN)
    printed = subprocess.check_output([sys.executable, "-c", SERVE, path], cwd=SITE, text=True)
    rows = {row[1]: row for line in printed.splitlines() if len(row := line.split(",")) > 6}
    assert rows["across only"][2] == "μ = 0.03"
    assert float(rows["Unchanged"][3]) == pytest.approx(float(rows["Degraded"][3]), abs=0.01)
    assert "replace(my_methods.across_only, weight=0.03)" in printed


def test_a_file_with_no_method_is_refused(tmp_path):
    (path := tmp_path / "nothing_here.py").write_text("weight = 1")
    result = CliRunner().invoke(main, ["--methods", str(path)])
    assert result.exit_code == 2 and "holds no method" in result.output
