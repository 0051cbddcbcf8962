"""Choosing a method's strength."""

from ..images import Array, energy
from ..methods.base import Method
from ..problem import Problem
from ..running import Progress, silent, stage
from . import sweep
from .discrepancy import discrepancy
from .gcv import gcv
from .lcurve import lcurve
from .search import Finding, descend, refine

RULES = {"discrepancy": discrepancy, "lcurve": lcurve, "gcv": gcv}


def find(problem: Problem, method: Method, rule: str, progress: Progress = silent) -> Finding:
    """Return what one of `RULES` makes of the problem."""
    if problem.is_flat:
        return Finding(None, "The image is flat, so there is nothing to choose a strength by.")
    if problem.is_unblurred and rule != "discrepancy":
        return Finding(None, "The kernel does not blur, so this rule has nothing to weigh up.")
    return RULES[rule](problem, method, progress)


def choose(
    problem: Problem, method: Method, progress: Progress = silent
) -> tuple[Method, list[str]]:
    """Return the method with a number for its strength, and notes on how that went."""
    dials = method.dials(problem.blur.shape)
    if not dials or not isinstance(rule := method.strength, str):
        return method, []
    if rule != "auto":
        finding = find(problem, method, rule, progress)
        if finding.strength is not None:
            return method.at(finding.strength), [finding.note] if finding.note else []
        chosen = method.automatic(problem, progress)
        return chosen, [f"{finding.note} The automatic choice was used instead."]
    chosen = method.automatic(problem, progress)
    notes = []
    if problem.is_flat:
        notes.append("The image is flat, so there is nothing to choose a strength by.")
    elif problem.is_unblurred:
        notes.append("The kernel does not blur, so all that can be undone is noise.")
    elif not dials[0].low * 1.001 < float(chosen.strength) < dials[0].high * 0.999:
        notes.append(
            f"The automatic choice of {dials[0].symbol} stopped at the end of the range; "
            "the best value may lie beyond it."
        )
    return chosen, notes


def best_possible(
    problem: Problem, method: Method, truth: Array, progress: Progress = silent
) -> Method:
    """Return the method at the strength that brings it closest to the true planes."""
    dials = method.dials(problem.blur.shape)
    if not dials:
        return method
    method, calls = method.automatic(problem, progress), 0
    if sweep.is_instant(problem, method):

        def totals(strengths: Array) -> Array:
            return sweep.errors(problem, method, strengths, truth, problem.observed).total

        grid = dials[0].grid(200)
        return method.at(refine(totals, dials[0], grid, int(totals(grid).argmin()), 21))

    def error(strength: float) -> float:
        nonlocal calls
        calls += 1
        report = stage(progress, 1 - 0.75 ** (calls - 1), 1 - 0.75**calls)
        return energy(problem.blur.frame(method.at(strength).solve(problem, report).scene) - truth)

    return method.at(descend(error, dials[0], float(method.strength)))
