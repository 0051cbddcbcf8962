"""The worked study of iterative solvers, rules and edges."""

import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import Progress
from deblur_core.handout import Handout, picture, shaded


def solvers(
    handout: Handout,
    image: Array,
    *,
    width: float = 2,
    noise: float = 0.01,
    threshold: float = 0.2,
    progress: Progress | None = None,
) -> None:
    """Solvers and edges: GMRES, LSQR, two rules and Perona–Malik

    The grey `image` gets a Gaussian blur of σ `width`, and noise. `threshold` is the gradient at
    which Perona–Malik begins to see an edge.
    """
    # L2 Tikhonov by GMRES on the normal equations, and by LSQR on the augmented system. Neither
    # is preconditioned.
    grey = dc.maps.grey(image)
    experiment = dc.Experiment(grey, dc.kernels.gaussian(width), sigma=noise)
    handout.settings |= {"Blur": f"Gaussian σ {width:g} px", "Noise σ": noise}
    handout.settings |= {"Boundary": "periodic"}
    shown, curves = [], []
    for solver in "GMRES", "LSQR":
        for weight in 0.001, 0.01, 0.1, 1:
            method = dc.methods.Tikhonov(weight, solver=solver.lower(), precondition=False)
            result = experiment.restore(method, progress)
            shown.append(picture(f"{solver}, λ = {weight:g}", result))
            if result.history and weight == 0.01:
                steps = {"step": result.history.steps, "normal_residual": result.history.residual}
                curves.append(pd.DataFrame(steps).assign(solver=solver))
    handout.strip("solvers", "Solver by weight", shown, 4)

    # How each converges.
    plot = dc.plots.lines(pd.concat(curves), "step", "normal_residual", by="solver")
    handout.add("convergence", "Convergence at λ = 0.01", plot)

    # The L-curve of H1, with its corner if it has one.
    sweep = experiment.sweep(dc.methods.Tikhonov(penalty="h1"), progress=progress)
    handout.add("l-curve", "The L-curve of H1", dc.plots.l_curve(sweep))

    # The weight by the discrepancy principle and by the L-curve, beside the best possible.
    rules, rows = {"discrepancy": "Discrepancy", "lcurve": "L-curve", "best": "Best possible"}, []
    for penalty in "l2", "h1":
        for rule, title in rules.items():
            found = experiment.choose(dc.methods.Tikhonov(rule, penalty), progress)
            chosen = found.strength and dc.methods.Tikhonov(found.strength, penalty)
            psnr = experiment.restore(chosen).psnr if chosen else None
            rows.append((penalty.upper(), title, found.strength, psnr, found.note))
    choices = pd.DataFrame(rows, columns=["Penalty", "Rule", "Weight", "PSNR (dB)", "Note"])
    handout.table("rules", "The weight by each rule", choices, {"Weight": "%.3g"})

    # Perona–Malik eases the penalty where the gradient is steep. Every method from here on has the
    # weight that the discrepancy principle gives it.
    handout.settings |= {"Rule": "discrepancy", "Edge threshold": threshold}
    methods = {
        "L2": dc.methods.Tikhonov("discrepancy", "l2"),
        "H1": dc.methods.Tikhonov("discrepancy", "h1"),
        "Perona–Malik": dc.methods.PeronaMalik("discrepancy", threshold),
    }
    results = {name: experiment.restore(one, progress) for name, one in methods.items()}
    edged = results["Perona–Malik"]
    maps = [
        shaded("Gradient", dc.maps.sobel(edged.image), 0, 0.1),
        shaded("Diffusivity γ", dc.maps.diffusivity(edged.image, threshold), 0, 1),
        shaded("Difference", edged.image - results["H1"].image, -0.05, 0.05, "less H1's result"),
    ]
    handout.strip("maps", "The edges in Perona–Malik's result", maps)

    # The image round by round, and how much each round changes it.
    steps = experiment.iterations(edged.method, progress)
    shown = [picture("Degraded", experiment.degraded, f"{experiment.psnr:.2f} dB")]
    for step, iterate in enumerate(experiment.iterates(edged.method)):
        shown.append(picture(f"Round {step + 1}", iterate, f"{steps['psnr'][step]:.2f} dB"))
    rounds = handout.strip("rounds", "Perona–Malik round by round", shown, 4)
    plot = dc.plots.lines(steps, "step", "change", across=dc.plots.Axis("Round"))
    handout.show(rounds, handout.add("change", "Perona–Malik's convergence", plot))

    # The final comparison.
    shown = [picture("Original", grey), *map(picture, results, results.values())]
    final = handout.strip("comparison", "The three penalties", shown)
    scores = pd.DataFrame({"Method": list(results)})
    scores["Weight"] = [one.method.strength for one in results.values()]
    scores["PSNR (dB)"] = [one.psnr for one in results.values()]
    scores["SSIM"] = [experiment.ssim(one.image) for one in results.values()]
    scores["Edges kept"] = [dc.metrics.edge_preservation(grey, r.image) for r in results.values()]
    formats = {"Weight": "%.3g", "SSIM": "%.3f", "Edges kept": "%.3f"}
    handout.show(final, handout.table("scores", "Their scores", scores, formats))
