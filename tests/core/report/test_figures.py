import base64
import io
import re

import matplotlib
import numpy as np
import pandas as pd
import pytest
from defusedxml import ElementTree
from PIL import Image

import deblur_core as dc
from deblur_core import plots
from deblur_core.report import ColourBar, Picture, Strip, render

SVG = "{http://www.w3.org/2000/svg}"
NAME = r"_<b>$\x$&"
STUDY = pd.DataFrame(
    {"image": [NAME, NAME, "b", "b"], "seed": [0, 1] * 2, "snr_db": 20, "psnr": [1.0, 3, 5, 9]}
)


def words(svg):
    return [one.text for one in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def embedded(svg):
    links = re.findall(rb'"data:image/png;base64,([^"]+)"', svg)
    return [np.asarray(Image.open(io.BytesIO(base64.b64decode(one))))[..., :3] for one in links]


def noise(height, width):
    return np.random.default_rng(0).integers(0, 255, (height, width, 3), np.uint8)


def test_a_plot_is_8_cm_of_white_at_300_dpi_whatever_the_notebooks_style():
    with matplotlib.rc_context({"savefig.facecolor": "black", "savefig.bbox": "tight"}):
        png = Image.open(io.BytesIO(render(plots.bars(STUDY, "image"), "png")))
    assert (png.width, round(png.info["dpi"][0])) == (945, 300)
    assert png.getpixel((0, 0)) == (255, 255, 255, 255)


@pytest.mark.parametrize(
    "figure",
    [
        plots.lines(STUDY, "seed", "psnr", by="image"),
        plots.bars(STUDY, "image", by="seed"),
        plots.heat_map(STUDY, "snr_db", "image"),
        Strip([Picture(NAME, noise(4, 4), "PSNR (dB)")]),
    ],
    ids=["lines", "bars", "heat map", "strip"],
)
def test_text_stays_text_and_is_legible(figure):
    svg = render(figure, "svg", "A\x00title", {"Image": NAME})
    assert {NAME, "PSNR (dB)", f"A title. Image: {NAME}."} <= set(words(svg))
    assert min(map(float, re.findall(rb"font-size: ([\d.]+)px", svg))) >= 7


def test_curves_differ_without_colour():
    table = pd.DataFrame({"x": range(50)} | {f"c{n}": n for n in range(6)})
    svg = render(plots.lines(table, "x", table.columns[1:]), "svg").decode()
    assert len(set(re.findall(r"stroke-dasharray: ([^;]+)", svg))) == 5


@pytest.mark.parametrize(
    ("low", "high", "pattern"), [(1e-6, 1e4, "10⁻?[⁰¹²³⁴⁵⁶]"), (0.002, 500, r"[\d.]+")]
)
def test_an_axis_writes_its_numbers_one_way(low, high, pattern):
    ends = np.geomspace(low, high, 9)
    figure = plots.lines(pd.DataFrame({"strength": ends, "size": ends}), "strength", "size")
    ticks = [one for one in words(render(figure, "svg")) if one[0].isdigit()]
    assert len(ticks) > 5
    assert all(re.fullmatch(pattern, one) for one in ticks)
    assert figure.layout.xaxis.tickformat == (None if high > 1e3 else ".4~r")


def test_a_plots_csv_holds_what_is_drawn():
    def numbers(figure):
        return (
            pd.read_csv(io.BytesIO(render(figure, "csv")))
            .astype(object)
            .fillna("")
            .to_numpy()
            .tolist()
        )

    assert numbers(plots.heat_map(STUDY, "snr_db", "image")) == [[NAME, 20, 2], ["b", 20, 7]]
    assert numbers(plots.bars(STUDY, "image"))[1] == ["psnr", "b", 7, pytest.approx(8**0.5)]
    marked = plots.lines(STUDY, "seed", "psnr", by="image", marks={"Root": 0.5})
    assert numbers(marked)[2:] == [["b", 0, 5], ["b", 1, 9], ["Root", 0.5, ""]]


@pytest.mark.parametrize(("height", "width", "count"), [(37, 53, 3), (90, 511, 2), (301, 64, 2)])
def test_a_strips_png_holds_every_pixel_as_a_whole_square(height, width, count):
    image = noise(height, width)
    png = Image.open(io.BytesIO(render(Strip([Picture("", image)] * count), "png")))
    pixels = np.asarray(png)[..., :3]
    inked = (pixels < 255).any(axis=2)
    rows, columns = (np.flatnonzero(inked.any(axis=axis)) for axis in (1, 0))
    factor = len(rows) // height
    expected = image.repeat(factor, 0).repeat(factor, 1)
    assert np.array_equal(pixels[rows][:, columns], np.hstack([expected] * count))
    assert png.info["dpi"][0] > 299.9


def test_a_strips_svg_holds_the_pixels_the_close_up_and_the_bar():
    image, bar = noise(40, 60), ColourBar(["#000000", "#ff0000"], "low", "high")
    svg = render(Strip([Picture("A", image, bar=bar)], close_up=(0.5, 0.25, 1, 0.5)), "svg")
    whole, ramp, near = embedded(svg)
    assert np.array_equal(whole, image)
    assert np.array_equal(near, image[10:20, 30:])
    assert ramp[0, [0, -1]].tolist() == [[0, 0, 0], [255, 0, 0]]
    assert {"low", "high", "Close-up: 30 × 10 px from x = 30, y = 10."} <= set(words(svg))


def test_a_notebooks_strip_is_saved_too(tmp_path):
    dc.report.save(tmp_path / "strip.SVG", plots.strip({NAME: noise(5, 7)}))
    svg = (tmp_path / "strip.SVG").read_bytes()
    assert words(svg) == [NAME]
    assert np.array_equal(embedded(svg)[0], noise(5, 7))


def test_a_close_up_outside_the_picture_is_refused():
    with pytest.raises(dc.DeblurError, match="left, top, right, bottom"):
        render(Strip({"A": noise(4, 4)}, close_up=(0.5, 0.5, 0.2, 1)), "png")


@pytest.mark.parametrize("values", [[], [np.nan, np.inf], [0.0, 0.0], [3.0], [1e-30, 1e30]])
@pytest.mark.parametrize("column", ["psnr", "size"])
def test_a_plot_with_little_to_show_is_still_saved(values, column):
    table = pd.DataFrame({"step": range(len(values)), column: values}, dtype=float)
    for figure in plots.lines(table, "step", column), plots.bars(table, "step", column):
        assert "Few." in words(render(figure, "svg", "Few"))


def test_a_study_of_failed_runs_is_a_heat_map_of_dashes():
    figure = plots.heat_map(STUDY.assign(psnr=np.nan), "snr_db", "image")
    assert words(render(figure, "svg")).count("–") == 2
