import base64
import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import deblur_core as dc
from deblur_core import methods, plots

H1 = methods.Tikhonov("lcurve", "h1")


@pytest.fixture(scope="module")
def experiment(camera):
    return dc.Experiment(camera[::4, ::4], dc.kernels.motion(11, 30), snr_db=30)


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def marks(figure):
    return {shape.name: shape.x0 for shape in figure.layout.shapes}


def test_the_l_curves_corner_is_the_rules(experiment):
    table, chosen = experiment.sweep(H1), experiment.restore(H1).method.weight
    drawn = traces(plots.l_curve(table))
    assert drawn["Corner"].customdata == pytest.approx([chosen])
    assert marks(plots.curvature(table)) == pytest.approx({"Corner": chosen})
    rows = table.set_index("strength").loc[list(drawn["L-curve"].customdata)]
    assert np.allclose([drawn["L-curve"].x, drawn["L-curve"].y], [rows.residual, rows["size"]])


def test_bias_and_variance_are_means_that_cross_near_the_best(experiment):
    figure = plots.bias_variance(experiment.sweep(H1))
    bias, variance, total = (np.array(trace.y) for trace in figure.data)
    best = experiment.restore(H1.at("best"))
    assert total.min() == pytest.approx(best.mse, 1e-3)
    assert np.allclose(bias + variance, total, 0.05)
    assert np.interp(marks(figure)["Crossing"], figure.data[0].x, bias / variance) == pytest.approx(
        1, 0.01
    )
    assert figure.layout.xaxis.title.text == "Weight μ"


def test_the_residual_meets_the_noise_at_the_discrepancy_root(experiment):
    root = experiment.choose(H1.at("discrepancy")).strength
    residual, noise = plots.discrepancy(experiment.sweep(H1), experiment.sigma).data
    assert np.interp(root, residual.x, np.array(residual.y, float)) == pytest.approx(
        noise.y[0], 1e-3
    )


def test_semi_convergence_marks_the_best_step(experiment):
    figure = plots.semi_convergence(experiment.iterations(methods.CGLS(60)))
    best = experiment.restore(methods.CGLS("best"))
    assert marks(figure) == {"Least error": best.method.iterations}
    assert min(traces(figure)["Error"].y) == pytest.approx(best.mse**0.5, 1e-4)


def test_a_study_is_averaged_and_its_labels_stay_text():
    names = ["<b>$x$</b>", "<b>$x$</b>", "b", "b"]
    table = pd.DataFrame({"image": names, "seed": [0, 1] * 2, "snr_db": 20, "psnr": [1.0, 3, 5, 9]})
    (bars,), (heat,) = (
        plots.bars(table, "image").data,
        plots.heat_map(table, "snr_db", "image").data,
    )
    assert (bars.y, bars.error_y.array) == ((2, 7), pytest.approx((2**0.5, 8**0.5)))
    assert np.ravel(heat.z).tolist() == [2, 7]
    first, _ = plots.lines(table, "snr_db", "psnr", by="image").data
    assert first.y == (2,)
    assert first.name == bars.x[0] == heat.y[0] == "&lt;b&gt;&#36;x&#36;&lt;/b&gt;"


def test_a_strip_has_exact_pixels_and_scores(experiment):
    result = experiment.restore(H1)
    figure = plots.strip({"Original": experiment.original, "H1": result})
    picture = Image.open(io.BytesIO(base64.b64decode(figure.data[0].source.split(",")[1])))
    assert np.array_equal(picture, np.round(255 * experiment.original))
    assert figure.layout.annotations[1].text == f"H1<br>{result.psnr:.2f} dB"


def test_a_missing_column_is_named(experiment):
    with pytest.raises(dc.DeblurError, match="no column 'gcv'"):
        plots.gcv(experiment.sweep(methods.CGLS(), [1, 2]))
    with pytest.raises(dc.DeblurError, match="takes a table"):
        plots.l_curve(experiment)
