"""The lessons' words. `tests/app/lessons/test_catalogue.py` checks every claim that they make."""

from dataclasses import dataclass

from deblur_core.methods import CGLS

from ..lab.workshop import row
from ..visit.links import to_link
from ..visit.settings import DEFAULTS, Settings


@dataclass(frozen=True)
class Choice:
    """An answer to a question. A wrong one has its `flaw`: where that thought goes astray."""

    text: str
    flaw: str = ""


@dataclass(frozen=True)
class Lesson:
    """A question with its choices, the `move` that tries it, its outcome, and the reason.

    `page` is the page of the lab that shows the same `settings`, and `further` what to try there.
    """

    settings: Settings
    question: str
    choices: tuple[Choice, ...]
    move: str
    outcome: str
    why: str
    formula: str
    page: str = ""
    further: str = ""


CAMERA = {"image": "camera", "kernel": "gaussian", "noise": "sigma", "noise_sigma": 0.01}
CAMERA |= {"tikhonov.penalty": "l2", "tikhonov.weight": 0.001}

# By the names in `LESSON_TITLES`, which are choices of the setting "lesson".
LESSONS = {
    "blur": Lesson(
        {},
        "The box is a kernel. It replaces the pixel at its centre by the mean of the nine that it "
        "covers. What becomes of the lone bright pixel, 90?",
        (
            Choice(
                "It stays one pixel, but dimmer",
                "It does dim. But the box also covers it while centred on each of its eight "
                "neighbours, so they get a share too.",
            ),
            Choice("It spreads into a square of 10s"),
            Choice(
                "It spreads into a square of 90s",
                "That would make nine times the light. Each sum is divided by 9, so the light is "
                "only shared out.",
            ),
        ),
        "Slide the kernel over the picture, to its last place.",
        "The 90 became nine 10s, in the kernel's own shape. The sharp step on the right became a "
        "ramp.",
        "A blur is this weighted sum, taken at every pixel: a convolution. Each point of light "
        "becomes a copy of the kernel. We write the whole blur as Kf, and a camera then adds "
        "noise. Deblurring is finding f from g.",
        r"(Kf)(x) = \sum_j K_j\, f(x - j), \qquad g = Kf + n",
    ),
    "stripes": Lesson(
        {},
        "Any picture is a sum of stripes, slow and fast. Slow ones pass this blur almost "
        "unchanged. What will it do to fast ones?",
        (
            Choice(
                "Make them wider",
                "Every place is averaged in the same way, so the result repeats as often as the "
                "stripes do. Only their contrast can change.",
            ),
            Choice(
                "Leave them unchanged too",
                "A slow stripe is nearly constant under the kernel, so averaging does little. A "
                "fast one puts both light and dark under it.",
            ),
            Choice("Fade them to grey"),
        ),
        "Raise the number of stripes to 32.",
        "The stripes keep their spacing, but under a tenth of their contrast is left.",
        "Light and dark cancel once both fit under the kernel. So a blur multiplies each "
        "frequency by one number, K: near 1 for slow stripes, near 0 for fast. A picture's "
        "spectrum, or Fourier transform, lists how much it holds of each frequency.",
        r"G = K F + N, \qquad K = e^{-2 \pi^2 w^2 \nu^2}",
    ),
    "inverse": Lesson(
        CAMERA | {"sigma": 1, "noise_sigma": 0, "method": "inverse", "spectrum": "filter"},
        "The blur multiplied each frequency by a number, so we divide by it. With no noise that "
        "works. What will noise too faint to see do to the result?",
        (
            Choice(
                "Nothing that can be seen",
                "It cannot be seen in the degraded image. But the division acts on the noise too, "
                "and some of the divisors are nearly zero.",
            ),
            Choice(
                "Add a light grain",
                "It would if the divisors were all near 1. For the finest detail they are under a "
                "thousandth.",
            ),
            Choice("Bury the picture"),
        ),
        "Raise the noise by one step, to 0.001.",
        "The score, PSNR, is higher the closer a picture is to the original. With no noise it was "
        "above 50 dB. Noise of 0.001 takes it below 10 dB.",
        "The blur all but erases fine detail, so K is tiny there and 1 / K is huge. The noise was "
        "added after the blur and is not tiny there. Dividing restores the detail and multiplies "
        "the noise by the same factor, here more than a thousand.",
        r"\hat F = \frac{G}{K} = F + \frac{N}{K}",
        "explore",
        "Try other kernels, and watch the filter's spectrum.",
    ),
    "regularisation": Lesson(
        CAMERA | {"tikhonov.weight": 1e-5, "spectrum": "filter"},
        "Dividing fails where the blur lets little through. A weight λ holds the division back "
        "there. What will the picture do as λ rises to 1?",
        (
            Choice(
                "Get better all the way",
                "The noise does keep falling. But λ cannot tell noise from detail, and in the end "
                "it holds back everything.",
            ),
            Choice("Get better, and then worse"),
            Choice(
                "Get worse all the way",
                "Holding back does cost detail. But the first frequencies to go hold almost "
                "nothing but noise, so losing them is a gain.",
            ),
        ),
        "Drag the weight slowly, all the way up to 1.",
        "The noise melts away, and PSNR peaks near λ = 0.01, above the degraded image's. By "
        "λ = 1 the picture is blurred again, and half as bright.",
        "This is Tikhonov's filter. It inverts the frequencies where |K|² is well above λ and "
        "gives up on the rest. Too little lets the noise through. Too much gives up on detail "
        "that had survived. No setting removes both errors.",
        r"\hat F = \frac{|K|^2}{|K|^2 + \lambda} \cdot \frac{G}{K}",
        "explore",
        "Add more noise, and find the best weight again.",
    ),
    "ringing": Lesson(
        CAMERA
        | {"image": "poster", "sigma": 1.5, "noise_sigma": 0.002, "compare": "profile"}
        | {"contestants": ("h1", "window"), "tikhonov.penalty": "h1", "tikhonov.weight": 0.3}
        | {"window.cutoff": 140, "x0": 80, "y0": 20, "x1": 99, "y1": 20}
        | {"first": "h1", "second": "window"},
        "A spectral window keeps the frequencies up to a cut-off Ω whole, and drops the rest. "
        "What will a lower cut-off do to the flat sky round the sun?",
        (
            Choice("Send ripples across it"),
            Choice(
                "Nothing: only the edge softens",
                "The sky is flat only because the edge's slow and fast waves cancel there. Drop "
                "the fast ones, and the others no longer cancel.",
            ),
            Choice(
                "Fill it with noise",
                "A lower cut-off lets less noise through, not more. These rings would be there "
                "with no noise at all.",
            ),
        ),
        "Lower the cut-off to 25.",
        "Rings spread from the edge. At 25, and ten pixels and more into the sky, they are over "
        "three times the size of any that Tikhonov's filter leaves.",
        "A step edge is made of all frequencies. Cutting them off at Ω is the same as blurring "
        "with a sinc, whose tails swing and die away slowly. This is Gibbs ringing. A filter "
        "that fades out, as Tikhonov's does, has shorter tails.",
        r"\text{cut at } \Omega \;\Longleftrightarrow\; f * \frac{\sin 2\pi\Omega x}{\pi x}",
        "compare",
        "Follow the line out of the sun and across the sky, then draw others.",
    ),
    "penalties": Lesson(
        CAMERA
        | {"noise_sigma": 0.1, "contestants": ("l2", "h1", "h2"), "fair": True, "second": "l2"},
        "Tikhonov keeps something small: the values (L2), the slopes (H1) or the curvature (H2). "
        "Each is at its best weight. Which suits this noisy photo?",
        (
            Choice(
                "L2, the values",
                "A photo's values are not small: its sky is bright. So L2 cannot press hard on "
                "the noise without darkening the picture.",
            ),
            Choice("H1 or H2"),
            Choice(
                "All do about as well",
                "A weight sets only how hard the penalty presses. It cannot change which "
                "frequencies it presses on.",
            ),
        ),
        "Change the penalty, and watch the sky.",
        "L2 left the sky blotchier and the picture darker. H1 and H2 both beat it by more than "
        "two decibels, and are within half a decibel of each other.",
        "L2 charges every frequency alike, even the mean brightness. H1 charges by the square of "
        "the frequency and H2 by its fourth power, so both leave broad shading alone. That suits "
        "photographs, whose power falls steeply with frequency while the noise's stays level.",
        r"\begin{gathered} \hat f = \arg\min_f \|Kf - g\|^2 + \mu \|Lf\|^2 \\"
        r" L = I \text{ (L2)},\ \ D \text{ (H1)},\ \ D^\top D \text{ (H2)} \end{gathered}",
        "compare",
        "Zoom in on the sky, and read the table.",
    ),
    "svd": Lesson(
        CAMERA | {"boundary": "zero", "method": "tsvd", "tsvd.rank": 2000},
        "The SVD splits this blur into 262,144 patterns, and shrinks each by its singular value. "
        "We undo the k strongest. About how many give the best picture?",
        (
            Choice("A tenth of them"),
            Choice(
                "Half of them",
                "Long before half way, the blur has shrunk each pattern below the noise. Undoing "
                "those restores only noise.",
            ),
            Choice(
                "All of them",
                "That is the plain inverse again. It divides the noise by singular values that "
                "are nearly zero.",
            ),
        ),
        "Raise the rank slowly to 60,000, and watch the score.",
        "Detail comes in, coarse first, and is best near 26,000. There the data reach the noise. "
        "At 60,000 noise has buried the picture.",
        "Once the data sink to the noise, each term is noise over a tiny singular value. The "
        "matrix has 69 billion entries, but is never formed. A Gaussian blurs columns and then "
        "rows, so each singular value is a product of two from small matrices.",
        row.FORMULA + r", \qquad K = A_r \otimes A_c",
        "explore",
        "Add more noise, and find the best rank again.",
    ),
    "choosing": Lesson(
        CAMERA | {"tikhonov.penalty": "h1", "tikhonov.weight": 1e-4, "plot": "bias"},
        "A rule called GCV chose its weight without seeing the original. You can see the true "
        "error. By how much can you beat it?",
        (
            Choice("By under 0.2 dB"),
            Choice(
                "By about 1 dB",
                "The rule would have to miss by far for that. The valley is flat at the bottom, "
                "so a near miss costs almost nothing.",
            ),
            Choice(
                "By over 3 dB",
                "The rule is not guessing. A quarter of a million pixels show well where the "
                "detail ends and the noise begins.",
            ),
        ),
        "Raise the weight to the bottom of the total error's valley.",
        "As μ rises, variance falls and bias² grows. At the very bottom you are less than 0.2 dB "
        "ahead of GCV.",
        "The error has two parts: bias², the detail that smoothing removes, and variance, the "
        "noise that it lets through. Their balance cannot be measured without the original. The "
        "residual Kf − g can, and GCV uses it to estimate where that lies.",
        r"\mathbb{E}\,\|\hat f - f\|^2 = \|RKf - f\|^2 + \mathbb{E}\,\|Rn\|^2",
        "weight",
        "Open All rules, to see how the others fare.",
    ),
    "boundary": Lesson(
        {"image": "camera", "boundary": "open", "assumed": "periodic"}
        | {"snr": 45, "tikhonov.weight": 0.001},
        "The blur is known exactly, yet stripes ruin this result. What changes if the solver is "
        "told that the scene goes on past the frame?",
        (
            Choice(
                "Nothing: the stripes are noise",
                "Noise is spread evenly. These stripes are strongest at the frame, which points "
                "to their cause.",
            ),
            Choice(
                "Only a thin border improves",
                "The fault does start in a thin border. But a filter that undoes a streak reaches "
                "far, and repeats the fault deep into the picture.",
            ),
            Choice("The stripes vanish everywhere"),
        ),
        "Change the boundary to Open.",
        "The stripes vanish, and PSNR rises by more than 8 dB. Before, the result was worse than "
        "the degraded image.",
        "The Fourier transform takes the left edge to touch the right. In a photo they differ, "
        "so it sees a perfectly sharp step, which no blur could have left, and sharpens that. "
        "The open boundary treats the scene beyond the frame as unknown, and solves for it too.",
        r"g = \operatorname{crop}(Kf) + n",
        "explore",
        "Try the other pairs of boundaries, under “Noise and boundaries”.",
    ),
    "edges": Lesson(
        CAMERA
        | {"image": "poster", "grey": True, "noise_sigma": 0.03, "tikhonov.weight": "auto"}
        | {"edges": "contest", "first": "h1", "second": "h1"},
        "Tikhonov charges the square of each jump. Total variation charges the jump itself. What "
        "will it do to this poster, beside H1?",
        (
            Choice(
                "Sharper edges, but more noise",
                "That trade binds a filter, which treats every place alike. Total variation is "
                "no filter: it can smooth in one place and not in the next.",
            ),
            Choice("Sharper edges, and less noise"),
            Choice(
                "Less noise, but softer edges",
                "Softening an edge saves it nothing. Ten small steps cost as much as one large "
                "one.",
            ),
        ),
        "Change the method to total variation.",
        "The sun's edge is steeper than H1's and the sky is cleaner. PSNR is over half a decibel "
        "higher.",
        "Squares make one big step cost more than many small ones, so H1 spreads each edge out. "
        "Total variation charges a step no more than a ramp, and lets the data decide. "
        "Perona–Malik keeps the squares, but lowers the charge wherever it finds an edge.",
        r"\|Lf\|^2 \quad\text{against}\quad \|Lf\|_1, \qquad L = D",
        "edges",
        "Zoom in on an edge. Then lower Edge threshold T.",
    ),
    "metrics": Lesson(
        CAMERA
        | {"image": "poster", "contestants": ("inverse", "h1", "tv")}
        | {"first": "tv", "second": "tv"},
        "Sharpness is a score that needs no original. Which will it rank higher: total "
        "variation's crisp edges, or the plain inverse of lesson 1?",
        (
            Choice(
                "Total variation",
                "It has the better edges. But edges are a few of the pixels, and noise varies at "
                "every one.",
            ),
            Choice("The plain inverse"),
        ),
        "Change the method to Inverse.",
        "The inverse is pure noise, and is over a thousand times as “sharp”.",
        "Sharpness measures fine variation, and noise is nothing else. PSNR can mislead too, "
        "since it averages over all pixels: total variation scores about 25 dB on this poster, "
        "but under 20 dB on its last line. No number knows which pixels you care about, so look.",
        r"\begin{gathered} \text{sharpness} = \operatorname{variance}(D^\top D \hat f) \\"
        r" \text{PSNR} = -10 \log_{10} \operatorname{mean}\,(\hat f - f)^2 \end{gathered}",
        "compare",
        "Sort the table by sharpness. Then zoom in on the poster's last line.",
    ),
    "keys": Lesson(
        {"keys": "attack", "wrong": "perturbed", "key_error": 0.01},
        "A secret kernel has locked this picture. What will a thief see, whose copy of the key "
        "has errors half as large as the key itself?",
        (
            Choice(
                "Only noise",
                "A real cipher would give that. But a blur is smooth in its kernel: a similar "
                "kernel makes a similar blur, and so undoes most of it.",
            ),
            Choice(
                "No more than the locked picture",
                "Random errors mostly cancel over the kernel's 441 weights, so at low frequencies "
                "the spoiled key is still nearly right.",
            ),
            Choice("Most of the picture"),
        ),
        "Raise the error in the key to 0.5.",
        "At 0.5 the thief still gains over 5 dB on the locked picture: more than half of what "
        "the right key gains.",
        "A good key fails completely at the least error, and a blur forgives a rough guess. "
        "Worse, it is linear, so one picture seen both plain and locked gives the key away by a "
        "division. Real ciphers are built so that no number of such pairs helps.",
        r"G = K F \quad\Longrightarrow\quad K = G / F",
        "key",
        "Slide the guessed size, then try the other attacks. For blind estimation, make Motion "
        "the secret kernel.",
    ),
    "mistaken": Lesson(
        {"workshop": "mistaken", "turn": 0},
        "A real blur is never known exactly. How much of this restoration's gain is lost if the "
        "streak's angle is 5° out?",
        (
            Choice(
                "Hardly any",
                "Five degrees sounds small. But it moves the ends of this long streak by more "
                "than a pixel, and the restorer works at that scale.",
            ),
            Choice(
                "About a third",
                "The fault is not in proportion. It is largest just where the restorer amplifies "
                "most.",
            ),
            Choice("Nearly all"),
        ),
        "Make the angle wrong by 5°.",
        "Five degrees cost over 8 dB, as ghosts along every edge: nearly all that was gained.",
        "A streak wipes out some frequencies, and the restorer amplifies their neighbours most. "
        "Turn the kernel, and it amplifies frequencies that the true blur let through. A stroke "
        "a third as long loses less than half as much, since its ends move less.",
        r"\hat F \approx \frac{K}{K_\text{wrong}}\, F",
        "workshop",
        "Draw a shorter stroke, and a crooked one.",
    ),
    "row": Lesson(
        {"workshop": "row", "terms": 4},
        "Here each row is blurred by itself, and rebuilt one singular vector at a time. What does "
        "each new term look like?",
        (
            Choice(
                "One more pixel of the row",
                "The blur smears a single pixel into another shape. A singular vector here is a "
                "shape that it only shrinks.",
            ),
            Choice("A finer wave than the last"),
            Choice(
                "One more object in the picture",
                "The singular vectors belong to the blur, and are the same for any picture. The "
                "picture decides only how much of each is taken.",
            ),
        ),
        "Raise the number of terms to 50, and watch the latest one.",
        "Each term is a finer wave than the last. Near 50 terms the sum is closer to the true "
        "rows than the blurred data are. By 80 it is all noise.",
        "The blur shrinks each wave by its singular value, and fine waves most. Undoing it "
        "divides by that value. Once a wave has been shrunk below the noise, its term is noise "
        "divided by nearly nothing, and the sum should stop.",
        row.FORMULA,
        "workshop",
        "See the matrix and its singular vectors, and choose another row.",
    ),
    "guessing": Lesson(
        {"workshop": "guessing"},
        "The original is hidden, as for a real photo. How near the best weight must your eye "
        "come, to lose under half a decibel?",
        (
            Choice(
                "Within a tenth",
                "Near the best weight, what is lost in detail is won back in noise. So the score "
                "hardly moves at first.",
            ),
            Choice("Within a factor of two"),
            Choice(
                "Within a factor of a hundred",
                "The top is flat, but not that wide. A factor of a hundred either way costs over "
                "two decibels.",
            ),
        ),
        "Drag the weight until the picture looks best. The scores come when you let go.",
        "The curve's top is flat: half or twice the best weight loses under half a decibel.",
        "At the best weight, bias and variance change by equal and opposite amounts, so a small "
        "miss costs almost nothing. That is why a rule, or a careful eye, can do nearly as well "
        "as someone who has the original.",
        r"\mu_\text{best} = \arg\min_\mu \|\hat f_\mu - f\|",
        "workshop",
        "Play some puzzles against the rules.",
    ),
    "learned": Lesson(
        {"workshop": "learned"},
        "A network has learned what photos look like, and here beats H1 by over 2 dB. What will "
        "it make of print too small to survive the blur?",
        (
            Choice(
                "Bring the letters back",
                "It knows photos in general, not this poster. What the blur erased is not in its "
                "input, so it can only guess.",
            ),
            Choice(
                "Do just what H1 does",
                "H1 only damps frequencies. The network has learned that flat ground is usually "
                "clean, and cleans it whether or not the marks on it are right.",
            ),
            Choice("Look cleaner, and still be wrong"),
        ),
        "Change the case to Tiny print.",
        "On the poster it scores above H1 and leaves cleaner ground. Yet on the last line it is "
        "under 20 dB, and cannot be read.",
        "Where the blur has left nothing, every method fills in from its prior. A classical one "
        "fills in blur, which looks like doubt. A learned one fills in what photos usually have, "
        "which looks like knowledge. In Fine grain it returns under half of the paper's grain.",
        r"\hat f \approx \mathbb{E}\,[\,f \mid g\,] \quad \text{over the training photos}",
        "workshop",
        "Compare it with total variation, in each case.",
    ),
    "turning": Lesson(
        {"workshop": "turning", "roll": 0},
        "A hand turns the camera as well as shifting it. We restore with the kernel that is right "
        "at the centre. What will a turn of 3° do?",
        (
            Choice(
                "Nothing: one kernel still fits",
                "A turn leaves the centre still and moves the corners most. So each place has a "
                "streak of its own.",
            ),
            Choice("Spoil the edges, but not the middle"),
            Choice(
                "Spoil all of it alike",
                "Near the axis a turn moves almost nothing, so the centre's kernel is still right "
                "there.",
            ),
        ),
        "Turn the camera by 3°. Look at the middle, and at the corners.",
        "At 3° the centre's kernel still sharpens the middle, but the whole is worse than the "
        "blurred picture. A kernel for each place gains over 2 dB.",
        "A turn moves each point in proportion to its distance from the axis, so the blur is no "
        "convolution. It is still linear, and nearly a convolution within any small patch. Fix my "
        "photo finds such a turn, and undoes it a patch at a time.",
        r"g(x) = \int f\big(x - d(t) - \theta(t)\, x^\perp\big)\, \mathrm{d}t",
        "workshop",
        "Wipe between the two restorations.",
    ),
    "stopping": Lesson(
        CAMERA | {"method": "cgls", "cgls.iterations": 2, "plot": "stopping"},
        "CGLS has no weight. Each of its steps fits the degraded image more closely than the last. "
        "What will the picture do over 100 steps?",
        (
            Choice(
                "Get better all the way",
                "The fit does get better all the way. But the degraded image holds noise, and the "
                "later steps fit that.",
            ),
            Choice(
                "Get better, and then stay the same",
                "The residual nearly stops changing. But where the blur lets little through, a "
                "tiny gain in fit takes a huge change in the picture.",
            ),
            Choice("Get better, and then worse"),
        ),
        "Raise the number of iterations slowly, all the way to 100.",
        "The picture is best after about 10 steps. By 100 it is far worse than the degraded image, "
        "though the residual has fallen at every step.",
        "The first steps restore the frequencies that the blur left strong. Later ones reach the "
        "weak frequencies, which hold mostly noise. This is semi-convergence. So stopping early "
        "does what a weight does, and the number of steps has to be chosen with the same care.",
        CGLS().formula(),
        "weight",
        "Let Discrepancy choose. Then try Landweber, and see how many more steps it needs.",
    ),
}


def lesson_link(slug: str) -> dict[str, str]:
    """Return the query that opens a lesson's settings."""
    return to_link(DEFAULTS | LESSONS[slug].settings | {"lesson": slug, "guide": True})
