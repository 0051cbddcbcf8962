"""Every setting. Links depend on the names and the defaults; see `links` before changing one."""

from dataclasses import replace
from itertools import takewhile
from typing import Any

from deblur_core.methods import REGISTRY, Dial

from .. import samples
from ..offered import OFFERS
from .fields import Dabs, Field, Number, Numbers, Option, Options, Points, Switch, Taps, Text

Settings = dict[str, Any]

LARGEST_SIZE = 1024
# One row of an image is brought to this many pixels, so that its matrix can be seen.
ROW_LENGTH = 128
# A drawn kernel's corners have to fit in a link. Dabs of paint on a photo need not.
MOST_CORNERS, MOST_DABS = 48, 4000
# Each thing that is tapped in a photo is restored by itself, and kept in memory.
MOST_THINGS = 8
# An upload is named in the address by a number up to this, so that Back can lead to it again.
FILE_NUMBERS = 999_999
# No file that can be uploaded has this many planes.
MOST_PLANES = 1_000_000
PAINT = Dabs("The painted part", (), "", MOST_DABS, private=True)
STROKES = {
    "Streak": ((15, 70), (85, 30)),
    "Hook": ((20, 25), (24, 55), (38, 74), (58, 76), (72, 62), (76, 46)),
    "Zigzag": ((18, 62), (38, 32), (58, 68), (82, 38)),
}

BOUNDARIES = {
    "periodic": "Periodic (wraps round)",
    "reflect": "Reflect (mirror)",
    "zero": "Zero (black)",
    "open": "Open (as in a camera)",
}
KERNELS = {
    "motion": "Motion",
    "gaussian": "Gaussian",
    "disk": "Disk (defocus)",
    "box": "Box",
    "composed": "Motion + Gaussian",
    "seed": "From a seed",
    "key": "From a key image",
    "upload": "From a file",
    "found": "From Fix my photo",
}
RULES = {"auto": "Auto", "discrepancy": "Discrepancy", "lcurve": "L-curve corner", "gcv": "GCV"}
METHODS = {name: offer.title for name, offer in OFFERS.items()}
# Where methods are compared, each of Tikhonov's penalties counts as one.
CONTESTANTS = {penalty: f"Tikhonov {penalty.upper()}" for penalty in ("l2", "h1", "h2")}
CONTESTANTS |= {name: title for name, title in METHODS.items() if name != "tikhonov"}
# A cut-off or a rank depends on the image's size, so it cannot serve a photo's tiles.
PHOTO_METHODS = {name: METHODS[name] for name in REGISTRY if name not in ("window", "tsvd")}
SECRETS = {kind: KERNELS[kind] for kind in ("gaussian", "motion", "box", "seed", "key")}
KEY_IMAGES = {"key": "A key", **samples.SHARP, "upload": "Your key image"}
# The names are in links that lecturers keep, so they never change. No title gives an answer away.
LESSON_TITLES = {
    "blur": "0a. What a blur is",
    "stripes": "0b. Slow and fast stripes",
    "inverse": "1. Dividing by the blur",
    "regularisation": "2. Holding the division back",
    "ringing": "3. A hard cut-off",
    "penalties": "4. L2, H1 and H2",
    "svd": "5. Truncated SVD and the Kronecker trick",
    "choosing": "6. Choosing the weight without the truth",
    "boundary": "7. The frame's edge",
    "edges": "8. Edges and noise",
    "metrics": "9. What a score measures",
    "keys": "10. Blur as a key",
    "mistaken": "11. The wrong kernel",
    "row": "12. One row of pixels",
    "guessing": "13. Guess the weight",
    "learned": "14. A learned prior",
    "turning": "15. Turn the camera",
    "stopping": "16. Knowing when to stop",
}
# What follows the last lesson.
SELF_CHECK = "check"
STEPS = {"predict": "Predict", "try": "Try", "why": "See why"}
# A question has up to three choices, and the self-check has this many questions.
LETTERS, CHECKS = "abc", 8
MOST_SLIDES = 100
# Practice puzzles are numbered up to this. An assignment gives a student at most so many.
LAST_PUZZLE, MOST_SHEETS = 999_999, 6
STUDIES = {
    "own": "Your own",
    "keys": "Keys",
    "truncation": "Truncation",
    "by_eye": "By eye",
    "penalties": "Penalties",
    "solvers": "Solvers and edges",
}
FACTORS = {name: name.title() for name in ("image", "kernel", "noise", "method", "seed")}
# A study takes up to this many values of any one setting.
MOST_VALUES = 12


def for_dial(dial: Dial, default: Any = None, words: tuple[str, ...] = ()) -> Number:
    """Return the setting for one of a method's numeric fields."""
    step = 1 if dial.whole else 0 if dial.low else 0.05
    log = dial.low > 0 and dial.high > 20 * dial.low
    return Number(
        f"{dial.label} {dial.symbol}", default, dial.help, dial.low, dial.high, step, log, words
    )


def _method_fields() -> dict[str, Field]:
    found: dict[str, Field] = {}
    for name, offer in OFFERS.items():
        method = offer.method
        for index, dial in enumerate(method.dials((LARGEST_SIZE, LARGEST_SIZE))):
            # The home page opens on a number, so that more noise is seen to do harm.
            default = 0.002 if name == "tikhonov" else getattr(method, dial.field)
            if default not in method.rules:
                default = "auto" if isinstance(default, str) else dial.nearest(default)
            found[f"{name}.{dial.field}"] = for_dial(dial, default, () if index else method.rules)
        # A method from a file keeps the choices that its author made.
        for choice in () if offer.origin else method.choices:
            told = choice.label, getattr(method, choice.field), choice.help
            if True in choice.options:
                # The lab made its own blur, so it has no need to leave a switch to "auto".
                found[f"{name}.{choice.field}"] = Switch(choice.label, told[1] is True, choice.help)
                continue
            shown = {
                str(option): str(option).upper().replace("AUTO", "Auto")
                for option in choice.options
            }
            found[f"{name}.{choice.field}"] = Option(*told, shown)
    # H1 has the L-curve of the textbooks, with a corner that is also a good choice.
    found["tikhonov.penalty"] = replace(found["tikhonov.penalty"], default="h1")
    return found


def _tabs(**options: str) -> Option:
    return Option("View", next(iter(options)), "", options)


def _percent(label: str, default: float, help: str) -> Number:
    return Number(label, default, help, 0, 100, 0.5)


# fmt: off
FIELDS: dict[str, Field] = {
    # The image
    "image": Option("Image", "astronaut", "The sharp original that the lab blurs.",
                    samples.SHARP | {"upload": "Your image"}),
    "grey": Switch("Grey", False, "Work on brightness alone, which is three times as fast."),
    "size": Option("Working size", "512", "The longer side that a large image is brought to.",
                   {str(side): f"{side} px" for side in (256, 512, 768, LARGEST_SIZE)}),
    "crop": Switch("Crop, do not scale", False, "Keep the middle of a large image at full detail."),
    "stretch": Switch("Stretch brightness", False,
                      "Spread the image's values from black to white. It helps a very dark one."),
    # An image that is already blurred
    "given": Option("Start from", "sharp", "Blur a sharp image, or work out a blurred one's blur.",
                    {"sharp": "Sharp", "blurred": "Blurred"}),
    "blurred": Option("Blurred image", "plate", "The lab adds no blur or noise to it.",
                      {"plate": "Number plate (simulated)", "upload": "Your blurred image"}),
    "scored": Switch("Score against the original", False, "The scores allow for a shift."),
    "beyond": Option("Boundary that the solver assumes", "auto", "What lies past the frame.",
                     {"auto": "As the image's edges suggest", **BOUNDARIES}),
    "zeros": Switch("Draw its zeros", True, "Over half of the spectrum, to line up with the rest."),
    "ruler": Switch("Ruler", False, "Measure a length and an angle on the picture.", private=True),
    "ruled": Points("The ruler's ends", (), "In 10,000ths of the sides.", 0, 2, 4, private=True),
    # The blur
    "kernel": Option("Kernel", "motion", "The shape that each point is smeared into.", KERNELS),
    "length": Number("Length L (px)", 21, "How far the camera moved.", 1, 101, 0.5),
    "angle": Number("Angle θ (°)", 30, "Anticlockwise from horizontal.", 0, 180, 0.5),
    "sigma": Number("Blur width w (px)", 2, "The Gaussian's standard deviation.", 0, 12, 0.1),
    "radius": Number("Radius R (px)", 5, "How far out of focus the lens is.", 0.5, 30, 0.1),
    "side": Number("Kernel size (px)", 21, "The side of the square.", 1, 64, 1),
    "pattern": Number("Kernel seed", 123, "Each number gives its own pattern.", 0, 999, 1),
    "key_image": Option("Key image", "key", "Each colour is shrunk to a kernel.", KEY_IMAGES),
    # The noise
    "noise": Option("Noise given as", "snr", "A ratio to the signal, or an absolute size.",
                    {"snr": "SNR", "sigma": "σ"}),
    "snr": Number("Signal-to-noise ratio, SNR (dB)", 38, "Lower is noisier.", 0, 100, 0.5),
    "noise_sigma": Number("Noise σ", 0.01, "On the scale where white is 1.", 0, 0.2, 0.001),
    "noise_kind": Option("Kind of noise", "gaussian", "The methods assume the Gaussian kind.",
                         {"gaussian": "Gaussian", "poisson": "Poisson (photons)",
                          "salt_and_pepper": "Salt and pepper"}),
    "seed": Number("Noise seed", 0, "Each number draws the noise afresh.", 0, 99, 1),
    # The restoration
    "boundary": Option("Boundary that blurs", "periodic", "What lies past the frame.", BOUNDARIES),
    "assumed": Option("Boundary that the solver assumes", "same",
                      "Assume the wrong one to see ringing spread in from the edges.",
                      {"same": "The same", **BOUNDARIES}),
    "known_noise": Switch("Tell the solver the true noise", False, "Otherwise it estimates σ."),
    "method": Option("Method", "tikhonov", "How the blur is undone.", METHODS),
    **_method_fields(),
    # Explore
    "spectrum": Option("Spectrum of", "degraded", "Log magnitude, with zero frequency central.",
                       {name: f"Spectrum: {name}"
                        for name in ("original", "degraded", "restored", "kernel", "filter")}),
    "errors": Switch("Error map", False, "Show where the result is wrong, in the fourth panel."),
    # Compare
    "compare": _tabs(table="Side by side", difference="Difference", strengths="Four strengths",
                     profile="Edge profile", laplacian="Sharpness",
                     solvers="Normal against augmented"),
    "contestants": Options("Methods", ("l2", "h1", "window", "tv"),
                           "All restore the same degraded image.", CONTESTANTS),
    "fair": Switch("Each at its best", False,
                   "Search each method's strength for the highest PSNR, using the original."),
    "first": Option("This method", "l2", "The first of the two.", CONTESTANTS),
    "second": Option("Minus this one", "tv", "The second of the two.", CONTESTANTS),
    "x0": _percent("Start, from the left (%)", 67, "Or drag a line on the image."),
    "y0": _percent("Start, from the top (%)", 71, "Cross one clean edge."),
    "x1": _percent("End, from the left (%)", 77, "Leave flat ground on both sides."),
    "y1": _percent("End, from the top (%)", 71, "Echoes lie one blur length away."),
    "helped": Switch("Precondition", False, "Give the solvers a Fourier guess at the inverse."),
    # Edges
    "edges": _tabs(maps="Finding edges", rounds="Round by round", contest="Side by side"),
    "edges_of": Option("Edges of", "original", "The method itself starts from the degraded one.",
                       {"original": "The original", "degraded": "The degraded image"}),
    "round": Number("Round shown", 1, "0 is the degraded image, where it starts.", 0, 20, 1),
    # Choose the weight
    "plot": _tabs(lcurve="L-curve", discrepancy="Discrepancy", gcv="GCV", bias="Bias and variance",
                  picard="Picard", stopping="Stopping early", quality="PSNR", blur="Blur width",
                  rules="All rules", noise="Two noise levels"),
    "high_snr": Number("High SNR (dB)", 40, "The cleaner of the two.", 0, 100, 0.5),
    "low_snr": Number("Low SNR (dB)", 20, "The noisier of the two.", 0, 100, 0.5),
    # Private key
    "keys": _tabs(experiment="The experiment", grid="The whole grid", attack="Try to break it",
                  lock="Lock a photo", unlock="Unlock a photo"),
    "secret": Option("Secret kernel", "seed", "The blur that locks the image.",
                     SECRETS),
    "secret_seed": Number("Secret seed", 123, "Kept out of the link.", 0, 999, 1, private=True),
    "secret_image": Option("Secret key image", "key", "Kept out of the link.", KEY_IMAGES,
                           private=True),
    "wrong": Option("Wrong key", "gaussian", "What someone without the secret tries.",
                    {"gaussian": "A Gaussian", "seed": "Another seed", "key": "Another image",
                     "perturbed": "The right key, perturbed"}),
    "key_error": Number("Error in the key", 0.5, "Relative to the key's own norm.",
                        0.01, 10, log=True),
    "key_noise": Number("Noise σ", 0.001, "Added after locking.", 0, 0.1, 0.001),
    "key_weight": Number("Weight λ", 1e-4, "Recovery is by L2 Tikhonov.", 1e-6, 1, log=True),
    "tiny_text": Switch("Zoom on the tiny text", False, "On the poster."),
    "attack": Option("Attack", "box", "Each is run on the image as the experiment locks it.",
                     {"box": "Guess a box", "pair": "One known pair", "blind": "Blind estimation",
                      "phase": "Against the random-phase lock"}),
    "guess": Number("Guessed size (px)", 11, "The side of the box that is tried.", 1, 41, 1),
    # Workshop
    "workshop": _tabs(mistaken="Draw a kernel", row="One row of pixels",
                      guessing="Guess the weight", learned="Learned against classical",
                      turning="Turn the camera"),
    "stroke": Points("Your kernel", STROKES["Streak"], "In per cent.", 1, MOST_CORNERS, 2),
    "turn": Number("Angle wrong by (°)", 5, "The restorer's kernel is turned by this.",
                   -20, 20, 0.5),
    "scale": Number("Size wrong by (%)", 0, "The restorer's kernel is this much larger.",
                    -40, 40, 1),
    "row": _percent("Row, from the top (%)", 33, "Or click the picture."),
    "terms": Number("Terms kept k", 20, "Each adds one singular vector.", 1, ROW_LENGTH, 1),
    "row_width": Number("Blur width w (px)", 2, "The Gaussian's standard deviation.", 0.5, 6, 0.1),
    "row_noise": Number("Noise σ", 0.005, "On the scale where white is 1.", 0, 0.05, 0.001),
    "puzzle": Number("Puzzle", 1, "Each has its own image, blur and noise.", 1, LAST_PUZZLE, 1),
    "answer": Number("Your weight μ", 1, "Stop where the picture looks best.", 1e-6, 100, log=True),
    "revealed": Switch("Show the original and the scores", False, "Make your guess first."),
    "case": Option("Case", "photo", "The first suits a learned prior, and the others mislead it.",
                   {"photo": "A photo", "grain": "Fine grain", "print": "Tiny print"}),
    "roll": Number("The camera turns by (°)", 3, "About its axis, while it also shifts.",
                   0, 4, 0.25),
    # Fix my photo
    "photo": Option("Photo", "none", "", {"none": "", **samples.BLURRED, "upload": "",
                                           "batch": ""}),
    "file": Number("Which upload", 0, "Drawn at random. 0 is the last.", 0, FILE_NUMBERS, 1),
    "plane": Number("Plane shown", 1, "Every plane is restored and saved.", 1, MOST_PLANES, 1,
                    private=True),
    "strength": Number("Sharpening strength", 50, "Right is sharper; left is smoother and safer.",
                       0, 100, 1),
    "fix": Option("The blur is", "found", "Correct what was found, or bring your own.",
                  {"found": "As found", "motion": "Motion (a streak)",
                   "disk": "Defocus (out of focus)", "gaussian": "Just softness",
                   "upload": "In a kernel file",
                   "pair": "Measured from a sharp copy"}),
    "fix_length": Number("Motion length L (px)", "auto", "Or drag along a streak in the photo.",
                         1, 500, 0.5, words=("auto",)),
    "fix_angle": Number("Motion angle θ (°)", "auto", "Anticlockwise from horizontal.",
                        0, 180, 0.5, words=("auto",)),
    "fix_radius": Number("Defocus radius R (px)", "auto", "Half the width of a blurred point.",
                         0.5, 150, 0.1, words=("auto",)),
    "fix_method": Option("Method", "default", "Compare the textbook's methods on a real photo.",
                         {"default": "The best for photos"} | PHOTO_METHODS),
    "fix_weight": Number("The method's own weight", "auto", "", 1e-8, 1e4, log=True,
                         words=("auto",)),
    # What is pointed at belongs to one photo, so it stays out of links. Places are in 10,000ths.
    "choice": Number("Other blur", 0, "", 0, 9, 1, private=True),
    "tool": Option("Tool", "none", "",
                   dict.fromkeys(("none", "point", "box", "paint", "thing", "outline"), ""),
                   private=True),
    "tip": Option("Paint with", "brush", "", {"brush": "Brush", "eraser": "Eraser"}, private=True),
    "brush_size": Option("Size", "medium", "",
                         {"small": "Small", "medium": "Medium", "large": "Large"}, private=True),
    "things": Taps("The outline", (), "", MOST_THINGS, PAINT, private=True),
    "untapped": Text("The whole photo's blur, as set before the first tap", "", "", private=True),
    "rest": Switch("Sharpen the rest too", True, "Off, only what you tapped changes.",
                   private=True),
    "outlines": Switch("Show the outlines", True, "They are not saved.", private=True),
    "blur_map": Switch("Show where it is blurred", False, "The colours are not saved.",
                       private=True),
    "light": Points("Light on offer", (), "", 0, 1, 4, private=True),
    "used_light": Points("Light in use", (), "", 0, 1, 4, private=True),
    "box": Points("Part", (), "", 0, 2, 4, private=True),
    "dabs": PAINT,
    "spot": Points("Spot in view", (), "", 0, 2, 4, private=True),
    "softness": Number("Added softness (px)", 0, "A soft haze on top of the blur.", 0, 12, 0.1),
    "linear": Switch("Always work in linear light", False,
                     "Otherwise the photo decides. It can help with bright lights at night."),
    "local_blurs": Switch("Show the blur in each part", True, "The squares are not saved."),
    "clues": Switch("Show the spectrum and cepstrum", False, "The blur can be read from them."),
    "region_x": Number("Region, from the left (%)", "auto", "Or draw a box on the whole photo.",
                       0, 100, 0.5, words=("auto",)),
    "region_y": Number("Region, from the top (%)", "auto", "Choose a part with clear edges.",
                       0, 100, 0.5, words=("auto",)),
    "region_size": Number("Region size (px)", 640, "It needs a few blurs' width of room.",
                          128, 1024, 1),
    "from_region": Switch("Find the blur in one region", False,
                          "The whole photo is then restored with it."),
    "format": Option("Save as", "PNG", "PNG and TIFF keep transparency and 16 bits.",
                     {name: name for name in ("PNG", "JPEG", "TIFF")}),
    "keep_location": Switch("Keep the location", False,
                            "Anyone who gets the file can then see where it was taken.",
                            private=True),
    # Study
    "study": Option("Study", "own", "", STUDIES),
    "study.images": Options("Images", ("astronaut", "poster", "ink"), "",
                            {name: name.title() for name in samples.SHARP}),
    "study.kernels": Options("Kernels", ("motion",), "",
                             {kind: title for kind, title in KERNELS.items() if kind != "found"}),
    "study.methods": Options("Methods", ("l2", "h1", "h2", "window"), "", CONTESTANTS),
    "study.strength": Option("Strength", "best", "The best is found by looking at the original.",
                             {"best": "Each at its best", "auto": "Auto", "each": "Set for each"}),
    "study.rows": Options("Rows", ("image", "kernel", "noise", "method"),
                          "Whatever is in neither the rows nor the columns is averaged.", FACTORS),
    "study.columns": Option("Columns", "method", "", FACTORS),
    "study.score": Option("Score", "psnr", "",
                          {"psnr": "PSNR", "ssim": "SSIM", "mse": "MSE", "strength": "Strength"}),
    "study.plot": _tabs(bars="Bars", heat="Heat map", pictures="Pictures"),
    # Homework
    "homework": _tabs(practice="Practise", do="Do homework", set="Set homework", mark="Mark"),
    "grade": Option("Grade", "1", "", {"weight": "Guess the weight", "1": "1. Known kind",
                                       "2": "2. Unknown kind", "3": "3. Two blurs"}),
    "hints": Number("Hints shown", 0, "", 0, 9, 1),
    "sheet": Option("Puzzle", "1", "", {str(n + 1): f"Puzzle {n + 1}" for n in range(MOST_SHEETS)}),
    # Lessons
    "lesson": Option("Lesson", "inverse", "", LESSON_TITLES | {SELF_CHECK: "Check yourself"}),
    "guide": Switch("A lesson or a slide is open", False, "Its settings have been made."),
    "step": Option("Step", "predict", "", STEPS),
    "prediction": Option("Prediction", "none", "", dict.fromkeys(("none", *LETTERS), "")),
    "answers": Options("Answers to the self-check", (), "",
                       {f"{n + 1}{letter}": "" for n in range(CHECKS) for letter in LETTERS}),
    "slide": Number("Slide of your own talk", 0, "0 is none.", 0, MOST_SLIDES, 1),
    "example": Switch("The slide is of the example talk", False, ""),
    "place": Number("The kernel's place", 1, "It goes along each row in turn.", 1, 25, 1),
    "cycles": Number("Stripes across the picture", 2, "More is a higher frequency.", 2, 32, 1),
}
# fmt: on


def _study_fields() -> dict[str, Field]:
    """Return the settings of the lab that a study has its own of, most of them as lists."""
    found = {name: FIELDS[name] for name in ("size", "grey", "noise", "boundary", "known_noise")}
    lists = {"snr": (20, 30, 40), "noise_sigma": (0.003, 0.01, 0.03)}
    for name in "length", "angle", "sigma", "radius", "side", "pattern", "seed", *lists:
        one = FIELDS[name]
        assert isinstance(one, Number)
        found[name] = Numbers(one.label, lists.get(name, (one.default,)), "", one, MOST_VALUES)
    for name, title in CONTESTANTS.items():
        method = OFFERS.get(name, OFFERS["tikhonov"]).method
        for dial in method.dials((LARGEST_SIZE, LARGEST_SIZE))[:1]:
            strength = for_dial(dial, "auto", ("best", *method.rules))
            found[f"strength.{name}"] = replace(strength, label=title)
    return {f"study.{name}": field for name, field in found.items()}


FIELDS |= _study_fields()

DEFAULTS: Settings = {name: field.default for name, field in FIELDS.items()}
# A state of the lab: the public settings that come before those of Fix my photo.
LAB = tuple(name for name in takewhile(lambda n: n != "photo", FIELDS) if not FIELDS[name].private)


def up_to(name: str, high: float) -> Number:
    """Return a numeric setting with a lower top, for a slider that needs only part of its range."""
    field = FIELDS[name]
    assert isinstance(field, Number)
    return replace(field, high=high)
