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
    """A question with its choices, the `move` that tries it, and the reason `why`.

    `page` is the page of the lab that shows the same `settings`, and `further` what to try there.
    """

    settings: Settings
    question: str
    choices: tuple[Choice, ...]
    move: str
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
        "The box is called a kernel. It replaces the pixel at its centre by the average of the "
        "nine that it covers. What becomes of the lone bright pixel, 90?",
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
        "A blur takes this weighted average at every pixel, which is called convolution. Each "
        "point of light becomes a copy of the kernel. We write the sharp picture as f and the "
        "blurred one as Kf. A camera then adds noise, giving the degraded image g. Deblurring is "
        "finding f from g.",
        r"(Kf)(x) = \sum_j K_j\, f(x - j), \qquad g = Kf + n",
    ),
    "stripes": Lesson(
        {},
        "Any picture is a sum of stripes: wide ones, which change slowly, and narrow ones, which "
        "change fast. Slow stripes survive this blur almost unchanged. What will it do to fast "
        "ones?",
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
        "The number of stripes is their frequency. Light and dark cancel once both fit under the "
        "kernel. So a blur multiplies each frequency by one number, K: near 1 for slow stripes, "
        "near 0 for fast. A picture's spectrum, or Fourier transform, lists how much of each "
        "frequency it holds.",
        r"G = K F + N, \qquad K = e^{-2 \pi^2 w^2 \nu^2}",
    ),
    "inverse": Lesson(
        CAMERA | {"sigma": 1, "noise_sigma": 0, "method": "inverse", "spectrum": "filter"},
        "The blur multiplied each frequency by a number, so we undo it by dividing by that number. "
        "With no noise, that works. What will noise too faint to see do to the result?",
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
        "The blur almost erases fine detail, so K is tiny at high frequencies. The noise was added "
        "after the blur, so it was not shrunk. Dividing by a tiny K brings the detail back, but "
        "also multiplies the noise, here by more than a thousand.",
        r"\hat F = \frac{G}{K} = F + \frac{N}{K}",
        "explore",
        "Try other kernels, and watch the filter's spectrum.",
    ),
    "regularisation": Lesson(
        CAMERA | {"tikhonov.weight": 1e-5, "spectrum": "filter"},
        "Dividing fails at the frequencies that the blur almost erased. A number λ, called the "
        "weight, holds the division back there. What will the picture do as λ rises to 1?",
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
        "This is Tikhonov's filter. Where |K|² is well above λ, it divides by K as before. Where "
        "|K|² is below λ, it gives up on that frequency. Too small a weight lets the noise "
        "through. Too large a weight throws away detail that had survived. No weight avoids both.",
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
        "A spectral window restores every frequency up to a cut-off Ω, and drops all the higher "
        "ones. What will a lower cut-off do to the flat sky round the sun?",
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
        "A sharp edge needs all frequencies. Cutting them off at Ω is the same as blurring with "
        "the kernel below, called a sinc, which swings up and down far from its centre. Each edge "
        "gets those swings: this is Gibbs ringing. Tikhonov's filter fades out gently, so it rings "
        "less.",
        r"\text{cut at } \Omega \;\Longleftrightarrow\; f * \frac{\sin 2\pi\Omega x}{\pi x}",
        "compare",
        "Follow the line out of the sun and across the sky, then draw others.",
    ),
    "penalties": Lesson(
        CAMERA
        | {"noise_sigma": 0.1, "contestants": ("l2", "h1", "h2"), "fair": True, "second": "l2"},
        "Tikhonov's method calms noise by keeping something small: the pixel values (L2), their "
        "slopes (H1) or their curvature (H2). Each has its best weight here. Which suits this "
        "noisy photo?",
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
        "What is kept small is called the penalty. L2 holds back every frequency alike, even the "
        "average brightness. H1 and H2 hold back mainly the high frequencies, and leave broad "
        "shading alone. That suits a photo: its low frequencies are mostly picture, and its high "
        "ones mostly noise.",
        r"\begin{gathered} \hat f = \arg\min_f \|Kf - g\|^2 + \mu \|Lf\|^2 \\"
        r" L = I \text{ (L2)},\ \ D \text{ (H1)},\ \ D^\top D \text{ (H2)} \end{gathered}",
        "compare",
        "Zoom in on the sky, and read the table.",
    ),
    "svd": Lesson(
        CAMERA | {"boundary": "zero", "method": "tsvd", "tsvd.rank": 2000},
        "The singular value decomposition (SVD) finds 262,144 patterns that this blur only "
        "shrinks. We restore the k that it shrinks least, and drop the rest. How many give the "
        "best picture?",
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
        "Raise the rank k, the number of patterns, slowly to 60,000. Watch the score.",
        "The blur shrinks each pattern by its singular value s. Once a pattern is weaker than the "
        "noise, dividing by s gives only noise. K has 69 billion entries, but we never build it: "
        "this blur acts on columns and then on rows, so the SVDs of two small matrices are enough.",
        row.FORMULA + r", \qquad K = A_r \otimes A_c",
        "explore",
        "Add more noise, and find the best rank again.",
    ),
    "choosing": Lesson(
        CAMERA | {"tikhonov.penalty": "h1", "tikhonov.weight": 1e-4, "plot": "bias"},
        "A rule called generalised cross-validation (GCV) chose its weight without seeing the "
        "original. You can see the true error on the plot. By how much can you beat the rule?",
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
        "Raise the weight until the curve marked Total is at its lowest.",
        "The error has two parts. Bias is the detail that smoothing removes, and variance is the "
        "noise that gets through. Both need the original. So GCV blurs the result again and "
        "compares it with the degraded image. From what is left over, the residual, it estimates "
        "the best weight.",
        r"\mathbb{E}\,\|\hat f - f\|^2 = \|RKf - f\|^2 + \mathbb{E}\,\|Rn\|^2",
        "weight",
        "Open All rules, to see how the others fare.",
    ),
    "boundary": Lesson(
        {"image": "camera", "boundary": "open", "assumed": "periodic"}
        | {"snr": 45, "tikhonov.weight": 0.001},
        "The blur is known exactly, yet stripes ruin this result. The method assumes that the "
        "picture wraps round at its frame. What if we tell it that the scene goes on past the "
        "frame?",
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
        "The Fourier transform treats the picture as if its left edge touched its right. In a "
        "photo the two differ, so it sees a perfectly sharp step, which no blur could have left, "
        "and sharpens that into stripes. The open boundary treats the scene past the frame as "
        "unknown, and works it out too.",
        r"g = \operatorname{crop}(Kf) + n",
        "explore",
        "Try the other pairs of boundaries, under “Noise and boundaries”.",
    ),
    "edges": Lesson(
        CAMERA
        | {"image": "poster", "grey": True, "noise_sigma": 0.03, "tikhonov.weight": "auto"}
        | {"edges": "contest", "first": "h1", "second": "h1"},
        "H1's penalty adds up the squares of the jumps between neighbouring pixels. Total "
        "variation adds up the jumps themselves. How will its poster differ from H1's?",
        (
            Choice(
                "Sharper edges, but more noise",
                "That is true of a filter, which treats every place alike. But total variation "
                "can smooth in one place and not in the next.",
            ),
            Choice("Sharper edges, and less noise"),
            Choice(
                "Less noise, but softer edges",
                "Softening an edge saves it nothing. Ten small steps cost as much as one large "
                "one.",
            ),
        ),
        "Change the method to total variation.",
        "With squares, one jump of 10 costs 100, but ten jumps of 1 cost only 10. So H1 spreads "
        "each edge out. Total variation charges 10 for both, so an edge can stay sharp. "
        "Perona–Malik keeps the squares, but charges less wherever it finds an edge.",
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
        "Sharpness measures how much neighbouring pixels differ, and in noise they differ most of "
        "all. PSNR can mislead too, since it averages over all pixels: total variation scores "
        "about 25 dB on this poster, but under 20 dB on its last line. No score knows which pixels "
        "matter to you, so look.",
        r"\begin{gathered} \text{sharpness} = \operatorname{variance}(D^\top D \hat f) \\"
        r" \text{PSNR} = -10 \log_{10} \operatorname{mean}\,(\hat f - f)^2 \end{gathered}",
        "compare",
        "Sort the table by sharpness. Then zoom in on the poster's last line.",
    ),
    "keys": Lesson(
        {"keys": "attack", "wrong": "perturbed", "key_error": 0.01},
        "This picture was locked by blurring it with a secret kernel, the key. A thief's copy of "
        "the key has errors half as large as the key itself. What will the thief see?",
        (
            Choice(
                "Only noise",
                "A real cipher would give that. But a similar kernel makes a similar blur, so it "
                "can undo most of this one.",
            ),
            Choice(
                "No more than the locked picture",
                "Random errors mostly cancel over the kernel's 441 weights, so at low frequencies "
                "the spoiled key is still nearly right.",
            ),
            Choice("Most of the picture"),
        ),
        "Raise the error in the key to 0.5.",
        "A good lock stays shut if the key is even slightly wrong, but a blur forgives a rough "
        "guess. Worse, anyone who has one picture both plain and locked can find the key, by "
        "dividing one spectrum by the other. Real ciphers are built so that such pairs do not "
        "help.",
        r"G = K F \quad\Longrightarrow\quad K = G / F",
        "key",
        "Slide the guessed size, then try the other attacks. For blind estimation, make Motion "
        "the secret kernel.",
    ),
    "mistaken": Lesson(
        {"workshop": "mistaken", "turn": 0},
        "A real blur is never known exactly. This restoration improves the picture a lot. How much "
        "of that gain is lost if we get the angle of the streak wrong by 5°?",
        (
            Choice(
                "Hardly any",
                "Five degrees sounds small. But it moves the ends of this long streak by more "
                "than a pixel, and the detail being restored is that small.",
            ),
            Choice(
                "About a third",
                "A small error in the kernel does not stay small. It is largest at just the "
                "frequencies that the method amplifies most.",
            ),
            Choice("All of it"),
        ),
        "Make the angle wrong by 5°.",
        "A streak almost erases some frequencies, so the method amplifies those most. With the "
        "kernel turned, it amplifies the wrong ones, which the true blur had left strong. A streak "
        "a third as long loses less than half as much, since the same turn moves its ends less.",
        r"\hat F \approx \frac{K}{K_\text{wrong}}\, F",
        "workshop",
        "Draw a shorter stroke, and a crooked one.",
    ),
    "row": Lesson(
        {"workshop": "row", "terms": 4},
        "Here each row of pixels is blurred by itself. We rebuild it as a sum, adding one of the "
        "SVD's patterns, or singular vectors, at a time. What does each new term look like?",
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
        "The blur shrinks each wave by its singular value, and fine waves most. To undo that, we "
        "divide by the same value. Once a wave has shrunk below the noise, we are dividing noise "
        "by almost nothing, so the sum should stop there.",
        row.FORMULA,
        "workshop",
        "See the matrix and its singular vectors, and choose another row.",
    ),
    "guessing": Lesson(
        {"workshop": "guessing"},
        "The original is hidden, as it is for a real photo, so you must choose the weight by eye. "
        "How close to the best weight must you come, to lose less than half a decibel?",
        (
            Choice(
                "Within 10 %",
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
        "Near the best weight, a change loses about as much in detail as it wins in noise, so a "
        "small miss costs almost nothing. That is why a rule, or a careful eye, can do nearly as "
        "well as someone who has the original.",
        r"\mu_\text{best} = \arg\min_\mu \|\hat f_\mu - f\|",
        "workshop",
        "Play some puzzles against the rules.",
    ),
    "learned": Lesson(
        {"workshop": "learned"},
        "A neural network has learned what photos look like, and here it beats H1 by over 2 dB. "
        "What will it make of print too small to survive the blur?",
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
        "Where the blur has left nothing, a method fills in what it expects: its prior. H1 expects "
        "smoothness, so its guess looks blurred, and you doubt it. The network expects a typical "
        "photo, so its guess looks convincing even when wrong. In Fine grain it loses over half of "
        "the paper's grain.",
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
                "Near the centre a turn moves almost nothing, so the kernel is still right there.",
            ),
        ),
        "Turn the camera by 3°. Look at the middle, and at the corners.",
        "A turn moves a point more the further it is from the centre, so no single kernel "
        "describes the blur. But within a small patch, one kernel is nearly right. Fix my photo "
        "finds such a turn, and undoes it a patch at a time.",
        r"g(x) = \int f\big(x - d(t) - \theta(t)\, x^\perp\big)\, \mathrm{d}t",
        "workshop",
        "Wipe between the two restorations.",
    ),
    "stopping": Lesson(
        CAMERA | {"method": "cgls", "cgls.iterations": 2, "plot": "stopping"},
        "Conjugate gradients (CGLS) uses no weight. It works in steps, and each step's result, "
        "blurred again, matches the degraded image more closely. What will the picture do over 100 "
        "steps?",
        (
            Choice(
                "Get better all the way",
                "The match does get better all the way. But the degraded image holds noise, and "
                "the later steps match that.",
            ),
            Choice(
                "Get better, and then stay the same",
                "The match does nearly stop improving. But where the blur lets little through, a "
                "slightly better match takes a huge change in the picture.",
            ),
            Choice("Get better, and then worse"),
        ),
        "Raise the number of iterations slowly, all the way to 100.",
        "The first steps restore the frequencies that the blur left strong. Later steps reach the "
        "weak ones, which hold mostly noise. Getting better and then worse is called "
        "semi-convergence. So stopping early does the job of a weight, and the number of steps "
        "needs the same care.",
        CGLS().formula(),
        "weight",
        "Let Discrepancy choose. Then try Landweber, and see how many more steps it needs.",
    ),
}


def lesson_link(slug: str) -> dict[str, str]:
    """Return the query that opens a lesson's settings."""
    return to_link(DEFAULTS | LESSONS[slug].settings | {"lesson": slug, "guide": True})
