"""Every claim that a lesson makes, checked at the lesson's own settings."""

import re

import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from assets.make_thumbnails import opening_pair, slide_picture
from deblur_app import SITE, page_script, samples
from deblur_app.keys.current import SHAPES, WRONG_GAUSSIAN, known_image, shaped
from deblur_app.lab import current
from deblur_app.lab.experiment import build, formula_kernel, method_for, working_image
from deblur_app.lab.workshop import guessing, learned, mistaken, row, turning
from deblur_app.lessons import basics, chapters, check, outcomes, pairs, slides
from deblur_app.lessons.catalogue import LESSONS, lesson_link
from deblur_app.lessons.slides import SLIDES
from deblur_app.lessons.talk.model import MOST_QUESTION
from deblur_app.visit import state
from deblur_app.visit.links import from_link
from deblur_app.visit.settings import CHECKS, DEFAULTS, LESSON_TITLES, LETTERS
from deblur_core.arrays.images import to_grey
from deblur_core.estimation.kernel_fit import extent
from deblur_core.metrics import psnr, sharpness


class Lab:
    def __init__(self, slug, **changes):
        self.settings, _ = from_link(lesson_link(slug))
        self.settings |= changes
        image = working_image(samples.load(self.settings["image"]), self.settings)
        self.experiment = build(image, formula_kernel(self.settings), self.settings)
        self.original, self.before = self.experiment.original, self.experiment.psnr

    def result(self, name=None, at=None):
        method, at = method_for(self.settings, name), "best" if self.settings["fair"] else at
        return self.experiment.restore(method if at is None else method.at(at))

    def image(self, name=None, at=None):
        return self.result(name, at).image

    def psnr(self, name=None, at=None):
        return psnr(self.original, self.image(name, at))


@pytest.mark.parametrize("slug", LESSONS)
def test_each_link_holds_its_lesson_and_each_lesson_is_tested(slug):
    settings, complaints = from_link(lesson_link(slug))
    assert not complaints
    assert settings == DEFAULTS | LESSONS[slug].settings | {"lesson": slug, "guide": True}
    assert not LESSONS[slug].page or page_script(LESSONS[slug].page).exists()
    assert not slides.is_tried(slug, settings[SLIDES[slug].control])
    assert slides.is_tried(slug, SLIDES[slug].to)
    assert f"test_{slug}" in globals()


@pytest.mark.parametrize("asked", [*LESSONS.values(), *check.QUESTIONS])
def test_one_choice_is_right_and_each_wrong_one_has_its_own_explanation(asked):
    flaws = [choice.flaw for choice in asked.choices]
    assert 2 <= len(flaws) == len(set(flaws)) <= len(LETTERS)
    assert "" in flaws


def test_the_self_check_leads_back_to_every_lesson():
    assert len(check.QUESTIONS) == CHECKS
    assert sorted(slug for one in check.QUESTIONS for slug in one.lessons) == sorted(LESSONS)


def test_blur():
    done = basics.sums(SLIDES["blur"].to)
    assert done[1:-1, 1:-1] == pytest.approx(ndimage.uniform_filter(basics.PIXELS, 3)[1:-1, 1:-1])
    assert (done == 10).sum() == 9 and np.all(done[2:5, 1:4] == 10)
    assert list(done[1, 3:6]) == [0, 15, 30]
    assert np.nansum(basics.sums(DEFAULTS["place"])) == 0
    assert figures("blur", basics.pixels, place=12) == [90, 10]


def test_stripes():
    for cycles, least, most in (DEFAULTS["cycles"], 98, 100), (32, 0, 10):
        blurred = basics.striped(cycles)[1][0]
        assert least < basics.contrast(blurred) < most
        assert np.abs(np.fft.rfft(blurred))[1:].argmax() + 1 == cycles
        formula = np.exp(-2 * (np.pi * basics.STRIPES_BLUR * cycles / basics.STRIPES_SIDE) ** 2)
        assert basics.contrast(blurred) == pytest.approx(100 * formula, abs=0.5)


def test_inverse():
    clean, noisy = Lab("inverse"), Lab("inverse", noise_sigma=0.001)
    assert clean.psnr() > 50
    assert noisy.psnr() < 10
    assert noisy.experiment.transfer().min() < 1 / 1000


def test_regularisation():
    lab, weights = Lab("regularisation"), np.geomspace(1e-5, 1, 11)
    scores = [lab.psnr(at=weight) for weight in weights]
    assert weights[np.argmax(scores)] == pytest.approx(slides.BEST_WEIGHT)
    assert scores[0] < lab.before < max(scores)
    last = lab.image(at=1)
    assert last.mean() == pytest.approx(lab.original.mean() / 2, rel=0.01)
    assert sharpness(2 * last) < sharpness(lab.image(at=0.01)) / 3


def test_ringing():
    lab = Lab("ringing", **{"window.cutoff": SLIDES["ringing"].to})
    level, start, end = (round(lab.settings[name] * 5.12) for name in ("y0", "x0", "x1"))
    truth, window, smooth = (
        to_grey(image)[level, start:end]
        for image in (lab.original, lab.image("window"), lab.image("h1"))
    )
    sky = slice(np.diff(truth).argmax() + 10, np.diff(truth).argmax() + 30)
    assert np.ptp(truth[sky]) == 0
    assert (level, slice(start + sky.start, start + sky.stop)) == outcomes.SKY
    opening = to_grey(Lab("ringing").image("window"))[level, start:end]
    quiet = to_grey(Lab("ringing", noise_sigma=0).image("window", 25))[level, start:end]
    assert min(window[sky].std(), quiet[sky].std()) > 3 * smooth[sky].std()
    assert window[sky].std() > 2 * opening[sky].std()


def test_penalties():
    lab = Lab("penalties")
    l2, h1, h2 = (lab.image(name) for name in ("l2", "h1", "h2"))
    assert l2[:60].std() > max(h1[:60].std(), h2[:60].std())
    assert l2.mean() < min(h1.mean(), h2.mean()) - 0.01
    l2, h1, h2 = (psnr(lab.original, image) for image in (l2, h1, h2))
    assert min(h1, h2) > l2 + 2
    assert abs(h1 - h2) < 0.5


def test_svd():
    lab = Lab("svd")
    assert round(lab.original.size**2 / 1e9) == 69
    best = lab.psnr(at=slides.BEST_RANK)
    assert best > max(lab.before, lab.psnr(), lab.psnr(at=20_000), lab.psnr(at=32_000))
    assert lab.original.size == 262_144 and lab.psnr(at=lab.original.size // 2) < 0
    plot = lab.experiment.picard()
    assert np.interp(26_000, plot["index"], plot.coefficient) < 2 * lab.experiment.sigma
    assert np.interp(10_000, plot["index"], plot.coefficient) > 5 * lab.experiment.sigma
    assert lab.psnr(at=60_000) < 12
    assert not lab.result().notes


def test_choosing():
    lab = Lab("choosing")
    errors = lab.experiment.sweep(method_for(lab.settings))
    assert np.all(np.diff(errors.bias) > 0)
    assert np.all(np.diff(errors.variance) < 0)
    assert min(lab.psnr(at="gcv"), lab.psnr(at=SLIDES["choosing"].to)) > lab.psnr(at="best") - 0.2


def test_boundary():
    wrong, right = Lab("boundary"), Lab("boundary", assumed="open")
    error = (wrong.image() - wrong.original) ** 2
    assert error[:30].mean() > 2 * error[200:300, 200:300].mean()
    inside = np.s_[100:-100, 100:-100]
    assert ((right.image() - right.original) ** 2)[inside].mean() < error[inside].mean() / 2
    assert wrong.psnr() < wrong.before
    assert right.psnr() > wrong.psnr() + 8


@pytest.mark.slow
def test_edges():
    lab = Lab("edges")
    h1, tv = lab.image("h1"), lab.image("tv")
    edge, sky = np.s_[102, 410:480], np.s_[10:50, 470:505]
    assert np.ptp(lab.original[sky], axis=1).max() == 0
    assert np.abs(np.diff(tv[edge])).max() > 1.2 * np.abs(np.diff(h1[edge])).max()
    assert (tv - lab.original)[sky].std() < (h1 - lab.original)[sky].std() / 2
    assert psnr(lab.original, tv) > psnr(lab.original, h1) + 0.5


def test_metrics():
    lab = Lab("metrics")
    inverse, h1, tv = (lab.image(name) for name in ("inverse", "h1", "tv"))
    assert sharpness(inverse) > 1000 * max(sharpness(h1), sharpness(tv))
    assert psnr(lab.original, inverse) < 0
    last_line = slice(474, 485), slice(22, 296)
    assert psnr(lab.original, tv) == pytest.approx(25, abs=0.5)
    assert psnr(lab.original[last_line], tv[last_line]) < 20


@pytest.mark.slow
def test_keys():
    settings, _ = from_link(lesson_link("keys"))
    image, noise = samples.load(settings["image"]), settings["key_noise"]
    known = known_image(settings["image"], image)

    def gain(secret, tried):
        locked = dc.Experiment(image, secret, sigma=noise)
        tried = dc.estimate_kernel(locked.degraded).kernel if tried is None else tried
        opened = locked.assuming(tried).restore(dc.methods.Tikhonov(settings["key_weight"]))
        return opened.psnr - locked.psnr

    seed = dc.kernels.from_seed(settings["secret_seed"], 21)
    assert seed.size == 441
    locked, opened = figures("keys", pairs.rough_key, key_error=SLIDES["keys"].to)
    assert opened - locked > max(5, gain(seed, seed) / 2)
    assert gain(seed, seed) > 9
    assert gain(seed, seed) > gain(seed, shaped(WRONG_GAUSSIAN)) + 6
    assert gain(seed, dc.kernels.box(21)) > 3
    stolen = dc.attacks.kernel_from_pair(known, dc.add_noise(dc.blur(known, seed), noise), 21)
    assert gain(seed, stolen) == pytest.approx(gain(seed, seed), abs=0.2)
    assert gain(shaped(SHAPES["motion"]), None) > 6
    opened = dc.attacks.unlock_from_pair(dc.lock(image, "key"), known, dc.lock(known, "key"))
    assert psnr(image, opened) > 35


def as_visitor(slug, make, **changes):
    settings = from_link(lesson_link(slug))[0] | changes
    with state.acting_for(state.Visit(settings=settings, rung_seconds=600)):
        return make()


def figures(slug, content, **changes):
    return [float(one.value.split()[0]) for one in as_visitor(slug, content, **changes).figures]


def test_mistaken():
    right, _, cost = figures("mistaken", mistaken.content, turn=5)
    degraded = float(as_visitor("mistaken", mistaken.content).panels[0].note.split()[0])
    assert cost > right - degraded > 8
    assert figures("mistaken", mistaken.content)[2] == 0
    assert figures("mistaken", pairs.wrong_angle, turn=5) == pytest.approx(
        [degraded, right - cost], abs=0.02
    )
    # The self-check says that the picture can still be seen.
    assert right - cost > degraded - 1
    short = (38, 57), (62, 43)
    assert figures("mistaken", mistaken.content, turn=5, stroke=short)[2] < cost / 2
    assert extent(mistaken.drawn(DEFAULTS["stroke"])) / 2 * np.radians(5) > 1


def test_more_noise_calls_for_a_higher_weight():
    labs = Lab("regularisation"), Lab("regularisation", noise_sigma=0.03)
    less, more = (lab.result(at="best").method.weight for lab in labs)
    assert more > 2 * less


def test_row():
    blurred, rebuilt = figures("row", row.content, terms=50)
    assert rebuilt > blurred
    assert figures("row", row.content, terms=80)[1] < 10
    vectors = dc.demos.Rows(np.zeros((1, 128)), DEFAULTS["row_width"], 0).svd[2][:80]
    assert np.all(np.diff(np.linalg.norm(np.diff(vectors), axis=1)) > 0)


@pytest.mark.parametrize("number", range(1, 6))
def test_guessing(number):
    scene = as_visitor("guessing", lambda: current.staged(guessing.puzzle(number), ""))
    best = scene.choose(guessing.METHOD.at("best")).strength
    top, auto, half, twice, *far = (
        scene.restore(guessing.METHOD.at(weight)).psnr
        for weight in (best, "auto", best / 2, 2 * best, best / 100, 100 * best)
    )
    assert min(auto, half, twice) > top - 0.5
    assert max(far) < top - 2


@pytest.mark.slow
def test_learned():
    def results(case):
        _, scene, trials = as_visitor("learned", learned.results, case=case)
        return scene.original, *(trial.result.image for trial in trials.values())

    truth, h1, tv, network = results("photo")
    assert psnr(truth, network) > max(psnr(truth, tv), psnr(truth, h1) + 2)
    truth, *_, network = results("grain")
    paper = np.s_[10:90, 10:60]
    assert network[paper].std() < truth[paper].std() / 2
    truth, h1, _, network = results("print")
    last_line, ground = np.s_[474:485, 22:296], np.s_[490:505, 22:296]
    assert psnr(truth, network) > psnr(truth, h1)
    assert psnr(truth[last_line], network[last_line]) < 20
    assert network[ground].std() < h1[ground].std()


def test_turning(astronaut):
    _, one, many = figures("turning", turning.content)
    assert one == pytest.approx(many, abs=0.3)
    blurred, one, many = figures("turning", turning.content, roll=3)
    assert one < blurred < many - 2
    middle = np.s_[226:286, 226:286]
    turn = dc.demos.Turn(astronaut, 3)
    before, after = (
        psnr(astronaut[middle], one[middle]) for one in (turn.degraded, turn.by_centre)
    )
    assert after > before + 2


def test_stopping():
    lab = Lab("stopping")
    table = lab.experiment.iterations(dc.methods.CGLS(SLIDES["stopping"].to)).set_index("step")
    assert np.all(np.diff(table.residual) < 0)
    assert table.psnr.idxmax() == slides.BEST_STEP
    assert table.psnr[100] + 8 < lab.before < table.psnr.max()


@pytest.mark.slow
@pytest.mark.parametrize("slug", LESSONS)
def test_a_slide_opens_on_two_different_pictures_and_its_control_changes_one(slug):
    slide, (left, before) = SLIDES[slug], opening_pair(slug)
    after = slide_picture(DEFAULTS | slides.opening(slug) | {slide.control: slide.to})
    assert np.std(before / 255 - after / 255) > 0.015
    # Slow stripes are meant to pass the blur unchanged.
    assert slug == "stripes" or np.std(left / 255 - before / 255) > 0.01
    assert (SITE / "assets" / "thumbnails" / f"{slug}.jpg").exists()


def test_every_lesson_has_a_title_a_slide_an_outcome_and_a_chapter():
    assert list(LESSONS) == list(LESSON_TITLES) == list(SLIDES) == list(outcomes.OUTCOMES)
    assert list(LESSONS) == [slug for one in chapters.CHAPTERS for slug in one.lessons]
    assert max(len(one.question) for one in LESSONS.values()) <= MOST_QUESTION


def test_the_course_goes_on_after_the_latest_lesson_and_then_fills_the_gaps():
    assert chapters.next_after([]) == "blur"
    assert chapters.next_after(["choosing", "svd"]) == "boundary"
    assert chapters.next_after(["blur", "stopping"]) == "stripes"
    assert chapters.next_after(list(LESSONS)) == "check"


@pytest.mark.parametrize("weight", [1e-6, 0.99, 1.1, 100])
def test_a_guess_on_either_side_of_the_start_has_tried_the_lesson(weight):
    assert slides.is_tried("guessing", weight)


def happened(slug, value):
    assert slides.is_tried(slug, value)
    return as_visitor(slug, outcomes.OUTCOMES[slug], step="try", **{SLIDES[slug].control: value})


@pytest.mark.parametrize(
    ("slug", "value", "words"),
    [
        ("choosing", 0.01, "level with GCV's. You are at the bottom"),
        ("choosing", 10, "worse than GCV's. You have gone past"),
        ("mistaken", 4.5, "better than the degraded"),
        ("mistaken", 5, "worse than the degraded"),
        ("keys", 0.5, "% of what the right key gains"),
        ("keys", 10, "worse than the locked one. A key this far out is of no use"),
        ("row", 50, "better than the blurred rows"),
        ("row", 128, "worse than the blurred rows. The last terms add noise"),
        ("stopping", 70, "After 70 it is"),
    ],
)
def test_what_happened_follows_the_control(slug, value, words):
    assert words in happened(slug, value)


@pytest.mark.parametrize(
    ("slug", "value"),
    [("inverse", 0.01), ("svd", 100_000), ("choosing", 10), ("mistaken", 10), ("guessing", 50)],
)
def test_what_happened_agrees_with_the_scores_under_the_pictures(slug, value):
    left, right = figures(slug, SLIDES[slug].pictures, step="try", **{SLIDES[slug].control: value})
    (said,) = re.findall(r"([\d.]+) dB worse", happened(slug, value))
    assert float(said) == pytest.approx(left - right, abs=0.06)


@pytest.mark.parametrize("cutoff", [15, 25, 29])
def test_the_rings_are_larger_than_tikhonovs_wherever_the_lesson_says_that_they_spread(cutoff):
    assert float(re.findall(r"([\d.]+) times", happened("ringing", cutoff))[0]) > 1.5
