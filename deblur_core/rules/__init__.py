"""Choosing a method's strength."""

from ..arrays.running import Progress, silent
from ..errors import DeblurError
from ..methods.base import BEST, Method
from ..solvers.problem import Problem
from .best import best_possible
from .discrepancy import discrepancy
from .gcv import gcv
from .lcurve import lcurve
from .search import Finding

__all__ = ["RULES", "Finding", "best_possible", "choose", "find"]

RULES = {"discrepancy": discrepancy, "lcurve": lcurve, "gcv": gcv}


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
    if not method.knows_its_strength:
        return discrepancy(problem, method, progress)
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
    if rule == BEST:
        raise DeblurError(
            'The "best" strength needs the original. Use deblur_core.Experiment with one, or give '
            f"a number or one of: {', '.join(method.rules)}."
        )
    finding = find(problem, method, rule, progress)
    notes = [finding.note] if finding.note else []
    if not method.knows_its_strength:
        if finding.strength is None:
            raise DeblurError(f"{finding.note} Give {method.title} a number as its weight.")
        return method.at(finding.strength), notes
    if rule == "auto" or finding.strength is None:
        # A method may fit more than its strength, so it is asked for the whole of its choice.
        instead = [] if rule == "auto" else [Finding.FELL_BACK]
        return method.automatic(problem, progress), notes + instead
    return method.at(finding.strength), notes
