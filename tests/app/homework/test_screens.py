"""Homework's screens, without a browser."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from deblur_app import page_script
from deblur_app.homework import desk, setting
from deblur_app.serving import server
from deblur_app.visit import state
from deblur_app.visit.state import Visit
from deblur_core import homework
from deblur_core.homework.formats.solvers import METHODS

pytestmark = pytest.mark.slow
EXAMPLES = Path(__file__).parents[2] / "core" / "data" / "homework-v1"


def opened(uploads=None, page="homework", **query):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    app.session_state["visit"] = Visit(uploads=uploads or {})
    app.query_params.update(v="2", **query)
    return sound(app.switch_page(str(page_script(page))).run())


def sound(app):
    assert not app.exception and not app.error, [one.value for one in app.error]
    return app


def press(app, label):
    return next(one for one in app.button if one.label == label).click().run()


def change(app, **changes):
    with state.acting_for(app.session_state["visit"]):
        state.change(changes)
    return sound(app.run())


def handed_in(app):
    return homework.read_hand_in(app.session_state["visit"].downloads["hand-in"].make())


def as_student(name="Ada", **query):
    assignment = homework.read_assignment(EXAMPLES / "example.deblur-assignment")
    return opened({desk.ASSIGNMENT: assignment, desk.STUDENT: name}, homework="do", **query)


@pytest.mark.parametrize("grade", "123")
def test_practice_gives_hints_one_at_a_time_and_then_a_verdict(grade):
    app = opened(grade=grade, method="tv", kernel="key")
    assert not app.info and not any("dB" in one.value for one in app.markdown)
    for count in 1, 2:
        assert [one.value[:10] for one in press(app, "Hint").info] == [f"**Hint {count}.*"]
    assert any("dB from the kernel" in one.value for one in sound(press(app, "Commit")).markdown)
    settings = sound(press(app, "Another puzzle")).session_state["visit"].settings
    assert (settings["puzzle"], settings["hints"], settings["revealed"]) == (2, 0, False)


def test_guess_the_weight_is_in_practice_and_still_at_its_old_address():
    here = opened(grade="weight", puzzle="3", revealed="on")
    there = opened(page="workshop", workshop="guessing", puzzle="3", revealed="on")
    assert here.session_state["visit"].guesses == there.session_state["visit"].guesses != {}


def test_each_puzzle_keeps_its_own_answer_whatever_other_pages_do():
    app = change(as_student(length="77"), length=11)
    assert handed_in(change(app, sheet="2")).answers[1].blur.length == 11
    change(app, length=7)
    app.text_area[0].input("Stripes.").run()
    change(app, homework="practice")
    change(app, length=33)
    assert change(app, homework="do").session_state["visit"].settings["length"] == 7
    app.query_params.clear()
    app.switch_page(str(page_script("talk"))).run()
    change(app, length=44)
    answers = handed_in(sound(app.switch_page(str(page_script("homework"))).run())).answers
    assert [(one.blur.length, one.reason) for one in answers.values()] == [
        (11, ""),
        (7, "Stripes."),
    ]


def test_every_method_is_handed_in_as_numbers():
    app = as_student()
    for name in METHODS:
        method = handed_in(change(app, method=name)).answers[1].method
        assert homework.formats.solvers.name_of(method) == name


def test_a_saved_hand_in_is_carried_on_as_it_was():
    app, saved = as_student("Béla"), homework.read_hand_in(EXAMPLES / "hand-ins" / "1.json")
    with state.acting_for(app.session_state["visit"]):
        desk.carry_on(saved)
    assert handed_in(sound(app.run())).encode() == saved.encode()


def test_a_faulty_plan_is_explained_and_kept():
    plan = homework.Plan(students="Ada\nada", plates=1, boundary="periodic")
    folds = {f"folded.plan.{name}": True for name in ("Images", "Blur and noise")}
    app = opened({setting.SLOT: setting.Draft(plan)}, homework="set")
    for name, value in folds.items():
        app.session_state[name] = value
    assert "twice" in press(app, "Make the files").error[0].value
    assert app.text_area[1].value == "Ada\nada"
    app.text_area[1].input("Ada\nBo").run()
    visit = sound(press(app, "Make the files")).session_state["visit"]
    assert homework.read_assignment(visit.downloads["assignment"].make()).students == ("Ada", "Bo")
    assert visit.link == {"v": "2", "homework": "set"}


@pytest.mark.parametrize(("chosen", "first"), [((), "assignment"), (("camera",), "each")])
def test_a_class_that_shares_an_original_is_offered_separate_files_first(chosen, first):
    draft = setting.Draft(homework.Plan(students="Ada\nBo", plates=1), chosen, is_drawing=True)
    visit = opened({setting.SLOT: draft}, homework="set").session_state["visit"]
    assert next(iter(visit.downloads)) == first
    assert {"assignment", "each", "key"} <= set(visit.downloads)
