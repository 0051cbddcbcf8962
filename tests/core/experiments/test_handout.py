import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import deblur_core as dc

NAME = "=<b>$x$ & _1"


@pytest.fixture(scope="module")
def table(camera):
    images = {NAME: camera[100:148, 200:256], "sky": camera[60:100, 180:220]}
    methods = {"H1": dc.methods.Tikhonov("best", "h1"), "Inverse": dc.methods.Inverse()}
    plan = {"snr_db": [20, 40], "seeds": [0, 1, 2], "methods": methods, "progress": False}
    return dc.study(images, {"disk": dc.kernels.disk(2)}, **plan)


def test_a_summary_is_the_mean_and_the_spread_over_seeds_as_pandas_has_them(table):
    summary = dc.handout.Summary(table, ["snr_db"], "method")
    by_seed = table.groupby(["snr_db", "method", "seed"]).psnr.mean().groupby(["snr_db", "method"])
    assert summary.averaged == ["image", "seed"]
    assert list(summary.table.frame["SNR"]) == ["20 dB", "40 dB"]
    assert np.allclose(summary.table.frame[["H1", "Inverse"]], by_seed.mean().unstack())
    assert np.allclose(summary.table.spread, by_seed.std().unstack())
    assert np.allclose(summary.bars().data[0].error_y.array, by_seed.std().unstack()["H1"])
    assert np.allclose(summary.heat_map().data[0].z, by_seed.mean().unstack())


@pytest.mark.parametrize(
    ("score", "best"), [("psnr", "40 dB"), ("mse", "40 dB"), ("strength", None)]
)
def test_the_best_is_the_highest_psnr_or_the_lowest_error(table, score, best):
    summary = dc.handout.Summary(table, None, "snr_db", score)
    assert list(summary.table.bold) == ([(row, best) for row in range(4)] if best else [])


def test_a_mean_is_left_empty_until_all_its_runs_are_in(table):
    partial = table.study.tabulate(table.to_dict("records")[:7])
    summary = dc.handout.Summary(partial)
    assert summary.table.frame["H1"].notna().tolist() == [True, False, False, False]
    assert len(summary.runs[1, "H1"]) == 1
    assert not dc.handout.Summary(partial, rows=[]).has_scores


def test_every_choice_of_columns_accounts_for_every_run(table):
    for columns in "image", "kernel", "snr_db", "method", "seed":
        for rows in [], ["seed"], None:
            summary = dc.handout.Summary(table, rows, columns)
            assert sum(map(len, summary.runs.values())) == len(table)
            assert summary.table.frame[summary.headings].mean(axis=None) == pytest.approx(
                table.psnr.mean()
            )


def test_the_pictures_carry_the_tables_scores(table):
    notes = [one.note for one in dc.handout.grid(table, "sky", "disk").thing.pictures]
    runs = table[(table.image == "sky") & (table.seed == 0)]
    assert notes[1:3] + notes[4:] == [f"{psnr:.2f} dB" for psnr in runs.psnr]


@pytest.mark.slow
def test_the_zip_has_what_its_page_links_to_and_keeps_a_name_as_text(table):
    archive = zipfile.ZipFile(io.BytesIO(dc.handout.of_study(table).zipped({"a.txt": b""})))
    page = archive.read("index.html").decode()
    files = set(archive.namelist()) - {"index.html", "a.txt"}
    assert {"tables/table.tex", "figures/bars.svg", "figures/pictures-2.png"} < files
    assert all(f'href="{name}"' in page for name in files)
    assert "<b>$x" not in page and "&lt;b&gt;$x" in page
    runs = pd.read_csv(archive.open("tables/runs.csv"))
    assert np.allclose(runs.psnr, table.psnr) and runs.image[0] == f"'{NAME}"


def test_one_row_can_average_every_factor_and_shows_in_a_notebook():
    sides = {"a": np.eye(8), "b": np.tri(8)}, {"1": dc.kernels.box(1), "3": dc.kernels.box(3)}
    methods = {"L2": dc.methods.Tikhonov(0.1)}
    table = dc.study(*sides, methods=methods, sigma=[0.1, 0.2], seeds=[0, 1], progress=False)
    summary, handout = dc.handout.Summary(table, []), dc.Handout("All")
    handout.add("all", summary.title, summary.table)
    assert "over images and kernels and noise levels and seeds ±" in handout._repr_html_()
    assert f">{table.psnr.mean():.2f} ± " in handout._repr_html_()
