"""Choosing a method's strength."""

from ..arrays.images import Array, energy
from ..arrays.running import Progress, silent, stage
from ..methods.base import Method
from ..solvers.problem import Problem
from . import sweep
from .discrepancy import discrepancy
from .gcv import gcv
from .lcurve import lcurve
from .search import Finding, descend, refine

RULES = {"discrepancy": discrepancy, "lcurve": lcurve, "gcv": gcv}
FELL_BACK = "The automatic choice was used instead."


def find(problem: Problem, method: Method, rule: str, progress: Progress = silent) -> Finding:
    """Return what "auto" or one of `RULES` makes of the problem."""
    if problem.is_flat:
        return Finding(None, "The image is flat, so there is nothing to choose a strength by.")
    if problem.is_unblurred and rule not in ("auto", "discrepancy"):
        return Finding(None, "The kernel does not blur, so this rule has nothing to weigh up.")
    finding = RULES.get(rule, _automatic)(problem, method, progress)
    if problem.is_unblurred:
        note = f"The kernel does not blur, so only noise can be undone. {finding.note}"
        return Finding(finding.strength, note.strip())
    return finding


def _automatic(problem: Problem, method: Method, progress: Progress) -> Finding:
    dial = method.dials(problem.blur.shape)[0]
    strength = float(method.automatic(problem, progress).strength)
    if dial.low * 1.001 < strength < dial.high * 0.999:
        return Finding(strength)
    return Finding(
        strength,
        f"The automatic choice of {dial.symbol} stopped at the end of the range; "
        "the best value may lie beyond it.",
    )


def choose(
    problem: Problem, method: Method, progress: Progress = silent
) -> tuple[Method, list[str]]:
    """Return the method with a number for its strength, and notes on how that went."""
    if not method.dials(problem.blur.shape) or not isinstance(rule := method.strength, str):
        return method, []
    finding = find(problem, method, rule, progress)
    notes = [finding.note] if finding.note else []
    if rule == "auto" or finding.strength is None:
        # A method may fit more than its strength, so it is asked for the whole of its choice.
        instead = [] if rule == "auto" else [FELL_BACK]
        return method.automatic(problem, progress), notes + instead
    return method.at(finding.strength), notes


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
