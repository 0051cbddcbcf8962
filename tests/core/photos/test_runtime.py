"""The networks leave no trace, and contact nobody."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

import deblur_core as dc
from deblur_core.photos.networks import runtime

# If ONNX Runtime were about to load with its reports on, this ends the process first.
GUARD = """
import os, sys

class Guard:
    def find_spec(self, name, *_):
        if name == "onnxruntime" and os.environ.get("ORT_DISABLE_TELEMETRY") != "1":
            os._exit(3)

sys.meta_path.insert(0, Guard())
"""
WAYS = {
    "library": "import deblur_core as dc; dc.restore(dc.load_image('a.png'), [[1, 1]])",
    "command": "from deblur_app.cli import main; "
    "main('restore a.png -o b.png --kernel box:2'.split())",
    # The server's own process loads the core as the library does.
    "worker": "import deblur_core as dc; from deblur_app.serving.worker import Worker; "
    "Worker().call(dc.restore, (dc.load_image('a.png'), [[1, 1]]))",
}


def tracer(log):
    """Return the start of a command that notes each socket opened, if this system has one."""
    command = ["strace", "-f", "--seccomp-bpf", "-e", "trace=socket,connect", "-o", str(log)]
    works = shutil.which("strace") and not subprocess.call([*command, "true"])
    return command if works else []


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Its cache folder does not follow HOME.")
@pytest.mark.parametrize("way", WAYS)
def test_restoring_leaves_the_home_folder_empty_and_opens_no_connection(way, tmp_path):
    home, log = tmp_path / "home", tmp_path / "sockets"
    home.mkdir()
    log.touch()
    (tmp_path / "sitecustomize.py").write_text(GUARD)
    dc.save_image(tmp_path / "a.png", np.eye(20))
    # Nothing is inherited: ONNX Runtime is quiet anyway where it sees that it is in CI.
    environment = {"HOME": str(home), "PYTHONPATH": f"{tmp_path}:{Path(dc.__file__).parents[1]}"}
    command = [*tracer(log), sys.executable, "-c", WAYS[way]]
    command[0] = shutil.which(command[0])
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert list(home.rglob("*")) == []
    assert "AF_INET" not in log.read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems are slower to take memory back.")
def test_the_networks_keep_their_memory_for_a_job_and_no_longer():
    def resident():
        return psutil.Process().memory_info().rss / 2**20

    network, planes = runtime.session("judge"), np.zeros((1, 3, 2400, 2400), np.float32)
    with runtime.reusing_memory():
        (first,) = network.run(None, {"planes": planes})
        held = resident()
    assert resident() < held - 50
    assert np.array_equal(network.run(None, {"planes": planes})[0], first)
    assert resident() < held - 50


@pytest.mark.parametrize(("asked", "threads"), [("", 4), ("1", 1), ("0", 1), ("9", 4), ("2,1", 4)])
def test_a_network_takes_no_more_threads_than_the_environment_allows(asked, threads, monkeypatch):
    monkeypatch.setattr(runtime, "CORES", 4)
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert runtime.most_threads() == threads


@pytest.mark.parametrize("name", ["edges", "scorer"])
def test_a_network_gives_the_same_numbers_on_one_thread_as_on_several(name, monkeypatch):
    planes, outputs = np.random.default_rng(0).normal(size=(1, 10, 160, 208)).astype("f4"), []
    monkeypatch.setattr(runtime, "has_spare_cores", lambda: True)
    for threads in 1, 3:
        monkeypatch.setattr(runtime, "most_threads", lambda count=threads: count)
        outputs.append(runtime.session(name).run(None, {"planes": planes})[0])
    assert np.array_equal(*outputs)
