"""One notation, with every symbol defined under the formula that uses it."""

import re

import pytest

from deblur_app.lab import notation
from deblur_app.lessons.catalogue import LESSONS
from deblur_core import methods

FORMULAS = [lesson.formula for lesson in LESSONS.values()]
FORMULAS += [kind().formula() for kind in methods.REGISTRY.values()]
FORMULAS += [methods.Tikhonov(penalty="h2").formula(), methods.Wiener(slope=2).formula()]
FORMULAS += [methods.PlugAndPlay().formula(), methods.FilterFactor().formula()]
# Indices, constants, operators and spacing, which stand for nothing of ours.
COMMON = """i j e \\pi \\arg \\min \\sum \\int \\frac \\tfrac \\sqrt \\sin \\log \\top \\cdot \\le
\\mid \\approx \\quad \\qquad \\big \\textstyle \\leftarrow \\Longrightarrow \\Longleftrightarrow"""


@pytest.mark.parametrize("formula", FORMULAS)
def test_each_symbol_is_defined_and_each_penalty_is_on_lf(formula):
    assert notation.tokens(formula) - set(COMMON.split()) <= set(notation.SYMBOLS)
    assert set(re.findall(r"\\(?:lambda|mu) (\\\|.*?\\\|)", formula)) <= {
        r"\|Lf\|",
        r"\|\hat f_\mu - f\|",
    }


def test_a_legend_has_just_the_formulas_symbols():
    legend = notation.legend(LESSONS["inverse"].formula)
    assert re.findall(r"\$(.+?)\$", legend) == ["F", r"\hat F", "G", "N", "K"]
    assert "lets through" in legend
    assert "$n$ iteration" in notation.legend(methods.RichardsonLucy().formula())
    assert "noise" not in notation.legend(methods.RichardsonLucy().formula())
