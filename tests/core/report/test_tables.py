import io
import re

import numpy as np
import pandas as pd
import pytest
from markdown_it import MarkdownIt

import deblur_core as dc
from deblur_core.report import Table, render

NAMES = [
    "=1+1.png",
    "@x",
    "-2",
    'a,"b"',
    "![x](http://y) <b>|*_`.png",
    r"\|$x$ &amp; ~~z~~",
    "照片",
]
SETTINGS = {"Image": "+cmd|x", "SNR (dB)": -5.5, "Seeds": [0, 1]}


def test_a_csv_is_a_plain_table_with_its_settings_and_no_formula():
    frame = pd.DataFrame({"=name": NAMES, "psnr": np.arange(7) / -3})
    back = pd.read_csv(io.BytesIO(render(frame, "csv", "Title", SETTINGS)))
    assert list(back) == ["'=name", "psnr", *SETTINGS]
    assert list(back["'=name"]) == ["'=1+1.png", "'@x", "'-2", *NAMES[3:]]
    assert list(back.psnr) == pytest.approx(list(frame.psnr), rel=1e-14)
    assert back[list(SETTINGS)].drop_duplicates().to_numpy().tolist() == [["'+cmd|x", -5.5, "0, 1"]]


def test_a_column_wins_over_a_setting_of_its_name():
    file = render(pd.DataFrame({"Seed": [0, 1]}), "csv", settings={"Seed": [0, 1]})
    assert file.decode("utf-8-sig").split() == ["Seed", "0", "1"]


def test_markdown_shows_each_cell_and_the_caption_as_typed():
    text = render(pd.DataFrame({"#": NAMES}), "md", NAMES[4]).decode()
    tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(text)
    shown = [
        [(one.type, one.content) for one in token.children] for token in tokens if token.children
    ]
    assert shown == [[("text", words)] for words in ["#", *NAMES, f"Table: {NAMES[4]}."]]


def test_html_holds_no_tag_of_the_users():
    text = render(pd.DataFrame({"<i>": NAMES}), "html", "<script>").decode()
    assert set(re.findall(r"<(\w+)", text)) == {
        "table",
        "caption",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
    }


def test_numbers_are_formatted_with_the_best_and_the_spread():
    frame = pd.DataFrame({"Method": ["a", "b", "c"], "dB": [25.314, None, -np.inf], "λ": 1.2e-5})
    table = Table(frame, {"dB": "%.2f"}, [(0, "dB")], pd.DataFrame({"dB": [0.041, None, None]}))
    assert render(table, "md").decode().splitlines()[1:] == [
        "| :-- | --: | --: |",
        "| a | **25.31 ± 0.04** | 1.2e-5 |",
        "| b | – | 1.2e-5 |",
        "| c | -∞ | 1.2e-5 |",
    ]
    row = r"a & {\bfseries\boldmath 25.31 $\pm$ 0.04} & 1.2${}\times 10^{-5}$ \\"
    assert row in render(table, "tex").decode().splitlines()
    assert pd.read_csv(io.BytesIO(render(table, "csv")))["dB ±"][0] == 0.041


def test_a_long_latex_table_is_split_and_loses_no_row():
    text = render(pd.DataFrame({"n": range(100)}), "tex").decode()
    assert text.count(r"\begin{table}") == 3
    assert re.findall(r"^(\d+) \\\\$", text, re.M) == [str(n) for n in range(100)]


def test_a_wrong_thing_or_format_is_named(tmp_path):
    with pytest.raises(dc.DeblurError, match="Use one of: csv, md, tex, html"):
        dc.report.save(tmp_path / "table.svg", pd.DataFrame({"a": [1]}))
    with pytest.raises(dc.DeblurError, match="not ndarray"):
        render(np.zeros((4, 4)), "png")
    assert not list(tmp_path.iterdir())
