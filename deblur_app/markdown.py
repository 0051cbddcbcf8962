"""A user's text stays text, though Streamlit reads every message as Markdown."""

import re


def plain(text: str) -> str:
    """Return Markdown that shows exactly this text."""
    # Escapes do not stop emoji codes or bare addresses turning into links; a word joiner does.
    joined = re.sub(r"([:@]|(?i:www))(?=\S)", "\\1\u2060", " ".join(text.split()))
    return re.sub(r"([!-/:-@[-`{-~])", r"\\\1", joined)
