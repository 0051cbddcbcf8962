"""The three files: what they hold, what they keep back, and that version 1 marks as it did."""

import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage

import deblur_core as dc
from deblur_core import homework
from deblur_core.homework import Answer, Blur, Plan
from deblur_core.homework.formats import archives, blurs
from deblur_core.methods import Tikhonov

SMALL = {"plates": 1, "size": 64, "length": (5, 9), "radius": (2, 3), "boundary": "periodic"}


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_version_1_marks_as_it_did_when_it_was_released(examples):
    marks = homework.mark(examples / "example.deblur-key", examples / "hand-ins")
    expected = json.loads((examples / "marks.json").read_text(encoding="utf-8"))
    assert marks.faults == ()
    assert marks.table[["student", "puzzle"]].values.tolist() == [row[:2] for row in expected]
    assert np.allclose(marks.table[["psnr", "shortfall"]], [row[2:] for row in expected], atol=0.02)
    used = {json.dumps(one) for one in marks.table.method.str.split(",").str[0]}
    assert len(used) > len(homework.formats.solvers.METHODS)


def test_version_1_is_written_as_it_was_read(examples):
    for name, read in ("assignment", homework.read_assignment), ("key", homework.read_key):
        data = (examples / f"example.deblur-{name}").read_bytes()
        assert members(read(data).encode()) == members(data)
    for path in (examples / "hand-ins").iterdir():
        assert json.loads(homework.read_hand_in(path).encode()) == json.loads(path.read_bytes())


@pytest.mark.parametrize("boundary", ["open", "periodic"])
def test_all_but_the_pixels_is_the_same_whatever_was_drawn(boundary, astronaut):
    def outside(**choices):
        plan = Plan(students="Bo", plates=1, size=64, boundary=boundary, **choices)
        assignment = plan.draw([astronaut[::4, ::4]]).assignment
        data = bytearray(assignment.encode())
        archive = zipfile.ZipFile(io.BytesIO(data))
        listed = [(one.filename, one.file_size, one.date_time) for one in archive.infolist()]
        words = archive.read("assignment.json").decode().replace(assignment.identifier, "")
        return len(data), listed, words, [one.samples.shape for one in assignment.puzzles("Bo")]

    small = outside(kinds=("box",), side=(3, 3), snr_db=(30, 30))
    assert small == outside(kinds=("composed",), length=(15, 15), snr_db=(10, 10))


@pytest.mark.parametrize(
    ("hidden", "told"),
    [
        (("kind", "numbers", "noise"), []),
        (("kind",), ["sigma"]),
        (("numbers", "noise"), ["kind"]),
        ((), ["kind", "blur", "sigma"]),
    ],
)
def test_only_what_is_not_hidden_is_told(hidden, told):
    key = Plan(hidden=hidden, **SMALL).draw()
    (puzzle,) = homework.read_assignment(key.assignment.encode()).puzzles()
    assert [name for name in ("kind", "blur", "sigma") if getattr(puzzle, name)] == told
    assert puzzle.blur in (None, key.solutions[""][0].blur)


def test_no_seed_repeats_a_draw(astronaut):
    plan = Plan(**SMALL | {"plates": 0, "kinds": ("disk",), "radius": (2, 2), "snr_db": (30, 30)})
    first, second = (plan.draw([astronaut[::8, ::8]]).assignment for _ in "12")
    assert first.identifier != second.identifier
    assert np.std(first.puzzles()[0].degraded - second.puzzles()[0].degraded) > 0.004


def test_a_puzzle_is_its_original_blurred_as_the_key_says(key):
    key = homework.read_key(key.encode())
    assert len({one[0].samples.tobytes() for one in key.solutions.values()}) == 3
    for puzzle, solution in zip(key.assignment.puzzles("Ada"), key.solutions["Ada"], strict=True):
        noise = puzzle.degraded - ndimage.convolve(solution.original, solution.blur.kernel)
        assert puzzle.degraded.shape == (64, 64)
        assert noise[8:-8, 8:-8].std() == pytest.approx(solution.sigma, rel=0.1)


def test_another_program_reads_the_images(key):
    file = members(key.assignment.encode())["degraded/2-1.pgm"]
    assert np.array_equal(Image.open(io.BytesIO(file)), key.assignment.puzzles("Béla")[0].samples)


def test_a_students_own_file_has_nobody_else_in_it(key):
    files = members(key.assignment.encode_each())
    own = homework.read_assignment(files["2 Béla.deblur-assignment"])
    assert (own.students, own.identifier) == (("Béla",), key.assignment.identifier)
    assert len(members(files["2 Béla.deblur-assignment"])) == 3


def test_the_sliders_and_the_format_agree_on_every_blur():
    from deblur_app.lab.experiment import formula_kernel
    from deblur_app.visit.settings import DEFAULTS, FIELDS, MOST_SHEETS

    assert homework.formats.hand_in.MOST_PUZZLES == MOST_SHEETS
    for name, ends in blurs.NUMBERS.items():
        assert (FIELDS[name].low, FIELDS[name].high, FIELDS[name].step) == ends
    for kind in blurs.KINDS:
        assert np.array_equal(Blur.of(kind, DEFAULTS).kernel, formula_kernel(DEFAULTS, kind))


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"students": "Ada\n\n ADA "}, "twice"),
        ({"students": "\ufeffAda\r\n\u200b\r\nAda"}, "“Ada” is on the class list twice"),
        ({"students": map(str, range(501))}, "at most 500"),
        ({"students": map(str, range(400)), "size": 512}, "the limit is 180"),
        ({"plates": 0}, "0 puzzles"),
        ({"kinds": ()}, "at least one kind"),
        ({"methods": ("learned",)}, "Unknown method"),
        ({"length": (20, 10)}, "too small"),
        ({"size": 64, "length": (5, 90)}, "widest blur"),
    ],
)
def test_a_plan_that_cannot_be_drawn_says_why(choices, words):
    with pytest.raises(dc.DeblurError, match=words):
        Plan(**choices).draw()


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (Tikhonov("gcv"), "must be a number"),
        (Tikhonov(1, [[1, -1]]), "Hand in the image"),
        (dc.methods.Photographic(), "Hand in the image"),
        (dc.methods.CGLS(10**9), "too large"),
    ],
)
def test_settings_are_numbers_for_the_textbooks_methods(method, words):
    with pytest.raises(dc.DeblurError, match=words):
        Answer("", Blur("disk", radius=2), method)


def test_the_wrong_one_of_the_files_is_named(key):
    with pytest.raises(dc.DeblurError, match="This is the key"):
        homework.read_assignment(key.encode())
    with pytest.raises(dc.DeblurError, match="This is the assignment"):
        homework.read_key(key.assignment.encode())
    with pytest.raises(dc.DeblurError, match="cut short"):
        homework.read_key(key.encode()[:-100])


def places(value):
    """Yield every container in a document with each of its keys."""
    if isinstance(value, dict | list):
        for name in value if isinstance(value, dict) else range(len(value)):
            yield value, name
            yield from places(value[name])


ODD = [None, True, -1, 10**400, float("nan"), "", "auto", "\ud800", [], [[]], {}, {"kind": []}]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(["assignment.json", "key.json", "hand-in"]), st.integers(0), st.data())
def test_any_edit_is_read_or_refused_in_words(examples, name, at, data):
    files = members((examples / "example.deblur-key").read_bytes())
    files["hand-in"] = (examples / "hand-ins" / "1.json").read_bytes()
    content = json.loads(files[name])
    container, field = (found := list(places(content)))[at % len(found)]
    container[field] = data.draw(st.sampled_from(ODD))
    files[name] = json.dumps(content).encode()
    try:
        homework.read_hand_in(files.pop("hand-in")).encode()
        homework.read_key(archives.pack(files)).encode()
    except dc.DeblurError as error:
        assert str(error).endswith(".") and len(str(error).encode()) < 500
