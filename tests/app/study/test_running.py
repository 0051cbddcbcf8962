import threading

from deblur_app.serving import jobs
from deblur_app.study import running


def endless(began, over):
    def work(progress):
        began.set()
        try:
            while not over.wait(0.005):
                progress(0.5)
        finally:
            over.set()

    return work


def test_other_work_gets_its_turn_while_a_study_runs_and_a_study_ends_with_its_holder(monkeypatch):
    monkeypatch.setattr(jobs, "LAB", jobs.Queue(1))
    monkeypatch.setattr(running, "TURN_SECONDS", 0.02)
    began, over = threading.Event(), threading.Event()
    run = running.Run(endless(began, over))
    assert began.wait(60) and len(jobs.LAB.tickets) <= 1
    with jobs.LAB.turn(lambda _ahead: None):
        assert run.step()
    del run
    assert over.wait(60)
