"""A table in LaTeX, with booktabs rules. It compiles whatever its text is."""

import re
import textwrap
import unicodedata

from .tables import Cell, Typeset

# About this many characters of small type fit one column of a two-column page.
COLUMN_CHARACTERS = 52
# A heading is broken into lines of this many characters, unless its cells are wider.
HEADING_CHARACTERS = 12
# A longer cell, such as a sentence on why a solver stopped, is broken into lines too.
CELL_CHARACTERS = 36
# A float cannot break across pages, so a table is split after this many lines.
PAGE_LINES = 40

# fmt: off
MATHS = {
    **{one: "\\" + unicodedata.name(one).split()[-1].lower() for one in "αβγδζηθικμνξπρστυχψω"},
    **{one: "\\" + unicodedata.name(one).split()[-1].title() for one in "ΓΔΘΞΠΣΦΨΩ"},
    "λ": r"\lambda", "Λ": r"\Lambda", "ε": r"\varepsilon", "φ": r"\varphi", "∞": r"\infty",
    "±": r"\pm", "∓": r"\mp", "×": r"\times", "÷": r"\div", "−": "-", "·": r"\cdot",
    "≈": r"\approx", "≤": r"\le", "≥": r"\ge", "→": r"\to", "‖": r"\|",
    "²": "^2", "³": "^3", "ᵀ": r"^\top", "°": r"^\circ",
}
LETTERS = {
    "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
    "ı": "i",
}
# fmt: on
# The combining accents that TeX's first font encoding has, each with its command.
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
SPELLINGS = {
    **{sign: f"\\{sign}" for sign in "{}$&#_%"},
    # After a row's end, a bracket or a star would be read as an argument.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    **{sign: f"${maths}$" for sign, maths in MATHS.items()},
    **{letter: f"\\{name}{{}}" for letter, name in LETTERS.items()},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "…": r"\dots{}"},
    **{'"': r"\texttt{\char34}", "`": r"\`{}", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}"},
    **{"–": r"\textendash{}", "—": r"\textemdash{}"},
}


def escaped(text: str) -> str:
    """Return LaTeX that sets exactly this text."""
    # Two hyphens, commas or apostrophes would be joined into another sign.
    return re.sub(r"([-,'])(?=\1)", r"\1{}", "".join(map(_spelling, text)))


def as_latex(table: Typeset, caption: str) -> str:
    """Return the table as a float: across both columns if it is wide, and several if it is long."""
    sides = ["r" if is_numeric else "l" for is_numeric in table.numeric]
    widths = [
        min(CELL_CHARACTERS, max((len(row[at].text) for row in table.rows), default=0))
        for at in range(len(sides))
    ]
    headings = [
        textwrap.wrap(heading, max(HEADING_CHARACTERS, width), break_on_hyphens=False)
        for heading, width in zip(table.headings, widths, strict=True)
    ]
    needed = sum(
        max([width, *map(len, lines)]) + 2 for width, lines in zip(widths, headings, strict=True)
    )
    kind = "table*" if needed > COLUMN_CHARACTERS else "table"
    head = " & ".join(
        _stacked(list(map(escaped, lines)), side, "b")
        for lines, side in zip(headings, sides, strict=True)
    )
    lines = [r"% Needs \usepackage{booktabs} and \usepackage{graphicx}."]
    for number, rows in enumerate(_pages(table.rows)):
        told = "Continued." if number else escaped(caption)
        lines += [
            rf"\begin{{{kind}}}",
            r"\centering\small",
            *[rf"\caption{{{told}}}\smallskip"] * bool(told),
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{@{{}}{''.join(sides)}@{{}}}}",
            r"\toprule",
            rf"{head} \\",
            r"\midrule",
            *(" & ".join(map(_cell, row, table.numeric)) + r" \\" for row in rows),
            r"\bottomrule",
            r"\end{tabular}}",
            rf"\end{{{kind}}}",
        ]
    return "\n".join(lines) + "\n"


def _spelling(character: str) -> str:
    if character in SPELLINGS or character.isascii():
        return SPELLINGS.get(character, character)
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and all(one in ACCENTS for one in accents):
        for accent in accents:
            letter = f"\\{ACCENTS[accent]}{{{letter}}}"
        return letter
    # pdfLaTeX stops at a character that it has no font for, so it is given the code point.
    return rf"\ifdefined\Uchar{{}}{character}\else{{[U+{ord(character):04X}]}}\fi{{}}"


def _pages(rows: list[list[Cell]]) -> list[list[list[Cell]]]:
    pages: list[list[list[Cell]]] = [[]]
    used = 0
    for row in rows:
        height = max(1, *(len(textwrap.wrap(cell.text, CELL_CHARACTERS)) for cell in row))
        if used and used + height > PAGE_LINES:
            pages, used = [*pages, []], 0
        pages[-1].append(row)
        used += height
    return pages


def _cell(cell: Cell, is_numeric: bool) -> str:
    lines = (
        [_number(cell.text)]
        if is_numeric
        else map(escaped, textwrap.wrap(cell.text, CELL_CHARACTERS))
    )
    text = _stacked(list(lines), "l", "t")
    return rf"{{\bfseries\boldmath {text}}}" if cell.is_bold else text


def _number(text: str) -> str:
    """Return a number with a true minus sign and a true power of ten."""
    text = re.sub(r"(?<!e)-", "$-$", escaped(text))
    return re.sub(r"(?<=\d)e(-?\d+)", r"${}\\times 10^{\1}$", text)


def _stacked(lines: list[str], side: str, anchor: str) -> str:
    if len(lines) < 2:
        return "".join(lines)
    joined = r"\\ ".join(lines)
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{joined}\end{{tabular}}"
