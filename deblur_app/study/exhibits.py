"""Drawing a handout's plots, strips and tables on the page."""

from typing import Any

import streamlit as st

import deblur_core as dc

from ..widgets import saving
from ..widgets.chart import chart
from ..widgets.table import table
from ..widgets.text import plain
from ..widgets.viewer import Layout, Panel, Scale, viewer

# A picture no larger than this, such as a kernel or a close-up, shows each pixel as a square.
BLOCKY_SIDE = 128


def show(exhibit: "dc.handout.Exhibit", key: str) -> None:
    """Draw one under its title. `key` stands for the handout that it is of."""
    name, thing = exhibit.name, exhibit.thing
    st.header(plain(exhibit.title), anchor=False)
    with saving.captioned(exhibit.settings, title=exhibit.title):
        if isinstance(thing, dc.report.Strip):
            pictures: Any = thing.pictures
            panels = [
                Panel(
                    one.label,
                    (key, name, place),
                    one.image,
                    one.note,
                    blocky=max(one.image.shape) <= BLOCKY_SIDE,
                    scale=one.bar
                    and Scale(one.bar.colours, one.bar.low, one.bar.high, one.is_spectrum),
                )
                for place, one in enumerate(pictures)
            ]
            viewer(name, panels, Layout(columns=min(thing.columns or len(panels), len(panels))))
        elif isinstance(thing, dc.report.Table):
            frame = thing.frame.astype(object).where(thing.frame.notna(), None)
            columns = {heading: thing.formats.get(heading, "") for heading in frame}
            table(name, exhibit.title, columns, frame.to_numpy().tolist())
        else:
            chart(name, exhibit.title, thing)
