import io
import time
from concurrent.futures import Executor, Future

import pandas as pd
import pytest

import deblur_core as dc
from deblur_core import methods
from tests.oracles import random

KERNELS = {"disk": dc.kernels.disk(2), "streak": dc.kernels.motion(7, 20)}
METHODS = {
    "H1": methods.Tikhonov("gcv", "h1"),
    "L2": methods.Tikhonov("best"),
    "1/K": methods.Inverse(),
}


@pytest.fixture
def plan(camera, astronaut):
    images = {"camera": camera[80:120, 180:228], "astronaut": astronaut[80:120, 200:240]}
    return {
        "images": images,
        "kernels": KERNELS,
        "methods": METHODS,
        "snr_db": [20, 40],
        "seeds": [0, 1],
    }


def test_each_row_is_its_own_experiment_and_can_be_repeated(plan, capsys):
    table = dc.study(**plan)
    assert "48/48" in capsys.readouterr().err
    assert (
        len(table.drop_duplicates(["image", "kernel", "snr_db", "method", "seed"]))
        == len(table)
        == 48
    )
    stored = pd.read_csv(io.StringIO(table.to_csv()))
    for _, row in stored[::5].iterrows():
        image, kernel = plan["images"][row.image], KERNELS[row.kernel]
        result = dc.Experiment(image, kernel, snr_db=row.snr_db, seed=row.seed).restore(
            METHODS[row.method]
        )
        assert (row.psnr, row.ssim) == pytest.approx(
            (result.psnr, dc.metrics.ssim(image, result.image))
        )
        assert row.used == repr(result.method)
        assert (table.result(row).image == result.image).all()


def test_a_failure_costs_only_its_own_rows(plan):
    plan["methods"] = METHODS | {"broken": methods.PlugAndPlay(0.01, lambda *_: 1 / 0)}
    plan["kernels"] = KERNELS | {"huge": dc.kernels.box(99)}
    table = dc.study(**plan, progress=False)
    failed = (table.method == "broken") | (table.kernel == "huge")
    assert table.psnr.isna().tolist() == (table.error != "").tolist() == failed.tolist()
    assert "larger than the image" in table.error.iloc[-1]
    assert "ZeroDivisionError" in table.error.iloc[3]
    with pytest.raises(ZeroDivisionError):
        table.result(table.iloc[3])


def test_a_lost_worker_costs_only_its_own_rows(plan):
    class LosesOne(Executor):
        def submit(self, work, case, *rest):
            future = Future()
            if case.settings["seed"]:
                future.set_exception(ConnectionError("the worker was lost"))
            else:
                future.set_result(work(case, *rest))
            return future

    table = dc.study(**plan, executor=LosesOne(), progress=False)
    assert table.psnr.isna().tolist() == (table.seed == 1).tolist()
    assert table.error[table.seed == 1].str.contains("worker was lost").all()


def test_another_kernel_can_be_assumed(plan):
    plan |= {"methods": {"L2": methods.Tikhonov(0.01)}, "snr_db": 40}
    table = dc.study(**plan, assumed={"right": None, "wrong": dc.kernels.box(9)}, progress=False)
    means = table.groupby("assumed").psnr.mean()
    assert means["right"] > means["wrong"] + 3
    assert table.result(table.iloc[1]).psnr == table.psnr[1]


def test_an_exception_from_progress_stops_the_rest():
    calls = []

    def slow(image, _sigma):
        calls.append(time.sleep(0.01))
        return image

    def cancel(_):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        own = {"slow": methods.PlugAndPlay(0.01, slow, 2)}
        dc.study(
            {"a": random((16, 16))},
            KERNELS,
            methods=own,
            sigma=0.01,
            seeds=range(500),
            progress=cancel,
        )
    assert len(calls) < 1000


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_table(plan):
    distributed = pytest.importorskip("distributed")
    plan["methods"] = METHODS | {"own": methods.FilterFactor(0.01, lambda s, w: s / (s + w))}
    local = {
        "n_workers": 2,
        "processes": False,
        "protocol": "tcp://",
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**local) as cluster, distributed.Client(cluster) as client:
        table = dc.study(**plan, executor=client.get_executor(), progress=False)
    expected = dc.study(**plan, progress=False)
    pd.testing.assert_frame_equal(table.drop(columns="seconds"), expected.drop(columns="seconds"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"images": [random((8, 8))]}, "dictionary by name"),
        ({"methods": {"a": "gcv"}}, "not a method"),
        ({"snr_db": None}, "snr_db or sigma"),
        ({"snr_db": ["loud"]}, "finite number"),
        ({"seeds": []}, "at least one"),
        ({"executor": 4}, "concurrent.futures"),
    ],
)
def test_a_wrong_argument_is_refused_before_any_work(plan, change, words):
    with pytest.raises(dc.DeblurError, match=words):
        dc.study(**plan | change, progress=False)
