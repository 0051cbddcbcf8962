"""Homework, the whole way: set, done well and badly, and marked."""

import csv
import io

import pytest
from playwright.sync_api import expect

from deblur_app.visit.settings import FIELDS, KERNELS
from deblur_core import homework
from deblur_core.homework.formats import archives
from tests.browser.actions import canvas, download, drop, serious_faults, settle, type_value

pytestmark = pytest.mark.browser
GOOD, POOR, ABSENT = "Zoë *Good*", "Al <b>Poor</b>", "Max Absent"
REASON = "=The zeros <i>line up</i> ![](http://127.0.0.1:1/x)"


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()
    settle(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    press(page, option, "option")


def set_to(page, label, value):
    type_value(page, label, f"{value:.3g}" if value < 1 else f"{value:g}")
    settle(page)


def start(page, assignment, name):
    drop(page, "week.deblur-assignment", assignment)
    choose(page, "Your name", name)
    press(page, "Start")
    expect(canvas(page, "Restored")).to_be_visible()


def test_three_puzzles_are_set_for_three_students_done_and_marked(visit):
    lecturer = visit("homework?v=2&homework=set")
    lecturer.get_by_label("Class list").fill(f"{POOR}\n{ABSENT}\n{GOOD}\n")
    press(lecturer, "Make the files")
    assignment, key = download(lecturer, "Save the assignment"), download(lecturer, "Save the key")
    solutions = homework.read_key(key).solutions[GOOD]
    assert len(solutions) == 3

    page = visit("homework?v=2&homework=do")
    start(page, assignment, GOOD)
    for number, solution in enumerate(solutions, 1):
        press(page, f"Puzzle {number}", "radio")
        choose(page, "Assumed blur", KERNELS[solution.blur.kind])
        for name, value in solution.blur.numbers.items():
            set_to(page, FIELDS[name].label, value)
        set_to(page, "Weight", solution.reference.weight)
        page.get_by_label(f"Your reason, for puzzle {number}").fill(REASON)
    before = download(page, "Save the hand-in")
    page.reload()
    expect(page.get_by_label("Your reason, for puzzle 3")).to_have_value(REASON)
    good = download(page, "Save the hand-in")
    assert good == before
    assert "dB" not in page.get_by_test_id("stMain").inner_text()
    assert serious_faults(page) == []

    phone = visit("homework?v=2&homework=do", width=390, height=844, touch=True)
    start(phone, assignment, POOR)
    expect(canvas(phone, "Restored")).to_be_in_viewport(ratio=1)
    for number in 2, 3:
        press(phone, f"Puzzle {number}", "radio")
    poor = download(phone, "Save the hand-in")

    press(lecturer, "Mark", "radio")
    drop(lecturer, "week.deblur-key", key)
    expect(lecturer.get_by_text("is open")).to_be_visible()
    drop(lecturer, "all.zip", archives.pack({"a/work.json": poor, "z/work.json": good}), box=1)
    expect(lecturer.locator(".marks tbody th > bdi")).to_have_text([GOOD, POOR])
    expect(lecturer.locator(".marks .reason").first).to_have_text(REASON)
    expect(lecturer.locator(".marks img")).to_have_count(6)
    expect(lecturer.locator(".faults li")).to_have_text([f"{ABSENT}: No hand-in to mark."])
    rows = list(csv.DictReader(io.StringIO(download(lecturer, "Save as CSV").decode("utf-8-sig"))))
    assert [row["student"] for row in rows] == [GOOD] * 3 + [POOR] * 3 + [ABSENT]
    assert abs(float(rows[0]["mean_shortfall"])) < 0.1 and float(rows[3]["mean_shortfall"]) > 3
    assert serious_faults(lecturer) == []
