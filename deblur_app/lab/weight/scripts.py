"""Each view of Choose the weight as a script."""

from ...visit import state
from ...visit.settings import FIELDS, RULES
from .. import current, lcurve, sources
from ..experiment import method_for
from ..script import Script, experiment_code, kernel_code, method_code
from . import quality, stopping
from .curves import ERROR_PARTS
from .tables import FAMILIES
from .views import NEED_A_SHARP_IMAGE


def _sweep(script: Script, *columns: str) -> None:
    script.add(f"table = experiment.sweep(result.method, columns={list(columns)})", "print(table)")


def _rule(script: Script, rule: str) -> str:
    """Add a rule's choice, and return the code for it."""
    if rule not in method_for(state.settings()).rules:
        return "None"
    script.add(f"choice = experiment.choose(result.method.at({rule!r}))", "print(choice)")
    return "choice.strength"


def _l_curve(script: Script) -> None:
    _rule(script, "lcurve")
    lcurve.write(script)
    script.plot("curvature", "dc.plots.curvature(table)")


def _discrepancy(script: Script) -> None:
    _sweep(script, *lcurve.SIDES)
    root = _rule(script, "discrepancy")
    script.plot("discrepancy", f"dc.plots.discrepancy(table, experiment.assumed_sigma, {root})")


def _gcv(script: Script) -> None:
    _sweep(script, "gcv")
    script.plot("gcv", f"dc.plots.gcv(table, {_rule(script, 'gcv')})")


def _bias(script: Script) -> None:
    _sweep(script, *ERROR_PARTS)
    script.plot("bias-and-variance", "dc.plots.bias_variance(table)")


def _picard(script: Script) -> None:
    script.add("table = experiment.picard()", "print(table)")
    script.plot("picard", "dc.plots.picard(table, experiment.assumed_sigma)")
    script.plot(
        "filter-factors", "dc.plots.filter_factors(experiment.filter_factors(result.method))"
    )


def _quality(script: Script) -> None:
    _sweep(script, *quality.SCORES)
    if not script.is_scored:
        script.plot("sharpness", 'dc.plots.lines(table, "strength", "sharpness")')
        return
    script.plot("psnr", 'dc.plots.lines(table, "strength", "psnr")')
    script.add('levels = {"Original": dc.metrics.sharpness(experiment.original)}')
    script.plot("sharpness", 'dc.plots.lines(table, "strength", "sharpness", levels=levels)')


def _blur(script: Script) -> None:
    name, sizes = quality.widths()
    script.needs("import pandas as pd")
    script.add(
        "rows = []",
        f"for {name} in {sizes}:",
        f"    kernel = {kernel_code(state.settings(), free=name)}",
        f"    other = {experiment_code(state.settings())}",
        "    one = other.restore(result.method)",
        f'    rows.append(({name}, "Restored", one.psnr, dc.metrics.sharpness(one.image)))',
        f'    rows.append(({name}, "Degraded", other.psnr, dc.metrics.sharpness(other.degraded)))',
        f"table = pd.DataFrame(rows, columns={[name, 'image', *quality.SCORES]})",
        "print(table)",
        f"across = dc.plots.Axis({FIELDS[name].label!r})",
    )
    for score in quality.SCORES:
        script.plot(score, f'dc.plots.lines(table, {name!r}, {score!r}, by="image", across=across)')


def _stopping(script: Script) -> None:
    method = method_for(state.settings(), stopping.shown())
    last = stopping.last_step(current.experiment(), method)
    script.add(f"table = experiment.iterations({method_code(method.at(last))})", "print(table)")
    script.plot("semi-convergence", "dc.plots.semi_convergence(table, experiment.sigma)")


def _rules(script: Script) -> None:
    titles = {"best": "Best possible"} if script.is_scored else {}
    titles |= {one: RULES[one] for one in method_for(state.settings()).rules}
    script.contest(
        {title: f"result.method.at({rule!r})" for rule, title in titles.items()}, "rules"
    )


def _noise(script: Script) -> None:
    settings = state.settings() | {"noise": "snr"}
    methods = (f"    {title!r}: {method_code(one.at('best'))}," for title, one in FAMILIES.items())
    script.add(
        "methods = {",
        *methods,
        "}",
        f"for snr in {settings['high_snr']}, {settings['low_snr']}:",
        f"    other = {experiment_code(settings, snr_db='snr')}",
        "    for name, method in methods.items():",
        "        best = other.restore(method)",
        '        print(f"{snr} dB, {name}: best {best.method.strength:.3g}, {best.psnr:.2f} dB")',
    )


VIEWS = {
    "lcurve": _l_curve,
    "discrepancy": _discrepancy,
    "gcv": _gcv,
    "bias": _bias,
    "picard": _picard,
    "stopping": _stopping,
    "quality": _quality,
    "blur": _blur,
    "rules": _rules,
    "noise": _noise,
}


def write(script: Script) -> None:
    """Write the script for the view that is on show."""
    script.restoration()
    if sources.is_given() and state.settings()["plot"] in NEED_A_SHARP_IMAGE:
        return
    if method_for(state.settings()).dials((1, 1)) or state.settings()["plot"] == "stopping":
        VIEWS[state.settings()["plot"]](script)
