import csv
import io
import json
import unicodedata
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from skimage.metrics import peak_signal_noise_ratio

import deblur_core as dc
from deblur_core import homework
from deblur_core.homework import Answer, Blur
from deblur_core.homework.formats import archives

POOR = Answer("A guess.", Blur("motion", length=15, angle=90), dc.methods.Tikhonov(1e-4, "h1"))


def solved(key, name, reason="The zeros line up."):
    answers = [Answer(reason, one.blur, one.reference) for one in key.solutions[name]]
    return key.assignment.hand_in(name, answers)


def edited(hand_in, change):
    content = json.loads(hand_in.encode())
    change(content)
    return json.dumps(content).encode()


def faults(marks):
    return {one.where: one.message for one in marks.faults}


def test_the_true_kernel_falls_nothing_short_and_comes_first(key):
    files = [("a.json", key.assignment.hand_in("Ada", [POOR, POOR]).encode())]
    marks = homework.mark(key.encode(), [*files, ("b.json", solved(key, "Béla").encode())])
    assert [paper.student for paper in marks.papers] == ["Béla", "Ada"]
    assert abs(marks.papers[0].shortfall) < 0.02 and marks.papers[1].shortfall > 3
    assert faults(marks) == {"Chen": "No hand-in to mark."}
    restored = dc.restore(
        key.assignment.puzzles("Ada")[0].degraded, POOR.blur.kernel, POOR.method, boundary="open"
    )
    truth = key.solutions["Ada"][0].original
    expected = peak_signal_noise_ratio(truth, restored.image.clip(0, 1), data_range=1)
    assert marks.papers[1].marks[0].psnr == pytest.approx(expected, abs=0.05)
    assert sum(marks.histogram().data[0].y) == 2


def test_a_notebooks_image_scores_as_its_settings_do_even_if_it_has_moved(key):
    puzzle, solution = key.assignment.puzzles("Ada")[0], key.solutions["Ada"][0]
    image = puzzle.experiment(solution.blur).restore(solution.reference).image
    files = [
        (
            f"{by}.json",
            key.assignment.hand_in("ada", [Answer(image=np.roll(image, by, 1))]).encode(),
        )
        for by in (0, 2)
    ]
    scores = {one.file: one.marks[0].shortfall for one in homework.mark(key, files).papers}
    assert abs(scores["0.json"]) < 0.02 and abs(scores["2.json"]) < 1


def test_a_score_in_a_hand_in_is_not_read(key):
    honest = key.assignment.hand_in("Ada", [POOR, POOR])
    forged = edited(honest, lambda content: content["answers"][0].update(psnr=99, shortfall=0))
    first, second = (homework.mark(key, [("a", one)]).table for one in (honest.encode(), forged))
    assert first.equals(second)


def test_each_fault_is_named_and_the_rest_are_marked(key):
    good, chen = solved(key, "Ada"), solved(key, "Chen")
    tv = {"name": "tv", "weight": 0.01}
    inner = archives.pack({"work.json": b"\xef\xbb\xbf" + good.encode()})
    files = {
        "Ada_17_assignsubmission_file_/work.zip": inner,
        "Ada_17_assignsubmission_file_/report.docx": archives.pack({"a.xml": b"<a/>"}),
        "__MACOSX/._work.json": b"\0",
        "x/.DS_Store": b"\0",
        "cut.json": good.encode()[:200],
        "empty.json": b"",
        "later.json": edited(good, lambda content: content.update(version=2)),
        "rule.json": edited(good, lambda c: c["answers"][0]["method"].update(weight="gcv")),
        "other.json": replace(good, assignment="0", title="Week 2").encode(),
        "redrawn.json": replace(good, assignment="0").encode(),
        "stranger.json": replace(good, student="Dee").encode(),
        "one/chen.json": replace(chen, answers={1: chen.answers[1]}).encode(),
        "two/chen.json": edited(chen, lambda content: content["answers"][0].update(method=tv)),
    }
    marks = homework.mark(key, [("all.zip", archives.pack(files))])
    told = "\n".join(f"{one.where}: {one.message}" for one in marks.faults)
    for words in (
        "report.docx: It is no hand-in",
        "cut.json: The hand-in is damaged",
        "empty.json: The file is empty",
        "later.json: This hand-in is not of version 1",
        "rule.json: The hand-in is damaged. The method's weight must be a number",
        "other.json: It is for another assignment, “Week 2”",
        "redrawn.json: It is for another draw",
        "stranger.json: “Dee” is not on the class list",
        "Chen: 2 hand-ins have this name: all.zip/one/chen.json; all.zip/two/chen.json",
        "Chen: Puzzle 2: Not answered",
        "Chen: Puzzle 1: The assignment does not allow",
        "Béla: No hand-in",
    ):
        assert words in told
    assert len(marks.faults) == 12
    assert [paper.student for paper in marks.papers] == ["Ada", "Chen", "Chen"]
    rows = list(csv.DictReader(io.StringIO(marks.csv().decode("utf-8-sig"))))
    assert [row["psnr"] for row in rows if row["student"] == "Béla"] == [""]
    assert all("Another hand-in" in row["note"] for row in rows if row["student"] == "Chen")


def test_a_name_is_one_however_it_is_typed_and_a_copy_is_marked_once(key):
    one = solved(key, "Béla")
    other = edited(one, lambda c: c.update(student=unicodedata.normalize("NFD", " BÉLA ")))
    marks = homework.mark(key, [("a.json", one.encode()), ("b.json", other)])
    assert [(paper.student, paper.file) for paper in marks.papers] == [("Béla", "a.json")]
    assert "alike" in faults(marks)["Béla"]


def test_an_image_of_another_size_or_where_none_is_taken_is_refused(key):
    with pytest.raises(dc.DeblurError, match="must have the puzzle's"):
        key.assignment.hand_in("Ada", [Answer(image=np.zeros((8, 8)))])
    exact = key.assignment.hand_in("Ada", [Answer(image=key.solutions["Ada"][0].original)])
    assert "original itself" in homework.mark(key, [("a", exact.encode())]).table.note[0]
    strict = replace(key, assignment=replace(key.assignment, accepts_images=False))
    assert "takes no images" in homework.mark(strict, [("a", exact.encode())]).table.note[0]


def test_names_and_reasons_stay_text():
    key = homework.Plan("<i>T</i>", plates=1, size=64, boundary="periodic").draw()
    name, reason = "=1+1<img src=x>", '@SUM(A1)\n<script>alert("x")</script>\x1b[2J'
    one = key.assignment.hand_in(name, [replace(POOR, reason=reason)])
    marks = homework.mark(key, [("<b>.json", one.encode()), ("<u>.json", b"{")])
    page = marks.html().decode()
    assert not any(tag in page for tag in ("<img src=x", "<script", "<i>T", "<b>.", "<u>", "\x1b"))
    row = next(csv.DictReader(io.StringIO(marks.csv().decode("utf-8-sig"))))
    assert row["student"] == f"'{name}" and row["reason"].startswith("'@SUM(A1) <script>")


def claiming(size, count=1):
    """Return a small ZIP whose directory says that each file has this size."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number in range(count):
            archive.writestr(f"{number}.json", b"{}")
        for member in archive.infolist():
            member.file_size = size
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("size", "count", "words"),
    [(17_000_000, 1, "over 16 MB"), (15_000_000, 30, "over 400 MB"), (2, 6501, "over 6,500")],
)
def test_limits_are_checked_before_anything_is_unpacked(size, count, words, monkeypatch):
    data, key = claiming(size, count), claiming(500_000_000)
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("It was unpacked."))
    (fault,) = homework.gather([("all.zip", data)]).faults
    assert words in fault.message
    with pytest.raises(dc.DeblurError, match="over 400 MB"):
        homework.read_key(key)
