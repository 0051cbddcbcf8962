"""What the Save menus of an `AppTest`'s page give."""

import io

import pandas as pd


def saved(app, name, format, **asked):
    offers = app.session_state["visit"].downloads
    first = {"csv": ["csv", "svg"], "md": ["csv"], "tex": ["csv"]}.get(format, ["svg", "png"])
    offer = next(offers[key] for one in first if (key := f"save.{name}.{one}") in offers)
    return offer.chosen({"format": format, **asked}).make()


def tables(app):
    """Return each table by its name, with the columns of its settings."""
    keys = [key for key in app.session_state["visit"].downloads if key.endswith(".csv")]
    names = [key.removeprefix("save.").removesuffix(".csv") for key in keys]
    return {name: pd.read_csv(io.BytesIO(saved(app, name, "csv"))) for name in names}
