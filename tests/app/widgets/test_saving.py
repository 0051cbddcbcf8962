import io
import re

import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from deblur_app import captions
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS, FIELDS, LESSON_TITLES
from deblur_core import DeblurError
from tests.app.saved import saved, tables
from tests.app.test_pages import SMALL, run


def words(svg):
    return " ".join(re.findall(r">([^<]+)</text>", svg.decode()))


def stated(page, name="", **changes):
    visit = state.Visit(settings=DEFAULTS | changes)
    with state.acting_for(visit):
        return captions.of(page, name).settings


@pytest.fixture(scope="module")
def rules():
    return run("weight", {"plot": "rules", "length": 5, "snr": 27, "seed": 3}, SMALL)


def test_a_tables_csv_holds_its_settings_in_the_order_on_show(rules):
    table = pd.read_csv(io.BytesIO(saved(rules, "rules", "csv", order="1 descending")))
    weights = table["Weight μ"].dropna()
    assert len(weights) > 2 and weights.is_monotonic_decreasing
    settings = ["Kernel", "Length L (px)", "SNR (dB)", "Noise seed", "Penalty"]
    assert table[settings].drop_duplicates().to_numpy().tolist() == [["Motion", 5, 27, 3, "H1"]]
    assert tables(rules)["rules"]["Rule"][0] == "Best possible"


def test_a_strip_has_its_labels_its_settings_and_the_zoom(rules):
    told = words(saved(rules, "rules", "svg", close_up=[0, 0, 0.5, 0.5]))
    assert all(part in told for part in ("Best possible", "SNR (dB): 27", "from x = 0, y = 0"))


@pytest.mark.parametrize(
    "asked", [{"format": "../x"}, {"format": ["png"]}, {"close_up": "all"}, {"close_up": [[0], 1]}]
)
def test_a_request_that_makes_no_sense_is_refused(rules, asked):
    offer = rules.session_state["visit"].downloads["save.rules.png"]
    with pytest.raises(DeblurError):
        offer.chosen({"format": "png"} | asked).make()


def test_a_saved_plot_marks_the_current_setting():
    app = run("weight", {"plot": "gcv", "length": 5, "tikhonov.weight": 0.02}, SMALL)
    table = pd.read_csv(io.BytesIO(saved(app, "gcv", "csv")))
    assert table.set_index("Series").loc["Current", "Weight μ"] == 0.02
    assert "Click" not in words(saved(app, "gcv", "svg"))


def test_a_page_gives_its_own_caption_or_none_or_switches_saving_off():
    def page():
        import importlib

        from deblur_app.widgets import saving, table

        # A component is registered with the runtime that imports it.
        draw = importlib.reload(table).table
        draw("bare", "A table", {"x": "%d"}, [[1]])
        with saving.captioned({"Puzzle": 7}):
            draw("own", "A table", {"x": "%d"}, [[1]])
            with saving.off():
                draw("hidden", "A table", {"x": "%d"}, [[1]])

    found = tables(AppTest.from_function(page, default_timeout=120).run())
    assert {name: list(one) for name, one in found.items()} == {
        "bare": ["x"],
        "own": ["x", "Puzzle"],
    }


def views():
    tabs = {"compare": "compare", "edges": "edges", "weight": "plot", "workshop": "workshop"}
    for page, tab in (tabs | {"key": "keys", "explore": "method"}).items():
        yield from ((page, {tab: view}) for view in FIELDS[tab].options)
    yield from (("lessons", {"lesson": slug}) for slug in LESSON_TITLES)


def test_no_caption_depends_on_a_private_setting():
    private = {name: "hidden" for name, field in FIELDS.items() if field.private}
    for page, view in views():
        for given in FIELDS["given"].options:
            usual = stated(page, **view, given=given)
            assert usual and stated(page, **view, **private, given=given) == usual
    with pytest.raises(AssertionError):
        captions.stated(DEFAULTS, "secret_seed")


def test_a_puzzle_is_told_only_by_its_number():
    assert stated("workshop", workshop="guessing", puzzle=7) == {"Puzzle": 7}
    assert list(stated("lessons", lesson="guessing")) == ["Lesson", "Puzzle"]
    assert list(stated("homework")) == ["Grade", "Puzzle"]
    assert stated("fix") == {}


def test_a_caption_states_only_what_made_the_picture():
    assert stated("explore", image="upload")["Image"] == stated("explore")["Image"]
    assert "Length L (px)" not in stated("explore", kernel="disk")
    assert {"SNR (dB)", "Kernel"}.isdisjoint(stated("explore", given="blurred"))
    assert stated("workshop", workshop="mistaken", boundary="zero")["Boundary"].startswith(
        "Periodic"
    )
    assert stated("workshop", workshop="learned", case="print", sigma=9)["Blur width w (px)"] == 2
