"""The one notation. Every formula is shown with the meaning of each symbol in it."""

import re

import streamlit as st

# In LaTeX, and in the order in which they are explained.
SYMBOLS = {
    "f": "sharp image",
    r"\hat f": "restored image",
    "g": "degraded image",
    "n": "noise",
    "F": "sharp image's spectrum",
    r"\hat F": "restored spectrum",
    "G": "degraded spectrum",
    "N": "noise's spectrum",
    "K": "the blur",
    r"\bar K": "its complex conjugate",
    "K_j": "the kernel's weight j pixels from its centre",
    "*": "convolution",
    "x": "place",
    r"\omega": "frequency",
    r"\nu": "frequency in cycles a pixel",
    r"\Omega": "cut-off",
    "w": "blur width",
    r"\lambda": "weight",
    r"\mu": "weight",
    "L": "what is penalised",
    "I": "identity",
    "D": "differences between neighbours",
    r"\|_1": "sum of sizes, not of squares",
    r"\gamma": "diffusivity",
    "T": "edge threshold",
    "R": "the restorer",
    r"\mathbb{E}": "average",
    "A_r": "blur that mixes rows",
    "A_c": "blur that mixes columns",
    r"\otimes": "Kronecker product",
    "s_i": "singular values of K",
    "u_i": "left singular vectors",
    "v_i": "right singular vectors",
    "k": "terms kept",
    "_n": "iteration",
    r"\tau": "step length",
    r"\varphi": "filter factor",
    r"\rho": "damping",
    "t": "time",
    "d": "shift",
    r"\theta": "turn",
    r"x^\perp": "x turned by a right angle",
}
# Among spectra, the blur is one number for each frequency.
AMONG_SPECTRA = {"K": "the share of each frequency that the blur lets through"}
SPECTRA = {"F", r"\hat F", "G", r"\omega"}
# How a symbol is written where it is explained, if that differs.
ALONE = {r"\|_1": r"\|\cdot\|_1", "_n": "n"}

_WORDS = r"\\(?:text|operatorname|mathrm|begin|end)\{[^}]*\}"
_TOKEN = "|".join(
    [_WORDS, *map(re.escape, sorted(SYMBOLS, key=len, reverse=True)), r"\\[a-zA-Z]+", "[a-zA-Z]"]
)


def tokens(formula: str) -> set[str]:
    """Return a formula's symbols, commands and single letters, without its words."""
    found = re.findall(_TOKEN, formula.replace("_{n+1}", "_n"))
    return {one for one in found if not re.match(_WORDS, one)}


def legend(*formulas: str) -> str:
    """Return a Markdown list of what each symbol in the formulas stands for."""
    used = set().union(*map(tokens, formulas))
    meanings = SYMBOLS | (AMONG_SPECTRA if used & SPECTRA else {})
    return "\n".join(f"- ${ALONE.get(one, one)}$ {meanings[one]}" for one in SYMBOLS if one in used)


def show(*formulas: str) -> None:
    """Draw the formulas, and under them their symbols."""
    for formula in formulas:
        st.latex(formula)
    st.caption(legend(*formulas))
