"""The lessons. `tests/app/lessons/test_catalogue.py` checks every claim that they make."""

from dataclasses import dataclass
from typing import Any

from ..visit.links import to_link
from ..visit.settings import DEFAULTS


@dataclass(frozen=True)
class Lesson:
    """A question, the page and settings that answer it, and the explanation."""

    question: str
    page: str
    settings: dict[str, Any]
    move: str
    watch: str
    why: str
    formula: str


CAMERA = {"image": "camera", "kernel": "gaussian", "noise": "sigma", "noise_sigma": 0.01}
CAMERA |= {"tikhonov.penalty": "l2", "tikhonov.weight": 0.001}

# By the names in `LESSON_TITLES`, which are the choices of the setting "lesson".
LESSONS = {
    "inverse": Lesson(
        "Blurring multiplies each frequency by a number. Why not just divide it out?",
        "explore",
        CAMERA | {"sigma": 1, "noise_sigma": 0, "method": "inverse", "spectrum": "filter"},
        "Raise Noise σ by one step, to 0.001.",
        "With no noise the result is near perfect, above 50 dB. Noise too faint to see takes it "
        "below 10 dB.",
        "The blur all but erases fine detail, so K is tiny there and 1 / K is huge. The noise was "
        "added after the blur and is not tiny there. Dividing restores the detail and multiplies "
        "the noise by the same factor, here more than a thousand.",
        r"\hat F = \frac{G}{K} = F + \frac{N}{K}",
    ),
    "regularisation": Lesson(
        "If dividing fails where the blur is weak, how far should we hold back?",
        "explore",
        CAMERA | {"tikhonov.weight": 1e-5, "spectrum": "filter"},
        "Drag Weight λ slowly from 1e-5 up to 1.",
        "The noise melts away, and PSNR peaks near λ = 0.01, above the degraded image's. By "
        "λ = 1 the picture is blurred again, and half as bright.",
        "Tikhonov's filter inverts the frequencies where |K|² is well above λ and gives up on "
        "the rest. Too little gives up on nothing, and the noise comes through. Too much gives "
        "up on detail that had survived. No setting removes both errors.",
        r"\hat F = \frac{|K|^2}{|K|^2 + \lambda} \cdot \frac{G}{K}",
    ),
    "ringing": Lesson(
        "Why not keep the good frequencies whole, and drop the others?",
        "compare",
        CAMERA
        | {"image": "poster", "sigma": 1.5, "noise_sigma": 0.002, "compare": "profile"}
        | {"contestants": ("h1", "window"), "tikhonov.penalty": "h1", "tikhonov.weight": 0.3}
        | {"window.cutoff": 60, "x0": 80, "y0": 20, "x1": 99, "y1": 20},
        "Follow the line out of the sun and across the sky, then draw others.",
        "The two methods leave the edge about equally steep. But the window's ripples carry on: "
        "ten pixels and more into the sky, they are over three times the size of Tikhonov's.",
        "A step edge is made of all frequencies. Cutting them off at Ω is the same as blurring "
        "with a sinc, whose tails swing and die away slowly. This is Gibbs ringing. A filter "
        "that fades out has shorter tails.",
        r"\text{cut at } \Omega \;\Longleftrightarrow\; f * \frac{\sin 2\pi\Omega x}{\pi x}",
    ),
    "penalties": Lesson(
        "Tikhonov keeps something small. Should that be the values, the slopes or the curvature?",
        "compare",
        CAMERA | {"noise_sigma": 0.05, "contestants": ("l2", "h1", "h2"), "fair": True},
        "Zoom in on the sky, and read the table. Each method is at its own best weight.",
        "L2 leaves the sky blotchier and the picture darker. H1 and H2 both beat it by more "
        "than a decibel, and are within half a decibel of each other.",
        "L2 charges every frequency alike, even the mean brightness. H1 charges by the square of "
        "the frequency and H2 by its fourth power, so both leave broad shading alone. That suits "
        "photographs, whose power falls steeply with frequency while the noise's stays level.",
        r"\hat F = \frac{\bar K G}{|K|^2 + \mu P}, \qquad P \approx 1,\ |\omega|^2,\ |\omega|^4",
    ),
    "svd": Lesson(
        "The blur of a 512 × 512 image is a matrix with 69 billion entries. Can we take its SVD?",
        "explore",
        CAMERA | {"boundary": "zero", "method": "tsvd", "tsvd.rank": 2000},
        "Raise Rank k from 2,000 to 20,000, and then to 60,000.",
        "Detail comes in, coarse first. At 20,000 the result beats the degraded image; at "
        "60,000 noise has buried it.",
        "A Gaussian blurs the columns and then the rows, so its matrix is the Kronecker product "
        "of two small Toeplitz matrices. Their two SVDs give the large one's: each singular "
        "value is a product of one from each. The large matrix is never formed.",
        r"K = A_r \otimes A_c = (U_r \otimes U_c)\,(S_r \otimes S_c)\,(V_r \otimes V_c)^\top",
    ),
    "choosing": Lesson(
        "The best weight is found by looking at the original. What if there is none?",
        "weight",
        CAMERA | {"tikhonov.penalty": "h1", "tikhonov.weight": 1e-4, "plot": "bias"},
        "Raise Weight μ until the total error is lowest, or click there. Then open All rules.",
        "As μ rises, variance falls and bias² grows. GCV and Auto never see the original, yet "
        "land within 0.2 dB of the best. The discrepancy principle smooths more than it should.",
        "The error has two parts: bias², the detail that smoothing removes, and variance, the "
        "noise that it lets through. Neither can be measured without the original. The residual "
        "can, and the rules use it to estimate where the two balance.",
        r"\mathbb{E}\,\|\hat f - f\|^2 = \|RKf - f\|^2 + \mathbb{E}\,\|Rn\|^2",
    ),
    "boundary": Lesson(
        "The textbook filter works on test images. Why does it ruin a real photo?",
        "explore",
        {"image": "camera", "boundary": "open", "assumed": "periodic"}
        | {"snr": 45, "tikhonov.weight": 0.001},
        "Open “Noise and boundaries”, and change the boundary that the solver assumes to Open.",
        "Stripes spread in from the edges, and the result is worse than the degraded image. "
        "With Open they vanish, and PSNR rises by more than 8 dB.",
        "The Fourier transform takes the left edge to touch the right. In a photo they differ, "
        "so it sees a perfectly sharp step, which no blur could have left, and sharpens that. "
        "The open boundary treats the scene beyond the frame as unknown, and solves for it too.",
        r"g = \operatorname{crop}(k * f) + n",
    ),
    "edges": Lesson(
        "Smoothing removes noise and edges alike. Can it be told to spare the edges?",
        "edges",
        CAMERA | {"edges": "contest", "fair": True},
        "Zoom in on the tripod. Then lower Edge threshold T to 0.02.",
        "Iterated Perona–Malik and total variation beat H1 in both PSNR and edge preservation. "
        "At T = 0.02 Perona–Malik mistakes noise for edges, and loses most of its lead.",
        "H1 charges the square of a jump, so it spreads each edge into many small steps. "
        "Perona–Malik lowers the charge wherever it finds an edge. Total variation charges the "
        "jump itself, so one big step costs no more than a ramp, and the data decide.",
        r"\sum |Df|^2 \quad\text{against}\quad \sum \gamma\,|Df|^2 \quad\text{and}\quad \sum |Df|",
    ),
    "metrics": Lesson(
        "Does a higher score mean a better picture?",
        "compare",
        CAMERA | {"image": "poster", "contestants": ("inverse", "h1", "tv")},
        "Sort the table by sharpness. Then zoom in on the poster's last line.",
        "The inverse is pure noise, and has by far the highest sharpness. Total variation scores "
        "about 25 dB on the whole poster, but under 20 dB on the last line, which cannot be read.",
        "Sharpness measures fine variation, and noise is nothing else. PSNR averages over all "
        "pixels, and most of a poster is flat colour that any method gets right. No single "
        "number knows which pixels you care about, so look.",
        r"\text{PSNR} = 10 \log_{10} \frac{1}{\operatorname{mean}\,(\hat f - f)^2}",
    ),
    "keys": Lesson(
        "Only the right kernel undoes a blur. Does that make it a secret key?",
        "key",
        {"keys": "attack"},
        "Slide the guessed size to 21, then try the other attacks. For blind estimation, make "
        "Motion the secret kernel.",
        "The right key gains over 9 dB on the locked picture. A plain box gains over 3, and one "
        "known pair gains it all. Blind estimation of Motion gains over 6 dB. Even the "
        "random-phase lock falls to a pair.",
        "A good key fails completely at the least error; a blur forgives a rough guess. And "
        "convolution is linear, so one picture seen both plain and locked reveals the key by a "
        "division. Real ciphers are built so that no number of such pairs helps.",
        r"G = K F \quad\Longrightarrow\quad K = G / F",
    ),
    "mistaken": Lesson(
        "A real blur is never known exactly. What does being 5° out cost?",
        "workshop",
        {"workshop": "mistaken", "turn": 0},
        "Raise “Angle wrong by” to 5°. Then draw a shorter stroke.",
        "Five degrees cost over 8 dB, as ghosts along every edge: nearly all that was gained. A "
        "stroke a third as long loses less than half as much.",
        "A streak wipes out some frequencies, and the restorer amplifies their neighbours most. "
        "Turn the kernel and it amplifies frequencies that were never weak. What counts is how "
        "far the stroke's ends move, and 5° moves these by more than a pixel.",
        r"\hat F \approx \frac{K}{K_\text{wrong}}\, F",
    ),
    "row": Lesson(
        "What do the singular vectors of a blur look like, and what does each one add?",
        "workshop",
        {"workshop": "row", "terms": 4},
        "Raise Terms kept k one at a time, then slide on to 50 and to 80.",
        "Each term is a finer wave than the last. Near 50 terms the sum is closer to the true "
        "rows than the blurred data are. By 80 it is all noise.",
        "The blur shrinks the i-th wave by its singular value s, and fine waves most. Undoing it "
        "divides by s. Once a wave has been shrunk below the noise, its term is noise divided by "
        "nearly nothing, and the sum should stop.",
        r"f_k = \sum_{i \le k} \frac{u_i^\top g}{s_i}\, v_i",
    ),
    "guessing": Lesson(
        "With the original hidden, can your eye beat the rules?",
        "workshop",
        {"workshop": "guessing"},
        "Set the weight where the picture looks best, press the button, and try another puzzle.",
        "A guess within a factor of two of the best weight loses under half a decibel. Auto "
        "loses less than that too, on each of the first five puzzles.",
        "The error's valley is flat at the bottom, so the weight matters only to within a factor "
        "of two or so. A factor of a hundred either way costs several decibels, and that an eye "
        "can see.",
        r"\mu_\text{best} = \arg\min_\mu \|\hat f_\mu - f\|",
    ),
    "learned": Lesson(
        "A network has learned what photos look like. When should we not believe it?",
        "workshop",
        {"workshop": "learned"},
        "Compare the three restorations of the photo. Then choose Fine grain, and Tiny print.",
        "On the photo the network beats total variation, and H1 by more than 2 dB. But it returns "
        "under half of the paper's grain. On the poster it scores above H1 overall, yet under "
        "20 dB on the last line, which looks cleaner and still cannot be read.",
        "Where the blur has left nothing, every method fills in from its prior. A classical one "
        "fills in blur, which looks like doubt. A learned one fills in what photos usually have, "
        "which looks like knowledge.",
        r"\hat f \approx \mathbb{E}\,[\,f \mid g\,] \quad \text{over the training photos}",
    ),
    "turning": Lesson(
        "A hand turns the camera as well as shifting it. Is one kernel still enough?",
        "workshop",
        {"workshop": "turning", "roll": 0},
        "Turn the camera by 1°, and then by 3°. Look at the middle, and at the corners.",
        "With no turn the two restorations agree. At 3° the centre's kernel still sharpens the "
        "middle, but the whole is worse than the blurred picture. A kernel for each place gains "
        "over 2 dB.",
        "A turn moves each point in proportion to its distance from the axis, so the blur is no "
        "convolution. It is still linear, and nearly a convolution within any small patch. Fix my "
        "photo finds such a turn, and undoes it a patch at a time.",
        r"g(x) = \int f\big(x - s(t) - \theta(t)\, x^\perp\big)\, dt",
    ),
}


def lesson_link(slug: str) -> dict[str, str]:
    """Return the query that opens a lesson's page with its settings made and its steps shown."""
    return to_link(DEFAULTS | LESSONS[slug].settings | {"lesson": slug, "guide": True})
