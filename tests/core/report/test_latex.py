"""Saved tables and figures compile into a two-column page."""

import shutil
import subprocess

import pandas as pd
import pytest

import deblur_core as dc
from deblur_core.report import Strip, Table, latex, save

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not (shutil.which("pdflatex") and shutil.which("pdftotext")),
        reason="Needs Debian's texlive-latex-recommended and poppler-utils.",
    ),
]

NAMES = [r"[1]\input{absent}", "*50% & $5 #1", "a--b <c> {d}", 'Été_Łódź^~`!`"|', "照片 Ж 😀 ą"]
PAGE = r"""
\documentclass[a4paper, twocolumn]{article}
\usepackage{booktabs, graphicx}
\begin{document}
A report.
\input{narrow.tex} \input{wide.tex} \input{signs.tex}
\begin{figure} \includegraphics[width=\linewidth]{plot.pdf} \end{figure}
\begin{figure} \includegraphics[width=\linewidth]{strip.pdf} \end{figure}
\end{document}
"""


def test_tables_and_figures_compile_with_their_text_as_typed(tmp_path, camera):
    frame = pd.DataFrame({"Image": NAMES, "PSNR (dB)": [25.5, -3, None, float("inf"), 1e-7]})
    settings = {"Images": NAMES, "Noise σ": 0.01}
    save(tmp_path / "narrow.tex", Table(frame, bold=[(0, "PSNR (dB)")]), "Scores", settings)
    wide = frame.assign(**{f"Best weight μ at {n} dB": 1.5e-5 for n in range(12)})
    save(tmp_path / "wide.tex", wide.assign(Outcome="It stopped, " * 6))
    signs = "".join(latex.SPELLINGS) + "".join(map(chr, range(32, 0x180)))
    save(tmp_path / "signs.tex", frame[:0], " ".join(signs))
    save(tmp_path / "plot.pdf", dc.plots.bars(frame[:3], "Image", "PSNR (dB)"), "The bars")
    save(tmp_path / "strip.pdf", Strip({"The strip": camera[::16, ::16]}))
    (tmp_path / "page.tex").write_text(PAGE)

    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "page"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    text = subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    for words in *NAMES[:3], "[U+7167]", "The bars.", "The strip":
        assert words in text
